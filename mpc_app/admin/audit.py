"""The log of who did what and when: a line of JSON for each action, only ever appended."""

import logging
import os
from contextlib import suppress
from datetime import UTC, datetime
from typing import Literal

from mpc_app import settings
from mpc_app.admin import storage
from mpc_app.stored import parsed
from mpc_core.errors import MPCError
from mpc_core.support.formats import Migrations, Record

_FILE = "log.jsonl"
_MIGRATIONS: Migrations = {}
_BYTES_SHOWN = 200_000


class Entry(Record):
    format_version: Literal[1] = 1
    time: datetime
    who: str
    action: str


def record(who: str, action: str) -> None:
    """A full disk must not stop a sign-in or a deletion, so the entry then goes to the server's output."""
    line = Entry(time=datetime.now(UTC).replace(microsecond=0), who=who, action=action).model_dump_json()
    try:
        with storage.lock(), open(settings.data_dir() / _FILE, "ab", opener=storage.open_private) as file:
            file.write(line.encode() + b"\n")
    except OSError as error:
        logging.getLogger(__name__).warning("Not written to %s (%s): %s", _FILE, error.strerror, line)


def recent(most: int = 200) -> list[Entry]:
    """The newest first."""
    entries = []
    with suppress(OSError), (settings.data_dir() / _FILE).open("rb") as file:
        file.seek(max(0, file.seek(0, os.SEEK_END) - _BYTES_SHOWN))
        for line in file:
            with suppress(MPCError):  # cut by the seek, or by a full disk
                entries.append(parsed(line, Entry, _FILE, _MIGRATIONS))
    return entries[::-1][:most]
