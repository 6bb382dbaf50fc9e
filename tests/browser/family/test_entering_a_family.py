from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from mpc_app.presenting import wording
from mpc_core.cohort.people import Cancer, Cohort, Family, Person
from mpc_core.counseling.family import counsel_family
from mpc_core.io.reading import read_cohort
from mpc_core.io.writing import write_cohort
from mpc_core.models.loading import load_model
from tests.app.report.cases import parts
from tests.browser.family import fifteen
from tests.browser.family.tab import CLASSIC, Tab, tab_to
from tests.browser.steps import serious_findings
from tests.core.counseling.large import large_family
from tests.support import DATA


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
