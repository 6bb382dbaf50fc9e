"""What the patient's handout says: plain words, counts out of 100, and no relative's name or cancers."""

from typing import NamedTuple

from mpc_app.presenting import wording
from mpc_app.presenting.advice import Advice, advice_for, care_is_in_question, future_child_sentence
from mpc_app.presenting.by_type import type_bars
from mpc_app.presenting.headline import NONCARRIER, Headline
from mpc_app.presenting.marks import icons_svg
from mpc_app.presenting.result import TYPICAL_ASSUMED, cautions, is_of_a_tumour, result_meaning
from mpc_app.presenting.surveillance_rows import SurveillanceRows
from mpc_app.presenting.tables import periods_table
from mpc_app.report.chart import bar_svgs
from mpc_app.report.content import Bar, Handout, Icons, Section
from mpc_app.report.findings import Findings
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.surveillance import Basis

_READS_FOR_THEMSELVES = 13
_WHO_ELSE = "Who else in the family should be offered a test?"
_WHICH_CHECKS = "Which check-ups are right for {me}?"
_TITLES = {
    "untested": "{Your} chance of having a TP53 gene change",
    "tumour": "{Your} result comes from a tumour",
    "carrier": "{Your} result: a harmful TP53 gene change",
    "unconfirmed": "{Your} result is not confirmed yet",
    "mosaic": "{Your} result: a TP53 change in some cells",
    "vus": "{Your} result: an uncertain TP53 change",
    "true_negative": "{Your} test did not find the family's gene change",
    "uninformative_negative": "{Your} result: no TP53 change was found",
}
_QUESTIONS = {
    "untested": ["Is the gene test right for {me}, and what would the result change?", _WHICH_CHECKS],
    "tumour": ["Is a blood test right for {me}, and what would the result change?", _WHICH_CHECKS],
    "carrier": ["Where can the check-ups be done, and who will arrange them?", _WHO_ELSE],
    "unconfirmed": ["Which test would confirm the result?", "Should anything change while we wait for it?"],
    "mosaic": ["Where can the check-ups be done, and who will arrange them?", _WHO_ELSE],
    "vus": [_WHICH_CHECKS, "How will we hear if the lab changes its view of this variant?"],
    "true_negative": ["Which of the usual health checks are right for {me}?", _WHO_ELSE],
    "uninformative_negative": [_WHICH_CHECKS, "Should other genes, or other relatives, be tested?"],
}
_QUESTIONS_OF_THE_BEREAVED = ["What does this mean for me and for the rest of the family?", _WHO_ELSE]
_MOST_TYPES = 5
_NO_VARIANT_FOUND = ("untested", "vus", "uninformative_negative")
_GENE = (
    "TP53 is a gene that helps to protect the body from cancer. A change in a gene is also called a variant, and most "
    "variants are harmless. People who are born with a harmful TP53 variant are called carriers. They have "
    "Li-Fraumeni syndrome, which means that they get cancer more often, and at younger ages."
)
_MILDER = "Studies suggest that it brings a lower risk than most do, so the figure for a typical variant is shown too."
_CLASSES = {
    "typical": "The figures for a carrier are those of a typical variant.",
    "reduced": f"The figures for a carrier are those of a “reduced” variant. {_MILDER}",
    "r337h": f"The figures for a carrier are those of a variant that is common in southern Brazil. {_MILDER}",
}
_DIED_UNTESTED = "No TP53 test result is on record. If any tissue was stored, it may be possible to test that."
_UNSETTLED = "Some details of the history still need to be checked, and the figures could change when they are."
_PLAIN_TYPES: dict[str | None, str] = {
    "soft_tissue_sarcoma": "Soft tissue (sarcoma)",
    "osteosarcoma": "Bone (osteosarcoma)",
    "choroid_plexus": "Choroid plexus (in the brain)",
    "adrenocortical": "Adrenal gland",
    "leukemia": "Blood (leukemia)",
    "colorectal": "Bowel (colorectal)",
}
_FOR_CARRIERS = "Regular check-ups aim to find any cancer early, when it is easier to treat."
_CHECK_UPS: dict[Basis, tuple[str, str]] = {
    "carrier": ("Check-ups", f"{_FOR_CARRIERS} They are the same for every carrier, whichever variant they have."),
    "mosaic": ("Check-ups", f"{_FOR_CARRIERS} They are the same as for a carrier."),
    "classic": (
        "Check-ups",
        "The family's cancers fit Li-Fraumeni syndrome, so these check-ups are offered even if no test finds a cause.",
    ),
    "classic_relative": (
        "Check-ups to ask about",
        "The family's cancers fit Li-Fraumeni syndrome, so ask about these check-ups even if no test finds a cause.",
    ),
    "if_missed": (
        "Check-ups to ask about",
        "The history points to a gene change that the test may have missed, so ask about these check-ups.",
    ),
    "if_confirmed": (
        "Check-ups, only if the result is confirmed",
        "This result alone is no reason to start them. They apply if a further test confirms the gene change.",
    ),
    "if_carrier": ("Check-ups, if a test finds the gene change", f"These are offered to carriers. {_FOR_CARRIERS}"),
}


class Voice(NamedTuple):
    """`your` names the patient to the reader. `aside` is a word to the reader before anything else."""

    title: str
    your: str
    questions: list[str]
    aside: str | None = None


def _voice_for(assessment: Assessment) -> Voice:
    age, kind = assessment.age, "tumour" if is_of_a_tumour(assessment) else assessment.result
    questions, aside, me = _QUESTIONS[kind], None, "me"
    if assessment.person.vital == "dead":
        reader, your, questions = "For the family. ", "your relative's", _QUESTIONS_OF_THE_BEREAVED
    elif age is not None and age < _READS_FOR_THEMSELVES:
        reader, your, me = "For parents. ", "your child's", "our child"
        questions = [*questions, *["How and when should we tell our child?"] * (kind in ("carrier", "mosaic"))]
    else:
        reader, your = "", "your"
        if age is not None and age < wording.ADULT:
            aside = "It may help to read this with a parent or another adult."
    title = _TITLES[kind].format(Your=your.capitalize())
    if assessment.person.genotype != assessment.recorded.genotype:
        title = f"What if {your} test were {'positive' if kind == 'carrier' else 'negative'}?"
    return Voice(reader + title, your, [question.format(me=me) for question in questions], aside)


def handout_of(assessment: Assessment, findings: Findings) -> Handout:
    voice, headline = _voice_for(assessment), findings.headline
    is_at_risk = care_is_in_question(assessment)
    return Handout(
        title=voice.title,
        headline=headline.lead,
        meaning=[
            *filter(None, [voice.aside, _why_no_risk(assessment, headline, voice)]),
            _meaning(assessment, headline),
        ],
        cautions=_cautions(assessment),
        icons=_icons(headline, assessment.result == "mosaic"),
        about_icons=f"Each circle is one person, and the filled circles are those who develop {headline.event}.",
        periods=_periods(assessment, headline.years) if headline.outlooks else None,
        types=_types(assessment, headline.years) if is_at_risk else None,
        mastectomy=findings.mastectomy._replace(tables=()) if findings.mastectomy else None,
        gene=Section("The TP53 gene", [_GENE]),
        surveillance=_check_ups(findings.surveillance) if findings.surveillance and is_at_risk else None,
        advice=_advice(assessment),
        closing=[
            *([Section("Keep in mind", bullets=_keep_in_mind(assessment))] if headline.outlooks else []),
            Section("Questions for your counselor or doctor", bullets=voice.questions),
        ],
        provenance=assessment.model.info.provenance,
    )


def _meaning(assessment: Assessment, headline: Headline) -> str:
    """The page's words for the result, and then the variant and its class without the lab's reasons."""
    person, result = assessment.person, assessment.result
    is_dead, never_tested = person.vital == "dead", result == "untested" and person.lab_result.call is None
    said = [_DIED_UNTESTED if is_dead and never_tested else result_meaning(assessment)[0]]
    if variant := person.lab_result.variant or assessment.variant:
        whose = "The variant" if person.lab_result.variant else "The family's variant"
        said.append(f"{whose} is called {variant.name}.")
    if result == "vus":
        said.append("Having an uncertain variant does not make someone a carrier.")
    elif result == "true_negative" and not is_dead:
        said.append("Anyone can still get cancer, so the usual health checks for the general public still apply.")
    elif result in ("carrier", "mosaic", "unconfirmed", "untested") and assessment.variant_class and headline.outlooks:
        said.append(TYPICAL_ASSUMED if assessment.class_is_assumed else _CLASSES[assessment.variant_class])
    return " ".join(said)


def _why_no_risk(assessment: Assessment, headline: Headline, voice: Voice) -> str | None:
    if headline.outlooks or assessment.person.vital == "dead":
        return None
    not_low = f"This does not mean that {voice.your} chance of cancer is low. Please talk it over with your counselor."
    return " ".join([*headline.rest, not_low])


def _cautions(assessment: Assessment) -> list[str]:
    """A doubt can tell of a relative, so only the record spells doubts out."""
    is_unsettled = any(person.doubts for person in assessment.question.family.people)
    return [*cautions(assessment), *[_UNSETTLED] * is_unsettled]


def _icons(headline: Headline, at_most: bool) -> list[Icons]:
    return [
        Icons(icons_svg(estimate.median), label, sentence, _those_who_do_and_do_not(estimate.median, at_most))
        for label, sentence, estimate in headline.outlooks
    ]


def _those_who_do_and_do_not(probability: float, at_most: bool) -> str:
    if at_most:
        return f"At most, {wording.in_100(probability)} in 100 do."
    return (
        f"{wording.in_100(probability).capitalize()} in 100 do, and {wording.rest_of_100(probability)} in 100 do not."
    )


def _periods(assessment: Assessment, years: float | None) -> Section:
    table = periods_table(assessment, years, lambda estimate: wording.about_in_100(estimate.median).capitalize())
    header = ["Without the gene change" if name == NONCARRIER else name for name in table.header]
    return Section(table.title, tables=[table._replace(header=header)])


def _types(assessment: Assessment, years: float | None) -> Section | None:
    if (types := type_bars(assessment, years, _MOST_TYPES)) is None:
        return None
    rows = [*types.rows, types.total]
    bars = [
        Bar(_PLAIN_TYPES.get(row.key, row.label), svg, _out_of_100(row.figure))
        for row, svg in zip(rows, bar_svgs(rows, marks=False), strict=True)
    ]
    return Section(types.title, bars=bars, note=types.note)


def _out_of_100(percentage: str) -> str:
    """The page's own figure, which was rounded so that the parts add up."""
    return percentage.replace("<", "fewer than ").replace(">", "more than ").replace("%", " in 100")


def _advice(assessment: Assessment) -> list[Advice]:
    """A future child's chance is added where the advice on relatives does not already give it."""
    for_relatives, *others = advice_for(assessment)
    if assessment.result in _NO_VARIANT_FOUND and (chance := future_child_sentence(assessment)):
        others.insert(0, Advice("future_child", "A future child", chance))
    return [for_relatives, *others]


def _check_ups(rows: SurveillanceRows) -> Section:
    """Until a result is in, the regular checks are enough to show. Surgery is not put before it."""
    title, why = _CHECK_UPS[rows.basis]
    awaits_a_result = rows.basis in ("if_confirmed", "if_carrier")
    return Section(title, [why], tables=[rows.due] if awaits_a_result else rows.tables, note=rows.note)


def _keep_in_mind(assessment: Assessment) -> list[str]:
    """The model's main limits in plain words. The record has them all, in the model's own."""
    scope = assessment.model.scope
    left_out = {
        "the effects of cancer treatment": not scope.treatments,
        "surgery": not scope.counts_mastectomy,
        "the chance of dying of something else first": not scope.counts_death,
    }
    lines = [
        "The figures are estimates for a group. Nobody can say what will happen to one person.",
        "A “95% interval” is the range in which the true figure very likely lies.",
        "The figures count new cancers, and not a cancer that comes back or spreads.",
    ]
    if missing := [what for what, is_left_out in left_out.items() if is_left_out]:
        lines.append(f"They leave out {' and '.join(filter(None, [', '.join(missing[:-1]), missing[-1]]))}.")
    if scope.counts_mastectomy and (ages := assessment.person.mastectomy_ages):
        planned = ", as if the planned surgery goes ahead" if max(ages) > (assessment.age or 0) else ""
        lines.append(f"They allow for the mastectomy (removal of a breast){planned}.")
    if not scope.population:
        lines.append("For people without the gene change, they can differ from figures for the general public.")
    return lines
