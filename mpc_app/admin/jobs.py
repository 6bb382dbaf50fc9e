"""The state of the one background job. It is a file, so it outlasts a reload, a closed tab and the server itself."""

import time
from contextlib import suppress
from pathlib import Path
from typing import Any, Literal

import psutil
from pydantic import ValidationError

from mpc_app import settings
from mpc_app.admin import audit, storage
from mpc_core.errors import Cancelled, MPCError
from mpc_core.model.settings import FitSettings, Record

Ending = Literal["done", "failed", "cancelled"]
SERVER_STOPPED = "The server stopped while the job was running."
_LONGEST_MESSAGE = 1500  # with it, the file still fits the disk block that it already has


class FitTask(Record):
    cohort_id: str
    name: str
    settings: FitSettings
    leave_out_unusable: bool = False


class AnalysisTask(Record):
    model_id: str
    key: str
    quick: bool
    cohort_id: str | None = None


class Job(Record):
    """A job waits from the click until Dash has started its process. `model_id` is where its result went."""

    format_version: Literal[1] = 1
    id: str
    title: str
    who: str
    task: FitTask | AnalysisTask
    started: float
    state: Literal["waiting", "running"] | Ending = "waiting"
    fraction: float = 0.0
    message: str = "Starting"
    seconds_left: float | None = None
    server_pid: int | None = None
    server_started: float | None = None
    model_id: str | None = None

    @property
    def active(self) -> bool:
        return self.state in ("waiting", "running")


def _file() -> Path:
    return settings.data_dir() / "job.json"


def _read() -> Job | None:
    with suppress(OSError, ValidationError):
        return Job.model_validate_json(_file().read_bytes())
    return None


def _has_server(job: Job) -> bool:
    """The server that started a job sees to its ending, unless that server is gone."""
    try:
        server = psutil.Process(job.server_pid)
        return server.status() != psutil.STATUS_ZOMBIE and abs(server.create_time() - (job.server_started or 0)) < 2
    except psutil.Error:
        return False


def current() -> Job | None:
    """The job in hand, or else the last one."""
    job = _read()
    if job and job.state == "running" and not _has_server(job):
        end(job.id, "failed", SERVER_STOPPED)
        return _read()
    return job


def if_active(job_id: str) -> Job | None:
    job = _read()
    return job if job and job.id == job_id and job.active else None


def submit(title: str, task: FitTask | AnalysisTask, who: str) -> Job:
    with storage.lock():
        if (other := current()) and other.active:
            raise MPCError(f"Not started: a job is already running ({other.title}). Wait for it, or cancel it.")
        storage.require_known_format()
        storage.sweep()
        job = Job(id=storage.new_id(), title=title, who=who, task=task, started=time.time())
        storage.write_file(_file(), job.model_dump_json().encode())
    audit.record(who, f"Started: {title}")
    return job


def update(job_id: str, **changes: Any) -> None:
    """Raises `Cancelled` once the job has ended, which is how its process learns of a cancel."""
    with storage.lock():
        if not (job := if_active(job_id)):
            raise Cancelled
        storage.write_file(_file(), job.model_copy(update=changes).model_dump_json().encode())


def end(job_id: str, state: Ending, message: str, *, model_id: str | None = None, who: str | None = None) -> None:
    """The first ending counts; later ones are ignored."""
    with storage.lock():
        if not (job := if_active(job_id)):
            return
        changes = {"state": state, "message": message[:_LONGEST_MESSAGE], "model_id": model_id}
        content = job.model_copy(update=changes).model_dump_json().encode()
        try:
            storage.write_file(_file(), content)
        except OSError:  # a full disk takes no new file, but the old one can be overwritten
            with _file().open("rb+") as file:
                file.write(content)
                file.truncate()
    # The message can name people in the cohort, so it stays out of the log.
    audit.record(who or job.who, f"{'Finished' if state == 'done' else state.capitalize()}: {job.title}")


def dismiss() -> None:
    with storage.lock():
        if (job := current()) and not job.active:
            _file().unlink()


def refuse_if_in_use(item_id: str) -> None:
    """A running job's cohort or model must not be deleted under it."""
    job = current()
    if job and job.active and item_id in (job.task.cohort_id, getattr(job.task, "model_id", None)):
        raise MPCError(f"A running job uses it ({job.title}). Wait for the job, or cancel it.")
