"""Errors whose message is meant for the user."""

from collections.abc import Mapping

from pydantic import ValidationError


class MPCError(ValueError):
    """Input that cannot be used. The message names the cause and the place.

    >>> import mpc_core as mpc
    >>> try:
    ...     mpc.load_model().risk("female", "carrier", age=-1)
    ... except mpc.MPCError as error:
    ...     print(error)
    age: An age must be between 0 and 125.
    """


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
    """Raise this from a progress callback to stop the work.

    >>> import mpc_core as mpc
    >>> def stop(fraction, stage):
    ...     raise mpc.Cancelled
    >>> mpc.explore(mpc.simulate("paper", families=2), progress=stop)
    Traceback (most recent call last):
    mpc_core.errors.Cancelled
    """
