"""The counselors' pages on a server whose admin has chosen a default model."""

import re
import shutil

import numpy as np
from playwright.sync_api import expect

from mpc_app import catalog, settings
from mpc_app.admin import models
from mpc_core import load_model
from mpc_core.cohort.people import Cancer
from mpc_core.counseling.assessment import assess
from mpc_core.models.interface import Model
from mpc_core.models.profile import Profile
from tests.support import running_server


def model_with_radiotherapy():
    """The bundled model, in which radiotherapy doubles every later rate."""
    bundled = load_model("by-type")
    spec = bundled.settings.replace(terms="radiotherapy").specification
    chains = bundled.chains
    effect = np.random.default_rng(1).normal(np.log(2), 0.05, (*chains.shape[:2], 1))
    info = bundled.info.changed(name="treated", specification=spec)
    return Model(info, np.concatenate([effect, chains], axis=2))


def test_the_pages_ask_for_its_treatment_and_say_when_it_is_lost(page):
    model = model_with_radiotherapy()
    model_id = models.add(model)
    models.offer(model_id, "tester")
    models.make_default(model_id, "tester")
    with running_server(settings.data_dir()) as server:
        page.goto(server.url)
        expect(page.locator("#risk-sentence")).to_be_visible()
        page.locator("#risk-add-cancer").click()
        page.get_by_label("Type", exact=True).fill("breast")
        page.get_by_label("At age", exact=True).fill("28")
        expect(page.locator("#risk-result")).to_contain_text(
            re.compile("No risk can be given.*treatment is not recorded")
        )
        for treatment in ("neither", "radiotherapy"):
            page.get_by_role("combobox", name="Treatment").select_option(treatment)
            person = Profile("female", "carrier", 30, cancers=(Cancer("breast", 28, treatment=treatment),))
            risk = assess(model, person).risks[0].median
            expect(page.locator("#risk-sentence")).to_contain_text(f"About {round(100 * risk)} in 100")
        page.get_by_role("radio", name="Second cancer").check()
        expect(page.locator("#risk-curve")).to_contain_text("depends on the first cancer's treatment")

        shutil.rmtree(catalog.model_folder(model_id))
        for path in ("/", "/model", "/validation"):
            page.goto(server.url + path)
            expect(page.get_by_text("The default model could not be used").first).to_be_visible()
