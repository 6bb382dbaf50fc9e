import csv
import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pypdf import PdfReader

from mpc_app.presenting.wording import percent_with_range
from mpc_core import load_model

BY_TYPE = load_model("by-type")


@pytest.fixture
def page(page, server):
    page.goto(server.url)
    expect(page.locator("#risk-sentence")).to_contain_text(in_100(BY_TYPE.risk("female", "carrier", 30)[0]))
    return page


def in_100(risk):
    return f"About {round(100 * risk.median)} in 100"


def downloaded(page, button):
    with page.expect_download() as download:
        page.locator(button).click()
    return download.value.path()


def add_cancer_by_keyboard(page, name, age):
    rows = page.locator(".cancer-row").count()
    page.locator("#risk-add-cancer").press("Enter")
    expect(page.get_by_label("Type", exact=True).nth(rows)).to_be_focused()
    page.keyboard.insert_text(name)
    page.keyboard.press("Tab")
    page.keyboard.insert_text(age)


def serious_findings(page):
    found = Axe().run(page).response["violations"]
    return [(one["id"], one["nodes"][0]["html"]) for one in found if one["impact"] in ("serious", "critical")]


def test_a_carrier_with_two_cancers(page):
    page.get_by_label("Current age").fill("35,5")
    add_cancer_by_keyboard(page, "osteosarcoma", "14")
    add_cancer_by_keyboard(page, "melanoma", "29")
    five, ten = BY_TYPE.risk("female", "carrier", 35.5, years=[5, 10], cancers=[("osteosarcoma", 14), ("other", 29)])
    expect(page.locator("#risk-sentence")).to_contain_text(f"{in_100(five)} women like this develop a third cancer")
    expect(page.get_by_text("Worked example")).to_be_hidden()
    expect(page.locator(".papers-figure")).to_contain_text("covers only the first 2 cancers")
    expect(page.get_by_label("Treatment").first).to_be_hidden()
    page.get_by_label("10 years").check()
    expect(page.locator(".types-table tbody tr").first).to_contain_text(percent_with_range(ten.by_type["breast"]))
    expect(page.locator(".folded-type").first).to_be_hidden()
    page.locator(".types-table summary").press("Enter")
    expect(page.locator(".folded-type").first).to_be_visible()
    assert serious_findings(page) == []

    with downloaded(page, "#risk-curve-csv").open(encoding="utf-8-sig") as file:
        rows = {(row["curve"], float(row["by_age"])): float(row["median"]) for row in csv.DictReader(file)}
    assert rows["This person", 45.5] == pytest.approx(ten.median, abs=1e-6)
    assert rows["This person: Breast", 45.5] == pytest.approx(ten.by_type["breast"].median, abs=1e-6)
    page.get_by_role("combobox", name="Paper").select_option("letter")
    report = PdfReader(downloaded(page, "#risk-pdf")).pages[-1]
    assert f"{round(100 * five.median)} in 100" in report.extract_text()
    assert report.mediabox.width == 612

    page.get_by_label("Remove this cancer").first.press("Enter")
    expect(page.locator(".risk-who")).to_have_text("Female, age 35.5, carrier, other cancer at 29")


def test_a_child_with_adrenocortical_carcinoma(page):
    page.set_viewport_size({"width": 390, "height": 800})
    page.get_by_label("Untested").check()
    page.get_by_label("Current age").fill("3")
    add_cancer_by_keyboard(page, "ACC", "2")
    risk = BY_TYPE.risk("female", "unknown", 3, cancers=[("adrenocortical", 2)])[0]
    expect(page.locator("#risk-sentence")).to_contain_text(f"{in_100(risk)} girls")
    expect(page.locator("#risk-result")).to_contain_text("Meets the Chompret 2015 criteria")
    expect(page.locator(".papers-figure")).to_contain_text("counts all cancer types alike")
    expect(page.locator("#risk-surveillance-card")).to_contain_text(re.compile("if a carrier.*Starts at 18"))
    expect(page.locator("#risk-what-if-card")).to_be_hidden()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert serious_findings(page) == []


def test_a_woman_weighing_mastectomy(page):
    page.get_by_label("Both breasts removed at age").fill("25")
    expect(page.locator("#risk-what-if-age-error")).to_contain_text("30 or more")
    page.get_by_label("Both breasts removed at age").fill("35")
    without, operated = (
        BY_TYPE.risk("female", "carrier", 30, years=[40], mastectomy_ages=at)[0] for at in ([], [35, 35])
    )
    for label, risk in [("By 70, without", without), ("By 70, with mastectomy", operated)]:
        row = page.locator("#risk-what-if tr", has_text=label)
        expect(row).to_contain_text(percent_with_range(risk.by_type["breast"]))
        expect(row).to_contain_text(percent_with_range(risk.estimate))
    page.get_by_label("Guideline").select_option("ukcgg")
    expect(page.locator("#risk-surveillance")).to_contain_text("Hanson")
    assert serious_findings(page) == []
    page.get_by_label("Both breasts", exact=True).check()
    page.get_by_label("Age at mastectomy").fill("28")
    expect(page.locator("#risk-what-if")).to_contain_text("has had both breasts removed")


def test_a_man_of_84_by_keyboard(page):
    page.get_by_label("Female").focus()
    for key in ("ArrowRight", "Tab", "Tab", "8", "4"):
        page.keyboard.press(key)
    expect(page.locator(".risk-who")).to_have_text("Male, age 84, carrier, no earlier cancer")
    expect(page.locator("#risk-result").get_by_text("by age 90")).to_have_count(1)
    expect(page.locator(".papers-figure")).to_contain_text("only ages up to 80")
    assert serious_findings(page) == []
    page.get_by_role("combobox", name="Model").select_option("by-type|england")
    expect(page.locator("#risk-result")).to_contain_text("Cancer rates are England's")


def test_pooled_models_and_the_papers_curves(page):
    page.get_by_role("combobox", name="Model").select_option("published")
    expect(page.locator("#risk-sentence")).to_contain_text("About 14 in 100 women")
    expect(page.locator("#risk-limits")).to_contain_text("childhood sarcoma")
    page.get_by_label("Compare with the US population").check()
    expect(page.locator("#risk-curve .legend")).to_contain_text("US women (SEER)")
    page.locator("#risk-penetrance").press("Enter")
    expect(page.locator("#risk-second")).to_contain_text("after a first at 20")
    assert b"Carrier women,a first cancer,70" in downloaded(page, "#risk-first-csv").read_bytes()
    assert b"a second cancer after a first at 20" in downloaded(page, "#risk-second-csv").read_bytes()

    page.get_by_label("Untested").check()
    page.get_by_label("Another chance").check()
    expect(page.locator("#risk-percent-error")).to_contain_text("0 to 100")
    page.get_by_label("Chance of being a carrier (%)").fill("80")
    page.get_by_role("combobox", name="Model").select_option("synthetic-frailty")
    risk = load_model("synthetic-frailty").risk("female", "unknown", 30, carrier_prior=0.8)[0]
    expect(page.locator("#risk-result")).to_contain_text("not for counseling")
    expect(page.locator("#risk-sentence")).to_contain_text(in_100(risk))
    expect(page.locator("#risk-curve .annotation")).to_have_text("Simulated families")


def test_an_impossible_entry_or_a_silent_server_leaves_no_result(page):
    for typed, message in [("", "Enter an age"), ("-4", "between 0 and 125"), ("thirty", "as a number")]:
        page.get_by_label("Current age").fill(typed)
        expect(page.locator("#risk-age-error")).to_contain_text(message)
        expect(page.locator("#risk-outputs")).not_to_contain_text(re.compile(r"\d%|in 100"))
        expect(page.locator("#risk-pdf")).to_be_disabled()
    page.get_by_label("Current age").fill("30")
    add_cancer_by_keyboard(page, "xyzzy", "31")
    expect(page.locator(".cancer-row")).to_contain_text(re.compile("Not recognised.*after the current age, 30"))
    page.get_by_label("Remove this cancer").click()
    expect(page.locator("#risk-sentence")).to_be_visible()

    page.route("**/_dash-update-component*", lambda route: route.abort())
    page.get_by_label("Current age").fill("60")
    expect(page.locator("#risk-sentence")).to_be_hidden()
    expect(page.locator(".types-table")).to_be_hidden()
    page.problems.clear()  # the failed request is the point
