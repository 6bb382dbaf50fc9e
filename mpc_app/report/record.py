"""What the record page says."""

from typing import Any

from mpc_app.presenting import wording
from mpc_app.report.chart import curves_svg
from mpc_app.report.pedigrees import pedigree_choices, people_in_words
from mpc_app.report.subject import Outlook, Subject, numbered
from mpc_core.counseling.criteria import describe_cancer
from mpc_core.models.interface import Model

_RESULTS = {"carrier": "Positive (carrier)", "noncarrier": "Negative (non-carrier)", None: "Untested"}
_SUPPOSED = {"carrier": "If a carrier", "noncarrier": "If not a carrier"}
# In points. Beside a pedigree there is room for half the width of the page.
_SMALL_CHART, _LARGE_CHART = (240, 124), (510, 250)
_DEFINITIONS = (
    "“Carrier” means a pathogenic or likely pathogenic germline TP53 variant; one of uncertain significance counts as "
    "untested. Only new invasive primary cancers count."
)


def record_page(model: Model, subject: Subject, stamp: str | None) -> dict[str, Any]:
    person, family, criteria = subject.person, subject.family, subject.criteria
    outlooks = _named_outlooks(subject)
    curves = [(name, outlook.curve) for name, outlook in outlooks if outlook.curve]
    cancer = wording.next_cancer(len(person.malignancies))
    verdicts = {"Classic": criteria.classic, "Chompret 2015": criteria.chompret} if criteria else {}
    return {
        "result": _result(subject),
        "inputs": _inputs(subject),
        "risk_title": f"Risk of {cancer} (95% interval)",
        "risks": _risk_table(subject, outlooks),
        "risk_notes": _risk_notes(model, subject),
        "chart_title": f"Risk of {cancer} from age {subject.age or 0:g} to each later age",
        "chart": curves_svg(curves, *(_SMALL_CHART if family else _LARGE_CHART), stamp) if curves else None,
        "pedigrees": pedigree_choices(family, person, subject.invented) if family else [],
        "people": people_in_words(family) if family else [],
        "criteria_notes": _criteria_notes(subject),
        "criteria": [[name, verdict.status.capitalize(), verdict.explanation] for name, verdict in verdicts.items()],
        "assumptions": subject.assumptions,
        "provenance": model.info.provenance,
        "limits": f"{' '.join(model.limits)} {_DEFINITIONS} {wording.INTERVAL_MEANING}",
    }


def _named_outlooks(subject: Subject) -> list[tuple[str, Outlook]]:
    names = _SUPPOSED if subject.person.genotype is None else {"noncarrier": "A non-carrier in this model"}
    return [("This person", subject.outlook), *((names[key], outlook) for key, outlook in subject.supposed.items())]


def _result(subject: Subject) -> str:
    person = subject.person
    if person.vital == "dead":
        return "This person has died, so there is no future risk to estimate."
    if not subject.periods:
        return f"The risk cannot be estimated. {subject.outlook.risks[0].reason}"
    first = subject.periods[0]
    assert first.estimate and subject.age is not None
    return wording.risk_sentence(first.estimate, first.years, person.sex, subject.age, len(person.malignancies))


def _inputs(subject: Subject) -> list[tuple[str, str]]:
    person, age = subject.person, subject.age if subject.person.vital != "dead" else subject.person.age
    cancers = "; ".join(
        describe_cancer(cancer) if subject.family else f"at {cancer.age:g}"
        for cancer in sorted(person.cancers, key=lambda cancer: (cancer.age is None, cancer.age))
    )
    source = "" if age == person.age else " (at the last diagnosis)"
    twin = subject.tested_twin
    rows = [
        ("Sex at birth", (person.sex or "not recorded").capitalize()),
        ("Age at death" if person.vital == "dead" else "Age", "Not recorded" if age is None else f"{age:g}{source}"),
        ("Cancers", cancers[:1].upper() + cancers[1:] or "None"),
        ("TP53 test", _RESULTS[person.genotype] + (f", in identical twin {twin}" if twin else "")),
    ]
    if person.genotype is None:
        rows.append(("Carrier probability", wording.percent_with_range(subject.carrier_probability)))
    return rows


def _criteria_notes(subject: Subject) -> str:
    """An unaffected person never meets the criteria, which must not be read as a reason against testing."""
    notes = [subject.caution] if subject.person.malignancies and not subject.person.genotype else []
    if subject.family is None:
        why = "Not assessed. The classic and Chompret criteria need cancer types and relatives: use the Family page."
        return " ".join([why, *notes])
    if subject.others_who_meet_criteria:
        first, more = subject.others_who_meet_criteria[:8], len(subject.others_who_meet_criteria) - 8
        notes.append(f"Met by others in this family: {', '.join(first)}{f' and {more} more' if more > 0 else ''}.")
    if subject.person.genotype is None and any(one.genotype == "carrier" for one in subject.family.people):
        notes.append("Someone in this family has tested positive. The criteria take no account of that.")
    return " ".join(notes)


def _risk_table(subject: Subject, outlooks: list[tuple[str, Outlook]]) -> list[list[str]]:
    if not subject.periods:
        return []
    columns = zip(*(numbered(outlook.risks) for _, outlook in outlooks), strict=True)
    return [
        ["Within", *(name for name, _ in outlooks)],
        *(
            [
                wording.period(risks[0].years),
                *(wording.percent_with_range(risk.estimate) for risk in risks if risk.estimate),
            ]
            for risks in columns
        ),
    ]


def _risk_notes(model: Model, subject: Subject) -> str:
    if not subject.periods:
        return ""
    beyond = [f"{risk.years:g}" for risk in subject.outlook.risks if risk.up_to_max_age]
    notes = []
    if beyond:
        notes.append(f"No number for {' or '.join(beyond)} years: the model stops at age {model.spec.max_age:g}.")
    if subject.person.genotype is None:
        notes.append("This person's risk weighs a carrier's and a non-carrier's by the carrier probability.")
    if "noncarrier" in (*subject.supposed, subject.person.genotype):
        notes.append("A non-carrier's risk in this model is not that of the general population.")
    return " ".join(notes)
