"""Saving a cohort."""

import csv
import io
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from mpc_core.cohort.people import Cohort
from mpc_core.cohort.placeholders import without_placeholders


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    """A CSV file in which no text can become a formula. Pass numbers as numbers; None is an empty cell."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *rows])
    return text.getvalue().encode()


def cohort_csv(cohort: Cohort) -> bytes:
    pairs = max([2, *(len(person.cancers) for person in cohort.people())])
    header = ["family", "id", "father", "mother", "sex", "genotype", "age", "vital", "proband", "twin"]
    header += [f"cancer{n + 1}_{part}" for n in range(pairs) for part in ("type", "age")]
    rows = []
    for family in cohort.families:
        for p in without_placeholders(family.people):
            row: list[Any] = [family.id, p.id, p.father, p.mother, p.sex, p.genotype, p.age, p.vital]
            row += ["yes" if p.proband else "no", p.twin]
            row += [cell for cancer in p.cancers for cell in (cancer.type or "unknown", cancer.age)]
            rows.append(row + [None] * (len(header) - len(row)) + ["yes"] * cohort.simulated)
    return csv_bytes(header + ["simulated"] * cohort.simulated, rows)


def write_cohort(cohort: Cohort, path: str | os.PathLike[str]) -> None:
    Path(path).write_bytes(cohort_csv(cohort))
