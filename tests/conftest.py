import os
import sys
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from mpc_core.sampling import nuts
from tests.support import running_server

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

if not find_spec("nutpie") and sys.version_info >= (3, 15):
    nuts.load_nutpie = partial(pytest.skip, "nutpie has no wheel for this Python yet")


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    """No test reads or writes the user's real data folder."""
    for name in [name for name in os.environ if name.startswith("MPC_") and name != "MPC_OUTSIDE_DATA"]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("MPC_DATA_DIR", str(tmp_path / "mpc-data"))


@pytest.fixture(autouse=True)
def no_workers_unless_asked_for(monkeypatch):
    """Starting worker processes takes longer than most tests' fits. A test that wants them gives `cores`."""
    monkeypatch.setattr("mpc_core.support.workers.available_cores", lambda: 1)


@pytest.fixture
def own_server(own_data_folder):
    """A real server on the test's data folder."""
    with running_server(Path(os.environ["MPC_DATA_DIR"])) as server:
        yield server
