"""What a read tells the user: how the file was understood, what was assumed, and what is wrong."""

from dataclasses import dataclass, field

from mpc_core.errors import MPCError


@dataclass(frozen=True)
class ReadReport:
    """`columns` maps our names to the file's. `warnings` holds every assumption and oddity, one line a kind."""

    layout: str = ""
    columns: dict[str, str] = field(default_factory=dict)
    codings: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class CohortError(MPCError):
    """A family or a file that cannot be used. `problems` has one message for each fault."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = list(problems)

    def __str__(self) -> str:
        return "\n".join(self.problems)
