"""The one way in for family and cohort files."""

import csv
import io
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from mpc_core.cohort.checks import checked_family
from mpc_core.cohort.people import Cancer, Cohort, Person

Source = str | os.PathLike[str] | bytes


def read_cohort(
    source: Source,
    *,
    cancers: Source | None = None,
    columns: Mapping[str, str] | None = None,
    de_novo_rate: float | None = None,
) -> Cohort:
    data = source if isinstance(source, bytes) else Path(source).read_bytes()
    families: dict[str, list[Person]] = {}
    simulated = False
    for raw in csv.DictReader(io.StringIO(data.decode("utf-8-sig"))):
        row: dict[str, Any] = {key: value or None for key, value in raw.items()}
        simulated |= row.get("simulated") == "yes"
        pairs = [(row.get(f"cancer{n}_type"), row.get(f"cancer{n}_age")) for n in range(1, len(row) // 2)]
        found = tuple(Cancer(None if k == "unknown" else k, a and float(a)) for k, a in pairs if k or a)
        person = Person(
            row["id"], row["father"], row["mother"], row["sex"], row["genotype"], row["age"] and float(row["age"]),
            row.get("vital"), row.get("proband") == "yes", row.get("twin"), found,
        )  # fmt: skip
        families.setdefault(row.get("family") or "1", []).append(person)
    return Cohort(tuple(checked_family(people, name)[0] for name, people in families.items()), simulated)
