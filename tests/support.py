"""Paths, the command line and a real server, for all tests."""

import json
import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
ADMIN_PASSWORD = "a password for tests only"


def outside(name):
    """A file of other people's data, which the project may not redistribute. The test skips without it."""
    path = Path(os.environ.get("MPC_OUTSIDE_DATA", ROOT.parent / "shared" / "outside")) / name
    if not path.exists():
        pytest.skip(f"{name} is third-party data; set MPC_OUTSIDE_DATA to the folder that holds it")
    return path


def run_mpc(*arguments, **options):
    command = [sys.executable, "-m", "mpc_app", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=600, **options)


def mpc_json(*arguments):
    done = run_mpc(*arguments, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    log: Path


@contextmanager
def running_server(data_dir, **environment):
    """`mpc serve` on a free loopback port. Its output goes to `log`."""
    data_dir.parent.mkdir(parents=True, exist_ok=True)
    log = data_dir.with_suffix(".log")
    environment = {**os.environ, "MPC_DATA_DIR": str(data_dir), "MPC_ADMIN_PASSWORD": ADMIN_PASSWORD, **environment}
    command = [sys.executable, "-m", "mpc_app", "serve", "--host", "127.0.0.1", "--port", "0"]
    with log.open("w") as output:
        process = subprocess.Popen(command, env=environment, stdout=output, stderr=subprocess.STDOUT)
    try:
        deadline = time.monotonic() + 120
        while not (address := re.search(r"http://127\.0\.0\.1:\d+", log.read_text())):
            assert process.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.05)
        yield Server(address.group(), process, log)
    finally:
        process.terminate()
        process.wait(30)
