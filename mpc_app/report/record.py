"""What the clinical record says, and the drawings of the family that it chooses from."""

from dataclasses import replace

from mpc_app.pedigree.drawing import draw
from mpc_app.pedigree.labels import description_of
from mpc_app.pedigree.structure import structure_of
from mpc_app.pedigree.symbols import in_order
from mpc_app.presenting import sentences, tables, wording
from mpc_app.presenting.by_type import TypeBar, TypeBars
from mpc_app.presenting.curves import from_today
from mpc_app.presenting.headline import THIS_PERSON, risk_within, shown
from mpc_app.presenting.limits import limits_for
from mpc_app.presenting.papers_figure import papers_figure
from mpc_app.presenting.result import cautions, result_label, result_meaning
from mpc_app.presenting.sentences import cancer_in_words, mastectomies_in_words
from mpc_app.presenting.tables import candidates_table
from mpc_app.report.chart import bar_svgs, curves_svg
from mpc_app.report.content import Bar, Fact, PedigreeChoice, Record, Section
from mpc_app.report.findings import Findings
from mpc_core.cohort.ages import age_in_words
from mpc_core.cohort.history import sexes_of
from mpc_core.cohort.lab import LabResult
from mpc_core.cohort.people import Family, Person
from mpc_core.cohort.review import doubt_sentences, result_in_words
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.family import FamilyCounsel
from mpc_core.counseling.influences import influences, untried_note
from mpc_core.counseling.reasons import further_reasons
from mpc_core.counseling.what_if import what_if_sentence
from mpc_core.counseling.whom_to_test import whom_to_test
from mpc_core.pedigree.kinship import Kinship
from mpc_core.support.progress import Progress, part_of

_CHART_SIZE = (200, 155)  # in points
_MOST_NAMES, _MOST_TO_TEST = 8, 12
_DEFINITIONS = (
    "“Carrier” means someone born with a pathogenic or likely pathogenic TP53 variant. Only new invasive primary "
    "cancers count."
)
_NO_RELATIVES = "No relatives were entered, so the family's history is not counted."
_CRITERIA_NEED_RELATIVES = "The classic criteria and Chompret's first clause need relatives, so they were not checked."
_KEY_WIDTH = 460


def record_of(
    assessment: Assessment, counsel: FamilyCounsel | None, findings: Findings, stamp: str | None, progress: Progress
) -> Record:
    headline, plan, family = findings.headline, findings.surveillance, assessment.question.family
    why = _why(assessment, part_of(progress, 0, 0.7)) if headline.chance else None
    progress(0.7, "The report")
    curves, doubts, what_if = from_today(assessment), doubt_sentences(family), assessment.question.what_if
    supposed = [what_if_sentence(what_if)] if what_if else []
    assumptions = (
        [one for one in counsel.assumptions if one not in {*doubts, *supposed}] if counsel else [_NO_RELATIVES]
    )
    return Record(
        inputs=_inputs(assessment),
        headline=headline.lead,
        rest_of_headline=headline.rest,
        meaning=result_meaning(assessment),
        cautions=[*supposed, *cautions(assessment)],
        doubts=Section("Still to be checked", bullets=doubts) if doubts else None,
        periods=_periods(assessment, headline.years) if headline.outlooks else None,
        chart=Section(curves.title, svg=curves_svg(curves, *_CHART_SIZE, stamp), note=curves.notes) if curves else None,
        types=_types(findings.types) if findings.types else None,
        mastectomy=findings.mastectomy,
        testing=list(filter(None, [why, _criteria(assessment, counsel), _whom_to_test(counsel)])),
        surveillance=Section(plan.heading, [plan.why], tables=plan.tables, note=plan.note) if plan else None,
        pedigrees=_pedigree_choices(counsel.family, assessment.person, counsel.simulated) if counsel else [],
        people=_people_in_words(counsel.family) if counsel else [],
        small_print=[*([Section("Assumptions", bullets=assumptions)] if assumptions else []), _limits(assessment)],
    )


def _inputs(assessment: Assessment) -> list[Fact]:
    person, dead = assessment.person, assessment.person.vital == "dead"
    age = person.age if dead else assessment.age
    source = "" if age == person.age else " (at the last diagnosis)"
    surgery = mastectomies_in_words(person)
    return [
        Fact("Sex at birth", assessment.sex or "not recorded"),
        Fact("Age at death" if dead else "Age", "not recorded" if age is None else age_in_words(age) + source),
        Fact("TP53 test", _test(assessment)),
        *([Fact("Lab report", _lab_report(person.lab_result))] if person.lab == person.lab_result else []),
        Fact("Tumours", "; ".join(map(cancer_in_words, in_order(person.cancers))) or "none"),
        *([Fact("Surgery", "; ".join(surgery))] if surgery else []),
    ]


def _test(assessment: Assessment) -> str:
    if twin := assessment.tested_twin:
        return f"{result_label(assessment)}, by the test of identical twin {twin.id}"
    is_supposed = assessment.person.genotype != assessment.recorded.genotype
    return result_label(assessment) + " (supposed)" * is_supposed


def _lab_report(result: LabResult) -> str:
    variant = result.variant
    written = f" (written as {variant.written})" if variant and variant.written != variant.protein else ""
    return result_in_words(result) + written


def _periods(assessment: Assessment, years: float | None) -> Section:
    table = tables.periods_table(assessment, years)
    notes = tables.periods_notes(assessment)
    whose, own = next(iter(shown(assessment).items()))
    if death := (risk := risk_within(own, years)).death:
        when = wording.span(assessment.age or 0, risk.years)
        condition = "" if whose == THIS_PERSON else f" ({whose.lower()})"
        notes.append(
            f"The chance of dying of another cause first {when} is {wording.percent(death.median)}{condition}."
        )
    notes += filter(None, [*assessment.notes, papers_figure(assessment, years)])
    return Section(table.title, tables=[table], note=" ".join(notes))


def _types(types: TypeBars) -> Section:
    def figure(row: TypeBar) -> str:
        typical = "" if row.typical is None else f"; typical variant {row.compared[0]}"
        return row.with_interval + typical

    rows = [*types.rows, types.total]
    bars = [Bar(row.label, svg, figure(row)) for row, svg in zip(rows, bar_svgs(rows, marks=True), strict=True)]
    marks = " The line is the 95% interval" + (
        "." if types.total.noncarrier is None else ", and the triangle marks a non-carrier."
    )
    return Section(types.title, bars=bars, note=types.note + marks)


def _why(assessment: Assessment, progress: Progress) -> Section | None:
    """The facts that most move the chance of being a carrier."""
    lines = [f"{line}." for line in sentences.influence_lines(influences(assessment, progress=progress))]
    lines += untried_note(assessment)
    if (prior := assessment.carrier_prior) is not None:
        source = "as in the general population" if assessment.question.carrier_prior is None else "as entered"
        lines.append(f"Before this person's own history is counted, the chance is {100 * prior:.3g}%, {source}.")
    chance = wording.percent_with_range(assessment.carrier_probability)
    return Section(f"What moves the chance of being a carrier, {chance}", bullets=lines) if lines else None


def _criteria(assessment: Assessment, counsel: FamilyCounsel | None) -> Section | None:
    verdicts = tables.verdicts(assessment).items()
    facts = [Fact(f"{name}: {verdict.status}.", verdict.explanation) for name, verdict in verdicts]
    reasons = [*further_reasons(assessment), *_beyond_the_criteria(assessment, counsel)]
    return Section("Criteria and reasons to test", facts=facts, bullets=reasons) if facts or reasons else None


def _beyond_the_criteria(assessment: Assessment, counsel: FamilyCounsel | None) -> list[str]:
    """An unaffected person never meets the criteria, which must not be read as a reason against testing."""
    if counsel is None:
        return [] if assessment.result in ("carrier", "mosaic", "true_negative") else [_CRITERIA_NEED_RELATIVES]
    notes = []
    others = sorted(
        other.person.id
        for other in counsel.people
        if other.place != assessment.place and any(one.status == "met" for one in tables.verdicts(other).values())
    )
    if others:
        more = f" and {len(others) - _MOST_NAMES} more" if len(others) > _MOST_NAMES else ""
        notes.append(f"Others in this family meet the criteria: {', '.join(others[:_MOST_NAMES])}{more}.")
    if assessment.genotype is None and any(one.genotype == "carrier" for one in counsel.family.people):
        notes.append("Someone in this family has tested positive. The criteria take no account of that.")
    return notes


def _whom_to_test(counsel: FamilyCounsel | None) -> Section | None:
    if counsel is None or not (candidates := whom_to_test(counsel)):
        return None
    table, more = candidates_table(candidates[:_MOST_TO_TEST]), len(candidates) - _MOST_TO_TEST
    return Section(table.title, tables=[table], note=f"The Family page lists {more} more." if more > 0 else None)


def _limits(assessment: Assessment) -> Section:
    model, limits = assessment.model, limits_for(assessment)
    about = f"{model.description.edition} ({model.name}). {model.info.provenance}"
    return Section("The model and its limits", [about], bullets=[*limits.main, *limits.others, _DEFINITIONS])


def _pedigree_choices(family: Family, person: Person, invented: bool) -> list[PedigreeChoice]:
    """The whole family first, and then ever smaller parts around the person."""
    relatives = Kinship(family).relatives(person)
    parts = {len(family.people): (family, "")}
    for degree, words in ((2, "first- and second-degree"), (1, "first-degree")):
        part = _part(family, {person.id, *(one.person.id for one in relatives if one.degree <= degree)})
        parts.setdefault(len(part.people), (part, f"Only {words} relatives are shown, with any parent who links them."))
    return [
        PedigreeChoice(*draw(part, selected=person.id, simulated=invented, least_width=_KEY_WIDTH), caption)
        for part, caption in parts.values()
    ]


def _people_in_words(family: Family) -> list[Fact]:
    """Each ID with all that the drawing says of that person, for a family whose drawing is too small to read."""
    sexes = sexes_of(family)
    people = structure_of(family).people.values()
    return [Fact(one.id, description_of(one, sexes[one.id], None).removeprefix(f"{one.id}: ")) for one in people]


def _part(family: Family, chosen: set[str]) -> Family:
    """These people, with the other parent of anyone who has one parent among them."""
    kept = set(chosen)
    for one in family.people:
        if one.id in chosen and chosen & {one.father, one.mother}:
            kept |= {parent for parent in (one.father, one.mother) if parent is not None}
    people = (one for one in family.people if one.id in kept)
    return Family(
        family.id,
        tuple(one if {one.father, one.mother} <= kept else replace(one, father=None, mother=None) for one in people),
    )
