"""Uploaded cohorts. They are the only patient data that the server keeps, in a folder that only its user can read."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from functools import cache, lru_cache
from hashlib import sha256
from pathlib import Path
from typing import Literal

from pydantic import Field

from mpc_app import settings
from mpc_app.admin import audit, jobs, storage
from mpc_app.stored import read_record
from mpc_core.cohort.people import Cohort
from mpc_core.cohort.probands import families_without_usable_proband
from mpc_core.errors import MPCError
from mpc_core.io.reading import read_cohort
from mpc_core.io.writing import data_csv
from mpc_core.models.info import Form
from mpc_core.models.interface import Model
from mpc_core.support.formats import Migrations, Record
from mpc_core.support.resources import SYNTHETIC_COHORT

BUNDLED = "synthetic"
_DATA, _ABOUT = "cohort.csv", "about.json"
_MIGRATIONS: Migrations = {}
_GONE = "That cohort is no longer on this server. Choose another."


class About(Record):
    """`hashes` holds the cohort's SHA-256, then that of each part of it that has been fitted. Models cite them."""

    format_version: Literal[1] = 1
    name: str
    uploaded: datetime | None = None
    who: str | None = None
    simulated: bool
    counts: dict[str, int]
    hashes: tuple[str, ...] = Field(min_length=1)
    how_read: tuple[str, ...]
    warnings: tuple[str, ...]


def _hash(cohort: Cohort) -> str:
    return sha256(data_csv(cohort)).hexdigest()


def _describe(cohort: Cohort, name: str) -> About:
    report = cohort.report
    return About(
        name=name,
        simulated=cohort.simulated,
        counts=cohort.counts(),
        hashes=(_hash(cohort),),
        how_read=tuple(report.how_read()),
        warnings=tuple(report.warnings),
    )


def _folder(cohort_id: str) -> Path:
    if not isinstance(cohort_id, str) or not re.fullmatch(r"[0-9a-f-]{1,64}", cohort_id):
        raise MPCError(_GONE)
    return settings.data_dir() / "cohorts" / cohort_id


@lru_cache(maxsize=2)
def _read(content: bytes) -> Cohort:
    return read_cohort(content)


def _content_if_whole(cohort_id: str) -> bytes | None:
    """A file that was cut short can still read as a smaller cohort, so only its hash can tell."""
    with suppress(FileNotFoundError):
        content = (_folder(cohort_id) / _DATA).read_bytes()
        if sha256(content).hexdigest() == about(cohort_id).hashes[0]:
            return content
    return None


def load(cohort_id: str) -> Cohort:
    if cohort_id == BUNDLED:
        return _read(SYNTHETIC_COHORT.read_bytes())
    if (content := _content_if_whole(cohort_id)) is None:
        name = about(cohort_id).name
        raise MPCError(f"The stored copy of “{name}” is damaged: it is not what was uploaded. Upload it again.")
    return _read(content)


@cache
def _about_bundled() -> About:
    described = _describe(load(BUNDLED), "The bundled synthetic cohort")
    as_written = sha256(SYNTHETIC_COHORT.read_bytes()).hexdigest()  # what the bundled models cite
    return described.model_copy(update={"hashes": (*described.hashes, as_written)})


def about(cohort_id: str) -> About:
    if cohort_id == BUNDLED:
        return _about_bundled()
    if not _folder(cohort_id).is_dir():
        raise MPCError(_GONE)
    try:
        return read_record(_folder(cohort_id) / _ABOUT, About, _MIGRATIONS)
    except (OSError, MPCError) as error:
        raise MPCError("This cohort is damaged, or is from a newer MPC. Delete it and upload it again.") from error


def ids() -> list[str]:
    """The newest first, and the bundled one last."""
    folders = (settings.data_dir() / "cohorts").glob("[0-9]*")
    return [*sorted((folder.name for folder in folders), reverse=True), BUNDLED]


def _with_hash(wanted: str) -> list[str]:
    found = []
    for cohort_id in ids():
        with suppress(MPCError):
            if wanted in about(cohort_id).hashes:
                found.append(cohort_id)
    return found


def add(cohort: Cohort, name: str, who: str) -> str:
    """Store a cohort, unless the same one is here already. If that one is damaged, this repairs it."""
    described = _describe(cohort, name[:100]).model_copy(update={"uploaded": datetime.now(UTC), "who": who})
    with storage.lock():
        for same in _with_hash(described.hashes[0]):
            if about(same).hashes[0] == described.hashes[0]:
                if same != BUNDLED and _content_if_whole(same) is None:
                    storage.write_file(_folder(same) / _DATA, data_csv(cohort))
                    audit.record(who, f"Repaired the cohort “{about(same).name}” by uploading it again")
                return same
        cohort_id = storage.new_id()
        with storage.new_folder(storage.private_folder("cohorts") / cohort_id) as folder:
            storage.write_file(folder / _DATA, data_csv(cohort))
            storage.write_file(folder / _ABOUT, described.model_dump_json().encode())
    audit.record(who, f"Uploaded the cohort “{described.name}” ({described.counts['people']:,} people)")
    return cohort_id


def delete(cohort_id: str, who: str) -> None:
    if cohort_id == BUNDLED:
        raise MPCError("The bundled cohort cannot be deleted.")
    name = cohort_id
    with storage.lock():
        jobs.refuse_if_in_use(cohort_id)
        if not _folder(cohort_id).is_dir():
            raise MPCError(_GONE)
        with suppress(MPCError):
            name = about(cohort_id).name
        storage.remove_folder(_folder(cohort_id))
    _read.cache_clear()
    audit.record(who, f"Deleted the cohort “{name}”")


def with_usable_probands(cohort: Cohort, spec: Form) -> Cohort:
    if not spec.corrects_for_proband:
        return cohort
    return cohort.without(families_without_usable_proband(cohort, spec.max_age))


def note_fit(cohort_id: str, model: Model) -> None:
    """Remember that this model was fitted to the cohort, or to part of it."""
    described = about(cohort_id)
    if cohort_id != BUNDLED and model.info.cohort and model.info.cohort.sha256 not in described.hashes:
        changed = described.model_copy(update={"hashes": (*described.hashes, model.info.cohort.sha256)})
        storage.write_file(_folder(cohort_id) / _ABOUT, changed.model_dump_json().encode())


def source_of(model: Model) -> str:
    """The id of the cohort that the model was fitted to."""
    if model.info.cohort and (found := _with_hash(model.info.cohort.sha256)):
        return found[0]
    raise MPCError("This analysis needs the cohort that the model was fitted to. Upload that cohort first.")


def fitted_to(model: Model) -> Cohort:
    """The very families that the model was fitted to: a fit can only have used those with a usable proband."""
    return with_usable_probands(load(source_of(model)), model.spec)


def is_fit_to_simulated(model: Model) -> bool:
    """Whether the model cites a cohort that is known here to be simulated, whatever it says of itself."""
    cited = _with_hash(model.info.cohort.sha256) if model.info.cohort else []
    return any(about(cohort_id).simulated for cohort_id in cited)
