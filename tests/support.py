"""Paths, the command line and a real server, for all tests."""

import io
import json
import os
import re
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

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


def run_mpc(*arguments):
    """The command as `main` runs it, but in this process, which has already loaded the libraries."""
    from mpc_app.cli import main

    command, stdout, stderr = ["mpc", *map(str, arguments)], io.StringIO(), io.StringIO()
    with (
        redirect_stdout(stdout),
        redirect_stderr(stderr),
        mock.patch("sys.argv", command),
        pytest.raises(SystemExit) as ending,
    ):
        main()
    return subprocess.CompletedProcess(command, ending.value.code, stdout.getvalue(), stderr.getvalue())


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


@contextmanager
def served_here():
    """The port of a real server in this process, whose lanes and warm-up a test can therefore hold."""
    from waitress import wasyncore

    from mpc_app import serving
    from mpc_app.factory import create_app

    server = serving.listening(create_app(), "127.0.0.1", 0)
    thread = threading.Thread(target=server.run)
    thread.start()

    def close():
        for channel in list(server.active_channels.values()):
            channel.handle_close()  # a large answer leaves a temporary file open
        wasyncore.close_all(server._map)

    try:
        yield server.effective_port
    finally:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(close)
        thread.join()


def warming_up(monkeypatch, fails=False):
    """Starts a warm-up that lasts until the event that is returned is set."""
    from mpc_app import warm_up

    compiled = threading.Event()

    def compile_kernels():
        compiled.wait(120)
        if fails:
            raise RuntimeError("No compiler")

    for name, fresh in {"_started": threading.Lock, "_finished": threading.Event, "_failed": threading.Event}.items():
        monkeypatch.setattr(warm_up, name, fresh())
    monkeypatch.setattr(warm_up, "_compile", compile_kernels)
    warm_up.start()
    return compiled
