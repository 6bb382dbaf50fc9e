import csv
import io
import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from mpc_app.presenting import wording
from mpc_core.cohort.lab import LabResult
from mpc_core.cohort.people import Cancer
from mpc_core.counseling.family import counsel_family
from mpc_core.io.reading import read_cohort
from mpc_core.models.loading import load_model
from tests.browser.family.tab import CLASSIC, tab_to
from tests.browser.steps import serious_findings
from tests.support import DATA

EDITS = "**/family/edit"


def test_the_classic_family_by_keyboard_alone(tab, page):
    page.get_by_role("link", name="Family", exact=True).focus()
    tab_to(page.locator("#family-lines"))
    page.keyboard.insert_text(
        "patient M 15, osteosarcoma 14\nsister 12\nmother 41, breast 33\nfather 44\n"
        "maternal grandmother 50, breast 42\nmaternal grandfather 70"
    )
    page.keyboard.press("Control+Enter")
    tab.editing("Patient")
    (classic,) = (one for one in read_cohort(DATA / "by_type" / "families.csv").families if one.id == "classic")
    counsel = counsel_family(classic, load_model("by-type"))
    assert tab.chance() == wording.percent_with_range(counsel.of("son").carrier_probability)
    expect(page.locator("#family-why")).to_contain_text("Without his mother's breast cancer at 33")
    expect(page.locator("#family-reasons")).to_contain_text("Classic criteria: met")

    for key in ("Escape", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    tab.editing("Sister")
    assert tab.chance() == wording.percent_with_range(counsel.of("sister").carrier_probability)
    tab_to(page.get_by_role("button", name="What if positive"))
    page.keyboard.press("Enter")
    assert "Supposed positive" in tab.answer()
    tab_to(page.get_by_role("radio", name="Risk with age"))
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#family-detail")).to_contain_text("Whole-body MRI")


def test_the_classic_family_untested_positive_and_negative(tab, page):
    tab.type_family(CLASSIC)
    assert tab.whom_to_test()[:2] == ["Patient", "Maternal female cousin"] and "Husband" not in tab.whom_to_test()
    assert "If a carrier" in tab.answer() and "If not a carrier" in tab.answer()
    expect(page.locator("#family-person-panel")).not_to_contain_text("Shin")

    tab.call("Positive")
    page.get_by_label("Variant", exact=True).fill("c.743G>A")
    page.keyboard.press("Enter")
    assert "Carrier of p.Arg248Gln" in tab.answer()
    assert set(tab.whom_to_test()[:4]) == {"Daughter", "Son", "Sister", "Father"}
    assert "Arg248Gln" in PdfReader(io.BytesIO(tab.download("Family letter (PDF)"))).pages[0].extract_text()
    tab.open("Mastectomy")
    page.get_by_label("Both breasts removed at age").fill("35")
    page.keyboard.press("Enter")
    expect(page.locator("#family-detail")).to_contain_text("at 35")
    assert serious_findings(page) == []

    tab.call("Negative")
    assert "Uninformative negative" in tab.answer() and tab.whom_to_test()[0] == "Maternal female cousin"
    tab.press("Show the surveillance")
    expect(page.locator("#family-detail")).to_contain_text("Whole-body MRI")


def test_each_kind_of_result_gets_its_own_answer_and_outlasts_a_reload(tab, page):
    tab.type_family("patient F 68, breast 66 chemo\nson 41")
    tab.call("Uncertain (VUS)")
    assert "changes no care" in tab.answer()
    tab.call("Mosaic")
    assert "At most" in tab.answer() and tab.whom_to_test() == ["Son"]
    tab.call("Positive")
    page.get_by_text("More from the lab report").click()
    page.locator("#family-form").get_by_label("Allele fraction").fill("22%")
    page.keyboard.press("Enter")
    unconfirmed = tab.answer()
    assert "If inherited" in unconfirmed and tab.whom_to_test() == ["Patient"] and serious_findings(page) == []
    expect(tab.symbol("Patient")).to_contain_text("TP53 unconfirmed")
    page.reload()
    assert tab.answer() == unconfirmed
    page.locator("#family-form").get_by_label("Tissue").select_option("tumour")
    assert "not a germline result" in tab.answer()

    tab.open("Edit as a table")
    tab.cell(0, "tissue").click()
    page.locator("select.family-choice").select_option(label="Skin")
    expect(page.locator("#family-result")).to_have_text("Carrier")
    tab.select("Son")
    tab.call("Negative")
    assert "True negative" in tab.answer()
    assert tab.saved()["Patient"].lab_result == LabResult("carrier", allele_fraction=0.22, tissue="skin")


def test_the_baby_brother_of_a_new_variant_is_offered_a_test(tab, page):
    tab.type_family("patient F 4, ACC 2, positive\nmother 33, negative\nfather 35, negative\nbrother 4 months")
    assert tab.whom_to_test() == ["Brother"]
    page.locator("#family-whom").get_by_role("button", name="Brother").click()
    expect(page.locator("#family-age")).to_have_value("4 months")
    tab.settle()
    for place in ("whom", "person-panel"):
        expect(page.locator(f"#family-{place}")).to_contain_text("gonadal mosaicism")
    expect(page.locator("#family-person-panel")).to_contain_text("does not rule out being a carrier")


@pytest.mark.parametrize("width", [390, 1366])
def test_nothing_is_cut_off_or_hidden_in_an_inner_scroll(tab, page, width):
    page.set_viewport_size({"width": width, "height": 768})
    tab.type_family(CLASSIC)
    hidden = """() => [document.documentElement, ...document.querySelectorAll("#family-page :is(div, section):not(.ag-root-wrapper *)")]
        .filter((one) => one === document.documentElement || /auto|scroll/.test(getComputedStyle(one).overflow))
        .filter((one) => one.scrollWidth > one.clientWidth + 1 || (one.parentElement && one.scrollHeight > one.clientHeight + 1))
        .map((one) => one.id || one.className || one.tagName)"""  # noqa: E501
    for name in ("Risk with age", "Cancer types", "Surveillance", "Mastectomy", "Edit as a table"):
        tab.open(name)
        assert page.evaluate(hidden) == [], name
    assert page.locator(".ag-body-viewport").evaluate("rows => rows.scrollHeight <= rows.clientHeight + 1")
    cut = "headings => headings.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.textContent)"
    assert page.locator(".ag-header-cell-text").evaluate_all(cut) == []


def test_a_what_if_is_marked_and_stays_out_of_the_record(example, page):
    tab = example
    tab.select("Nina")
    before, file = tab.chance(), tab.download("Save family (CSV)")
    page.get_by_label("Shade by carrier chance").check()
    tab.settle()
    drawing = tab.download("Download SVG")
    tab.select("Clara")
    tab.settle()
    tab.press("What if positive")
    tab.select("Nina")
    assert tab.chance() != before
    for place in ("what-if", "answer", "drawing-mark", "why", "detail-title", "detail", "results", "whom"):
        expect(page.locator(f"#family-{place}")).to_contain_text("WHAT IF")
    assert (tab.download("Save family (CSV)"), tab.download("Download SVG")) == (file, drawing)
    rows = list(csv.DictReader(io.StringIO(tab.download("Download results (CSV)").decode("utf-8-sig"))))
    assert {row["basis"] for row in rows} == {"WHAT IF, not the record: Clara tests positive."}
    expect(tab.result("Clara", "result")).to_have_text("Supposed positive")
    supposed = tab.chance()
    tab.select("Clara")
    page.get_by_label("Positive", exact=True).check()
    expect(tab.result("Clara", "result")).to_have_text("Carrier")
    tab.select("Nina")
    assert tab.chance() == supposed
    tab.press("Undo")
    tab.press("What if negative")
    assert "Supposed negative" in tab.answer()
    expect(page.get_by_role("button", name="What if negative")).to_be_focused()
    tab.press("Back to the record")
    assert tab.chance() == before
    expect(page.locator("#family-page")).not_to_contain_text("WHAT IF")

    first = page.locator("#family-results tbody button").first
    for name in ("Hugo", "Zoe"):
        page.locator("#family-results").get_by_role("button", name="Age", exact=True).click()
        expect(first).to_have_text(name)
    first.click()
    expect(page.locator("#family-person-title")).to_have_text("Results for Zoe")


def test_no_old_result_passes_for_current_and_no_edit_is_lost(example, page):
    tab, held = example, []
    tab.select("Nina")
    before = tab.chance()
    page.locator("#family-age").fill("abc")
    expect(page.locator("#family-messages")).to_contain_text("Nina, Age")
    tab.settle()
    assert not re.search(r"\d%", " ".join(page.locator("[data-part]").all_inner_texts()))

    page.route(EDITS, lambda route: held.append(route))
    page.locator("#family-age").fill("60")
    expect(page.locator("[data-part]:not([data-stale])")).to_have_count(0)
    page.get_by_label("Cancer 1: type").fill("lung cancer")
    page.get_by_label("Cancer 1: age").fill("55")
    page.keyboard.press("Enter")
    (first,) = held
    first.abort()
    expect(page.locator("#family-failure")).to_be_visible()
    expect(page.locator("#family-result")).to_be_hidden()
    page.unroute(EDITS)
    page.problems[:] = [problem for problem in page.problems if "ERR_FAILED" not in problem]
    tab.press("Try again")
    assert tab.chance() != before
    nina = tab.saved()["Nina"]
    assert (nina.age, nina.cancers) == (60, (Cancer("lung", 55),))
