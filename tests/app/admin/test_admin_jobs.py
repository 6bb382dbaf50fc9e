"""Jobs on a real server, driven as the browser drives them. The test reads the same data folder."""

import errno
import json
import os
import sys
from contextlib import suppress

import psutil
import pytest
import requests

from mpc_app import catalog, settings
from mpc_app.admin import cohorts, jobs, models, storage, work
from mpc_app.admin.views import fit_form
from mpc_core.models.pooled.specification import FitSettings
from mpc_core.sampling.nuts import load_nutpie
from tests.app.admin.helpers import (
    CALLBACKS,
    PERSON,
    callback_body,
    job_process,
    made_up_model,
    small_cohort,
    wait_until,
)
from tests.support import ADMIN_PASSWORD, running_server

ENDLESS = FitSettings().replace(terms="G", degree=1, sampler="gibbs", draws=200_000, chains=32)


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    return True


def stored_files():
    return {path: path.read_bytes() for path in (settings.data_dir() / "models").rglob("*") if path.is_file()}


class Tab:
    def __init__(self, server, password=ADMIN_PASSWORD):
        self.server, self.cookies = server, None
        self.cookies = self.send("POST", "/admin/sign-in", data={"password": password}, allow_redirects=False).cookies
        self.dependencies = self.send("GET", "/_dash-dependencies").json()

    def send(self, method, path, **options):
        response = requests.request(method, self.server.url + path, cookies=self.cookies, timeout=120, **options)
        assert response.ok, response.text
        return response

    def trigger(self, component, values=None):
        return self.send("POST", CALLBACKS, json=callback_body(self.dependencies, component, values)).text

    def ask_for_fit(self):
        values = {fit_form.POOLED.control_id(name): value for name, value in fit_form.POOLED.values(ENDLESS).items()}
        return self.trigger("admin-fit-start", values | {"admin-cohort": cohorts.ids()[0], "admin-fit-kind": "pooled"})

    def launch(self, answer):
        ticket = json.loads(answer)["sideUpdate"]["admin-job-ticket"]["data"]
        self.trigger("admin-job-ticket", {"admin-job-ticket": ticket})
        return job_process(self.server)

    def job_panel(self):
        return self.trigger("admin-job-clock")

    def cancel(self):
        self.trigger("admin-job-cancel", {"admin-job-seen": [jobs.current().id, "running"]})


@pytest.fixture
def earlier_model():
    """The default model, which nothing that happens to a job may change."""
    cohorts.add(small_cohort(), "families.csv", "tester")
    model_id = models.add(made_up_model())
    models.offer(model_id, "tester")
    models.make_default(model_id, "tester")
    before = stored_files()
    yield model_id
    assert stored_files() == before
    assert list(settings.data_dir().rglob(".partial-*")) == []


def damage_the_cache():
    for path in (settings.data_dir() / "cache").rglob("cache.db*"):
        path.unlink()
        path.write_bytes(b"not a database" * 500)


def test_a_second_start_a_cancel_a_damaged_cache_and_a_killed_job(earlier_model):
    (storage.private_folder("cache") / "cache.db").touch()
    damage_the_cache()
    with running_server(settings.data_dir()) as server:
        tab = Tab(server)
        answer = tab.ask_for_fit()
        process = tab.launch(answer)
        wait_until(lambda: jobs.current().fraction > 0 or not jobs.current().active)
        assert "already running" in Tab(server).ask_for_fit()
        assert tab.launch(answer) == process
        assert jobs.current().state == "running"
        if sys.platform == "linux":
            assert min(psutil.Process(thread.id).nice() for thread in process.threads()) >= 10
        tab.cancel()
        wait_until(lambda: not process.is_running())
        assert "Cancelled" in tab.job_panel()

        damage_the_cache()
        tab.launch(tab.ask_for_fit()).kill()
        wait_until(lambda: not jobs.current().active)
        assert "Failed" in tab.job_panel() and "was killed" in jobs.current().message


def test_a_killed_server_takes_its_job_and_workers_along_and_restarts_as_it_was(earlier_model):
    load_nutpie()  # the study needs it
    with running_server(settings.data_dir()) as server:
        tab = Tab(server)
        risk = tab.send("POST", "/api/v1/risk", json=PERSON).json()
        study = {"admin-model": earlier_model, "admin-analysis": "study", "admin-analysis-size": "full"}
        process = tab.launch(tab.trigger("admin-analysis-start", study))
        wait_until(lambda: any("LokyProcess" in " ".join(child.cmdline()) for child in process.children()))
        family = [process, *process.children(recursive=True)]
        assert sys.platform == "win32" or min(member.nice() for member in family) >= 10
        server.process.kill()
        wait_until(lambda: all(map(has_ended, family)))

    (settings.data_dir() / "models" / "damaged").mkdir()
    with running_server(settings.data_dir(), MPC_ADMIN_PASSWORD="") as server:
        tab = Tab(server, server.log.read_text().split("password for this run: ")[1].split()[0])
        assert jobs.SERVER_STOPPED in tab.job_panel()
        assert tab.send("POST", "/api/v1/risk", json=PERSON).json() == risk
        assert risk["model"] == "clinic"


def submit_fit():
    return jobs.submit("A fit", jobs.FitTask(cohort_id=cohorts.ids()[0], name="new", settings=ENDLESS), "tester")


def test_a_job_that_the_released_version_left_running_shows_as_failed(earlier_model):
    released = submit_fit().model_dump(mode="json") | {"format_version": 1, "state": "running", "id": "earlier"}
    content = released | {"server_pid": os.getpid(), "server_started": psutil.Process().create_time()}
    (settings.data_dir() / "job.json").write_text(json.dumps(content))
    assert (jobs.current().id, jobs.current().state, jobs.current().message) == (
        "earlier",
        "failed",
        jobs.SERVER_STOPPED,
    )


@pytest.mark.parametrize("writes_left", [0, 1, 2])
def test_a_full_disk_fails_the_job_with_the_reason(earlier_model, monkeypatch, writes_left):
    job, writes = submit_fit(), iter(range(writes_left))

    def fsync(_file):
        if next(writes, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("mpc_core.models.fitting.fit", lambda *_, **__: made_up_model("new"))
    monkeypatch.setattr(os, "fsync", fsync)
    work.perform(job)
    assert jobs.current().state == "failed" and "No space left" in jobs.current().message
    assert catalog.default_name() == "clinic"


def test_a_cancel_just_before_the_saving_saves_nothing(earlier_model, monkeypatch):
    job = submit_fit()

    def fit(*_, **__):
        jobs.end(job.id, "cancelled", "")
        return made_up_model("new")

    monkeypatch.setattr("mpc_core.models.fitting.fit", fit)
    work.perform(job)
    assert jobs.current().state == "cancelled"


def test_time_left_ignores_the_wait_before_the_first_advance():
    assert work.seconds_left([(0, 0.0), (30, 0.0)]) is None
    assert work.seconds_left([(0, 0.0), (30, 0.0), (31, 0.1), (35, 0.5)]) == pytest.approx(5)
