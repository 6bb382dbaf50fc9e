"""All that the templates print, as text and pictures. The templates lay it out, and read these fields by name."""

from collections.abc import Sequence
from typing import NamedTuple

from mpc_app.presenting.surveillance_rows import SurveillanceRows
from mpc_app.presenting.tables import Table


class Fact(NamedTuple):
    name: str
    value: str


class Section(NamedTuple):
    title: str
    lines: Sequence[str]


class Picture(NamedTuple):
    title: str
    svg: str


class PedigreeChoice(NamedTuple):
    """`caption` says whom it leaves out."""

    svg: str
    width: float
    height: float
    caption: str


class Risks(NamedTuple):
    """`by_type` has the columns of `periods`."""

    periods: Table
    by_type: Table | None
    notes: Sequence[str]
    chart: Picture


class RecordPage(NamedTuple):
    """`pedigrees` are the whole family, and then ever smaller parts. The template shows the first that fits."""

    result: str
    papers_figure: str | None
    inputs: Sequence[Fact]
    cautions: Sequence[str]
    risks: Risks | None
    why: Section | None
    criteria: Sequence[Fact]
    reasons_to_test: Sequence[str]
    surveillance: SurveillanceRows | None
    pedigrees: Sequence[PedigreeChoice]
    people: Sequence[Fact]
    assumptions: Sequence[str]
    limits: Sequence[str]


class Icons(NamedTuple):
    picture: Picture
    filled: str
    empty: str
    range: str | None = None


class PatientPage(NamedTuple):
    title: str
    headline: str
    about: Sequence[str]
    questions: Sequence[str]
    detail: str | None = None
    icons: Icons | None = None
    tables: Sequence[Table] = ()
    surveillance: SurveillanceRows | None = None
    keep_in_mind: Sequence[str] = ()


class Report(NamedTuple):
    """`alarms` are the reasons for the `stamp`. Someone without a pedigree has no `person` or `family` name."""

    paper: str
    person: str | None
    family: str | None
    date: str
    version: str
    model: str
    provenance: str
    warnings: Sequence[str]
    stamp: str | None
    alarms: Sequence[str]
    record: RecordPage
    patient: PatientPage
    missing_glyphs: bool = False
