"""Scoring an uploaded cohort while the user waits."""

from mpc_app import costly
from mpc_app.components.upload import Json, uploaded_cohort
from mpc_core.errors import MPCError
from mpc_core.models.interface import Model
from mpc_core.validation.results import Validation

MOST_SECONDS = 30


def score_upload(data: Json, model: Model, against: Model | None = None) -> Validation:
    """Raises `costly.Busy` if there is no turn or no time, and `MPCError` if trying again would not help."""
    from mpc_core.validation.held_out import validate_externally
    from mpc_core.validation.scoring import scoring_seconds

    with costly.turn() as progress:
        cohort = uploaded_cohort(data)
        seconds = scoring_seconds(cohort, [model, against] if against else [model])
        if seconds > MOST_SECONDS:
            raise MPCError(
                f"This cohort would take about {seconds:,.0f} seconds to score, and this page allows {MOST_SECONDS}. "
                "Run “mpc validate FILE --model NAME”, or start an external validation on the admin page."
            )
        progress.expect(seconds)
        return validate_externally(model, cohort, against=against, progress=progress, cores=1)
