"""How risks are put into words, the same on every page, in the report and on the command line."""

from mpc_core.cohort.ages import age_in_words
from mpc_core.cohort.people import Sex
from mpc_core.estimates import Estimate
from mpc_core.models.risks import DEFAULT_YEARS

INTERVAL_MEANING = (
    "The range in brackets is the 95% interval: the true risk very likely lies within it, if the model is right."
)
ADULT = 18
SEXES = {"female": "women", "male": "men"}
_ONE_IN_100 = 0.0095
_ORDINALS = ("first", "second", "third", "fourth", "fifth")


def percent(probability: float) -> str:
    """A probability in whole percent, with one decimal below 1%. Never 0% or 100%."""
    value = 100 * probability
    if value < 0.1:
        return "<0.1%"
    if value > 99:
        return ">99%"
    return f"{value:.1f}%" if value < 0.95 else f"{value:.0f}%"


def percent_range(estimate: Estimate) -> str:
    """Ends that round alike get one more digit, so that the estimate does not pass for exact."""
    lower, upper = percent(estimate.lower), percent(estimate.upper)
    if lower == upper and lower[0].isdecimal():
        finer = [f"{end:.{2 if '.' in lower else 1}%}" for end in (estimate.lower, estimate.upper)]
        lower, upper = finer if finer[0] != finer[1] else (lower, upper)
    return lower if lower == upper else f"{lower} to {upper}"


def percent_with_range(estimate: Estimate) -> str:
    """The interval is left out only where it has no width to show, as in "<0.1%": no brackets."""
    median, interval = percent(estimate.median), percent_range(estimate)
    if interval != median and percent(estimate.lower) == percent(estimate.upper):
        shown = float(median.rstrip("%")) / 100
        if not estimate.lower <= shown <= estimate.upper:  # it would seem to lie outside its own interval
            median = f"{estimate.median:.{2 if '.' in median else 1}%}"
    return median if interval == median else f"{median} ({interval})"


def in_100(probability: float) -> str:
    """A count out of 100: "14", "fewer than 1" or "more than 99"."""
    value = 100 * probability
    return "fewer than 1" if value < 0.95 else "more than 99" if value > 99 else f"{value:.0f}"


def rest_of_100(probability: float) -> str:
    """The count that makes 100 with `in_100`."""
    count = in_100(probability)
    return str(100 - int(count)) if count.isdecimal() else "more than 99" if probability < 0.5 else "fewer than 1"


def about_in_100(probability: float) -> str:
    """For the middle of a sentence: "about 14 in 100", or "fewer than 1 in 100"."""
    count = in_100(probability)
    return f"about {count} in 100" if count.isdecimal() else f"{count} in 100"


def period(years: float) -> str:
    return "1 year" if years == 1 else f"{round(years, 2) or years:g} years"


def span(age: float, years: float) -> str:
    """One of the usual periods is "in the next 5 years", and any other is "by age 70"."""
    if years in (1, *DEFAULT_YEARS):
        return f"in the next {period(years).removeprefix('1 ')}"
    return f"by age {age_in_words(age + years)}"


def next_cancer(earlier_cancers: int) -> str:
    return f"a {_ORDINALS[earlier_cancers]} cancer" if earlier_cancers < len(_ORDINALS) else "another cancer"


def people_like(sex: Sex | None, age: float) -> str:
    if sex is None:
        return "people"
    return {"female": ("women", "girls"), "male": ("men", "boys")}[sex][age < ADULT]


def interval_in_100(estimate: Estimate) -> str:
    """To follow a count out of 100: " (95% interval 11 to 18)". Empty where both ends read like the count."""
    lower, upper = in_100(estimate.lower), in_100(estimate.upper)
    if lower == upper:
        return ""
    if estimate.lower < _ONE_IN_100:
        lower, upper = percent(estimate.lower), percent(estimate.upper)
    return f" (95% interval {lower} to {upper})"


def risk_sentence(estimate: Estimate, years: float, sex: Sex | None, age: float, earlier_cancers: int) -> str:
    """For example: "About 14 in 100 women like this develop a first cancer in the next 5 years (95% interval ...)"."""
    who = f"{about_in_100(estimate.median).capitalize()} {people_like(sex, age)} like this"
    return f"{who} develop {next_cancer(earlier_cancers)} {span(age, years)}{interval_in_100(estimate)}."
