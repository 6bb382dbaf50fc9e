"""Scores families that a model has not seen. Cross-validation and external validation both end here."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mpc_core.arrays import Floats
from mpc_core.cohort.history import history_of, sexes_of
from mpc_core.cohort.people import Cohort, Family, Person
from mpc_core.models.info import Form
from mpc_core.models.interface import Model
from mpc_core.validation import accuracy, rollback
from mpc_core.validation.calibration import Relative, calibration_groups, family_counts
from mpc_core.validation.stored import Result

OUTCOMES = ("first", "second", "carrier")
_PEDIGREE_DRAWS = 200  # over all splits: a pass over a pedigree is the costly step
_FEWEST_PEDIGREE_DRAWS = 8
_FEW_CASES = 20
_NAMES = {"first": "first cancer's", "second": "second cancer's", "carrier": "carrier probability's"}


class Prediction(NamedTuple):
    outcome: str
    is_case: bool
    by_split: Floats


class FamilyScores(NamedTuple):
    predictions: list[Prediction]
    counts: Floats
    left_out: Counter[str]


def _stacked(splits: Sequence[Model]) -> Model:
    return splits[0].with_values(np.concatenate([model.values for model in splits]))


def _by_split(values: Floats, splits: int) -> Floats:
    return np.median(values.reshape(splits, -1), axis=1)


def _relatives(family: Family, spec: Form, left_out: Counter[str]) -> list[Relative]:
    """Probands are not scored: they were selected for a cancer."""
    sexes, found = sexes_of(family), []
    for place, person in enumerate(family.people):
        if person.proband or person.placeholder:
            continue
        history, sex = history_of(person, spec.max_age, spec.max_cancers), sexes[person.id]
        if history.undated:
            left_out["undated_cancer"] += 1
        elif sex is None or not (history.end > 0 or history.dated):
            left_out["no_follow_up_or_sex"] += 1
        else:
            found.append(Relative(place, person, sex, history))
    return found


def _with_result_hidden(family: Family, place: int) -> Family:
    """An identical twin's result is the person's own, so it is hidden too."""
    person = family.people[place]
    people = (
        replace(other, genotype=None) if other is person or (person.twin and other.twin == person.twin) else other
        for other in family.people
    )
    return replace(family, people=tuple(people))


def score_family(task: tuple[Family, Sequence[Model]]) -> FamilyScores:
    """A family under one posterior for each split. The posteriors are stacked, so each pedigree is planned once."""
    family, splits = task
    model = _stacked(splits)
    few = _stacked([one.thinned(max(_FEWEST_PEDIGREE_DRAWS, _PEDIGREE_DRAWS // len(splits))) for one in splits])
    left_out: Counter[str] = Counter()
    relatives = _relatives(family, model.spec, left_out)
    predictions = []
    for _, person, sex, history in relatives:
        if person.genotype is None:
            continue
        windows: dict[str, rollback.Window | None] = {
            "first": rollback.first_cancer_window(history, model.spec.max_age)
        }
        if history.dated and model.spec.max_cancers != 1:
            windows["second"] = rollback.second_cancer_window(history)
        for outcome, window in windows.items():
            if window is None:
                left_out["short_second_window"] += 1
                continue
            earlier = tuple(next(c for c in person.malignancies if c.age == age) for age in window.earlier_cancers)
            surgeries = tuple(age for age in person.mastectomy_ages if age <= window.start)
            then = Person("", sex=sex, age=window.start, cancers=earlier, mastectomy_ages=surgeries)
            risks = model.any_cancer(model.next_event(then, person.genotype == "carrier", np.array([window.end])))
            predictions.append(Prediction(outcome, window.is_case, _by_split(risks, len(splits))))
    for place, person in enumerate(family.people):
        if person.genotype and not person.proband:
            chances = few.given_family(_with_result_hidden(family, place)).carrier[:, place]
            predictions.append(Prediction("carrier", person.genotype == "carrier", _by_split(chances, len(splits))))
    return FamilyScores(predictions, family_counts(family, relatives, few), left_out)


def scoring_effort(cohort: Cohort, model: Model) -> int:
    """Roughly how many times a person is visited: each hidden test result takes a pass over the whole family."""
    visits = sum(len(one.people) * (1 + sum(bool(person.genotype) for person in one.people)) for one in cohort.families)
    return visits * model.pass_cost


def _outcome(scores: Sequence[FamilyScores], outcome: str, resamples: Floats) -> Result:
    chosen = [(row, one) for row, scored in enumerate(scores) for one in scored.predictions if one.outcome == outcome]
    family = np.array([row for row, _ in chosen], dtype=np.intp)
    is_case = np.array([one.is_case for _, one in chosen], dtype=bool)
    chances = np.array([one.by_split for _, one in chosen]).T if chosen else np.empty((1, 0))
    result = accuracy.discrimination(chances, is_case, family, resamples)
    if outcome == "carrier":
        observed, expected = (
            np.bincount(family, values, len(scores)).astype(float) for values in (is_case, chances.mean(axis=0))
        )
        result["calibration"] = accuracy.observed_over_expected(observed, expected, resamples)
    return result


def summarize(cohort: Cohort, spec: Form, scores: Sequence[FamilyScores], seed: int) -> Result:
    resamples = accuracy.resample_families(len(scores), seed)
    outcomes = {outcome: _outcome(scores, outcome, resamples) for outcome in OUTCOMES}
    if spec.max_cancers == 1:
        outcomes["second"]["reason"] = "This model covers only a first cancer."
    left_out = sum((family.left_out for family in scores), Counter[str]())
    warnings = [
        f"The {_NAMES[outcome]} AUC rests on only {found['cases']} cases and {found['controls']} controls."
        for outcome, found in outcomes.items()
        if found["auc"] is not None and min(found["cases"], found["controls"]) < _FEW_CASES
    ]
    if left_out["undated_cancer"]:
        warnings.append(
            f"Relatives left out because a cancer has no age: {left_out['undated_cancer']}. "
            "That lowers the observed counts."
        )
    if without := sum(not any(person.proband for person in family.people) for family in cohort.families):
        warnings.append(
            f"Families with no proband marked: {without}. If a family came to attention through someone's cancer, "
            "mark that person, or the observed counts will be too high."
        )
    return {
        "simulated": cohort.simulated,
        "cohort": cohort.counts(),
        **outcomes,
        "calibration": calibration_groups(np.array([family.counts for family in scores]), spec, resamples),
        "left_out": {why: left_out[why] for why in ("short_second_window", "undated_cancer", "no_follow_up_or_sex")},
        "warnings": warnings,
    }
