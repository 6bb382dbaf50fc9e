"""Answers for a crowd. One process can use only one core for them, so worker processes take over once many wait.

A server that never sees a crowd never starts them. They read the same data folder, and keep nothing of a form.
"""

import gc
import logging
import threading
import time
from concurrent.futures import BrokenExecutor, Future
from contextlib import suppress

from mpc_app import catalog, costly
from mpc_app.risk.answer import Answer, answer
from mpc_app.risk.entry import Form
from mpc_core.counseling.assessment import assess
from mpc_core.errors import MPCError
from mpc_core.models.profile import Profile
from mpc_core.population.registry import SEXES
from mpc_core.progress import available_cores
from mpc_core.workers import Workers

CROWD = 7  # one browser has at most six requests open
_WORKERS = 2  # each takes about 150 MB
_SECONDS_BETWEEN_STARTS = 60.0
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def prepare_process() -> None:
    """Build the tables of the model that the page opens on, and keep the garbage collector's pauses short."""
    with suppress(MPCError):  # the page will say what is wrong
        for sex in SEXES:
            assess(catalog.public_model(catalog.opening_name()), Profile(sex, "unknown", 0))
    gc.freeze()  # all that is loaded by now stays
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    gc.enable()


class Answers:
    def __init__(self) -> None:
        self._changing, self._next_start = threading.Lock(), 0.0
        self._started: tuple[Workers[Form, Answer], Future[Answer]] | None = None

    @property
    def workers(self) -> Workers[Form, Answer] | None:
        """None until one of them has finished a first form."""
        started = self._started
        return started[0] if started and started[1].done() else None

    def to(self, form: Form) -> Answer:
        if workers := self.workers:
            # A form that fails there fails here too, where the log can say at which line.
            with suppress(Exception):
                return self._from(workers, form)
        elif len(costly.LOOKUPS) >= CROWD and available_cores() > 1:
            self._start(form)
        with costly.lookup():
            return answer(form)

    def _from(self, workers: Workers[Form, Answer], form: Form) -> Answer:
        try:
            return workers.submit(form).result()
        except BrokenExecutor:
            logging.getLogger(__name__).warning("Warning: a worker of the risk page stopped. The server answers alone.")
            self.stop()
            raise

    def _start(self, form: Form) -> None:
        with self._changing:
            if self._started or time.monotonic() < self._next_start:
                return
            self._next_start = time.monotonic() + _SECONDS_BETWEEN_STARTS
            try:
                workers = Workers(answer, _WORKERS, prepare_process)
                self._started = workers, workers.submit(form)
            except (OSError, NotImplementedError) as error:
                logging.getLogger(__name__).warning("Warning: the risk page's workers cannot start (%s).", error)

    def stop(self) -> None:
        with self._changing:
            started, self._started = self._started, None
        if started:
            started[0].close()


ANSWERS = Answers()
