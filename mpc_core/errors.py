"""Errors whose message is meant for the user."""

from collections.abc import Mapping

from pydantic import ValidationError


class MPCError(ValueError):
    """Input that cannot be used. The message names the cause and the place."""


class FieldError(MPCError):
    """Bad values of named inputs; `fields` maps each input to its message."""

    def __init__(self, fields: Mapping[str, str]) -> None:
        super().__init__(fields)
        self.fields = dict(fields)

    def __str__(self) -> str:
        return "\n".join(f"{name}: {message}" if name else message for name, message in self.fields.items())

    @classmethod
    def from_validation(cls, error: ValidationError) -> "FieldError":
        fields: dict[str, str] = {}
        for problem in error.errors(include_input=False):
            name = ".".join(str(part) for part in problem["loc"])
            fields.setdefault(name, problem["msg"].removeprefix("Value error, "))
        return cls(fields)


class Cancelled(Exception):
    """Raise this from a progress callback to stop the work."""
