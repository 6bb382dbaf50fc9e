"""The state of the one background job. It is a file, so it outlasts a reload, a closed tab and the server itself.

Each process also remembers what it last knew. That stands in while the file cannot be read, and holds an ending that
cannot be written.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

from filelock import FileLock
from pydantic import SerializeAsAny, ValidationInfo, field_validator

from mpc_app import settings
from mpc_app.admin import audit, storage
from mpc_app.stored import read_record, retried
from mpc_core.errors import Cancelled, MPCError
from mpc_core.models.fit_settings import Settings
from mpc_core.models.fitting import settings_from
from mpc_core.support.formats import Migrations, Record, Stored

Ending = Literal["done", "failed", "cancelled"]
SERVER_STOPPED = "The server stopped while the job was running."
_LONGEST_MESSAGE = 1500  # with it, the file still fits the disk block that it already has
_PATIENCE_SECONDS = 20


def _without_the_servers_process(job: Stored) -> Stored:
    return {key: value for key, value in job.items() if key not in ("server_pid", "server_started")}


_MIGRATIONS: Migrations = {1: _without_the_servers_process}


class FitTask(Record):
    cohort_id: str
    name: str
    kind: str = "pooled"
    settings: SerializeAsAny[Settings]
    leave_out_unusable: bool = False

    @field_validator("settings", mode="before")
    @classmethod
    def _of_its_kind(cls, stored: Any, earlier: ValidationInfo) -> Settings:
        return type(settings_from(kind=earlier.data.get("kind"))).model_validate(stored)


class AnalysisTask(Record):
    model_id: str
    key: str
    quick: bool
    cohort_id: str | None = None
    against_id: str | None = None


class Job(Record):
    """A job waits from the click until Dash has started its process. `model_id` is where its result went."""

    format_version: Literal[2] = 2
    id: str
    title: str
    who: str
    task: FitTask | AnalysisTask
    started: float
    state: Literal["waiting", "running"] | Ending = "waiting"
    fraction: float = 0.0
    message: str = "Starting"
    seconds_left: float | None = None
    model_id: str | None = None

    @property
    def active(self) -> bool:
        return self.state in ("waiting", "running")


_last_known: dict[Path, Job] = {}
_remembering = threading.Lock()
_supervised: set[str] = set()
_failing_since: dict[str, float] = {}


def _file() -> Path:
    return settings.data_dir() / "job.json"


def _read() -> Job | None:
    known = _last_known.get(_file())
    try:
        tries = 4 if known and known.active else 1
        job = retried(lambda: read_record(_file(), Job, _MIGRATIONS), (OSError, MPCError), tries)
    except FileNotFoundError:
        _last_known.pop(_file(), None)
        return None
    except (OSError, MPCError):
        return known
    return _remember(job)


def _remember(job: Job) -> Job:
    """Another thread may have ended the job since this was read, and an ending stands."""
    path = _file()
    with _remembering:
        known = _last_known.get(path)
        if known and known.id == job.id and job.active and not known.active:
            return known
        _last_known[path] = job
        return job


def _write(job: Job) -> None:
    storage.write_file(_file(), job.model_dump_json().encode())
    _remember(job)


def _server_lock(timeout: float) -> FileLock:
    return FileLock(settings.data_dir() / ".job.lock", timeout, mode=0o600, thread_local=False)


@contextmanager
def supervised(job_id: str) -> Iterator[None]:
    """Held by the server that will see to the job's ending. The system lets go of it if that server dies."""
    with _server_lock(timeout=10):  # the last job's supervisor may be just about to let go
        _supervised.add(job_id)
        try:
            yield
        finally:
            _supervised.discard(job_id)


def _has_server(job: Job) -> bool:
    """Told by a lock, as a process's start time moves when the clock is set."""
    if job.id in _supervised:
        return True
    try:
        with storage.lock(), _server_lock(timeout=0):
            return False
    except OSError as error:
        return isinstance(error, TimeoutError)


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
        _write(job)
    audit.record(who, f"Started: {title}")
    return job


def update(job_id: str, **changes: Any) -> None:
    """Raises `Cancelled` once the job has ended, which is how its process learns of a cancel."""
    with storage.lock():
        if not (job := if_active(job_id)):
            raise Cancelled
        _write(job.model_copy(update=changes))


def report(job_id: str, **changes: Any) -> None:
    """An `update` that may fail for a while, as a disk's hiccup should not cost hours of work."""
    try:
        update(job_id, **changes)
        _failing_since.pop(job_id, None)
    except OSError:
        since = _failing_since.setdefault(job_id, time.monotonic())
        if time.monotonic() - since >= _PATIENCE_SECONDS:
            raise


def _write_ending(job: Job) -> None:
    try:
        _write(job)
    except OSError:  # a full disk takes no new file, but the old one can be overwritten
        with _file().open("rb+") as file:
            file.write(job.model_dump_json().encode())
            file.truncate()


def end(job_id: str, state: Ending, message: str, *, model_id: str | None = None, who: str | None = None) -> None:
    """The first ending counts; later ones are ignored."""
    changes = {"state": state, "message": message[:_LONGEST_MESSAGE], "model_id": model_id}
    try:
        with storage.lock():
            if not (job := if_active(job_id)):
                return
            _write_ending(job.model_copy(update=changes))
    except OSError as error:
        if not (job := if_active(job_id)):
            return
        if state == "failed":  # the job's process could not write its own reason either
            changes["message"] = storage.explained(error)
    _remember(job.model_copy(update=changes))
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
