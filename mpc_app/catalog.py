"""The models that counselors can choose from. Pages and routes reach a model only through here, and only by name.

This module only reads, so it works where the data folder is absent or read-only; `mpc_app.admin.models` writes.
A model's *id* is its folder's name, which never changes. Its *name*, which people see, is in its `model.json`.
"""

import logging
import re
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Literal

from pydantic import Field

from mpc_app import settings
from mpc_app.stored import read_record
from mpc_core.errors import MPCError
from mpc_core.models.folder import DRAWS_FILE, INFO_FILE
from mpc_core.models.interface import Model, described_as
from mpc_core.models.loading import BUNDLED_NAMES, read_folder
from mpc_core.support.formats import Migrations, Record, Stored
from mpc_core.support.resources import BUNDLED_MODELS
from mpc_core.validation.results import AnalysisResult

LISTING_FILE = "catalog.json"
_FIRST_DEFAULT = "published"
FIRST_ON_PAGES = "by-type"
_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}")


def _with_changed_edition(listing: Stored) -> Stored:
    """In version 1, the name "by-type" meant the first edition."""
    defaults = listing.get("defaults")
    return {**listing, "edition_changed": isinstance(defaults, list) and FIRST_ON_PAGES in defaults}


_MIGRATIONS: Migrations = {1: _with_changed_edition}


class Listing(Record):
    """The ids of the models offered to the clinic, and of each default so far. The version is the data folder's.

    `defaults` starts with the model that answers until an admin chooses. Each choice follows, the newest last.
    `edition_changed` says that "by-type" was last chosen while that name stood for an earlier edition.
    """

    format_version: Literal[2] = 2
    offered: tuple[str, ...] = Field(alias="published")
    defaults: tuple[str, ...] = Field(min_length=1)
    edition_changed: bool = False

    @property
    def chosen(self) -> str | None:
        return self.defaults[-1] if len(self.defaults) > 1 else None


# Stands in for a choice whose record is gone. It is stored like any other, so the notice lasts until a new choice.
_LOST = "unknown"
_CHOICE_LOST = Listing(published=(), defaults=(_FIRST_DEFAULT, _LOST))
_NOTHING_CHOSEN = Listing(published=(), defaults=(_FIRST_DEFAULT,))


_seen_with_a_choice: set[Path] = set()  # so that a data folder that vanishes is not taken for a new one


def read_listing() -> Listing:
    folder = settings.data_dir()
    try:
        listing = read_record(folder / LISTING_FILE, Listing, _MIGRATIONS)
        if listing.chosen:
            _seen_with_a_choice.add(folder)
        return listing
    except (FileNotFoundError, NotADirectoryError):
        # The folder of models is only ever made after the listing.
        was_there = folder in _seen_with_a_choice or (folder / "models").is_dir()
        return _CHOICE_LOST if was_there else _NOTHING_CHOSEN
    except OSError as error:
        cause = f"{LISTING_FILE} cannot be read: {error.strerror}."
    except MPCError as error:
        cause = str(error)
    raise MPCError(
        f"{cause} Only the bundled models are offered until that file in the data folder is restored, "
        "or is removed and the models are offered again."
    )


@cache
def _warn_once(message: str) -> None:
    logging.getLogger(__name__).warning("Warning: %s", message)


def usable_listing() -> Listing:
    try:
        return read_listing()
    except MPCError as error:
        _warn_once(str(error))
        return _CHOICE_LOST


def model_folder(model_id: str) -> Path:
    if not isinstance(model_id, str) or not _ID.fullmatch(model_id):
        raise MPCError("There is no such model.")
    return (BUNDLED_MODELS if model_id in BUNDLED_NAMES else settings.data_dir() / "models") / model_id


def results_folder(model_id: str) -> Path:
    """Where this server's analyses of a model are kept. The bundle is never written to."""
    return settings.data_dir() / "bundled" / model_id if model_id in BUNDLED_NAMES else model_folder(model_id)


@lru_cache(maxsize=128)
def _load(folder: Path, file_stamps: tuple[tuple[int, int, int], ...]) -> Model:
    return read_folder(folder)


def stored_model(model_id: str) -> Model:
    """Any model, offered or not: for the admin page only."""
    folder = model_folder(model_id)
    try:
        found = [(folder / name).stat() for name in (INFO_FILE, DRAWS_FILE)]
    except OSError as error:
        raise MPCError(f"The model's files cannot be read: {error.strerror}.") from error
    return _load(folder, tuple((file.st_ino, file.st_mtime_ns, file.st_size) for file in found))


def stored_analysis(model_id: str, key: str) -> AnalysisResult | None:
    """The newest result of one analysis of any model: for the admin page only."""
    from mpc_core.validation.stored import load_analysis

    return load_analysis(results_folder(model_id), key) or load_analysis(model_folder(model_id), key)


def public_ids() -> dict[str, str]:
    """The id of each model that counselors can choose, by name."""
    found = {name: name for name in BUNDLED_NAMES}
    for model_id in usable_listing().offered:
        try:
            found.setdefault(stored_model(model_id).name, model_id)
        except MPCError as error:
            _warn_once(f"The model in models/{model_id} is skipped. {error}")
    return found


def public_names() -> list[str]:
    return list(public_ids())


def is_usable(model_id: str) -> bool:
    """Whether the model is offered to the clinic, and opens."""
    with suppress(MPCError):
        return public_ids().get(stored_model(model_id).name) == model_id
    return False


def default_is_chosen() -> bool:
    """Whether an admin has chosen a default model, even one that cannot be used now."""
    return usable_listing().chosen is not None


def default_name() -> str:
    """The model that answers when none is named: the default model or, failing that, the default before it."""
    usable = filter(is_usable, reversed(usable_listing().defaults))
    return next((stored_model(model_id).name for model_id in usable), _FIRST_DEFAULT)


def opening_name() -> str:
    """The model that the pages open on."""
    return default_name() if default_is_chosen() else FIRST_ON_PAGES


def default_changed_edition() -> bool:
    """Whether the default model is a newer edition than the one that an admin chose."""
    listing = usable_listing()
    return listing.edition_changed and listing.chosen == FIRST_ON_PAGES


def default_problem() -> str | None:
    """Why the default model cannot be used, if it cannot. Anyone may read this, so it names no path."""
    wanted = usable_listing().defaults[-1]
    if wanted == _LOST:
        cause = f"the record of which model it is ({LISTING_FILE}) was lost or cannot be read"
    elif not is_usable(wanted):
        cause = "its files are damaged or missing"
    else:
        return None
    return f"The default model could not be used: {cause}."


def _public_id(name: str) -> str:
    with suppress(KeyError, TypeError):
        return name if name in BUNDLED_NAMES else public_ids()[name]
    raise MPCError(" ".join(filter(None, ["That model is not available. Choose another.", default_problem()])))


@lru_cache(maxsize=16)
def _with_notice(model: Model, problem: str) -> Model:
    notice = (
        f"{problem} These numbers come from “{model.name}”, and may differ widely from the default model's. "
        "Tell whoever runs MPC."
    )
    return described_as(model, warnings=(notice, *model.info.warnings))


def public_model(name: str | None = None) -> Model:
    """A bundled or offered model; the default one when no name is given.

    While the default model cannot be used, every model says so among its `warnings`. That holds for a named one too,
    as a page asks by name for the model that it opened on.
    """
    model, problem = stored_model(_public_id(name or default_name())), default_problem()
    return _with_notice(model, problem) if problem else model


def public_analysis(name: str, key: str) -> AnalysisResult | None:
    """A stored analysis of a bundled or offered model. One run on this server comes before the bundled one."""
    return stored_analysis(_public_id(name), key)
