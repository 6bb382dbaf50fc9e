"""The models that counselors can choose from. Pages and routes reach a model only through here, and only by name.

This module only reads, so it works where the data folder is absent or read-only; `mpc_app.admin.models` writes.
A model's *id* is its folder's name, which never changes. Its *name*, which people see, is in its `model.json`.
"""

import logging
import re
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal

from pydantic import ValidationError

from mpc_app import settings
from mpc_core.errors import MPCError
from mpc_core.model.folder import DRAWS_FILE, INFO_FILE, read_folder
from mpc_core.model.posterior import BUNDLED_NAMES, Model
from mpc_core.model.settings import Record
from mpc_core.resources import BUNDLED_MODELS

LISTING_FILE = "catalog.json"
_FIRST_DEFAULT = "published"
_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}")


class Listing(Record):
    """The ids of the published models, and of each default so far, the newest last. The version is the folder's."""

    format_version: Literal[1] = 1
    published: tuple[str, ...] = ()
    defaults: tuple[str, ...] = (_FIRST_DEFAULT,)


def read_listing() -> Listing:
    try:
        return Listing.model_validate_json((settings.data_dir() / LISTING_FILE).read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        return Listing()
    except OSError as error:
        cause = f"cannot be read ({error.strerror})"
    except ValidationError as error:
        newer = any(problem["loc"] == ("format_version",) for problem in error.errors())
        cause = "is from a newer MPC: upgrade" if newer else "is damaged: restore it, or remove it and publish again"
    raise MPCError(f"{LISTING_FILE} in the data folder {cause}. Until then only the bundled models are offered.")


@cache
def _warn_once(message: str) -> None:
    logging.getLogger(__name__).warning("Warning: %s", message)


def usable_listing() -> Listing:
    try:
        return read_listing()
    except MPCError as error:
        _warn_once(str(error))
        return Listing()


def model_folder(model_id: str) -> Path:
    if not isinstance(model_id, str) or not _ID.fullmatch(model_id):
        raise MPCError("There is no such model.")
    return (BUNDLED_MODELS if model_id in BUNDLED_NAMES else settings.data_dir() / "models") / model_id


def results_folder(model_id: str) -> Path:
    """Where this server's analyses of a model are kept. The bundle is never written to."""
    return settings.data_dir() / "bundled" / model_id if model_id in BUNDLED_NAMES else model_folder(model_id)


@lru_cache(maxsize=128)
def _load(folder: Path, file_stamps: tuple[tuple[int, int, int], ...]) -> Model:
    return Model(*read_folder(folder))


def stored_model(model_id: str) -> Model:
    """Any model, published or not: for the admin page only."""
    folder = model_folder(model_id)
    try:
        found = [(folder / name).stat() for name in (INFO_FILE, DRAWS_FILE)]
    except OSError as error:
        raise MPCError(f"The model's files cannot be read: {error.strerror}.") from error
    return _load(folder, tuple((file.st_ino, file.st_mtime_ns, file.st_size) for file in found))


def stored_analysis(model_id: str, key: str) -> dict[str, Any] | None:
    """The newest result of one analysis of any model: for the admin page only."""
    from mpc_core.studies.stored import load_analysis

    return load_analysis(results_folder(model_id), key) or load_analysis(model_folder(model_id), key)


def public_ids() -> dict[str, str]:
    """The id of each model that counselors can choose, by name."""
    found = {name: name for name in BUNDLED_NAMES}
    for model_id in usable_listing().published:
        try:
            found.setdefault(stored_model(model_id).name, model_id)
        except MPCError as error:
            _warn_once(f"The published model in models/{model_id} is skipped. {error}")
    return found


def default_names() -> list[str]:
    """The default model, then those before it that are still public."""
    names = {model_id: name for name, model_id in public_ids().items()}
    return [names[model_id] for model_id in reversed(usable_listing().defaults) if model_id in names] or [
        _FIRST_DEFAULT
    ]


def public_names() -> list[str]:
    return list(public_ids())


def default_name() -> str:
    return default_names()[0]


def _public_id(name: str) -> str:
    with suppress(KeyError, TypeError):
        return name if name in BUNDLED_NAMES else public_ids()[name]
    raise MPCError("That model is not available. Choose another.")


def public_model(name: str | None = None) -> Model:
    """A bundled or published model; the default one when no name is given."""
    return stored_model(_public_id(name or default_name()))


def public_analysis(name: str, key: str) -> dict[str, Any] | None:
    """A stored analysis of a bundled or published model. One run on this server comes before the bundled one."""
    return stored_analysis(_public_id(name), key)
