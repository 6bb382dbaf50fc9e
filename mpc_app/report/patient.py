"""What the patient's page says: plain words, one denominator, and nothing about any relative."""

from mpc_app.presenting import wording
from mpc_app.presenting.by_type import ranked_types
from mpc_app.presenting.icons import icons_svg
from mpc_app.presenting.surveillance_rows import surveillance_rows
from mpc_app.presenting.tables import Table
from mpc_app.report.content import Icons, PatientPage, Picture
from mpc_app.report.voices import QUESTIONS_OF_THE_BEREAVED, Voice, voice_for
from mpc_core.counseling.assessment import Assessment
from mpc_core.estimates import Estimate

_GENE = (
    "TP53 is a gene that helps to protect the body from cancer. People who are born with a harmful change in it are "
    "called carriers. They have Li-Fraumeni syndrome, and get cancer more often and at younger ages."
)
_UNTESTED = "This counts people with and without a TP53 gene change together. A test would tell you more."
_COLUMNS = {"carrier": "With the gene change", "noncarrier": "Without the gene change"}
_PLAIN_TYPES: dict[str | None, str] = {
    "soft_tissue_sarcoma": "Soft tissue (sarcoma)",
    "osteosarcoma": "Bone (osteosarcoma)",
    "choroid_plexus": "Brain (choroid plexus)",
    "adrenocortical": "Adrenal gland",
    "leukemia": "Blood (leukemia)",
    "colorectal": "Bowel (colorectal)",
}


def patient_page(assessment: Assessment, guideline: str) -> PatientPage:
    if assessment.person.vital == "dead":
        return _for_the_family(assessment)
    voice, genotype = voice_for(assessment.age), assessment.genotype
    result = [voice.tested[genotype].format(chance=_carrier_chance(assessment)), assessment.low_chance_caution]
    checks = surveillance_rows(assessment, guideline)
    heading = "Check-ups for carriers" if genotype else "Check-ups, if a test finds the gene change"
    without_numbers = PatientPage(
        title=voice.title,
        headline=f"We cannot give you a number for {voice.your} chance of cancer.",
        about=[_GENE, " ".join(filter(None, result))],
        questions=voice.questions[genotype],
        surveillance=checks._replace(heading=heading) if checks else None,
        keep_in_mind=assessment.warnings,
    )
    if assessment.periods:
        return _with_numbers(without_numbers, assessment, voice)
    return without_numbers._replace(
        detail=f"{_why_not(assessment, voice)} This does not mean that {voice.your} chance is low. Please talk it "
        "over with your genetic counselor or doctor."
    )


def _carrier_chance(assessment: Assessment) -> str:
    return wording.about_in_100(assessment.carrier_probability.median).lower()


def _for_the_family(assessment: Assessment) -> PatientPage:
    headline = {
        "carrier": "Testing showed that your relative had a harmful change in the TP53 gene.",
        "noncarrier": "Testing showed that your relative did not have a harmful change in the TP53 gene.",
        None: f"The chance that your relative had a harmful change in the TP53 gene is {_carrier_chance(assessment)}.",
    }
    chance = assessment.carrier_probability.median
    icons = _icons("Picture 100 people with the same history", chance, "have the gene change", "do not")
    return PatientPage(
        title="For the family",
        headline=headline[assessment.genotype],
        detail=assessment.low_chance_caution,
        about=[_GENE, "Each child of someone who has this change has a 50 in 100 chance of having it too."],
        questions=QUESTIONS_OF_THE_BEREAVED,
        icons=None if assessment.genotype else icons,
        keep_in_mind=assessment.warnings,
    )


def _why_not(assessment: Assessment, voice: Voice) -> str:
    """The common reasons in plainer words than the model's, and any other in its own."""
    age, cancers, spec = assessment.age, len(assessment.person.malignancies), assessment.model.spec
    if age is None or assessment.sex is None:
        return f"The calculation needs {voice.your} {'age' if age is None else 'sex at birth'}, which was not entered."
    if spec.max_cancers is not None and cancers >= spec.max_cancers:
        had = "cancer" if cancers == 1 else f"{cancers} cancers"
        return f"This calculator does not cover people who have had {had}."
    if age >= spec.max_age:
        return f"This calculator stops at age {spec.max_age:g}."
    return str(assessment.why_no_risk)


def _icons(title: str, probability: float, filled: str, empty: str) -> Icons:
    count = wording.in_100(probability)
    rest = str(100 - int(count)) if count.isdecimal() else wording.in_100(1 - probability)
    key = f"{count.capitalize()} in 100 {filled}", f"{rest.capitalize()} in 100 {empty}"
    return Icons(Picture(title, icons_svg(probability)), *key)


def _with_numbers(page: PatientPage, assessment: Assessment, voice: Voice) -> PatientPage:
    first = assessment.periods[0]
    assert first.estimate and assessment.age is not None
    people = f"{wording.people_like(assessment.sex, assessment.age)} like {voice.you}"
    cancer = "a new cancer" if assessment.person.malignancies else "cancer"
    period, chance = wording.period(first.years).removeprefix("1 "), first.estimate.median
    icons = _icons(f"Picture 100 {people} over the next {period}", chance, f"will develop {cancer}", "will not")
    by_type = _types_table(assessment, people, period)
    return page._replace(
        headline=f"{wording.about_in_100(chance)} {people} develop {cancer} in the next {period}.",
        detail=" ".join(filter(None, [None if assessment.genotype else _UNTESTED, voice.advice])) or None,
        icons=icons._replace(range=_range(first.estimate, cancer)),
        tables=[_periods_table(assessment, people, cancer), *([by_type] if by_type else [])],
        keep_in_mind=[*assessment.warnings, *_keep_in_mind(assessment), *assessment.notes_on_risks],
    )


def _range(estimate: Estimate, cancer: str) -> str | None:
    lower, upper = wording.in_100(estimate.lower), wording.in_100(estimate.upper)
    if lower == upper:
        return None
    span = f"{lower} to {upper}"
    if lower.isdecimal() != upper.isdecimal():
        span = f"at least {lower}" if lower.isdecimal() else f"no more than {upper}"
    return f"We cannot be exact. Very likely {span} in 100 will develop {cancer}."


def _periods_table(assessment: Assessment, people: str, cancer: str) -> Table:
    columns = [one.periods for one in (assessment, *assessment.compared.values())]
    rows = [
        [wording.period(risks[0].years), *(wording.about_in_100(risk.median or 0) for risk in risks)]
        for risks in zip(*columns, strict=True)
    ]
    header = ["In the next", people.capitalize(), *(_COLUMNS[result] for result in assessment.compared)]
    return Table(f"How many develop {cancer}", header, rows)


def _types_table(assessment: Assessment, people: str, period: str) -> Table | None:
    """None where no type reaches 1 in 100, as every row would then read alike."""
    ranked = ranked_types(assessment)
    if ranked is None:
        return None
    counted = [row for row in ranked.common if wording.in_100(row.estimates[0].median) != wording.in_100(0)]
    named = [row for row in counted if row.key != "other"]
    if not named:
        return None
    rows = [[_PLAIN_TYPES.get(row.key, row.label), wording.about_in_100(row.estimates[0].median)] for row in named]
    if rest := [name for name in assessment.model.types if name not in {row.key for row in named}]:
        rows.append(["All other kinds", wording.about_in_100(assessment.risk_of(rest, ranked.years).median)])
    return Table(f"Which kind of cancer, in the next {period}", ["Kind", people.capitalize()], rows)


def _keep_in_mind(assessment: Assessment) -> list[str]:
    """The model's main limits in plain words. The record has them all, in the model's own."""
    model = assessment.model
    left_out = {
        "cancer treatment": not model.treatments,
        "surgery": not model.counts_mastectomy,
        "the chance of dying of something else first": not model.counts_death,
    }
    lines = [
        "These are estimates for a group. Nobody can say what will happen to one person.",
        "They come from other people. The chance in your family may be higher or lower.",
        "They count new cancers, and not a cancer that comes back or spreads.",
    ]
    if missing := [what for what, is_left_out in left_out.items() if is_left_out]:
        lines.append(f"They leave out {' and '.join(filter(None, [', '.join(missing[:-1]), missing[-1]]))}.")
    if model.counts_mastectomy and (ages := assessment.person.mastectomy_ages):
        planned = ", as if the planned surgery goes ahead" if max(ages) > (assessment.age or 0) else ""
        lines.append(f"They allow for the mastectomy (removal of a breast){planned}.")
    if not model.population:
        lines.append("For people without the gene change, they can differ from figures for the general public.")
    return lines
