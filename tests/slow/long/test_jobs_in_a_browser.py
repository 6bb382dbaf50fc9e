"""Fits and validations that are started on the admin page, and followed to their results."""

import re

import pytest
from playwright.sync_api import expect

from mpc_app import catalog, settings
from mpc_app.admin import archive, cohorts, models, storage
from mpc_app.analyses.head_to_head import landmark_verdict
from mpc_core.io.writing import write_cohort
from mpc_core.models.fitting import fit
from mpc_core.paper.simulate import simulate
from tests.app.admin.helpers import PERSON, job_process, made_up_model, small_cohort
from tests.browser.steps import open_tab, press, sign_in
from tests.support import outside, running_server

CHECKED, JOB = {"timeout": 60_000}, {"timeout": 400_000}


def fill(page, **fields):
    for name, text in fields.items():
        page.fill(f"#admin-fit-{name}", text)
        page.keyboard.press("Tab")


def untick_second_cancer_terms(page):
    for term in ("D", "GxD"):
        page.get_by_label(re.compile(f"^{term}: ")).uncheck()


def show_result(page):
    expect(page.locator("#admin-job-outcome")).to_contain_text(re.compile("Finished|Failed"), **JOB)
    expect(page.locator("#admin-job-outcome")).to_contain_text("Finished", timeout=1)
    press(page, "Show the result")


def test_a_clinics_referred_families_update_the_by_type_model(page, own_server):
    cohorts.add(simulate("clinic", families=15, select="classic", effects={"cohort": -0.5}), "clinic.csv", "tester")
    sign_in(page, own_server)
    page.get_by_label("updated with these families").check()
    form, checks = page.locator("#admin-typed"), page.locator("#admin-fit-checks")
    expect(form.get_by_label("referred because of the cancers")).to_be_checked()
    form.get_by_label("was a known carrier").check()
    expect(checks).to_contain_text("15 of 15 families meet the classic criteria", **CHECKED)
    form.get_by_label("have followed people since").check()
    expect(checks).to_contain_text("Fill in the column test_age", **CHECKED)
    press(page, "Start the fit")
    expect(page.locator("#admin-fit-message")).to_contain_text("Not started")

    form.get_by_label("referred because of the cancers").check()
    expect(checks).to_contain_text("would count twice", **CHECKED)
    fill(page, name="Updated")
    press(page, "Start the fit")
    show_result(page)
    details = page.locator("#admin-model-details")
    expect(details).to_contain_text("times the published ones")
    expect(details).to_contain_text("What the families changed")
    expect(details.locator(".legendtext", has_text="Before: women").first).to_be_visible()
    press(page, "Offer to the clinic")
    press(page, "Make it the default")
    expect(page.locator("#admin-model-message")).to_contain_text("Made “Updated” the default")
    fitted = catalog.public_model()
    assert (fitted.spec.edition, fitted.spec.ascertainment) == (2, "phenotypes")
    with page.expect_download() as download:
        page.get_by_text("Download the zip").click()
    imported = catalog.stored_model(archive.import_model(download.value.path().read_bytes(), "tester"))
    assert imported.risk(**PERSON) == fitted.risk(**PERSON)


def test_from_sign_in_to_a_changed_number_on_the_risk_page(page, own_server, tmp_path):
    sign_in(page, own_server, "not the password")
    expect(page.get_by_text("That is not the password.")).to_be_visible()
    sign_in(page, own_server)
    write_cohort(small_cohort(), tmp_path / "families.csv")
    page.set_input_files("#admin-upload-file input", tmp_path / "families.csv")
    expect(page.locator("#admin-cohort-summary")).to_contain_text("30 families")

    fill(page, degree="2", max_cancers="1", name="Our clinic")
    expect(page.locator("#admin-fit-checks")).to_contain_text("leave out D, GxD")
    press(page, "Start the fit")
    expect(page.locator("#admin-fit-message")).to_contain_text("Not started")
    untick_second_cancer_terms(page)
    with page.expect_response(lambda response: "cacheKey" in response.url):
        press(page, "Start the fit")

    process = job_process(own_server)
    with storage.lock():
        process.suspend()  # so that the reload is in the middle on any machine
    try:
        page.reload()
        expect(page.get_by_role("progressbar", name="Fit “Our clinic”")).to_be_visible()
    finally:
        process.resume()
    show_result(page)
    expect(page.locator("#admin-model-details")).to_contain_text("Converged.")
    expect(page.locator("#admin-model-details")).to_contain_text("PSIS-LOO log predictive density")
    assert "Our clinic" not in catalog.public_names()
    press(page, "Offer to the clinic")
    press(page, "Make it the default")
    expect(page.locator("#admin-model-message")).to_contain_text("Made “Our clinic” the default")
    press(page, "Go back to “by-type”")
    expect(page.locator("#admin-models-message")).to_contain_text("Went back")
    expect(page.locator("#admin-model-message")).to_be_empty()
    press(page, "Make it the default")
    expect(page.locator("#admin-models-message")).to_be_empty()

    page.get_by_role("link", name="Model", exact=True).click()
    press(page, "Show the details")
    expect(page.locator("#model-details")).to_contain_text("About “Our clinic”")
    expect(page.locator("#model-details")).to_contain_text("not for counseling")
    expect(page.locator(".model-chains .main-svg").first).to_be_visible()
    page.get_by_role("link", name="Risk", exact=True).click()
    page.fill("#risk-age", "30")
    before, after = (
        f"About {round(100 * catalog.public_model(name).risk(**PERSON, years=[5])[0].median)} in 100"
        for name in ("published", "Our clinic")
    )
    expect(page.locator("#risk-result")).to_contain_text(after)
    expect(page.locator("#risk-result")).not_to_contain_text(before)


def test_a_validation_from_the_admin_page_then_a_download_an_import_and_a_deletion(page, own_server, tmp_path):
    cohorts.add(small_cohort(), "families.csv", "tester")
    model_id = models.add(made_up_model())
    sign_in(page, own_server)
    open_tab(page, "Models and analyses")
    open_tab(page, "Analyses")
    press(page, "Start the analysis")
    expect(page.locator("#admin-analysis-message")).to_contain_text("needs the cohort that the model was fitted to")
    page.select_option("#admin-analysis", "external")
    expect(page.get_by_label("Cohort to score")).to_be_visible()
    page.get_by_label("Head to head with").select_option("published")
    press(page, "Start the analysis")
    show_result(page)
    expect(page.locator("#admin-analysis-result")).to_contain_text("“clinic” and “published” were scored on the same")
    expect(page.locator("#admin-analysis-result")).to_contain_text("on 30 simulated families")
    result = catalog.stored_analysis(model_id, "external")

    with page.expect_download() as download:
        page.get_by_text("Download the zip").click()
    download.value.save_as(tmp_path / "model.zip")
    page.once("dialog", lambda dialog: dialog.accept())
    press(page, "Delete")
    expect(page.locator("#admin-model-message")).to_contain_text("Deleted “clinic”")
    page.set_input_files("#admin-import input", tmp_path / "model.zip")
    expect(page.locator("#admin-models-message")).to_contain_text("Imported “clinic”")
    assert models.ids()[0] != model_id
    assert catalog.stored_analysis(models.ids()[0], "external") == result
    open_tab(page, "Log")
    expect(page.locator("#admin-log")).to_contain_text("Finished: External validation of “clinic”")
    press(page, "Sign out")
    expect(page.get_by_label("Password")).to_be_visible()


def test_the_lynch_families_as_they_are(page):
    path = outside("lynch_families.csv")
    with running_server(settings.data_dir()) as server:
        sign_in(page, server)
        page.set_input_files("#admin-upload-file input", path)
        expect(page.locator("#admin-cohort-summary")).to_contain_text("765 people in 32 families")
        untick_second_cancer_terms(page)
        fill(page, allele_frequency="0.001", max_cancers="1")
        expect(page.locator("#admin-fit-checks")).to_contain_text("32 of 32 probands are carriers, which contradicts")
        page.locator("#admin-fit").get_by_label("was a known carrier").check()
        expect(page.locator("#admin-fit-checks")).not_to_contain_text("contradicts")
        press(page, "Start the fit")
        show_result(page)
        expect(page.locator("#admin-model-details")).to_contain_text("converged, but the data barely inform S")
        expect(page.locator("#admin-model-details .notice-success")).to_have_count(0)
        expect(page.locator("#admin-model-status")).to_contain_text("before you offer it")
    model = catalog.stored_model(models.ids()[0])
    by_70 = [model.risk(sex, "carrier", 0, years=[70])[0].estimate.median for sex in ("female", "male")]
    assert by_70 == pytest.approx([0.52, 0.84], abs=0.05)


def test_a_head_to_head_cross_validation_started_on_the_admin_page_reaches_the_public_one(page):
    cohort = simulate("lfs", 30)
    cohorts.add(cohort, "families.csv", "tester")
    model_id = models.add(fit(cohort, name="clinic", terms="G", degree=1))
    models.offer(model_id, "tester")
    with running_server(settings.data_dir()) as server:
        sign_in(page, server)
        open_tab(page, "Models and analyses")
        open_tab(page, "Analyses")
        page.get_by_label("Head to head with").select_option("by-type")
        page.get_by_label(re.compile("^Quick")).check()
        press(page, "Start the analysis")
        show_result(page)
        stored = catalog.stored_analysis(model_id, "validation")
        assert (stored["refits"]["fits"], stored["against"]["model"]) == (20, "by-type")
        assert stored["differences"]["landmark"]["all"]["log_score"]["lower"] is not None
        result = page.locator("#admin-analysis-result")
        expect(result).to_contain_text("“clinic, refitted” and “by-type” were scored on the same people")
        expect(result).to_contain_text(landmark_verdict(stored))

        for file, start in {"draws.nc": b"\x89HDF", "methods.txt": "We used the model “clinic”".encode()}.items():
            assert page.request.get(f"{server.url}/admin/models/{model_id}/{file}").body().startswith(start)

        page.goto(f"{server.url}/validation")
        page.select_option("#validation-model", "clinic")
        curves = page.locator("#validation-cancers")
        expect(curves).to_contain_text("cross-validated on 30 simulated families")
        expect(curves).to_contain_text(f"AUC {stored['landmark']['groups']['first']['auc']:.2f}")
        expect(page.locator("#validation-real")).to_contain_text("This model was not tested")
