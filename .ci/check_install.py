"""Runs the Dockerfile's Python commands in a new environment, then tries an install from git. Needs no Docker."""

import json
import os
import shlex
import shutil
import socket
import subprocess
import tempfile
import time
import urllib.request
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FAMILIES = ROOT / "tests" / "data" / "families.csv"
DOCKERFILE = [line.partition(" ")[::2] for line in (ROOT / "Dockerfile").read_text().splitlines()]


def run(command: list[str], folder: Path) -> str:
    print("+", shlex.join(command), flush=True)
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(done.stdout + done.stderr)
    return done.stdout


def exec_form(instruction: str) -> list[str]:
    text = dict(DOCKERFILE)[instruction]
    return json.loads(text[text.index("[") :])


def build(scratch: Path) -> Path:
    """Follow the Dockerfile, with its paths under `scratch`. Returns the last working folder."""
    folder = scratch
    for instruction, text in DOCKERFILE:
        if instruction == "ENV":
            pairs = (pair.split("=") for pair in text.split())
            os.environ.update({name: f"{scratch}{value}" if value[0] == "/" else value for name, value in pairs})
        elif instruction == "WORKDIR":
            (folder := Path(f"{scratch}{text}")).mkdir(parents=True)
        elif instruction == "COPY":
            context = [line[1:] for line in (ROOT / ".dockerignore").read_text().splitlines() if line.startswith("!")]
            for name in context if text == ". ." else text.split()[:-1]:
                if (ROOT / name).is_dir():
                    shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
                else:
                    shutil.copy(ROOT / name, folder)
        elif instruction == "RUN" and text.startswith("python "):
            run(shlex.split(text), folder)
    return folder


def check_serving(folder: Path) -> None:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    os.environ.update(MPC_HOST="127.0.0.1", MPC_PORT=str(port), MPC_ADMIN_PASSWORD="only for this check")

    def fetch(path: str, body: bytes | None = None) -> bytes:
        request = urllib.request.Request(f"http://127.0.0.1:{port}{path}", body, {"Content-Type": "application/json"})
        with urllib.request.urlopen(request, timeout=120) as response:
            return response.read()

    with subprocess.Popen(exec_form("CMD"), cwd=folder) as server:
        try:
            deadline = time.monotonic() + 90
            while subprocess.run(exec_form("HEALTHCHECK"), capture_output=True).returncode:
                assert server.poll() is None and time.monotonic() < deadline, "The server did not become healthy."
                time.sleep(0.5)
            assert b"/assets/10-base.css" in fetch("/") and b"--accent" in fetch("/assets/10-base.css")
            assert b"risk-result" in fetch("/_dash-dependencies")
            risks = json.loads(fetch("/api/v1/risk", b'{"sex": "female", "genotype": "carrier", "age": 30}'))["risks"]
            assert 0 < risks[0]["lower"] < risks[0]["median"] < risks[0]["upper"] < 1
        finally:
            server.terminate()


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        venv.create(scratch / "python", with_pip=True)
        os.environ["PATH"] = f"{scratch / 'python' / 'bin'}{os.pathsep}{os.environ['PATH']}"
        home = build(scratch)
        assert any(Path(os.environ["NUMBA_CACHE_DIR"]).rglob("*.nbc")), "No kernel was compiled at build."
        check_serving(home)
        run(["mpc", "family", str(FAMILIES), "--family", "tested", "--person", "1", "--report", "report.pdf"], home)
        assert (home / "report.pdf").read_bytes().startswith(b"%PDF")

        run(["python", "-m", "pip", "uninstall", "--yes", "mpc-lfs"], home)
        run(["python", "-m", "pip", "install", f"git+{ROOT.as_uri()}"], home)
        check_serving(home)
    print("The Dockerfile's commands and the install from git both give a working server.")


if __name__ == "__main__":
    main()
