"""The PDFs under the bundled by-type model: one handout for each kind of result, the letter and the list."""

import io
import re
from dataclasses import replace

import pytest
from pypdf import PdfReader

from mpc_app.presenting import wording
from mpc_app.presenting.family_results import chance_cell
from mpc_app.presenting.headline import headline
from mpc_app.report import family_letter_pdf, relatives_pdf, report_pdf
from mpc_core.cohort.lab import LabResult
from mpc_core.cohort.people import CANCER_NAMES, Cancer, Doubt, Family, Person
from mpc_core.counseling.assessment import assess
from mpc_core.counseling.family import counsel_family
from mpc_core.errors import FieldError, MPCError
from mpc_core.models.interface import described_as
from mpc_core.models.loading import load_model
from mpc_core.models.profile import Profile
from mpc_core.terms.variants import read_variant
from mpc_core.version import __version__
from tests.app.report.cases import lacks, pages, parts, says

POSITIVE, NEGATIVE = LabResult("carrier", read_variant("c.743G>A")), LabResult("noncarrier")
GUESS = Doubt("parents", "maternal cousin", "The cousin was taken to be a child of Ulrich.")
CLASSIC = Family(
    "Okonkwo",
    (
        Person("Gregor", sex="male", age=80, vital="alive", cancers=(Cancer("prostate", 72),)),
        Person("Gudrun", sex="female", age=48, vital="dead", cancers=(Cancer("other", 46, "ovarian"),)),
        Person("Ulrich", "Gregor", "Gudrun", "male", age=52, vital="alive"),
        Person("Moira", "Gregor", "Gudrun", "female", age=44, vital="dead", cancers=(Cancer("breast", 31),)),
        Person("Dmitri", sex="male", age=61, vital="alive"),
        Person("Priya", "Dmitri", "Moira", "female", None, 32, "alive", True, cancers=(Cancer("osteosarcoma", 15),)),
        Person("Boris", "Dmitri", "Moira", "male", age=9, vital="dead", cancers=(Cancer("brain", 8),)),
        Person("Sunita", "Dmitri", "Moira", "female", age=28, vital="alive"),
        Person("Hamish", sex="male", age=34, vital="alive"),
        Person("Delia", "Hamish", "Priya", "female", age=1 / 3, vital="alive"),
        Person("Carys", "Ulrich", None, "female", age=22, vital="alive", doubts=(GUESS,)),
    ),
)
RELATIVES = [person.id for person in CLASSIC.people if person.id != "Priya"]
SCHEDULE, RADIATION = "Whole-body MRI", "A scan or treatment that is needed"


@pytest.fixture(scope="module")
def model():
    return load_model("by-type").thinned(60)


def counseled(model, what_if=None, **results):
    people = (person.with_result(results[person.id]) if person.id in results else person for person in CLASSIC.people)
    return counsel_family(replace(CLASSIC, people=tuple(people)), model, what_if=what_if)


def report_on(counsel, person_id, **options):
    return report_pdf(counsel.of(person_id), counsel, **options)


@pytest.mark.parametrize(
    ("profile", "said", "unsaid"),
    [
        (
            Profile("female", "unknown", 3, cancers=(Cancer("adrenocortical", 2),)),
            ["For parents", "If a carrier", "If not a carrier", "if a test finds", "Blood tests", "signs of puberty"],
            [RADIATION, "Planning a family"],
        ),
        (
            Profile("female", "carrier", 30, variant="R248Q"),
            ["a harmful TP53 gene change", "50 in 100 chance", RADIATION, "none of these is advised", "Mammogram"],
            ["if a test finds", "typical variant, about", "puberty"],
        ),
        (
            Profile("male", "carrier", 55, variant="p.R181C"),
            ["With this variant", "With a typical variant", SCHEDULE, "PSA", "same for every carrier"],
            ["Mammogram"],
        ),
        (
            Profile("female", "carrier", 2, variant="R337H"),
            ["With a typical variant", "Adrenal gland", SCHEDULE, "tell our child"],
            ["Planning a family"],
        ),
        (
            Profile("female", "carrier", 68, variant="R248Q", allele_fraction=0.22),
            ["not confirmed yet", "22%", "If inherited", "If not inherited", "only if the result is confirmed"],
            ["a harmful TP53 gene change", RADIATION, "Planning a family"],
        ),
        (
            Profile("female", "mosaic", 30),
            ["in some cells", "At most", "at most a 50 in 100", SCHEDULE, RADIATION],
            ["if a test finds"],
        ),
        (
            Profile("female", "vus", 40, cancers=(Cancer("breast", 38),)),
            ["an uncertain TP53 change", "no reason to test children"],
            ["no test result", "no TP53 test result", SCHEDULE, RADIATION],
        ),
        (
            Profile("female", "noncarrier", 30),
            ["cannot pass it on", "can still get cancer"],
            [SCHEDULE, "Symptoms to report", "If a carrier"],
        ),
        (
            Profile("female", "noncarrier", 30, family_variant_known=False),
            ["no TP53 change was found", "cannot rule out"],
            ["cannot pass it on", SCHEDULE],
        ),
        (
            Profile("male", "carrier", 62, cancers=(Cancer("lung", 61),), tissue="tumour"),
            ["comes from a tumour", "a blood test can"],
            ["a harmful TP53 gene change", RADIATION],
        ),
    ],
)
def test_each_result_has_its_own_handout_under_the_pages_headline(model, profile, said, unsaid):
    assessment = assess(model, profile)
    pdf = report_pdf(assessment, paper="letter")
    record, handout = parts(pdf)
    assert says(handout, *said) and lacks(handout, *unsaid, "Handout, page 3")
    on_the_page = headline(assessment)
    assert all(says(part, on_the_page.lead, *on_the_page.rest) for part in (record, handout))
    assert all(says(page, f"MPC {__version__}", "second edition") for page in pages(pdf))
    assert lacks(record + handout, "whatever their number", "stands in brackets", "GeneReviews: GeneReviews", "None")


def test_the_chosen_period_and_not_the_shortest_is_the_headline(model):
    assessment = assess(model, Profile("female", "carrier", 68), [5, 10, 15, 2])
    five, by_70 = (wording.about_in_100(assessment.risks[place].median).capitalize() for place in (0, 3))
    for years, shown, hidden in ((5, five, by_70), (2, by_70, five)):
        for part in parts(report_pdf(assessment, years=years)):
            assert says(part, f"{shown} women like this") and lacks(part, f"{hidden} women like this")


def test_types_add_up_within_ten_years(model):
    handout = parts(report_pdf(assess(model, Profile("female", "carrier", 30)), years=10))[1]
    bars = handout.split("Which cancer comes first")[1].split("Each figure")[0]
    *types, total = (int(count) for count in re.findall(r"(?<!than )(?<!\d)(\d+) ?in 100", bars))
    assert len(types) >= 5 and sum(types) == total


def test_lifetime_figures_and_mastectomy_are_of_ever_having_breast_cancer(model):
    assessment = assess(model, Profile("female", "carrier", 25))
    first = assessment.over([45]).risk_of(["breast"], 45).median
    ever, operated = (one.ever_of(["breast"], 45).median for one in (assessment, assessment.with_mastectomy(30)))
    assert operated < first < ever
    record, handout = parts(report_pdf(assessment, years=45, mastectomy_age=30, by_age=70))
    assert says(record, f"Breast {ever:.0%}") and says(handout, f"Breast {100 * ever:.0f} in 100")
    for part in (record, handout):
        assert says(part, "ever having each cancer by age 70", f"{100 * operated:.0f} in 100 with both breasts removed")
        assert lacks(part, "Which cancer comes first")


@pytest.mark.parametrize("result", [LabResult(), POSITIVE, NEGATIVE], ids=["untested", "positive", "negative"])
def test_a_classic_family_gets_surveillance_and_its_doubt_and_no_relative_is_on_the_handout(model, result):
    counsel = counseled(model, Priya=result)
    record, handout = parts(report_on(counsel, "Priya", guideline="ukcgg"))
    assert says(record, "Classic: met", "Still to be checked", GUESS.guess, "Whom to test")
    assert record.count("was taken to be") == 1
    for part in (record, handout):
        assert says(part, headline(counsel.of("Priya")).lead, SCHEDULE, "Hanson")
    assert says(handout, RADIATION, "still need to be checked")
    assert lacks(handout, *RELATIVES, "Okonkwo", "mother", "cousin", "ovarian", "if a test finds")


def test_an_untested_adult_is_given_a_future_childs_chance(model):
    counsel = counseled(model, Priya=POSITIVE)
    half = wording.about_in_100(counsel.of("Sunita").carrier_probability.median / 2)
    assert says(
        parts(report_on(counsel, "Sunita"))[1], f"a child would be a carrier is {half}", "family's variant is called"
    )


def test_a_babys_age_is_in_months(model):
    record, handout = parts(report_on(counseled(model), "Delia"))
    assert says(record, "Age: 4 months") and says(handout, "For parents", "Check-ups to ask about", "In the first year")


def test_someone_who_married_in_is_not_handed_a_carriers_schedule(model):
    assert lacks(parts(report_on(counseled(model, Priya=POSITIVE), "Hamish"))[1], SCHEDULE, "Symptoms to report")


def test_the_sibling_of_a_new_variant_is_still_offered_a_test(model):
    counsel = counseled(model, Priya=POSITIVE, Moira=NEGATIVE, Dmitri=NEGATIVE)
    record, handout = parts(report_on(counsel, "Sunita"))
    assert says(record, "gonadal mosaicism") and says(handout, "eggs or sperm", "reason to test")
    assert says(handout, "does not rule out being a carrier") and chance_cell(counsel.of("Sunita")) == "Not estimated"
    assert "%" in chance_cell(counseled(model, Priya=POSITIVE, Moira=NEGATIVE).of("Sunita"))


def test_a_likely_missed_variant_is_not_left_to_read_as_the_labs_error_rate(model):
    counsel = counseled(model, Priya=NEGATIVE, Hamish=NEGATIVE)
    assert says(parts(report_on(counsel, "Priya"))[0], "not the lab's error rate")
    assert lacks(parts(report_on(counsel, "Hamish"))[0], "not the lab's error rate")


def test_a_what_if_is_stamped_on_every_page_and_never_told_as_a_result(model):
    pdf = report_on(counseled(model, {"Sunita": "carrier"}), "Sunita")
    assert all(says(page, "WHAT IF") for page in pages(pdf))
    record, handout = parts(pdf)
    assert says(record, "Sunita tests positive", "(supposed)") and says(handout, "What if your test were positive?")
    assert lacks(handout, "Your result", "The lab found", "NOT FOR COUNSELING")


@pytest.mark.parametrize(("paper", "size"), [("a4", (595, 842)), ("letter", (612, 792))])
def test_the_letter_is_one_page_that_names_the_variant_and_nobodys_history(model, paper, size):
    counsel = counseled(model, Priya=POSITIVE)
    pdf = family_letter_pdf(counsel.of("Priya"), counsel, paper=paper)
    (page,) = PdfReader(io.BytesIO(pdf)).pages
    assert tuple(map(round, page.mediabox[2:])) == size
    (letter,) = pages(pdf)
    assert says(letter, "c.743G>A", "p.Arg248Gln", "NM_000546", f"MPC {__version__}")
    assert lacks(letter, "Priya", *RELATIVES, "Okonkwo", "ovarian", *CANCER_NAMES.values())
    stranger = assess(model, Profile("male", "carrier", 50, variant="c.743G>A"))
    assert pages(family_letter_pdf(stranger, paper=paper)) == [letter]


def test_a_letter_does_not_invent_a_variant_or_a_certainty(model):
    (letter,) = pages(family_letter_pdf(assess(model, Profile("male", "carrier", 75))))
    assert says(letter, "Variant Lab and report number", "not yet certain that the change")


@pytest.mark.parametrize(
    "result",
    [LabResult(), NEGATIVE, LabResult("vus"), LabResult("mosaic"), replace(POSITIVE, allele_fraction=0.22)],
)
def test_only_a_confirmed_carrier_gets_a_letter(model, result):
    counsel = counseled(model, Priya=result)
    with pytest.raises(MPCError, match="letter"):
        family_letter_pdf(counsel.of("Priya"), counsel)


def test_a_supposed_carrier_gets_no_letter(model):
    counsel = counseled(model, {"Priya": "carrier"})
    with pytest.raises(MPCError, match="Clear the what-if"):
        family_letter_pdf(counsel.of("Priya"), counsel)


def test_the_list_gives_each_relative_their_chance(model):
    counsel = counseled(model, Priya=POSITIVE)
    (listed,) = pages(relatives_pdf(counsel))
    for name in ("Delia", "Sunita"):
        assert says(listed, f"{name} {wording.percent_with_range(counsel.of(name).carrier_probability)}")
    assert says(listed, GUESS.guess) and lacks(listed, "Hamish", "Boris")
    with pytest.raises(MPCError, match="needs a known variant"):
        relatives_pdf(counseled(model))


def test_all_of_a_models_warnings_are_in_both_parts(model):
    warned = described_as(model, warnings=("One thing is wrong.", "So is another."))
    record, handout = parts(report_pdf(assess(warned, Profile("male", "carrier", 84))))
    assert says(record, *warned.warnings, "The model ends at age 90") and says(handout, *warned.warnings)


@pytest.mark.parametrize("option", ["paper", "guideline"])
def test_an_unknown_choice_is_refused(model, option):
    with pytest.raises(FieldError, match=f"no {option} 'x'. Choose"):
        report_pdf(assess(model, Profile("male", "carrier", 30)), **{option: "x"})
