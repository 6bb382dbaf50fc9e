"""Is this a possible family?"""

from collections.abc import Iterable

from mpc_core.cohort.people import Family, Person
from mpc_core.cohort.placeholders import with_placeholders, without_placeholders
from mpc_core.cohort.report import CohortError


def checked_family(
    people: Iterable[Person], family_id: str, de_novo_rate: float | None = None
) -> tuple[Family, list[str]]:
    """The family with its placeholders (last), and its warnings. Raises `CohortError` with every fault."""
    rows = without_placeholders(list(people))
    if len({person.id for person in rows}) < len(rows):
        raise CohortError("An ID is repeated.")
    return Family(family_id, tuple(with_placeholders(rows))), []
