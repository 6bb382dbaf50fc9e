"""A person's risk of their next cancer, and the penetrance curves."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mpc_core.arrays import Floats
from mpc_core.cohort.people import Genotype, Sex
from mpc_core.errors import FieldError, MPCError
from mpc_core.model.draws import Curve, Draws, Estimate, quantiles
from mpc_core.model.profile import Profile, is_number
from mpc_core.model.settings import Specification

DEFAULT_YEARS = (5, 10, 15)
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Risk:
    """The chance of the next cancer within `years`, or None and the `reason` that the model has no number.

    When only the period is too long, `up_to_max_age` is the risk over the part that the model covers.
    """

    years: float
    median: float | None = None
    lower: float | None = None
    upper: float | None = None
    reason: str | None = None
    up_to_max_age: "Risk | None" = None

    @property
    def estimate(self) -> Estimate | None:
        if self.median is None or self.lower is None or self.upper is None:
            return None
        return Estimate(self.median, self.lower, self.upper)

    def to_json(self) -> dict[str, Any]:
        result: dict[str, Any] = {"years": self.years, "median": self.median, "lower": self.lower, "upper": self.upper}
        if self.reason:
            result["reason"] = self.reason
        if self.up_to_max_age:
            result["up_to_max_age"] = self.up_to_max_age.to_json()
        return result


def why_no_risk(spec: Specification, age: float, cancers: int) -> str | None:
    """Why the model has no number at all for a person of this age and history, if so."""
    if spec.max_cancers is not None and cancers >= spec.max_cancers:
        covered = "a first cancer" if spec.max_cancers == 1 else f"the first {spec.max_cancers} cancers"
        return f"This model covers only {covered}, and this person has already had {cancers}."
    if age >= spec.max_age:
        return f"This model covers only ages up to {spec.max_age:g}."
    return None


def risks_over(
    years: Sequence[float], spec: Specification, age: float, cancers: int, estimate_by: Callable[[float], Estimate]
) -> list[Risk]:
    """A risk for each period, within the model's limits. `estimate_by` gives the risk from `age` to a later age."""
    if not all(is_number(period) and period > 0 for period in years):
        raise FieldError({"years": "Each period must be a number of years above 0."})
    if reason := why_no_risk(spec, age, cancers):
        return [Risk(period, reason=reason) for period in years]

    def within(period: float) -> Risk:
        if age + period <= spec.max_age + _ROUNDING:
            return Risk(period, **asdict(estimate_by(min(age + period, spec.max_age))))
        reason = f"This period ends at age {age + period:g}, and the model covers only ages up to {spec.max_age:g}."
        return Risk(period, reason=reason, up_to_max_age=within(round(spec.max_age - age, 10)))

    return [within(period) for period in years]


def _chance(hazard: Floats) -> Floats:
    return 1 - np.exp(-hazard)  # expm1 takes several times longer, for digits far below any that are reported


def _over_frailty(hazard: Floats, phi: Floats | None, past_hazard: Floats | float = 0.0, cancers: int = 0) -> Floats:
    """The hazard that gives the same chance as this one does when averaged over the frailty."""
    return hazard if phi is None else (phi + cancers) * np.log1p(hazard / (phi + past_hazard))


def _past(draws: Draws, profile: Profile, carrier: bool) -> tuple[Floats, Floats]:
    """The hazard that the person has lived through, and their history's log-likelihood less what genotypes share."""
    male = profile.sex == "male"
    cancers = sum(age <= draws.spec.max_age for age in profile.cancer_ages)
    first = min(profile.cancer_ages, default=profile.age)
    before, after = draws.relative_rate(carrier, male, False), draws.relative_rate(carrier, male, True)
    hazard = before * draws.exposure(0, first) + after * draws.exposure(first, profile.age)
    events = min(cancers, 1) * np.log(before) + max(cancers - 1, 0) * np.log(after)
    if draws.phi is None:
        return hazard, events - hazard
    return hazard, events - (draws.phi + cancers) * np.log1p(hazard / draws.phi)


def carrier_probability_draws(draws: Draws, profile: Profile) -> Floats:
    """For each draw, the chance of being a carrier given the test result, or the prior and the person's history."""
    if profile.genotype != "unknown":
        return np.full(len(draws), float(profile.genotype == "carrier"))
    prior = draws.spec.carrier_frequency if profile.carrier_prior is None else profile.carrier_prior
    if prior in (0, 1):
        return np.full(len(draws), float(prior))
    log_odds = np.log(prior / (1 - prior)) + _past(draws, profile, True)[1] - _past(draws, profile, False)[1]
    return np.exp(-np.logaddexp(0, -log_odds))


def _hazard(draws: Draws, profile: Profile, exposure: Floats, carrier: bool) -> Floats:
    cancers = len(profile.cancer_ages)
    hazard = exposure * draws.relative_rate(carrier, profile.sex == "male", cancers > 0)
    return _over_frailty(hazard, draws.phi, _past(draws, profile, carrier)[0] if draws.spec.frailty else 0.0, cancers)


def risk_draws(draws: Draws, profile: Profile, end_ages: ArrayLike) -> Floats:
    """The chance of the next cancer between the current age and each end age, with the draws along a new last axis."""
    exposure = draws.exposure(profile.age, end_ages)
    if profile.genotype != "unknown":
        return _chance(_hazard(draws, profile, exposure, profile.genotype == "carrier"))
    as_carrier, as_noncarrier = (_chance(_hazard(draws, profile, exposure, carrier)) for carrier in (True, False))
    return as_noncarrier + carrier_probability_draws(draws, profile) * (as_carrier - as_noncarrier)


def person_risks(draws: Draws, profile: Profile, years: Sequence[float] = DEFAULT_YEARS) -> list[Risk]:
    return risks_over(
        years,
        draws.spec,
        profile.age,
        len(profile.cancer_ages),
        lambda end: Estimate.of(risk_draws(draws, profile, end)),
    )


def curve_ages(start: float, end: float) -> Floats:
    """Each year from `start`, and `end` itself; more finely when the span is short."""
    step = 1.0 if end - start >= 10 else 0.25
    return np.append(np.arange(start, end - _ROUNDING, step), end)


def risk_curve(draws: Draws, profile: Profile) -> Curve:
    """The person's risk from today to each later age that the model covers."""
    if reason := why_no_risk(draws.spec, profile.age, len(profile.cancer_ages)):
        raise MPCError(reason)
    ages = curve_ages(profile.age, draws.spec.max_age)
    if profile.genotype == "unknown":
        return Curve.of(ages, risk_draws(draws, profile, ages))
    hazard = _hazard(draws, profile, draws.exposure(profile.age, ages), profile.genotype == "carrier")
    return Curve(ages, *quantiles(hazard, _chance).T)


def penetrance_curve(draws: Draws, sex: Sex, genotype: Genotype, first_cancer_age: float | None = None) -> Curve:
    """The paper's penetrance: of a first cancer from birth, or of a second from the age at the first."""
    had_cancer = first_cancer_age is not None
    start = first_cancer_age or 0.0
    if reason := why_no_risk(draws.spec, start, int(had_cancer)):
        raise MPCError(reason)
    ages = curve_ages(start, draws.spec.max_age)
    hazard = draws.exposure(start, ages) * draws.relative_rate(genotype == "carrier", sex == "male", had_cancer)
    return Curve(ages, *quantiles(_over_frailty(hazard, draws.phi), _chance).T)
