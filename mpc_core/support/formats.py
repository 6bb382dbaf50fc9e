"""Values that are stored as JSON, and opening those that an earlier release stored."""

from collections.abc import Callable, Mapping
from typing import Any

from pydantic import BaseModel, ConfigDict

from mpc_core.errors import MPCError

Stored = dict[str, Any]
Migrations = Mapping[int, Callable[[Stored], Stored]]
"""For each old version of a format, the step to the next. A format with no steps is at version 1."""


class Record(BaseModel):
    """Frozen and validated."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


def newest(migrations: Migrations) -> int:
    return len(migrations) + 1


def upgraded(content: Stored, what: str, migrations: Migrations) -> Stored:
    """The content in the newest version of its format. `what` names the file in an error."""
    version = content.get("format_version")
    if type(version) is not int or not 1 <= version <= newest(migrations):
        raise MPCError(
            f"{what} has format version {version!r}, and this MPC reads up to version {newest(migrations)}. "
            "If it is from a newer MPC, upgrade."
        )
    for step in range(version, newest(migrations)):
        content = {**migrations[step](content), "format_version": step + 1}
    return content
