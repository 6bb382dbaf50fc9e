"""The examples in the README and the docs run."""

import re
import shlex
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from mpc_app import cli
from tests.test_docs import PAGES


def examples(page):
    """In order: each `mpc` line of the sh blocks, and all Python blocks as one script."""
    blocks = re.findall(r"^```(sh|python)\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)
    lines = [line for language, code in blocks if language == "sh" for line in code.replace("\\\n", "").splitlines()]
    commands = [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("mpc ")]
    return commands, "\n".join(code for language, code in blocks if language == "python")


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    commands, script = examples(page)
    monkeypatch.chdir(tmp_path)
    for arguments in commands:
        ran = CliRunner().invoke(cli.app, arguments, catch_exceptions=False)
        assert ran.exit_code == 0, f"mpc {shlex.join(arguments)}\n{ran.output}"
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
