"""The risk page's answer to one filled form, part by part."""

from dataclasses import dataclass, field
from typing import Any

from dash import dcc, html

from mpc_app.components import assessment_views as views
from mpc_app.components.blocks import hint, notice
from mpc_app.components.curve_views import curves_view
from mpc_app.components.model_choice import chosen_model, model_warnings
from mpc_app.presenting import wording
from mpc_app.presenting.advice import why_no_letter
from mpc_app.presenting.curves import Curves, from_today, paper_has_curve, penetrance
from mpc_app.presenting.headline import headline, shown
from mpc_app.presenting.mastectomy import why_no_comparison
from mpc_app.presenting.papers_figure import paper_covers
from mpc_app.presenting.result import cautions, described
from mpc_app.presenting.typed import typed_age
from mpc_app.risk.entry import BY_AGE, FIELD_OF_A_PROBLEM, Form, read_entry
from mpc_app.urls import url
from mpc_core.cohort.ages import age_in_words
from mpc_core.counseling.assessment import Assessment, assess
from mpc_core.counseling.reasons import further_reasons
from mpc_core.errors import FieldError, MPCError
from mpc_core.models.interface import Model
from mpc_core.models.profile import Profile, age_problem
from mpc_core.models.risks import DEFAULT_YEARS

_USUAL_BY_AGE, _OLDER = 70.0, 60
_USUAL_FIRST_CANCER_AGE = 30.0
INCOMPLETE = "Complete or correct the marked field to see the result."


@dataclass(frozen=True)
class Consultation:
    """One person's results with the page's choices, from which both the page and its downloads are made."""

    assessment: Assessment
    years: float
    by_age: float
    form: Form

    @property
    def weighs_mastectomy(self) -> bool:
        person = self.assessment
        is_woman = person.sex == "female" and (person.age or 0) >= wording.ADULT
        return is_woman and person.result != "true_negative" and bool(shown(person))

    @property
    def mastectomy_age(self) -> Any:
        """As typed, or None where nothing is compared."""
        age = typed_age(self.form["what_if_age"])
        return age if age != "" and self.weighs_mastectomy and not why_no_comparison(self.assessment) else None

    @property
    def usual_first_cancer_age(self) -> float:
        ages = [cancer.age for cancer in self.assessment.person.malignancies if cancer.age is not None]
        return min(ages, default=_USUAL_FIRST_CANCER_AGE)

    def first_cancer_age(self) -> float | None:
        """For the curve of a second cancer, and None for any other."""
        if self.form["curve_kind"] != "second":
            return None
        if (age := typed_age(self.form["first_age"])) == "":
            return self.usual_first_cancer_age
        if problem := age_problem(age):
            raise MPCError(problem)
        return float(age)

    def curves(self) -> Curves:
        """Those that the page's switch is set to."""
        person, form = self.assessment, self.form
        model, sex, with_paper = person.model, form["sex"], bool(form["with_paper"])
        if form["curve_kind"] == "next":
            curves = from_today(person, with_paper)
        elif form["curve_kind"] == "second" and model.scope.treatments:
            raise MPCError("In this model it depends on the first cancer's treatment. Enter that cancer in the form.")
        else:
            curves = penetrance(model, sex, person.variant_class or "typical", self.first_cancer_age(), with_paper)
        if curves is None:
            raise MPCError("No risk can be given for this person.")
        return curves.with_population(sex) if form["seer"] and curves.since is None else curves


def _usual_by_age(model: Model, age: float) -> float:
    return min(_USUAL_BY_AGE, model.spec.max_age) if age < _OLDER else model.spec.max_age


def _by_age(form: Form, model: Model, age: float) -> float:
    """A bad age matters only once it is the chosen period."""
    by_age = typed_age(form["by_age"])
    problem = age_problem(by_age) or (by_age <= age and f"Choose an age above {age_in_words(age)}.")
    if problem and by_age != "" and form["period"] == BY_AGE:
        raise FieldError({"by_age": problem})
    return _usual_by_age(model, age) if problem else float(by_age)


def consult(form: Form, model: Model, profile: Profile, outline: bool = False) -> Consultation:
    by_age = _by_age(form, model, profile.age)
    to_by_age = round(by_age - profile.age, 10)
    periods = [*DEFAULT_YEARS, to_by_age] if to_by_age > 0 else DEFAULT_YEARS
    years = {str(usual): usual for usual in DEFAULT_YEARS}.get(form["period"], periods[-1])
    return Consultation(assess(model, profile, periods, outline), years, by_age, form)


@dataclass
class Answer:
    """`parts` are by name, and an empty one has no tab. `problems` is by field, and `type_notes` by cancer."""

    type_notes: list[str | None]
    parts: dict[str, list[Any]] = field(default_factory=lambda: {"result": []})
    problems: dict[str, str] = field(default_factory=dict)
    placeholders: dict[str, str] = field(default_factory=dict)
    has_result: bool = False
    has_letter: bool = False
    has_papers_curve: bool = False


def _notes(assessment: Assessment) -> list[str]:
    """Where a chance of being a carrier starts from, and what the risks assume."""
    notes = assessment.notes if assessment.result == "true_negative" else assessment.notes_on_risks
    if headline(assessment).chance is None:
        return notes
    if (prior := assessment.question.carrier_prior) is None:
        return ["Only this person's own history is counted, and no relative's.", *notes]
    return [f"The chance of being a carrier was {100 * prior:g}% before their age and history were counted.", *notes]


def _result(asked: Consultation) -> list[Any]:
    person = asked.assessment
    reasons = [reason for reason in further_reasons(person) if reason not in cautions(person)]
    return [
        html.H2(described(person), className="risk-who"),
        *views.headline_view(person, asked.years, id="risk-sentence"),
        *map(notice, reasons),
        *map(hint, _notes(person)),
    ]


def _curve(asked: Consultation, answer: Answer) -> list[Any]:
    person, is_own = asked.assessment, asked.form["curve_kind"] == "next"
    try:
        curves = asked.curves()
    except MPCError as error:
        return [notice(f"There is no curve. {error}")]
    answer.has_papers_curve = paper_covers(person) if is_own else paper_has_curve(person.model, curves.since)
    end_age = min((person.age or 0) + asked.years, person.model.spec.max_age)
    return curves_view(curves, at_age=end_age if is_own else None)


def _what_if(asked: Consultation, answer: Answer) -> list[Any]:
    if not asked.weighs_mastectomy:
        return []
    if reason := why_no_comparison(asked.assessment):
        return [html.P(reason)]
    try:
        if asked.mastectomy_age is not None:
            return views.mastectomy_view(asked.assessment, asked.mastectomy_age, asked.by_age)
    except FieldError as error:
        answer.problems |= error.fields
    return [hint("Enter an age to see her chance of breast cancer with and without the surgery.")]


def _about(assessment: Assessment) -> list[Any]:
    model = assessment.model
    more: list[Any] = [dcc.Link("Validation", url("/validation")), " shows how well it agrees with published figures."]
    return [html.H3(assessment.edition), html.P(model.info.provenance), html.P(more)]


def _fill(answer: Answer, form: Form) -> None:
    model = chosen_model(form["model"])
    answer.parts["result"] = [*model_warnings(model)]
    profile, answer.problems, answer.type_notes = read_entry(form)
    if profile is None:
        raise FieldError(answer.problems)
    asked = consult(form, model, profile, outline=True)
    person, years = asked.assessment, asked.years
    periods = views.periods_view(person, years)
    answer.parts = {
        "result": [*answer.parts["result"], *_result(asked)],
        "curve": _curve(asked, answer),
        "limits": views.limits_view(person),
        "types": views.types_view(person, years),
        "periods": [*periods, *views.paper_view(person, years)],
        "what_if": _what_if(asked, answer),
        "surveillance": views.surveillance_view(person, form["guideline"]),
        "advice": views.advice_view(person, with_future_child=True),
        "about": _about(person),
    }
    answer.placeholders = {"by_age": f"{asked.by_age:g}", "first_age": age_in_words(asked.usual_first_cancer_age)}
    answer.has_result, answer.has_letter = True, why_no_letter(person) is None


def answer_to(form: Form) -> Answer:
    answer = Answer(type_notes=[None] * len(form["cancer_types"]))
    try:
        _fill(answer, form)
    except FieldError as error:
        answer.problems |= error.fields
        unmarked = [
            text for name, text in error.fields.items() if not name.startswith((*FIELD_OF_A_PROBLEM, "cancers"))
        ]
        answer.parts["result"].append(notice(" ".join(unmarked) or INCOMPLETE))
    except MPCError as error:
        answer.parts["result"].append(notice(str(error), "error"))
    return answer
