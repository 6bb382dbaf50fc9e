"""Costly requests, alone and twelve at once. Everything stays on the loopback interface."""

import json
import random
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from itertools import cycle, islice
from pathlib import Path

from benchmarks.measuring import Row, seconds
from benchmarks.server import Server, lookups_row, request, running_server

_MANY_LOOPS = (Path(__file__).parent.parent / "tests" / "data" / "many_loops.csv").read_text()
_MODELS = ("published", "by-type")
_COSTLY_CLIENTS, _SECONDS_UNDER_LOAD, _REPORTS = 12, 20, 30


def _one_person_families(count: int) -> str:
    draw = random.Random(1)

    def row(number: int) -> str:
        sex, genotype = draw.choice(["female", "male"]), draw.choice(["carrier", "", ""])
        return f"F{number},A,{sex},{genotype},{draw.uniform(30, 60):.1f},alive,{draw.choice([',', 'brain,25'])}"

    return "\n".join(["family,id,sex,genotype,age,vital,cancer1_type,cancer1_age", *map(row, range(count))])


def _send_family(server: Server, file: str, model: str, expected: tuple[int, ...] = (200,)) -> int:
    with closing(server.connect(timeout=300)) as connection:
        connection.request("POST", f"/api/v1/family?model={model}", file.encode())
        response = connection.getresponse()
        content = response.read()
    assert response.status in expected, json.loads(content).get("error")
    return response.status


def _print_reports(server: Server) -> None:
    """Each for another relative of an example family."""
    with closing(server.connect()) as connection:
        opened = request(connection, "/family/edit", {"actions": [{"do": "example", "field": "Nobody tested yet"}]})
        workspace = json.loads(opened)["workspace"]
        for person in islice(cycle(workspace["draft"]["people"]), _REPORTS):
            asked = {"workspace": workspace | {"selected": person["id"]}, "kind": "report"}
            request(connection, "/family/download", asked)


def _twelve_at_once(server: Server) -> Iterator[Row]:
    files, statuses, memory = (_MANY_LOOPS, _one_person_families(2000)), Counter[int](), [0]
    end = time.monotonic() + _SECONDS_UNDER_LOAD + 2

    def keep_asking(client: int) -> None:
        while time.monotonic() < end:
            status = _send_family(server, files[client % 2], _MODELS[client // 2 % 2], (200, 503))
            statuses[status] += 1
            time.sleep(5 if status == 503 else 0)  # as Retry-After asks

    def watch_memory() -> None:
        while time.monotonic() < end:
            memory.append(sum(one.memory_info().rss for one in [server.process, *server.process.children()]))
            time.sleep(0.05)

    with ThreadPoolExecutor(_COSTLY_CLIENTS + 1) as pool:
        running = [pool.submit(watch_memory), *(pool.submit(keep_asking, one) for one in range(_COSTLY_CLIENTS))]
        yield lookups_row("The risk page while twelve clients send costly files", server, _SECONDS_UNDER_LOAD, 500)
        for task in running:
            task.result()
    note = f"{statuses[200]} files answered, {statuses[503]} told to retry"
    yield Row(f"The server's most memory meanwhile, after {_REPORTS} PDF reports", max(memory) / 1e6, "MB", 1500, note)


def costly_requests() -> Iterator[Row]:
    with running_server() as server:
        _send_family(server, _one_person_families(1), "by-type")  # waits for the warm-up
        taken = seconds(partial(_send_family, server, _MANY_LOOPS, "by-type"))
        yield Row("A family of 60 with many marriages between relatives, from the API", taken, "s", 8)
        taken = seconds(partial(_send_family, server, _one_person_families(2000), "by-type"))
        yield Row("The largest file that the API takes, of 2,000 unrelated people", taken, "s")
        _print_reports(server)
        yield from _twelve_at_once(server)
