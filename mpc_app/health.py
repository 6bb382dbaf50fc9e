"""What /healthz answers."""

from mpc_app import catalog, warm_up
from mpc_app.presenting.schemas import Health


def report() -> Health:
    """A degraded server still answers with 200, as restarting it would mend nothing."""
    problems = [problem for problem in (catalog.default_problem(), warm_up.problem()) if problem]
    return Health(status="degraded", warnings=problems) if problems else Health(status="ok")
