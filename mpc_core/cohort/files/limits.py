"""The largest input that is read. Past these the refusal comes before the work."""

from mpc_core.cohort.report import CohortError

MOST_BYTES = 50_000_000
MOST_PEOPLE = 500_000
MOST_LINES = 2_000_000  # empty ones included
MOST_COLUMNS = 2_000
MOST_CELLS = 20_000_000
MOST_UNPACKED_BYTES = 250_000_000
MOST_CANCERS_A_PERSON = 50
MOST_BY_RELATIONSHIP = 2_000  # in one family
HEADER_WITHIN_ROWS = 50


def require_at_most(count: int, limit: int, what: str) -> None:
    if count > limit:
        amount = f"{limit // 1_000_000} MB" if what.startswith("MB") else f"{limit:,} "
        raise CohortError(
            f"The file has more than {amount}{what.removeprefix('MB')}, which is the limit. "
            "Remove the columns and sheets that are not needed, or split it by family."
        )
