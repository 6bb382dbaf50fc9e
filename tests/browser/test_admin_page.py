import json

from playwright.sync_api import expect

from mpc_app import catalog, settings
from mpc_app.admin import storage
from tests.browser.steps import press, sign_in


def test_an_admin_who_chose_the_first_edition_is_told_of_the_second_and_offered_the_first(page, own_server):
    released = {"format_version": 1, "published": [], "defaults": ["published", "by-type"]}
    storage.private_folder("models")
    (settings.data_dir() / catalog.LISTING_FILE).write_text(json.dumps(released))
    sign_in(page, own_server)
    expect(page.get_by_text("has a new edition since you chose it")).to_be_visible()
    press(page, "Use the first edition")
    expect(page.get_by_text("has a new edition since you chose it")).to_be_hidden()
    assert catalog.opening_name() == catalog.default_name() == "by-type-1"


def test_the_model_page_says_what_is_simulated(page, server):
    page.goto(f"{server.url}/model")
    details = page.locator("#model-details")
    page.get_by_label("Model").select_option("published")
    press(page, "Show the details")
    expect(details).to_contain_text("belong to the simulated families")
    expect(details).not_to_contain_text("not for counseling")
    page.get_by_label("Model").select_option("synthetic-frailty")
    expect(details).to_contain_text("not for counseling")
    phi = catalog.public_model("synthetic-frailty").parameters()["phi"]
    expect(details.get_by_role("row", name="frailty precision")).to_contain_text(f"{phi['rhat']:.3f}")
    expect(details.locator(".annotation-text", has_text="Simulated")).to_have_count(details.locator("figure").count())
