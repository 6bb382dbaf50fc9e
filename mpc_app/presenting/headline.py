"""The one headline of a person's answer, the same on the pages, in the report and in JSON."""

from dataclasses import replace
from typing import NamedTuple

from mpc_app.presenting import wording
from mpc_core.counseling.assessment import Assessment
from mpc_core.counseling.reasons import rests_on_gonadal_mosaicism
from mpc_core.estimates import Estimate
from mpc_core.models.risks import Risk

THIS_PERSON = "This person"
NONCARRIER = "A non-carrier in this model"
_EITHER_WAY = {
    "unconfirmed": ("If inherited", "If not inherited"),
    "uninformative_negative": ("If a variant was missed", "If not a carrier"),
}
_UNCONFIRMED = "This result is not confirmed: the variant may not be inherited."
_NEGATIVE_PARENTS = "Both parents tested negative, but that does not rule out being a carrier."


class Outlook(NamedTuple):
    """The risk under one condition, which `label` names. `sentence` says both."""

    label: str
    sentence: str
    estimate: Estimate


class Headline(NamedTuple):
    """`lead` comes first, and is the first outlook's sentence where the genotype is known.

    `chance` is that of being a carrier, where the lead gives it. `event` is what every outlook is the risk of, as in
    "a first cancer in the next 5 years". Where there are no outlooks, `why_no_risk` says so.
    """

    lead: str
    outlooks: list[Outlook]
    years: float | None
    chance: Estimate | None
    event: str = ""
    why_no_risk: str | None = None

    @property
    def rest(self) -> list[str]:
        """The sentences after the lead."""
        sentences = [*(outlook.sentence for outlook in self.outlooks), self.why_no_risk]
        return [sentence for sentence in sentences if sentence and sentence != self.lead]

    @property
    def text(self) -> str:
        return " ".join([self.lead, *self.rest])


def is_either_way(assessment: Assessment) -> bool:
    """Whether the genotype is in doubt, so that a risk is given for each and never a blend of the two."""
    return assessment.if_carrier is not None


def shown(assessment: Assessment) -> dict[str, Assessment]:
    """Whose risks stand for this person, by label, with the highest concern first. Empty where there is no risk."""
    found: dict[str, Assessment | None]
    if carrier := assessment.if_carrier:
        if_so, if_not = _EITHER_WAY.get(assessment.result, ("If a carrier", "If not a carrier"))
        found = {if_so: carrier, "If it were a typical variant": carrier.as_typical, if_not: assessment.if_not}
    elif assessment.result == "mosaic":
        found = {f"{THIS_PERSON}, at most": assessment, "With a typical variant": assessment.as_typical}
    else:
        own = "With this variant" if assessment.as_typical else THIS_PERSON
        found = {own: assessment, "With a typical variant": assessment.as_typical}
    return {label: one for label, one in found.items() if one and one.periods}


def as_condition(label: str) -> str:
    """A label of `shown`, to follow a phrase: ", if a carrier". It is empty where the risks are simply the person's."""
    return "" if label == THIS_PERSON else f", {label.removeprefix(f'{THIS_PERSON}, ').lower()}"


def beside(assessment: Assessment) -> dict[str, Assessment]:
    """Those of `shown`, and a non-carrier to compare with if none of them is one."""
    people = shown(assessment)
    if people and assessment.if_not and not is_either_way(assessment):
        people[NONCARRIER] = assessment.if_not
    return people


def risk_within(assessment: Assessment, years: float | None) -> Risk:
    """Over this period, or as much of it as the model covers; with None, over the shortest. There must be a risk."""
    asked = next((risk for risk in assessment.periods if years in (None, risk.years)), None)
    return asked or assessment.over([years or 0]).periods[0]


def _lowered(sentence: str) -> str:
    return sentence[0].lower() + sentence[1:]


def _outlook(label: str, one: Assessment, years: float | None) -> Outlook:
    risk = risk_within(one, years)
    assert risk.estimate
    sentence = wording.risk_sentence(risk.estimate, risk.years, one.sex, one.age or 0, one.earlier_cancers)
    if label.endswith("at most"):
        sentence = f"At most, {_lowered(sentence)}"
    elif label != THIS_PERSON:
        sentence = f"{label}, {_lowered(sentence)}"
    return Outlook(label, sentence, risk.estimate)


def _chance_sentence(assessment: Assessment) -> str:
    chance = assessment.carrier_probability
    figure = f"{wording.about_in_100(chance.median)}{wording.interval_in_100(chance)}"
    if assessment.result == "uninformative_negative":
        return f"The test was negative. The chance that it missed a variant is {figure}."
    being = "having been" if assessment.person.vital == "dead" else "being"
    sentence = f"The chance of {being} a carrier is {'at most ' * assessment.is_upper_limit}{figure}."
    if assessment.result == "vus":
        return f"The variant is uncertain. By the history alone, {_lowered(sentence)}"
    return sentence


def _why_no_risk(assessment: Assessment) -> str:
    if assessment.person.vital == "dead":
        return "This person has died, so no risk is given."
    reason = assessment.model.scope.why_no_risk(replace(assessment.person, sex=assessment.sex))
    return f"No risk can be given for this person. {reason or assessment.why_no_risk}"


def headline(assessment: Assessment, years: float | None = None) -> Headline:
    """Over `years`, or else over the shortest period that was asked for."""
    people = shown(assessment)
    outlooks = [_outlook(label, one, years) for label, one in people.items()]
    why_no_risk = None if outlooks else _why_no_risk(assessment)
    chance = None
    if assessment.result == "unconfirmed":
        lead = _UNCONFIRMED
    elif rests_on_gonadal_mosaicism(assessment):
        lead = _NEGATIVE_PARENTS
    elif is_either_way(assessment) or (assessment.genotype is None and assessment.result != "mosaic"):
        lead, chance = _chance_sentence(assessment), assessment.carrier_probability
    else:
        lead = why_no_risk or outlooks[0].sentence
    if not people:
        return Headline(lead, [], None, chance, why_no_risk=why_no_risk)
    covered = risk_within(next(iter(people.values())), years).years
    event = f"{wording.next_cancer(assessment.earlier_cancers)} {wording.span(assessment.age or 0, covered)}"
    return Headline(lead, outlooks, covered, chance, event)
