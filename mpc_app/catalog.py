"""The models that counselors can choose from. Pages and routes reach a model only through here, and only by name."""

from functools import cache
from pathlib import Path

from mpc_core.errors import MPCError
from mpc_core.model.posterior import BUNDLED_NAMES, Model, load_model
from mpc_core.resources import BUNDLED_MODELS


def public_names() -> list[str]:
    return list(BUNDLED_NAMES)


def default_name() -> str:
    return "published"


def public_folder(name: str) -> Path:
    if name not in public_names():
        raise MPCError("That model is not available. Choose another.")
    return BUNDLED_MODELS / name


@cache
def _load(folder: Path) -> Model:
    return load_model(folder)


def public_model(name: str | None = None) -> Model:
    """A bundled or published model; the default one when no name is given."""
    return _load(public_folder(name or default_name()))
