"""Dash's diskcache manager, changed so that a job's life does not depend on the tab that started it."""

import atexit
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import diskcache
import multiprocess
import psutil
from dash import DiskcacheManager
from dash.background_callback.managers import BaseBackgroundCallbackManager

from mpc_app.admin import jobs, storage

LOW_PRIORITY = getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10)
_GRACE_SECONDS = 2.0


def lead_workers() -> None:
    """In the job: its workers join its process group, so they can be found even after it was killed."""
    if sys.platform != "win32":
        os.setpgid(0, 0)


def stop_workers(job_pid: int) -> None:
    """On Windows, which has no such groups, the analyses' workers notice by themselves."""
    if sys.platform != "win32":
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(job_pid, signal.SIGTERM)


def _stop_with_server(process: Any, job_id: str) -> None:
    """Python would otherwise wait at exit for the job to finish."""
    jobs.end(job_id, "failed", jobs.SERVER_STOPPED)
    process.kill()
    stop_workers(process.pid)


def _cause(exit_code: int | None) -> str:
    if exit_code is not None and exit_code < 0:
        return f"The job's process was killed (signal {-exit_code}). The machine may have run out of memory."
    return f"The job's process stopped unexpectedly (exit code {exit_code}). See the server's output."


def _supervise(process: Any, job_id: str) -> None:
    """In the server: wait for the job to end, however it does, and leave nothing of it behind."""
    at_exit = partial(_stop_with_server, process, job_id)
    atexit.register(at_exit)
    while process.is_alive() and jobs.if_active(job_id):
        time.sleep(0.2)
    jobs.end(job_id, "failed", _cause(process.exitcode))
    process.join(_GRACE_SECONDS)  # a cancelled job stops at its next report, unless it is busy compiling
    process.kill()
    process.join()
    stop_workers(process.pid)
    atexit.unregister(at_exit)
    storage.sweep()


class JobManager(DiskcacheManager):
    """Runs background callbacks whose one argument is the id of a job from `jobs.submit`."""

    def __init__(self) -> None:
        BaseBackgroundCallbackManager.__init__(self, cache_by=None)
        self._cache: diskcache.Cache | None = None
        self.expire = self.UNCACHED_RESULT_EXPIRE

    @property
    def handle(self) -> diskcache.Cache:
        """Opened at the first job, as the server must start on a read-only folder. Private, as it holds pickles."""
        if self._cache is None:
            self._cache = diskcache.Cache(str(storage.private_folder("cache")))
        return self._cache

    def make_job_fn(self, fn: Callable[..., Any], progress: bool, key: str | None = None) -> Callable[[], Any]:
        return partial(super().make_job_fn, fn, progress, key)

    def call_job_fn(self, key: str, job_fn: Callable[[], Any], args: Any, context: Any) -> int:
        """Start the job's process once, however many tabs ask. Returns its id, or 0 for none."""
        (job_id,) = args
        with storage.lock():
            job = jobs.if_active(job_id)
            if job is None or job.state != "waiting":
                return 0
            try:
                # A forked job would inherit the server's socket and numba's locks. It is no daemon: it has children.
                process = multiprocess.get_context("spawn").Process(
                    target=job_fn(), args=(key, self._make_progress_key(key), args, context, self.expire)
                )
                process.start()
                started = psutil.Process(process.pid)
                started.nice(max(LOW_PRIORITY, started.nice()))
                server = psutil.Process()
                jobs.update(job_id, state="running", server_pid=server.pid, server_started=server.create_time())
            except Exception as error:
                jobs.end(job_id, "failed", f"The job could not be started: {error}")
                return 0
        threading.Thread(target=_supervise, args=(process, job_id), daemon=True).start()
        return process.pid

    def job_running(self, job: Any) -> bool:
        with suppress(psutil.NoSuchProcess):
            return super().job_running(job)
        return False

    def terminate_job(self, job: Any) -> None:
        """Dash would kill a job when its callback is triggered again. Here only Cancel ends one."""
