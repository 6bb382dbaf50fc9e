"""What an installed MPC must be able to do, asked from outside it."""

import json
import os
import shlex
import signal
import socket
import subprocess
import time
import urllib.request
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FAMILIES = ROOT / "tests" / "data" / "families.csv"
Command = list[str]
Inside = Callable[[Command, dict[str, str]], Command]
"""Turns a command and its settings into a command that runs in the installation."""


def run(*command: str | Path, folder: Path | None = None) -> str:
    print("+", shlex.join(map(str, command)), flush=True)
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(done.stdout + done.stderr)
    return done.stdout.strip()


def _dockerfile_command(instruction: str) -> Command:
    (line,) = (line for line in (ROOT / "Dockerfile").read_text().splitlines() if line.startswith(instruction))
    return json.loads(line[line.index("[") :])


def _ask_for_a_page_a_risk_and_a_family(port: int) -> None:
    def fetch(path: str, body: bytes | None = None) -> bytes:
        request = urllib.request.Request(f"http://127.0.0.1:{port}{path}", body, {"Content-Type": "application/json"})
        with urllib.request.urlopen(request, timeout=600) as response:
            return response.read()

    assert b"/assets/10-base.css" in fetch("/") and b"--accent" in fetch("/assets/10-base.css")
    assert b"_pages_content" in fetch("/_dash-dependencies")
    risks = json.loads(fetch("/api/v1/risk", b'{"sex": "female", "genotype": "carrier", "age": 30}'))["risks"]
    assert 0 < risks[0]["lower"] < risks[0]["median"] < risks[0]["upper"] < 1
    people = json.loads(fetch("/api/v1/family", FAMILIES.read_bytes()))["people"]
    assert any(0 < person["carrier_probability"]["median"] < 1 for person in people)
    assert json.loads(fetch("/healthz")) == {"status": "ok"}


def check_server(inside: Inside) -> None:
    """Starts it and waits for it with the Dockerfile's own commands."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    settings = {"MPC_HOST": "127.0.0.1", "MPC_PORT": str(port), "MPC_ADMIN_PASSWORD": "only for this check"}
    with subprocess.Popen(inside(_dockerfile_command("CMD"), settings), start_new_session=True) as server:
        try:
            deadline, health_check = time.monotonic() + 600, inside(_dockerfile_command("HEALTHCHECK"), settings)
            while subprocess.run(health_check, capture_output=True).returncode:
                assert server.poll() is None and time.monotonic() < deadline, "The server did not become healthy."
                time.sleep(0.5)
            _ask_for_a_page_a_risk_and_a_family(port)
        finally:
            os.killpg(server.pid, signal.SIGTERM)


def check_commands(inside: Inside, folder: Path, known_as: str) -> None:
    """A PDF and a fit, which between them load every large library. `known_as` is the folder's path inside."""
    (folder / "families.csv").write_bytes(FAMILIES.read_bytes())
    report = f"mpc family {known_as}/families.csv --family tested --person 1 --report {known_as}/report.pdf"
    run(*inside(report.split(), {}))
    assert (folder / "report.pdf").read_bytes().startswith(b"%PDF")
    run(*inside(f"mpc simulate --design lfs --families 30 --out {known_as}/cohort.csv".split(), {}))
    fit = f"mpc fit {known_as}/cohort.csv --out {known_as}/fit --terms G --degree 1 --draws 100 --json"
    assert json.loads(run(*inside(fit.split(), {})))["parameters"]["G"]["median"] > 0
