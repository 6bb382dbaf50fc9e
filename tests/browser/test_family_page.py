import csv
import io
import re
from xml.etree import ElementTree

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from pypdf import PdfReader

from mpc_app.presenting import wording
from mpc_core.cohort.lab import LabResult
from mpc_core.cohort.people import Cancer, Cohort, Family, Person
from mpc_core.counseling.family import counsel_family
from mpc_core.io.reading import read_cohort
from mpc_core.io.writing import write_cohort
from mpc_core.models.loading import load_model
from mpc_core.precompile import compile_family_kernels
from tests.app.report.cases import parts
from tests.browser import conftest, fifteen
from tests.browser.family_tab import Tab
from tests.core.counseling.large import large_family
from tests.support import DATA

EDITS = "**/family/edit"
CLASSIC = (DATA / "classic-family.txt").read_text()


# Loading the page takes longer than most of these tests, so they share one tab.
page = pytest.fixture(scope="module")(conftest.page.__wrapped__)


@pytest.fixture(scope="module")
def loaded(page, server):
    compile_family_kernels()  # here, where nothing times out; the server then finds them in the cache
    page.on("dialog", lambda dialog: dialog.accept())
    return Tab(page, server.url)


@pytest.fixture
def tab(loaded, page):
    yield loaded
    page.unroute_all()
    problems, page.problems[:] = list(page.problems), []
    page.set_viewport_size({"width": 1366, "height": 900})
    page.evaluate("""() => {
        document.querySelector("#family-whole [value=results]").click();
        mpcFamily.send({ do: "close" });
    }""")
    loaded.settle()
    assert problems == []


@pytest.fixture
def example(tab):
    tab.press("Nobody tested yet")
    tab.settle()
    return tab


def test_a_family_is_built_by_clicking_then_read_saved_reopened_and_reported(tab, page, tmp_path):
    page.locator("#family-start-sex").get_by_label("Female").check()
    tab.press("Start with the patient alone")
    tab.editing("Patient")
    page.keyboard.type("28")
    page.get_by_label("Cancer 1: type").fill("osteosarcoma")
    page.get_by_label("Cancer 1: age").fill("15")
    tab.press("Mother")
    tab.editing("Mother")
    page.keyboard.type("50")
    page.get_by_label("Cancer 1: type").fill("breast cancer")
    page.get_by_label("Cancer 1: age").fill("31")
    page.get_by_label("Positive", exact=True).check()
    page.get_by_label("Died").check()
    page.get_by_label("Mastectomy of one breast").fill("32")
    tab.select("Patient")
    tab.press("Father")
    tab.editing("Father")
    tab.select("Patient")
    tab.press("Sister")
    tab.editing("Sister")
    page.keyboard.type("24")
    page.get_by_label("Name or ID").fill("Zoë <b>")
    page.keyboard.press("Enter")

    people = (
        Person("Patient", "Father", "Mother", "female", None, 28, "alive", True, None, (Cancer("osteosarcoma", 15),)),
        Person(
            "Mother",
            sex="female",
            genotype="carrier",
            age=50,
            vital="dead",
            cancers=(Cancer("breast", 31),),
            mastectomy_ages=(32,),
        ),
        Person("Father", sex="male"),
        Person("Zoë <b>", "Father", "Mother", "female", age=24),
    )
    result = counsel_family(Family("family", people), load_model("by-type")).of("Zoë <b>")
    expected = wording.percent_with_range(result.carrier_probability)
    assert 0.3 < result.carrier_probability.median < 0.5
    assert tab.chance() == expected
    expect(page.locator("#family-assumptions")).to_contain_text("Father")

    file = tmp_path / "saved.csv"
    file.write_bytes(tab.download("Save family (CSV)"))
    assert set(read_cohort(file).people()) == set(people)
    page.reload()
    assert tab.chance() == expected
    tab.press("Close")
    tab.upload(file)
    assert tab.download("Save family (CSV)") == file.read_bytes()
    tab.select("Zoë <b>")
    assert tab.chance() == expected

    record, patient = parts(tab.download("Report (PDF)"))
    assert "Zoë <b>" in record and wording.in_100(result.carrier_probability.median) in record
    assert "100" in patient
    assert "Zoë <b>" in "".join(ElementTree.fromstring(tab.download("Download SVG")).itertext())


def test_fifteen_people_take_fifteen_short_lines(tab, page):
    with fifteen.counting(page) as used:
        page.locator("#family-lines").click()
        page.keyboard.type("\n".join(fifteen.LINES))
        expect(page.locator("#family-drawing [data-person]")).to_have_count(15)
        expect(page.locator("#family-read .family-read")).to_have_count(15)
        page.keyboard.press("Control+Enter")
        tab.editing("Patient")
    assert tab.saved() == fifteen.PEOPLE
    assert used == fifteen.in_the_guide("Typed in 15 lines")


def test_the_same_fifteen_through_the_form(tab, page):
    with fifteen.counting(page) as used:
        fifteen.enter_by_form(tab)
    assert set(tab.saved().values()) == set(fifteen.as_the_form_gives_them())
    assert used == fifteen.in_the_guide("From counts, then the form")


def tab_to(control, key="Tab"):
    for _ in range(80):
        if control.evaluate("control => control === document.activeElement"):
            return
        control.page.keyboard.press(key)
    pytest.fail(f"{key} does not reach {control}")


def serious_findings(page):
    found = Axe().run(page).response["violations"]
    return [(one["id"], one["nodes"][0]["html"]) for one in found if one["impact"] in ("serious", "critical")]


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


def test_a_guess_is_asked_about_and_corrected_by_keyboard(tab, page):
    tab.type_family(CLASSIC)
    review, cousin = page.locator("#family-review"), "Maternal female cousin"
    expect(review.locator("li").first).to_contain_text(cousin)
    assert f"a guess about {cousin}" in tab.answer() and serious_findings(page) == []
    expect(tab.result("Daughter", "age")).to_have_text("4 months")
    uncle = tab.result("Maternal uncle", "carrier").inner_text()

    tab_to(review.get_by_role("button", name="Change").first, "Shift+Tab")
    page.keyboard.press("Enter")
    expect(review.get_by_label("is the child of")).to_be_focused()
    page.keyboard.type("Maternal aunt")
    assert serious_findings(page) == []
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(review).not_to_contain_text("That is right")
    assert "guess" not in tab.answer() and tab.result("Maternal uncle", "carrier").inner_text() != uncle

    review.locator("li", has_text="brain tumor").get_by_role("button").press("Enter")
    expect(review.get_by_label("Cancer 1: type")).to_be_focused()
    page.keyboard.press("Tab")
    page.keyboard.type("7\n")
    expect(review).to_contain_text("Brain tumour at 7")
    people = tab.saved()
    assert (people[cousin].mother, people[cousin].doubts, people["Brother"].cancers[0].age) == ("Maternal aunt", (), 7)
    tab.press("Put the list away")
    expect(review).to_be_hidden()
    expect(page.get_by_role("button", name="Check the reading")).to_be_focused()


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


def test_counts_then_the_table_with_undo(tab, page):
    page.locator("#family-start-sex").get_by_label("Male", exact=True).check()
    for label, number in {"Sisters": "2", "Sons": "1", "Maternal aunts": "2", "Paternal uncles": "2"}.items():
        page.get_by_label(label).fill(number)
    tab.press("Draw the family")
    expect(page.locator("#family-drawing [data-person]")).to_have_count(15)
    tab.open("Edit as a table")
    tab.cell(0, "age").click()
    for age in ("35", "60", "62"):
        page.keyboard.type(age, delay=60)
        page.keyboard.press("Enter", delay=60)
    tab.cell(1, "age1").click()
    page.keyboard.type("41\n", delay=60)
    tab.cell(1, "type1").click()
    page.keyboard.type("GBM", delay=60)
    tab.cell(1, "genotype").click()
    page.locator("select.family-choice").select_option(label="Positive")
    tab.cell(1, "mastectomy1").click()
    page.keyboard.type("45\n", delay=60)
    page.keyboard.press("ArrowUp")
    for _ in range(7):
        page.keyboard.press("ArrowLeft")
    page.keyboard.type("di\n", delay=60)
    people = tab.saved()
    assert [people[name].age for name in ("Patient", "Mother", "Father")] == [35, 60, 62]
    mother = people["Mother"]
    assert (mother.cancers, mother.mastectomy_ages) == ((Cancer("brain", 41, "GBM"),), (45,))
    assert (mother.genotype, mother.vital) == ("carrier", "dead")

    tab.cell(0, "id").click()
    page.keyboard.type("Mother\n", delay=60)
    expect(page.locator("#family-messages")).to_contain_text("already called")
    expect(tab.cell(0, "id")).to_have_text("Patient")
    tab.press("Discard the entry")
    tab.select("Mother")
    tab.press("Delete")
    expect(tab.symbol("Unknown")).to_be_visible()
    tab.press("Undo")
    assert tab.saved() == people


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


def test_the_family_belongs_to_its_tab_and_outlasts_a_visit_to_another_page(example, page, server):
    other = page.context.new_page()
    Tab(other, server.url)
    expect(other.get_by_role("button", name="Draw the family")).to_be_visible()
    expect(other.locator("[data-person]")).to_have_count(0)
    other.close()
    before = example.chance()
    page.get_by_role("link", name="Model", exact=True).click()
    expect(page.locator("#family-page")).to_have_count(0)
    page.get_by_role("link", name="Family", exact=True).click()
    assert example.chance() == before
    assert "Leo" not in server.log.read_text() + page.url


def test_a_file_of_several_families_keeps_each_ones_edits(tab, page):
    tab.upload(DATA / "families.csv")
    tab.select("7")
    page.keyboard.type("23\n")
    page.locator("#family-switch").select_option("twins")
    expect(page.locator("#family-drawing [data-person]")).to_have_count(5)
    saved, original = read_cohort(tab.download("Save family (CSV)")), read_cohort(DATA / "families.csv")
    assert saved.families[1:] == original.families[1:]
    assert saved.families[0].people[6].age == 23


def test_150_people_can_be_panned_zoomed_and_reached_by_keyboard(tab, page, tmp_path):
    write_cohort(Cohort((large_family(150),), simulated=True), tmp_path / "large.csv")
    tab.upload(tmp_path / "large.csv")
    expect(page.locator("#family-drawing [data-person]")).to_have_count(150)
    expect(page.locator("#family-key")).to_be_visible()
    frame, picture = page.locator("#family-drawing").bounding_box(), page.locator("#family-drawing svg")
    assert picture.bounding_box()["width"] <= frame["width"]
    for _ in range(5):
        tab.press("Zoom in")
    page.locator("#family-drawing").scroll_into_view_if_needed()
    frame = page.locator("#family-drawing").bounding_box()
    start = picture.bounding_box()
    page.mouse.move(frame["x"] + 400, frame["y"] + 100)
    page.mouse.down()
    page.mouse.move(frame["x"] + 250, frame["y"] + 100, steps=3)
    page.mouse.up()
    assert picture.bounding_box()["x"] == pytest.approx(start["x"] - 150, abs=1)
    tab.press("Zoom in")
    assert picture.bounding_box()["width"] > start["width"]
    tab.press("Fit the drawing")
    assert picture.bounding_box()["width"] <= frame["width"]

    tab.symbol("1").focus()
    page.keyboard.press("ArrowDown")
    name = page.locator("[data-person]:focus").get_attribute("data-person")
    page.keyboard.press("Enter")
    assert name != "1"
    tab.editing(name)
