"""A model as a zip, out and in."""

import io
import tempfile
import zipfile
import zlib
from pathlib import Path

from mpc_app import catalog
from mpc_app.admin import audit, cohorts, models, storage
from mpc_app.analyses import ANALYSES
from mpc_core.errors import MPCError
from mpc_core.models.folder import DRAWS_FILE, INFO_FILE
from mpc_core.models.interface import Model, described_as
from mpc_core.models.loading import read_folder
from mpc_core.validation.results import AnalysisResult
from mpc_core.validation.stored import load_analysis

MOST_BYTES = 50_000_000
_MOST_ANALYSIS_BYTES = 5_000_000
_LIMITS = {INFO_FILE: 1_000_000, DRAWS_FILE: MOST_BYTES} | {
    f"analyses/{key}.json": _MOST_ANALYSIS_BYTES for key in ANALYSES
}


def export(model_id: str) -> bytes:
    catalog.stored_model(model_id)  # refuses a damaged model
    folders = (catalog.results_folder(model_id), catalog.model_folder(model_id))
    content = io.BytesIO()
    with storage.lock(), zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for name in _LIMITS:
            if path := next((folder / name for folder in folders if (folder / name).is_file()), None):
                archive.write(path, name)
    return content.getvalue()


def _unpack(content: bytes, folder: Path) -> None:
    """Only the names in `_LIMITS` are ever written, so no name in the zip can lead outside `folder`."""
    (folder / "analyses").mkdir()
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {member.filename.replace("\\", "/"): member for member in archive.infolist()}
        if any(".." in name.split("/") or name.startswith("/") for name in members):
            raise MPCError("The zip names a path outside its own folder, so it was not imported.")
        found = [name for name in members if name.split("/")[-1] == INFO_FILE]
        if len(found) != 1:
            raise MPCError(f"The zip must hold one model, with its {INFO_FILE}; it holds {len(found)}.")
        for name, limit in _LIMITS.items():
            if member := members.get(found[0].removesuffix(INFO_FILE) + name):
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise MPCError(f"{name} is packed in a way that MPC does not read. Use ordinary zip compression.")
                with archive.open(member) as packed:
                    data = packed.read(limit + 1)
                if len(data) > limit:
                    raise MPCError(f"{name} in the zip is larger than {limit // 1_000_000} MB.")
                (folder / name).write_bytes(data)
    if zipfile.is_zipfile(folder / DRAWS_FILE):  # a zip in the zip; real draws hardly shrink
        with zipfile.ZipFile(folder / DRAWS_FILE) as draws:
            if sum(member.file_size for member in draws.infolist()) > 2 * MOST_BYTES:
                raise MPCError(f"{DRAWS_FILE} in the zip unpacks to more than {2 * MOST_BYTES // 1_000_000} MB.")


def _read(content: bytes) -> tuple[Model, dict[str, AnalysisResult]]:
    if len(content) > MOST_BYTES:
        raise MPCError(f"The zip is larger than {MOST_BYTES // 1_000_000} MB.")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        try:
            _unpack(content, folder)
        except MPCError:
            raise
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
            raise MPCError(f"This is not a zip that can be read: {error}.") from error
        analyses = {key: result for key in ANALYSES if (result := load_analysis(folder, key)) is not None}
        return read_folder(folder), analyses


def import_model(content: bytes, who: str) -> str:
    """Store the zip's model, judged afresh and not yet offered. Returns its id."""
    model, analyses = _read(content)
    for key, result in analyses.items():
        try:
            ANALYSES[key].view(result)  # it will be drawn on public pages
        except Exception as error:
            raise MPCError(f"analyses/{key}.json in the zip is damaged. Take it out and import again.") from error
    if cohorts.is_fit_to_simulated(model):
        model = described_as(model, simulated=True)
    model_id = models.add(models.rediagnosed(model), analyses)
    audit.record(who, f"Imported “{models.name_of(model_id)}”")
    return model_id
