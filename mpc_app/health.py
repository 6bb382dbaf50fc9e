"""What /healthz answers."""

from typing import Literal, NotRequired, TypedDict

from mpc_app import catalog, warm_up


class Health(TypedDict):
    status: Literal["ok", "degraded"]
    warnings: NotRequired[list[str]]


def report() -> Health:
    """A degraded server still answers with 200, as restarting it would mend nothing."""
    problems = [problem for problem in (catalog.default_problem(), warm_up.problem()) if problem]
    return {"status": "degraded", "warnings": problems} if problems else {"status": "ok"}
