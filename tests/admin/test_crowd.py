"""The risk page's worker processes."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import psutil
import pytest
from plotly.io.json import to_json_plotly

from mpc_app import catalog, costly, settings
from mpc_app.risk import crowd
from mpc_app.risk.answer import answer
from tests.admin.helpers import offered, wait_until

FORM = {
    **{"sex": "female", "genotype": "unknown", "prior": "relative", "age": "31.5", "mastectomy": "none"},
    **{"cancer_types": ["osteosarcoma"], "cancer_ages": ["12"], "cancer_treatments": [None]},
    **{"by_age": "70", "model": "by-type", "period": "age", "seer": [1], "what_if_age": "40"},
    "guideline": "genereviews",
}


def as_sent(shown):
    return to_json_plotly(vars(shown))


def worker_processes():
    commands = {child: child.as_dict(["cmdline"])["cmdline"] or [] for child in psutil.Process().children()}
    return [child for child, command in commands.items() if "popen_loky_posix" in " ".join(command)]


@pytest.fixture
def answers(monkeypatch):
    monkeypatch.setattr(crowd, "available_cores", lambda: 2)
    answers = crowd.Answers()
    yield answers
    answers.stop()


def in_a_crowd(answers):
    with ThreadPoolExecutor(1) as pool, ExitStack() as waiting:
        for _ in range(crowd.CROWD):
            costly.LOOKUPS.join(other := object())
            waiting.callback(costly.LOOKUPS.leave, other)
        asked = pool.submit(answers.to, FORM)
        wait_until(lambda: len(costly.LOOKUPS) > crowd.CROWD)
    return asked.result()


def test_workers_start_for_a_crowd_give_the_same_answers_and_may_die(answers, monkeypatch, caplog):
    alone = as_sent(answers.to(FORM))
    assert "in 100" in alone and not worker_processes()
    assert as_sent(in_a_crowd(answers)) == alone
    wait_until(lambda: answers.workers)

    with monkeypatch.context() as here:
        here.setattr(crowd, "answer", None)
        assert as_sent(answers.to(FORM)) == alone
        offered("clinic")
        assert as_sent(answers.to(FORM | {"model": "clinic"})) == as_sent(answer(FORM | {"model": "clinic"}))
        (settings.data_dir() / catalog.LISTING_FILE).write_text("{")
        assert "default model could not be used" in as_sent(answers.to(FORM))
    with pytest.raises(KeyError) as raised:
        answers.to({"cancer_types": []})
    assert raised.traceback[-1].name == "_fill" and answers.workers

    for worker in worker_processes():
        worker.kill()
    assert as_sent(answers.to(FORM)) == as_sent(answer(FORM))
    assert answers.workers is None and "a worker of the risk page stopped" in caplog.text


def test_a_crowd_is_answered_where_no_worker_can_start(answers, monkeypatch, caplog):
    tries = []

    def refused(*arguments):
        tries.append(None)
        raise OSError("No semaphores")

    monkeypatch.setattr(crowd, "Workers", refused)
    assert as_sent(in_a_crowd(answers)) == as_sent(in_a_crowd(answers)) == as_sent(answer(FORM))
    assert len(tries) == 1 and "cannot start (No semaphores)" in caplog.text
