"""What `model.json` says about a model of any kind. It holds no person's data."""

import hashlib
from typing import Any, Literal, Self

from pydantic import Field

from mpc_core.cohort.people import OLDEST_AGE, Cohort
from mpc_core.pedigree.genetics import Genetics
from mpc_core.sampling.summary import Diagnostics, InformationCriteria, Sampling
from mpc_core.support.formats import Migrations, Record, Stored, newest
from mpc_core.version import __version__

Ascertainment = Literal["affected", "paper", "carrier", "none", "phenotypes", "prospective"]
ASCERTAINMENTS = {
    "affected": "The proband had a cancer, and was tested only afterwards (affected)",
    "carrier": "The proband had a cancer and was a known carrier, as in most clinics (carrier)",
    "paper": "As “affected”, with the paper's treatment of frailty (paper)",
    "none": "A population sample, not chosen for cancer (none)",
    "phenotypes": "The families were referred for their cancers, so only relatives' test results count (phenotypes)",
    "prospective": "Only the follow-up after each person's test counts (prospective)",
}


def _with_kind_and_limits(content: Stored) -> Stored:
    """Version 1 knew one kind. A copy of the paper's model may have any name, so its provenance tells it apart."""
    if not str(content.get("provenance")).startswith("The centre of each risk is the published estimate"):
        return {**content, "kind": "pooled"}
    limits = ["It was estimated from families found through a childhood sarcoma."]
    return {**content, "kind": "pooled", "limits": limits, "reconstructed": True}


def _of_first_edition(content: Stored) -> Stored:
    """Version 3 brought the second edition. A specification that names no edition is of the first, so nothing moves."""
    return content


MIGRATIONS: Migrations = {1: _with_kind_and_limits, 2: _of_first_edition}


class Form(Record):
    """What the specification of every kind of model holds. `max_cancers` None counts every cancer."""

    ascertainment: Ascertainment = "affected"
    max_age: float = Field(gt=0, le=OLDEST_AGE)
    max_cancers: int | None = Field(default=None, ge=1)
    allele_frequency: float = Field(gt=0, lt=1)
    de_novo_rate: float = Field(ge=0, lt=0.5)

    @property
    def parameter_names(self) -> tuple[str, ...]:
        raise NotImplementedError

    @property
    def corrects_for_proband(self) -> bool:
        """Whether the scheme divides by the chance of the proband's first cancer, which each family must then have."""
        return self.ascertainment in ("affected", "paper", "carrier")

    @property
    def genetics(self) -> Genetics:
        return Genetics(self.allele_frequency, self.de_novo_rate)

    @property
    def carrier_frequency(self) -> float:
        return self.genetics.carrier_frequency


class CohortRecord(Record):
    sha256: str
    counts: dict[str, int]

    @classmethod
    def of(cls, cohort: Cohort) -> Self:
        from mpc_core.io.writing import data_csv

        return cls(sha256=hashlib.sha256(data_csv(cohort)).hexdigest(), counts=cohort.counts())


class ModelInfo(Record):
    """Each kind narrows `kind` and `specification`. Point estimates have no record of sampling.

    `simulated` marks a fit to simulated families: not for counseling. `reconstructed` marks a model for counseling
    whose cohort and diagnostics are nonetheless those of simulated families. `limits` come before those of the kind.
    """

    format_version: int = newest(MIGRATIONS)
    kind: str
    name: str = Field(min_length=1, max_length=200)
    provenance: str = Field(max_length=2000)
    simulated: bool = False
    reconstructed: bool = False
    software_version: str = __version__
    specification: Form
    sampling: Sampling | None = None
    cohort: CohortRecord | None = None
    diagnostics: Diagnostics | None = None
    criteria: InformationCriteria | None = None
    limits: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def changed(self, **fields: Any) -> Self:
        return type(self)(**{**dict(self), **fields})
