import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_data_folder(tmp_path, monkeypatch):
    """No test reads or writes the user's real data folder."""
    for name in [name for name in os.environ if name.startswith("MPC_") and name != "MPC_OUTSIDE_DATA"]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("MPC_DATA_DIR", str(tmp_path / "mpc-data"))
