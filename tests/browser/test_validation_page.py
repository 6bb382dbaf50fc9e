import re

from playwright.sync_api import expect

from mpc_app import catalog, settings
from mpc_app.admin import cohorts, models
from mpc_core.models.fitting import fit
from mpc_core.paper.simulate import simulate
from tests.browser.test_admin_page import open_tab, press, show_result, sign_in
from tests.support import DATA, running_server

LABEL = ".annotation-text:text-is('Simulated families')"


def auc_shown(result, outcome):
    return f"AUC {result[outcome]['auc']:.2f}"


def test_the_published_models_validation_is_never_passed_off_as_one_on_patients(page, server):
    stored = catalog.public_analysis("published", "validation")
    page.goto(f"{server.url}/validation")
    page.select_option("#validation-model", "published")
    section = page.locator("#validation-stored-validation")
    expect(section).to_contain_text("What was cross-validated is the same form of model, fitted afresh to simulated")
    expect(section.locator("figure")).to_have_count(5)
    expect(section.locator(LABEL)).to_have_count(5)
    first = section.locator(".outcome-first")
    expect(first.locator(".auc")).to_contain_text(auc_shown(stored, "first"))
    expect(first).to_contain_text("Published, on real patients. AUC 0.804")
    expect(first.locator(".scatterlayer .trace")).to_have_count(25 + 3)
    expect(page.locator(".disagreement").first).to_contain_text("lower than Mai 2016")
    expect(page.locator(LABEL)).to_have_count(5)  # its own curves are the published ones

    at = stored["first"]["thresholds"]
    higher = at["threshold"].index(0.03)
    marker = first.locator(".scatterlayer .point")
    before = marker.get_attribute("transform")
    page.get_by_label("Threshold (first cancer)").press("ArrowRight")
    expect(first.get_by_role("status")).to_contain_text(f"of 3% or more finds {at['sensitivity'][higher]:.0%}")
    expect(first.get_by_role("status")).to_contain_text(f"passes over {at['specificity'][higher]:.0%}")
    expect(marker).not_to_have_attribute("transform", before)

    page.set_input_files("#validation-upload-file input", DATA / "families.csv")
    own = page.locator("#validation-uploaded")
    expect(own.locator(".outcome-first")).to_contain_text("Too few people for an AUC", timeout=200_000)
    expect(own).not_to_contain_text("imulated")

    page.select_option("#validation-other", "study")
    expect(page.locator("#validation-other-result").locator(LABEL)).to_have_count(4)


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
        section = page.locator("#validation-stored-validation")
        expect(section).to_contain_text("40 simulated families")
        expect(section.locator(".outcome-first .auc")).to_contain_text(auc_shown(stored, "first"))
        expect(section).not_to_contain_text("What was cross-validated")
