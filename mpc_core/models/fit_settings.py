"""What the settings of a fit can do, for any kind of model."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar, NamedTuple, Self

from pydantic import ValidationError

from mpc_core.cohort.people import Cohort
from mpc_core.errors import FieldError
from mpc_core.models.info import Form
from mpc_core.models.kinds import kind_named
from mpc_core.sampling.summary import Sampling
from mpc_core.support.formats import Record
from mpc_core.support.progress import Progress

NO_SUCH_SETTING = "There is no such setting."


class FitChecks(NamedTuple):
    """What a cohort cannot tell a model, and what it tells only weakly."""

    refusals: list[str]
    warnings: list[str]


class Settings(Record):
    """Each field is a record of options. A kind narrows `specification`, and may add others, such as its priors."""

    kind: ClassVar[str]

    specification: Form
    sampling: Sampling = Sampling()

    def replace(self, **options: Any) -> Self:
        """These settings with some changed, each named as in its record."""
        parts: dict[str, Any] = {}
        problems: dict[str, str] = {}
        for name, part in self:
            changes = {key: options.pop(key) for key in type(part).model_fields if key in options}
            try:
                parts[name] = type(part)(**{**dict(part), **changes})
            except ValidationError as error:
                problems |= FieldError.from_validation(error).fields
        problems |= dict.fromkeys(options, NO_SUCH_SETTING)
        if problems:
            raise FieldError(problems)
        return type(self)(**parts)

    def check(self, cohort: Cohort) -> FitChecks:
        return kind_named(self.kind).check(cohort, self)

    def fit(self, cohort: Cohort, name: str, progress: Progress, warnings: Sequence[str] = ()) -> Any:
        """The `Model` of a whole fit to a cohort that `check` did not refuse. `warnings` are what `check` said."""
        return kind_named(self.kind).fit(cohort, self, name, progress, warnings)

    def refit(self, cohort: Cohort) -> Any:
        """The `Model` of one of an analysis's many fits: on one core, with diagnostics and nothing else."""
        return kind_named(self.kind).refit(cohort, self)

    @abstractmethod
    def short_chain(self) -> dict[str, int]:
        """The `chains`, `warmup` and `draws` that are enough for a median risk."""
