"""A model's limits, with those that bear on one person first."""

from typing import NamedTuple

from mpc_app.presenting import wording
from mpc_core.counseling.assessment import Assessment
from mpc_core.models.by_type import wording as by_type

_SHOWN = 3
_LONG_SURVIVAL, _WOMEN_COMPARED_TO = 10, 70
_UNDERRATED = ("soft_tissue_sarcoma", "osteosarcoma", "other_sarcoma", "leukemia", "prostate")


class Limits(NamedTuple):
    main: list[str]
    others: list[str]


def _bearing(assessment: Assessment) -> dict[str, bool]:
    """Whether each limit bears on this person, the weightiest first. One that a caution already gives does not."""
    person, age, result = assessment.person, assessment.age or 0, assessment.result
    cautioned = {caution.topic for caution in assessment.cautions}
    had_cancer, has_chance = assessment.earlier_cancers > 0, result in ("untested", "vus", "uninformative_negative")
    has_survived_long = any(age - (cancer.age or 0) >= _LONG_SURVIVAL for cancer in person.malignancies)
    is_underrated = any(cancer.type in _UNDERRATED for cancer in person.malignancies)
    may_be_typical = assessment.variant_class == "typical" and result != "true_negative"
    return {
        by_type.ONLY_TP53: has_chance,
        by_type.SYNTHESIS: True,
        by_type.MASTECTOMY: bool(person.mastectomy_ages),
        by_type.NO_TREATMENT: had_cancer,
        by_type.TREATMENT: had_cancer,
        by_type.TOO_FEW_CARRIERS: has_chance and is_underrated and not assessment.low_chance_caution,
        by_type.LONG_SURVIVAL: has_chance and has_survived_long,
        by_type.ONE_CAUSE: age >= wording.ADULT
        and result not in ("carrier", "mosaic")
        and "other_cause" not in cautioned,
        by_type.YOUNG_WOMEN: may_be_typical and assessment.sex == "female" and age < _WOMEN_COMPARED_TO,
        by_type.OLDER_CARRIERS: age >= wording.ADULT and result != "true_negative" and "older_carrier" not in cautioned,
        by_type.NEXT_EVENT: not had_cancer,  # a note on their risks says it
        by_type.EVER: True,
    }


def limits_for(assessment: Assessment) -> Limits:
    """Three limits, and all the others. A limit that the model was given when it was fitted always comes first."""
    model, bearing = assessment.model, _bearing(assessment)
    every = model.limits
    bears = [limit for limit, does in bearing.items() if does and limit in every]
    main = list(dict.fromkeys([*model.info.limits, *bears, *every]))
    return Limits(main[:_SHOWN], [limit for limit in every if limit not in main[:_SHOWN]])
