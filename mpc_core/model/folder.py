"""Models on disk: the versioned folder, and the JSON file of point estimates."""

import json
import os
import shutil
import uuid
import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import NonNegativeFloat, PositiveFloat, ValidationError

from mpc_core.arrays import Floats
from mpc_core.errors import FieldError, MPCError
from mpc_core.model.info import FORMAT_VERSION, ModelInfo
from mpc_core.model.settings import Record, Specification, Term

INFO_FILE = "model.json"
DRAWS_FILE = "draws.npz"
_MOST_JSON_BYTES = 1_000_000
_MOST_DRAWS_BYTES = 500_000_000


def require_free(path: Path) -> None:
    """Refuse a place where saving a model would destroy something."""
    if path.exists() and not (path.is_dir() and not any(path.iterdir())):
        raise MPCError(f"{path} already exists. Choose a new folder, or remove that one first.")


def write_folder(path: Path, info: ModelInfo, chains: Floats) -> None:
    require_free(path)
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    staging = path.with_name(f".partial-{uuid.uuid4().hex}")
    staging.mkdir()
    try:
        arrays: dict[str, Any] = dict(zip(info.specification.parameter_names, np.moveaxis(chains, -1, 0), strict=True))
        np.savez_compressed(staging / DRAWS_FILE, **arrays)
        (staging / INFO_FILE).write_text(info.model_dump_json(indent=1) + "\n", encoding="utf-8")
        for file in staging.iterdir():
            with file.open("rb+") as written:
                os.fsync(written.fileno())
        if path.exists():
            path.rmdir()
        staging.rename(path)
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _read_json(path: Path) -> dict[str, Any]:
    try:
        if path.stat().st_size > _MOST_JSON_BYTES:
            raise MPCError(f"{path.name} is too large to be a model's description.")
        content = json.loads(path.read_bytes())
    except OSError as error:
        raise MPCError(f"{path.name} cannot be read: {error.strerror}.") from error
    except (json.JSONDecodeError, UnicodeDecodeError, RecursionError) as error:
        raise MPCError(f"{path.name} is not valid JSON: {error}") from error
    if not isinstance(content, dict):
        raise MPCError(f"{path.name} does not describe a model.")
    return content


def _read_chains(path: Path, spec: Specification) -> Floats:
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > _MOST_DRAWS_BYTES:
                raise ValueError("it unpacks to more than 500 MB")
            arrays = []
            for name in spec.parameter_names:
                with archive.open(f"{name}.npy") as member:
                    arrays.append(np.lib.format.read_array(member, allow_pickle=False))
        chains = np.stack(arrays, axis=-1).astype(float, casting="safe")
    except (OSError, ValueError, KeyError, TypeError, EOFError, MemoryError, RuntimeError) as error:
        raise MPCError(f"{DRAWS_FILE} is missing or damaged: {getattr(error, 'strerror', None) or error}") from error
    except (zipfile.BadZipFile, zlib.error) as error:
        raise MPCError(f"{DRAWS_FILE} is damaged: {error}") from error
    if chains.ndim != 3 or chains.size == 0:
        raise MPCError(f"{DRAWS_FILE} must hold a table of chains by draws for each parameter.")
    negative = (chains[..., len(spec.terms) :] < 0).any() or (spec.frailty and (chains[..., -1] == 0).any())
    if negative or not np.isfinite(chains).all():
        raise MPCError(f"{DRAWS_FILE} holds impossible values: not finite, or a negative gamma or phi.")
    return chains


def read_folder(path: Path) -> tuple[ModelInfo, Floats]:
    content = _read_json(path / INFO_FILE)
    if content.get("format_version") != FORMAT_VERSION:
        raise MPCError(
            f"{INFO_FILE} has format version {content.get('format_version')!r}, and this MPC reads version "
            f"{FORMAT_VERSION}. A model from a newer MPC needs an upgrade."
        )
    try:
        info = ModelInfo.model_validate(content)
    except ValidationError as error:
        raise MPCError(f"{INFO_FILE} is damaged.\n{FieldError.from_validation(error)}") from error
    return info, _read_chains(path / DRAWS_FILE, info.specification)


class _Point(Record):
    beta: dict[Term, float]
    gamma: list[NonNegativeFloat]
    phi: PositiveFloat | None = None


def read_point_estimates(path: Path) -> tuple[ModelInfo, Floats]:
    content = _read_json(path)
    name = content.pop("name", path.stem)
    try:
        point = _Point.model_validate({key: content.pop(key) for key in _Point.model_fields if key in content})
        form = {"terms": tuple(point.beta), "degree": len(point.gamma), "frailty": point.phi is not None}
        spec = Specification.model_validate(content | form)
        info = ModelInfo(name=name, provenance=f"Point estimates read from {path.name}.", specification=spec)
    except ValidationError as error:
        raise MPCError(f"{path.name} is not a file of point estimates.\n{FieldError.from_validation(error)}") from error
    values = [*(point.beta[term] for term in spec.terms), *point.gamma, *([point.phi] if point.phi else [])]
    return info, np.array(values, dtype=float).reshape(1, 1, -1)
