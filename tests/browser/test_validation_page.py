import sys

import pytest
from playwright.sync_api import expect

from mpc_app import catalog
from mpc_app.analyses.exports import methods_paragraph
from tests.browser.steps import press, serious_findings
from tests.support import DATA

LABEL = ".annotation-text:text-is('Simulated families')"


def auc_shown(result, outcome):
    return f"AUC {result[outcome]['auc']:.2f}"


def open_section(page, name):
    page.get_by_role("radio", name=name, exact=True).check()


def cut_legends(page):
    """The entries of any legend that reach beyond their chart, or beyond the legend's own box."""
    return page.evaluate(
        """() => [...document.querySelectorAll(".legend .legendtext")].filter((entry) => {
            const own = entry.getBoundingClientRect();
            return [entry.closest(".chart"), entry.closest(".legend").querySelector(".bg")].some((frame) => {
                const box = frame.getBoundingClientRect();
                return own.left < box.left - 1 || own.right > box.right + 1 || own.bottom > box.bottom + 1;
            });
        }).map((entry) => entry.textContent)"""
    )


def assert_fits_a_phone(page):
    page.wait_for_function("() => document.documentElement.scrollWidth <= innerWidth")
    assert page.locator(".legend .legendtext").count() > 0
    assert cut_legends(page) == []


def test_the_page_opens_on_roc_curves_and_the_checks_follow(page, server):
    page.set_viewport_size({"width": 1366, "height": 768})
    page.goto(f"{server.url}/validation")
    real, simulated = page.locator("#validation-real"), page.locator("#validation-cancers")
    expect(real.locator(".legendtext")).to_contain_text(["By type", "Shin 2018", "Chompret", "Classic"])
    expect(real).to_contain_text("Every model looks better on these records")
    expect(real.locator(LABEL)).to_have_count(0)
    expect(simulated.locator(LABEL)).to_have_count(2)
    first = catalog.public_analysis("by-type", "validation")["landmark"]["groups"]["first"]
    expect(simulated.locator(".legendtext").first).to_have_text(f"Everyone tested, AUC {first['auc']:.2f}")
    expect(page.locator("#validation-opening")).to_be_in_viewport(ratio=1)

    expect(page.locator(".check").first).to_be_visible()
    rows = page.locator(".check").evaluate_all(
        """(rows) => rows.map((row) => {
            const box = (part) => row.querySelector(part).getBoundingClientRect();
            const bar = box(".check-bar"), line = box(".check-scale").left + box(".check-scale").width / 2;
            const drawn = bar.right < line - 0.5 ? "Too low" : bar.left > line + 0.5 ? "Too high" : "Agrees";
            return [drawn, row.lastChild.firstChild.textContent];
        })"""
    )
    assert {drawn for drawn, _ in rows} >= {"Agrees", "Too low"}
    assert [row for row in rows if row[0] != row[1]] == []

    page.get_by_role("radio", name="Published figures").focus()
    page.keyboard.press("Space")
    girl = page.get_by_role("row", name="Adrenocortical carcinoma before 20").get_by_role("cell")
    expect(girl).to_contain_text(["34 of 68", "Agrees; used in the fit", "Too low; not used in the fit"])
    assert not serious_findings(page)


def test_no_legend_is_cut_on_a_phone(page, server):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(f"{server.url}/validation")
    for section, charts in {"Real families": 1, "Risk curves": 4, "Tests on families": 9}.items():
        open_section(page, section)
        expect(page.locator(".chart .cartesianlayer")).to_have_count(3 + charts)
        assert_fits_a_phone(page)
    open_section(page, "Assumptions")
    expect(page.locator(".assumptions").first).to_contain_text("20% de novo")

    page.goto(f"{server.url}/model")
    press(page, "Show the details")
    expect(page.locator(".model-chains .cartesianlayer")).to_be_attached()
    assert_fits_a_phone(page)


def test_anyone_can_download_the_draws_and_a_methods_paragraph(page, server):
    if sys.version_info >= (3, 15):
        pytest.importorskip("h5py", reason="it has no wheel for this Python yet")
    page.goto(f"{server.url}/model")
    page.select_option("#model-choice", "published")
    files = {}
    for label in ("Download the draws for ArviZ", "Download a methods paragraph"):
        with page.expect_download() as download:
            press(page, label)
        files[download.value.suggested_filename] = download.value.path().read_bytes()
    assert files["published-draws.nc"].startswith(b"\x89HDF")
    assert files["published-methods.txt"].decode().strip() == methods_paragraph(catalog.public_model("published"))


def test_the_published_models_validation_is_never_passed_off_as_one_on_patients(page, server):
    stored = catalog.public_analysis("published", "validation")
    page.goto(f"{server.url}/validation")
    page.select_option("#validation-model", "published")
    expect(page.locator("#validation-summary")).to_contain_text("say nothing about real patients")
    open_section(page, "Tests on families")
    section = page.locator("#validation-stored-validation")
    expect(section).to_contain_text("This is not a test of this model's own numbers")
    expect(section.locator("figure")).to_have_count(9)
    expect(section.locator(LABEL)).to_have_count(9)
    first = section.locator(".outcome-first")
    expect(first.locator(".auc")).to_contain_text(auc_shown(stored, "first"))
    expect(first).to_contain_text("The model of Shin 2018, on real patients. AUC 0.804")
    expect(first.locator(".scatterlayer .trace")).to_have_count(stored["repeats"] + 3)

    at = stored["first"]["thresholds"]
    higher = at["threshold"].index(0.03)
    marker = first.locator(".scatterlayer .point")
    before = marker.get_attribute("transform")
    page.get_by_label("Threshold (first cancer)").press("ArrowRight")
    expect(first.get_by_role("status")).to_contain_text(f"of 3% or more finds {at['sensitivity'][higher]:.0%}")
    expect(first.get_by_role("status")).to_contain_text(f"passes over {at['specificity'][higher]:.0%}")
    expect(marker).not_to_have_attribute("transform", before)

    open_section(page, "Try your own families")
    page.set_input_files("#validation-upload-file input", DATA / "families.csv")
    own = page.locator("#validation-uploaded")
    expect(own.locator(".outcome-first")).to_contain_text("Too few people for an AUC", timeout=200_000)
    expect(own).not_to_contain_text("imulated")
    page.get_by_label("Head to head with").select_option("by-type")
    expect(own).to_contain_text("“published” and “by-type” were scored on the same people")
    expect(own.get_by_role("heading", name="Observed and expected, by type")).to_be_visible()
    assert not serious_findings(page)
    page.select_option("#validation-model", "by-type")  # never against itself
    expect(own.locator("h2").first).to_contain_text("External validation")
    page.select_option("#validation-model", "published")

    open_section(page, "Analyses of Shin 2018")
    page.select_option("#validation-other", "study")
    expect(page.locator("#validation-other-result").locator(LABEL)).to_have_count(4)
