"""Writing to the data folder: privately, whole or not at all, and one writer at a time."""

import os
import secrets
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

from filelock import FileLock

from mpc_app import catalog, settings
from mpc_app.stored import retried
from mpc_core.errors import MPCError

_PARTIAL = ".partial-"


def new_id() -> str:
    """Ids sort by age."""
    return f"{datetime.now(UTC):%Y%m%d-%H%M%S}-{secrets.token_hex(4)}"


def require_known_format() -> None:
    """Mark a new data folder with its format version, and refuse to add to one that this MPC cannot read."""
    with lock():
        listing = catalog.read_listing()
        if not (settings.data_dir() / catalog.LISTING_FILE).exists():
            write_listing(listing)


def write_listing(listing: catalog.Listing) -> None:
    write_file(settings.data_dir() / catalog.LISTING_FILE, listing.model_dump_json(indent=1, by_alias=True).encode())


def private_folder(name: str) -> Path:
    """A folder in the data folder that only this user can enter."""
    require_known_format()
    folder = settings.data_dir() / name
    folder.mkdir(mode=0o700, exist_ok=True)
    folder.chmod(0o700)  # a restored backup may have lost its modes
    return folder


def open_private(path: str, flags: int) -> int:
    """An `opener` for `open`."""
    return os.open(path, flags, 0o600)


@cache
def _lock(path: Path) -> FileLock:
    return FileLock(path, timeout=60, mode=0o600)


def lock() -> FileLock:
    """Held across threads and processes, re-entrant, and released by the system when its holder is killed."""
    settings.data_dir().mkdir(mode=0o700, parents=True, exist_ok=True)
    return _lock(settings.data_dir() / ".lock")


def _patiently(move: Callable[[], Path]) -> Path:
    """Windows refuses to move what someone is reading, be it a page of ours or a virus scanner."""
    return retried(move, PermissionError, tries=10)


def write_file(path: Path, content: bytes) -> None:
    partial = path.with_name(_PARTIAL + secrets.token_hex(8))
    try:
        with open(partial, "xb", opener=open_private) as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        _patiently(lambda: partial.replace(path))
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    """Fill the folder that this yields; it appears at `path` only when that has worked."""
    partial = path.with_name(_PARTIAL + secrets.token_hex(8))
    with lock():
        partial.mkdir(mode=0o700)
        try:
            yield partial
            _patiently(lambda: partial.rename(path))
        finally:
            shutil.rmtree(partial, ignore_errors=True)


def remove_folder(path: Path) -> None:
    with lock():
        shutil.rmtree(_patiently(lambda: path.rename(path.with_name(_PARTIAL + secrets.token_hex(8)))))


def sweep() -> None:
    """Remove what a killed writer left behind."""
    with lock():
        for path in list(settings.data_dir().rglob(_PARTIAL + "*")):
            if path.is_dir():
                shutil.rmtree(path, ignore_errors=True)
            else:
                path.unlink(missing_ok=True)


def explained(error: MPCError | OSError) -> str:
    if isinstance(error, MPCError):
        return str(error)
    return f"The data folder could not be used: {error.strerror or 'it is busy'}."
