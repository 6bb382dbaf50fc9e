import csv
import re

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from mpc_core import load_model


@pytest.fixture
def risk_page(page, server):
    page.goto(server.url)
    expect(page.locator("#risk-sentence")).to_contain_text("About 14 in 100 women")
    return page


def downloaded(page, button):
    with page.expect_download() as download:
        page.locator(button).click()
    return download.value.path()


def test_the_form_gives_the_librarys_numbers(risk_page):
    page = risk_page
    expect(page.get_by_text("Worked example")).to_be_visible()
    expect(page.locator("#risk-provenance")).to_contain_text("reconstruction")
    page.get_by_label("Male", exact=True).check()
    page.get_by_label("Current age").fill("45,5")
    page.get_by_label("1", exact=True).check()
    page.get_by_label("Age at cancer 1").fill("12")
    page.get_by_label("Compare with the US population").check()
    five, ten = load_model().risk("male", "carrier", 45.5, [12], [5, 10])
    median, lower, upper = (round(100 * value) for value in (five.median, five.lower, five.upper))
    expect(page.locator("#risk-sentence")).to_have_text(
        f"About {median} in 100 men like this develop a second cancer in the next 5 years "
        f"(95% interval {lower} to {upper})."
    )
    expect(page.get_by_text("Worked example")).to_be_hidden()
    expect(page.locator("#risk-result")).to_contain_text("the age at which it came does not")
    expect(page.locator("#risk-second")).to_contain_text("after a first at 12")
    expect(page.locator("#risk-curve .legend")).to_contain_text("US men (SEER)")

    with downloaded(page, "#risk-curve-csv").open(encoding="utf-8-sig") as file:
        rows = {(row["curve"], float(row["by_age"])): row for row in csv.DictReader(file)}
    assert float(rows["This person", 55.5]["median"]) == pytest.approx(ten.median, abs=1e-6)
    assert "SEER" in rows["US men (SEER)", 80]["source"]
    assert b"Carrier women,a first cancer,70" in downloaded(page, "#risk-first-csv").read_bytes()
    assert b"a second cancer after a first at 12" in downloaded(page, "#risk-second-csv").read_bytes()
    assert f"{median} in 100" in PdfReader(downloaded(page, "#risk-pdf")).pages[-1].extract_text()


def test_an_untested_person_and_a_simulated_model(risk_page):
    page = risk_page
    page.get_by_label("Untested").check()
    page.get_by_label("Another chance").check()
    expect(page.locator("#risk-percent-error")).to_contain_text("0 to 100")
    page.get_by_label("Chance of being a carrier (%)").fill("80")
    page.get_by_role("combobox", name="Model").select_option("synthetic-frailty")
    risk = load_model("synthetic-frailty").risk("female", "unknown", 30, carrier_prior=0.8)[0]
    expect(page.locator("#risk-result")).to_contain_text("not for counseling")
    expect(page.locator("#risk-sentence")).to_contain_text(f"About {round(100 * risk.median)} in 100")
    expect(page.locator(".annotation", has_text="Simulated families")).to_have_count(3)


def test_an_impossible_entry_leaves_no_result(risk_page):
    page = risk_page
    for typed, message in [("", "Enter an age"), ("-4", "between 0 and 125"), ("thirty", "as a number")]:
        page.get_by_label("Current age").fill(typed)
        expect(page.locator("#risk-age-error")).to_contain_text(message)
        expect(page.locator("#risk-outputs")).not_to_contain_text(re.compile(r"\d%|in 100"))
        expect(page.locator("#risk-pdf")).to_be_disabled()
    page.get_by_label("Current age").fill("30")
    page.get_by_label("2", exact=True).check()
    page.get_by_label("Age at cancer 1").fill("10")
    page.get_by_label("Age at cancer 2").fill("31")
    expect(page.get_by_text("A cancer cannot come after the current age, 30.")).to_be_visible()
    page.get_by_label("Age at cancer 2").fill("29")
    expect(page.locator("#risk-result")).to_contain_text("covers only the first 2 cancers")
    page.get_by_label("None").check()
    page.get_by_label("Current age").fill("78")
    expect(page.locator("#risk-sentence")).to_contain_text("in the next 2 years")


def test_a_result_is_hidden_when_the_server_does_not_answer(risk_page):
    risk_page.route("**/_dash-update-component*", lambda route: route.abort())
    risk_page.get_by_label("Current age").fill("60")
    expect(risk_page.locator("#risk-sentence")).to_be_hidden()
    risk_page.problems.clear()  # the failed request is the point


def test_the_form_works_by_keyboard(risk_page):
    risk_page.get_by_label("Female").focus()
    for key in ("ArrowRight", "Tab", "ArrowRight", "Tab", "6", "0"):
        risk_page.keyboard.press(key)
    expect(risk_page.locator(".risk-who")).to_have_text("Male, age 60, non-carrier, no earlier cancer")
