import re

import pytest
from playwright.sync_api import expect

from mpc_app import catalog, settings
from mpc_app.admin import cohorts, models
from mpc_core.models.fitting import fit
from mpc_core.paper.simulate import simulate
from tests.browser.test_admin_page import open_tab, press, show_result, sign_in
from tests.browser.test_risk_page import serious_findings
from tests.support import DATA, running_server

LABEL = ".annotation-text:text-is('Simulated families')"


def auc_shown(result, outcome):
    return f"AUC {result[outcome]['auc']:.2f}"


def open_section(page, name):
    page.get_by_role("radio", name=name).check()


def test_the_page_opens_on_one_screen_and_the_evidence_by_keyboard(page, server):
    page.set_viewport_size({"width": 1366, "height": 768})
    page.goto(f"{server.url}/validation")
    summary = page.locator("#validation-summary")
    expect(summary.locator(".scatterlayer .point")).to_have_count(29)
    expect(summary).to_contain_text("Chompret criteria (simulated), where studies report 14% to 21%")
    expect(page.locator("#validation-opening")).to_be_in_viewport(ratio=1)
    expect(page.locator("main .panel:visible")).to_have_count(1)

    page.focus("#validation-model")
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    girl = page.get_by_role("row", name="Adrenocortical carcinoma before 20").get_by_role("cell")
    expect(girl).to_contain_text(["34 of 68", "agrees · fitted", "MISS, too low · check"])
    page.set_viewport_size({"width": 390, "height": 800})
    page.wait_for_function("() => document.documentElement.scrollWidth <= innerWidth")
    assert girl.last.bounding_box()["x"] + girl.last.bounding_box()["width"] <= 390
    assert not serious_findings(page)

    page.keyboard.press("ArrowRight")
    expect(page.locator(".disagreement").first).to_contain_text("lower than Mai 2016")
    page.keyboard.press("ArrowRight")
    expect(page.locator(".assumptions")).to_contain_text(["1 in 10,000, refitted", "20% de novo"])


def test_the_published_models_validation_is_never_passed_off_as_one_on_patients(page, server):
    stored = catalog.public_analysis("published", "validation")
    page.goto(f"{server.url}/validation")
    page.select_option("#validation-model", "published")
    expect(page.locator("#validation-summary")).to_contain_text("only on simulated families")
    open_section(page, "Tests on families")
    section = page.locator("#validation-stored-validation")
    expect(section).to_contain_text("What was cross-validated is the same form of model, fitted afresh to simulated")
    expect(section.locator("figure")).to_have_count(5)
    expect(section.locator(LABEL)).to_have_count(5)
    first = section.locator(".outcome-first")
    expect(first.locator(".auc")).to_contain_text(auc_shown(stored, "first"))
    expect(first).to_contain_text("The paper's model, on real patients. AUC 0.804")
    expect(first.locator(".scatterlayer .trace")).to_have_count(25 + 3)
    expect(page.locator(LABEL)).to_have_count(5)  # its own checks are of the published numbers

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

    open_section(page, "The paper's analyses")
    page.select_option("#validation-other", "study")
    expect(page.locator("#validation-other-result").locator(LABEL)).to_have_count(4)


@pytest.mark.verify
def test_a_cross_validation_started_on_the_admin_page_reaches_the_public_one(page):
    cohort = simulate("lfs", 40)
    cohorts.add(cohort, "families.csv", "tester")
    model_id = models.add(fit(cohort, name="clinic", terms="G", degree=1))
    models.offer(model_id, "tester")
    with running_server(settings.data_dir()) as server:
        sign_in(page, server)
        open_tab(page, "Models and analyses")
        open_tab(page, "Analyses")
        page.get_by_label(re.compile("^Quick")).check()
        press(page, "Start the analysis")
        show_result(page)
        expect(page.locator("#admin-analysis-result")).to_contain_text("40 simulated families")
        stored = catalog.stored_analysis(model_id, "validation")
        assert stored["refits"]["fits"] == 20

        page.goto(f"{server.url}/validation")
        page.select_option("#validation-model", "clinic")
        open_section(page, "Tests on families")
        section = page.locator("#validation-stored-validation")
        expect(section).to_contain_text("40 simulated families")
        expect(section.locator(".outcome-first .auc")).to_contain_text(auc_shown(stored, "first"))
        expect(section).not_to_contain_text("What was cross-validated")
