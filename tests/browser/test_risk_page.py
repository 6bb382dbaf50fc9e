import csv
import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from mpc_app.presenting.wording import percent_with_range
from mpc_core import load_model
from mpc_core.counseling.assessment import assess
from mpc_core.models.profile import Profile
from tests.browser.steps import serious_findings

BY_TYPE = load_model("by-type")


@pytest.fixture
def page(page, server):
    page.set_viewport_size({"width": 1366, "height": 768})
    page.goto(server.url)
    expect(page.locator("#risk-sentence")).to_contain_text(in_100(BY_TYPE.risk("female", "carrier", 30)[0]))
    return page


def in_100(risk):
    return f"About {round(100 * risk.median)} in 100"


def downloaded(page, button):
    with page.expect_download() as download:
        page.locator(button).click()
    return download.value.path()


def text_of(pdf):
    return " ".join(" ".join(sheet.extract_text() for sheet in PdfReader(pdf).pages).split())


def add_cancer_by_keyboard(page, name, age):
    rows = page.locator(".cancer-row").count()
    page.locator("#risk-add-cancer").press("Enter")
    expect(page.get_by_label("Type", exact=True).nth(rows)).to_be_focused()
    page.keyboard.insert_text(name)
    page.keyboard.press("Tab")
    page.keyboard.insert_text(age)


def open_tab(page, name):
    page.locator("#risk-tabs").get_by_role("radio", name=name).check()


def expect_in_view(page):
    for part in ("#risk-age", "#risk-sentence", ".risk-icons >> nth=-1", "#risk-curve .js-plotly-plot"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)


def test_the_first_screen_and_its_three_curves(page):
    expect_in_view(page)
    for part in ("#risk-form", "#risk-tab"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    expect(page.locator("#risk-curve path.js-fill").first).to_be_visible()
    expect(page.locator(".limits > ul > li")).to_have_count(3)
    assert not any("synthetic" in name for name in page.locator("#risk-model option").all_inner_texts())
    assert page.evaluate("[...document.fonts].filter((font) => font.status === 'loaded').length") == 2

    page.get_by_label("Add the Shin 2018 model").check()
    page.get_by_label("Add the US population").check()
    expect(page.locator(".curve-key")).to_contain_text(re.compile("Shin 2018.*US women"))
    page.get_by_role("radio", name="next cancer").press("ArrowRight")
    expect(page.locator(".curve-title")).to_contain_text("a first cancer in women, from birth")
    with downloaded(page, "#risk-curve-csv").open(encoding="utf-8-sig") as file:
        rows = {(row["curve"], float(row["by_age"])): float(row["median"]) for row in csv.DictReader(file)}
    published = load_model("published").risk("female", "carrier", 0, years=[50])[0]
    assert rows["Shin 2018, carriers", 50] == pytest.approx(published.median, abs=1e-6)
    page.get_by_role("radio", name="First cancer").press("ArrowRight")
    page.get_by_label("First cancer at age").fill("20")
    expect(page.locator("#risk-curve")).to_contain_text(re.compile("a second cancer.* at 20.*Years since the first"))

    page.get_by_role("combobox", name="Model").select_option("published")
    expect(page.locator("#risk-sentence")).to_contain_text("About 14 in 100 women")
    expect(page.locator("#risk-limits")).to_contain_text("childhood sarcoma")
    expect(page.get_by_label("Add the Shin 2018 model")).to_be_hidden()
    expect(page.locator("#risk-periods")).to_be_visible()  # the open tab has gone, as this model has no types


def test_a_carrier_with_two_cancers_survives_a_visit_to_another_page(page):
    page.get_by_label("Current age").fill("35,5")
    add_cancer_by_keyboard(page, "osteosarcoma", "14")
    add_cancer_by_keyboard(page, "melanoma", "29")
    page.get_by_label("10 years").check()
    ten = BY_TYPE.risk("female", "carrier", 35.5, years=[10], cancers=[("osteosarcoma", 14), ("other", 29)])[0]
    headline = f"{in_100(ten)} women like this develop a third cancer in the next 10 years"
    expect(page.locator("#risk-sentence")).to_contain_text(headline)
    expect(page.locator("#risk-outputs")).not_to_contain_text("published model")
    expect(page.get_by_label("Add the Shin 2018 model")).to_be_hidden()
    *parts, total = (
        int(re.match(r"\d*", cell).group() or 0)
        for cell in page.locator(".type-bars td:nth-child(3)").all_inner_texts()
    )
    assert sum(parts) == total == round(100 * ten.median)

    page.get_by_role("link", name="Admin").click()
    expect(page.get_by_label("Password")).to_be_visible()
    page.get_by_role("link", name="Risk").click()
    expect(page.locator("#risk-sentence")).to_contain_text(headline)
    expect(page.get_by_label("Type", exact=True).last).to_have_value("melanoma")
    expect(page.locator("#risk-example")).to_be_hidden()
    assert "?" not in page.url and "#" not in page.url
    page.get_by_label("Remove this cancer").first.press("Enter")
    expect(page.locator(".risk-who")).to_have_text("Female, age 35.5, carrier, other cancer at 29")

    page.get_by_role("button", name="New person").click()
    expect(page.get_by_label("Current age")).to_be_focused()
    expect(page.locator(".cancer-row")).to_have_count(0)
    page.keyboard.insert_text("4 months")
    expect(page.locator(".risk-who")).to_have_text("Female, age 4 months, not tested, no cancer so far")
    assert "melanoma" not in page.evaluate("JSON.stringify([sessionStorage, localStorage])")


def test_each_kind_of_result_has_its_own_answer(page):
    result, lead = page.locator("#risk-result"), page.locator("#risk-sentence")
    carrier = in_100(BY_TYPE.risk("female", "carrier", 30)[0])
    page.get_by_label("TP53 lab result").select_option("unknown")
    page.get_by_label("Is a relative a carrier?").select_option("relative")
    expect(result).to_contain_text("was 50% before")
    expect(lead).to_contain_text("The chance of being a carrier is about")
    expect(page.locator(".outlook")).to_have_text([re.compile(f"If a carrier{carrier}"), re.compile("If not")])
    expect_in_view(page)
    assert serious_findings(page) == []

    page.get_by_label("TP53 lab result").select_option("vus")
    expect(result).to_contain_text("changes no care")
    page.get_by_label("TP53 lab result").select_option("mosaic")
    expect(lead).to_contain_text(f"At most, {carrier.lower()}")
    page.get_by_label("TP53 lab result").select_option("noncarrier")
    expect(result).to_contain_text("a true negative only if a relative has a known TP53 variant")
    page.get_by_role("radio", name="No", exact=True).check()
    expect(lead).to_contain_text("The chance that it missed a variant")
    page.get_by_role("radio", name="Yes", exact=True).check()
    expect(result).to_contain_text("cannot pass the variant on")
    expect(page.get_by_role("radio", name="Surveillance")).to_have_count(0)
    page.get_by_label("TP53 lab result").select_option("carrier")
    page.get_by_text("More from the lab report").press("Enter")
    page.get_by_label("Tissue").last.select_option("tumour")
    expect(result).to_contain_text("not a germline result")


def test_a_woman_of_68_with_a_variant_at_22_percent(page):
    page.get_by_label("Current age").fill("68")
    page.get_by_label("Variant, if known").fill("c.743G>A")
    page.get_by_text("More from the lab report").click()
    page.get_by_label("Allele fraction").fill("0.22")
    expect(page.locator("#risk-fraction-error")).to_contain_text("0.22% or 22%")
    page.get_by_label("Allele fraction").fill("22%")
    expect(page.locator("#risk-sentence")).to_contain_text("not confirmed")
    inherited, not_inherited = (in_100(BY_TYPE.risk("female", call, 68)[0]) for call in ("carrier", "noncarrier"))
    expect(page.locator(".outlook strong")).to_have_text([inherited, not_inherited])
    expect(page.locator("#risk-letter")).to_be_hidden()
    expect_in_view(page)
    assert serious_findings(page) == []
    page.get_by_role("combobox", name="Paper").select_option("letter")
    report = downloaded(page, "#risk-pdf")
    assert page.locator("#risk-sentence").inner_text() in text_of(report)
    assert inherited.lower() in text_of(report).lower()
    assert PdfReader(report).pages[0].mediabox.width == 612


def test_a_man_of_55_with_a_milder_variant_by_keyboard_on_a_phone(page):
    page.set_viewport_size({"width": 390, "height": 800})
    page.get_by_label("Female").focus()
    for key in ("ArrowRight", "Tab", "5", "5", "Tab", "Tab"):
        page.keyboard.press(key)
    page.keyboard.insert_text("p.R181C")
    expect(page.locator(".risk-who")).to_have_text("Male, age 55, carrier of p.Arg181Cys, no cancer so far")
    own = assess(BY_TYPE, Profile("male", "carrier", 55, variant_class="reduced")).risks[0]
    typical = BY_TYPE.risk("male", "carrier", 55)[0]
    assert own.median < typical.median
    expect(page.locator(".outlook strong")).to_have_text([in_100(own), in_100(typical)])
    expect(page.locator(".type-bars thead")).to_contain_text("Typical variant")
    expect(page.get_by_role("radio", name="Mastectomy")).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator("#risk-types .table-responsive").evaluate("(box) => box.scrollWidth <= box.clientWidth")
    assert serious_findings(page) == []
    assert "p.Arg181Cys" in text_of(downloaded(page, "#risk-letter"))
    page.get_by_role("radio", name="Cancer types").press("ArrowRight")
    expect(page.locator("#risk-periods")).to_be_visible()


def test_the_report_holds_the_chosen_period_and_the_mastectomy(page):
    page.get_by_label("Risk by this age").fill("60")
    without, operated = (
        BY_TYPE.risk("female", "carrier", 30, years=[30], mastectomy_ages=at)[0] for at in ([], [35, 35])
    )
    expect(page.locator("#risk-sentence")).to_contain_text(re.compile(f"{in_100(without)} women.* by age 60"))
    expect(page.locator(".type-bars caption")).to_contain_text("ever")
    open_tab(page, "Mastectomy")
    page.get_by_label("removed at age").fill("25")
    expect(page.locator("#risk-what-if-age-error")).to_contain_text("30 or more")
    page.get_by_label("removed at age").fill("35")
    row = page.locator("#risk-what-if tr", has_text="Breast cancer by 60").locator("td")
    expect(row).to_have_text([percent_with_range(risk.ever["breast"]) for risk in (without, operated)])
    report = text_of(downloaded(page, "#risk-pdf"))
    assert page.locator("#risk-sentence").inner_text() in report
    assert page.locator(".what-if-sentence").inner_text() in report

    open_tab(page, "Surveillance")
    page.get_by_label("Guideline").select_option("ukcgg")
    expect(page.locator("#risk-surveillance")).to_contain_text("Hanson")
    open_tab(page, "Family and care")
    expect(page.locator("#risk-advice")).to_contain_text("a child would be a carrier is about 50 in 100")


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
    expect(page.locator(".type-bars")).to_be_hidden()
    page.problems.clear()  # the failed request is the point
