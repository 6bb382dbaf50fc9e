"""People, families and cohorts, as frozen values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal, get_args

from mpc_core.cohort.lab import Genotype as Genotype
from mpc_core.cohort.lab import LabResult
from mpc_core.cohort.report import ReadReport

Sex = Literal["female", "male"]
Vital = Literal["alive", "dead"]
Ancestry = Literal["south_brazil"]
Topic = Literal["cancer", "result", "parents", "sex", "age", "vital"]
CancerType = Literal[
    "breast",
    "soft_tissue_sarcoma",
    "osteosarcoma",
    "brain",
    "adrenocortical",
    "choroid_plexus",
    "anaplastic_rhabdomyosarcoma",
    "leukemia",
    "lung",
    "colorectal",
    "prostate",
    "other_sarcoma",
    "other",
    "benign",
]
Treatment = Literal["radiotherapy", "chemotherapy", "both", "neither"]
SEXES: tuple[Sex, ...] = get_args(Sex)
TREATMENTS: tuple[Treatment, ...] = get_args(Treatment)

CANCER_NAMES: dict[CancerType | None, str] = {
    "breast": "breast cancer",
    "soft_tissue_sarcoma": "soft-tissue sarcoma",
    "osteosarcoma": "osteosarcoma",
    "brain": "brain tumour",
    "adrenocortical": "adrenocortical carcinoma",
    "choroid_plexus": "choroid plexus tumour",
    "anaplastic_rhabdomyosarcoma": "anaplastic rhabdomyosarcoma",
    "leukemia": "leukemia",
    "lung": "lung cancer",
    "colorectal": "colorectal cancer",
    "prostate": "prostate cancer",
    "other_sarcoma": "other sarcoma",
    "other": "other cancer",
    "benign": "benign tumour",
    None: "cancer of unknown type",
}

OLDEST_AGE = 125


@dataclass(frozen=True, slots=True)
class Cancer:
    """One primary tumour. A part that was not recorded is None.

    Attributes
    ----------
    type : str or None
        One of the cohort file's types, such as "breast" or "osteosarcoma".
    age : float or None
        The age at diagnosis.
    name : str or None
        The words as they were typed, where they say more than `type`.
    treatment : {"radiotherapy", "chemotherapy", "both", "neither"} or None
        How it was treated.
    written : str or None
        The whole mention in its source, to be shown beside how it was understood.
    """

    type: CancerType | None = None
    age: float | None = None
    name: str | None = None
    treatment: Treatment | None = None
    written: str | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class Doubt:
    """A guess that was made in reading a record. It stays on the person until a user settles it.

    Attributes
    ----------
    about : {"cancer", "result", "parents", "sex", "age", "vital"}
        The part of the record that it concerns.
    written : str
        What the source said.
    guess : str
        What was made of it, and why.
    """

    about: Topic
    written: str
    guess: str


@dataclass(frozen=True, slots=True)
class Person:
    """One row of a cohort file. A part that was not recorded is None.

    Attributes
    ----------
    id, father, mother : str or None
        The IDs of the person and of their parents.
    sex : {"female", "male"} or None
        Sex at birth.
    genotype : {"carrier", "noncarrier"} or None
        What a test has established. Read the whole report as `lab_result`, and set it with `with_result`.
    age : float or None
        The age at last contact or at death.
    vital : {"alive", "dead"} or None
        Whether they are living.
    proband : bool
        Whether the family came to attention through them.
    twin : str or None
        A label that identical twins share.
    cancers : tuple of Cancer
        Their tumours.
    placeholder : bool
        True for a stand-in for a parent who has no row.
    mastectomy_ages : tuple of float
        One age for each breast that was or will be removed.
    ancestry : {"south_brazil"} or None
        Marks the whole family as coming from there.
    doubts : tuple of Doubt
        The guesses about this person that nobody has settled.
    result_written : str or None
        The lab's report in the words of its source.
    """

    id: str
    father: str | None = None
    mother: str | None = None
    sex: Sex | None = None
    genotype: Genotype | None = None
    age: float | None = None
    vital: Vital | None = None
    proband: bool = False
    twin: str | None = None
    cancers: tuple[Cancer, ...] = ()
    placeholder: bool = False
    mastectomy_ages: tuple[float, ...] = ()
    lab: LabResult | None = None
    ancestry: Ancestry | None = None
    doubts: tuple[Doubt, ...] = ()
    result_written: str | None = field(default=None, compare=False)

    @property
    def lab_result(self) -> LabResult:
        """The report behind `genotype`. A genotype that was supposed or hidden since then takes its place."""
        return self.lab if self.lab and self.lab.genotype == self.genotype else LabResult(self.genotype)

    def with_result(self, result: LabResult) -> Person:
        says_more_than_genotype = result != LabResult(result.genotype)
        return replace(self, genotype=result.genotype, lab=result if says_more_than_genotype else None)

    @property
    def malignancies(self) -> tuple[Cancer, ...]:
        """The tumours that count as events."""
        return tuple(cancer for cancer in self.cancers if cancer.type != "benign")


@dataclass(frozen=True, slots=True)
class Family:
    """One pedigree.

    Attributes
    ----------
    id : str
        Its name in the cohort.
    people : tuple of Person
        Its members, with a placeholder for each parent who has no row.
    """

    id: str
    people: tuple[Person, ...]

    @property
    def is_from_south_brazil(self) -> bool:
        """Where the founder variant p.Arg337His is common. One person's ancestry marks the whole family."""
        return any(person.ancestry == "south_brazil" for person in self.people)


@dataclass(frozen=True)
class Cohort:
    """One family or many.

    Attributes
    ----------
    families : tuple of Family
        The families, in the order of their file.
    simulated : bool
        Whether they are invented or simulated. This mark follows the data into every file and result.
    report : ReadReport
        How their file was understood.

    Examples
    --------
    >>> import mpc_core as mpc
    >>> [family.id for family in mpc.simulate("paper", families=3).without(["2"]).families]
    ['1', '3']
    """

    families: tuple[Family, ...] = field(repr=False)
    simulated: bool = False
    report: ReadReport = field(default_factory=ReadReport, compare=False, repr=False)

    def people(self) -> Iterator[Person]:
        """Go through everyone but the placeholders.

        Returns
        -------
        iterator of Person
        """
        return (person for family in self.families for person in family.people if not person.placeholder)

    def counts(self) -> dict[str, int]:
        """Count what the cohort holds.

        Returns
        -------
        dict
            The numbers of `families`, `people`, `cancers`, `carriers` and `noncarriers`.
        """
        people = list(self.people())
        return {
            "families": len(self.families),
            "people": len(people),
            "cancers": sum(len(person.malignancies) for person in people),
            "carriers": sum(person.genotype == "carrier" for person in people),
            "noncarriers": sum(person.genotype == "noncarrier" for person in people),
        }

    def without(self, family_ids: Iterable[str]) -> Cohort:
        """Leave some families out.

        Parameters
        ----------
        family_ids : iterable of str
            Their IDs.

        Returns
        -------
        Cohort
        """
        left_out = set(family_ids)
        return replace(self, families=tuple(family for family in self.families if family.id not in left_out))
