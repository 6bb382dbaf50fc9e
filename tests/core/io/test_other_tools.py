"""GEDCOM, pedigreejs, Phenopackets and FHIR: one invented family in each, their traps, and damaged files."""

import contextlib
import datetime
import io
import json
import re
import zipfile
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mpc_core.cohort.people import Cancer
from mpc_core.cohort.placeholders import childless_couples
from mpc_core.cohort.report import CohortError
from mpc_core.io.people import results
from mpc_core.io.reading import read_cohort
from mpc_core.io.sources import fhir, gedcom, limits, pedigreejs, phenopackets, roster
from mpc_core.io.sources.fhir_findings import UNSETTLED
from mpc_core.io.statements import OTHER_GENE
from tests.core.io.samples import people, read, refusal
from tests.support import DATA

FILES = {path.name: path.read_text("utf-8") for path in sorted((DATA / "exchange").iterdir())}
JSON_FILES = [name for name in FILES if name.endswith(".json")]
FAMILY = {
    "dad": ("", "", "male", 50, []),
    "mum": ("", "", "female", 38, [("breast", 33)]),
    "kid": ("dad", "mum", "female", 20, [("osteosarcoma", 14)]),
    "sib": ("dad", "mum", "male", 18, [("adrenocortical", 1.5)]),
}


@pytest.fixture(autouse=True, scope="module")
def day_of_the_fhir_sample():
    """A history's patient has their age today once it is ten years old."""
    date = SimpleNamespace(today=lambda: datetime.date(2020, 6, 1))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fhir, "datetime", SimpleNamespace(date=date))
        yield


def summary(cohort):
    return {
        one.id.lower(): (
            (one.father or "").lower(),
            (one.mother or "").lower(),
            one.sex,
            one.age,
            [(cancer.type, cancer.age) for cancer in one.cancers],
        )
        for one in cohort.people()
    }


def changed(name, old, new):
    assert old in FILES[name]
    return FILES[name].replace(old, new, 1)


@pytest.mark.parametrize(
    ("name", "layout", "reader"),
    [
        ("version-5.ged", "GEDCOM 5.5.1", gedcom),
        ("version-7.ged", "GEDCOM 7.0", gedcom),
        ("pedigreejs.json", "pedigreejs", pedigreejs),
        ("phenopackets.json", "Phenopackets", phenopackets),
        ("fhir.json", "FHIR", fhir),
    ],
)
def test_each_format_gives_the_same_family_and_says_what_it_cannot_hold(name, layout, reader):
    cohort = read(FILES[name])
    assert (summary(cohort), cohort.report.layout) == (FAMILY, layout)
    assert cohort.report.warnings[0] == f"{reader.CANNOT_HOLD}."
    assert [one.id.lower() for one in cohort.people() if one.vital == "dead"] == ["mum"]
    tested = [(one.id, one.genotype, one.proband) for one in cohort.people() if one.genotype or one.proband]
    assert tested == ([] if reader is gedcom else [("kid", "carrier", True)])
    for saved in (FILES[name].replace("\n", "\r\n").encode("utf-16"), FILES[name].encode("utf-8-sig")):
        assert read_cohort(saved) == cohort


def test_what_is_left_out_is_named():
    named = read(FILES["pedigreejs.json"]).report.named
    assert named[roster.NOT_A_CANCER] == ["kid “asthma”"]
    assert named[OTHER_GENE] == ["mum “BRCA1”"]
    assert named[roster.NOT_READ] == ["“er_bc_pathology”"]


@pytest.mark.parametrize(
    ("link", "parents"),
    [
        ("1 FAMC @F1@\n2 PEDI adopted", (None, None)),
        ("1 FAMC @F1@\n2 STAT DISPROVEN", (None, None)),
        ("1 FAMC @F1@\n1 ADOP\n2 FAMC @F1@\n3 ADOP HUSB", (None, "mum")),
        ("1 FAMC @F1@\n2 _MREL Step", ("dad", None)),
    ],
)
def test_gedcom_keeps_only_genetic_parents(link, parents):
    cohort = read(changed("version-5.ged", "1 FAMC @F1@", link))
    kid = next(one for one in cohort.people() if one.id == "kid")
    assert tuple(name if name in FAMILY else None for name in (kid.father, kid.mother)) == parents
    assert cohort.report.named[gedcom.NOT_GENETIC] == ["kid"]


def test_gedcom_siblings_stay_full_siblings_without_a_named_father():
    found = people(changed("version-7.ged", "1 WIFE @DAD@\n", "").replace("1 FAMS @F1@\n", ""))
    assert found["KID"].father == found["SIB"].father != "DAD"


COUPLE = "0 HEAD\n0 @A@ INDI\n1 SEX M\n0 @B@ INDI\n1 SEX F\n0 @F@ FAM\n1 HUSB @A@\n1 WIFE @B@\n"


def test_gedcom_keeps_a_couple_without_children():
    assert childless_couples(read_cohort(COUPLE.encode()).families[0].people) == [("A", "B")]


def test_gedcom_asks_about_an_adoption_that_names_no_family():
    tree = f"{COUPLE}0 @C@ INDI\n1 FAMC @F@\n1 ADOP\n".encode()
    assert refusal(tree).report.questions == ["adopted:yes"]
    assert [person.mother for person in read_cohort(tree, codes={"adopted:yes": "in"}).people()] == [None] * 3


def test_gedcom_free_text_is_taken_apart_or_pointed_to():
    text = changed("version-5.ged", "1 OCCU Baker", "1 _MDCL Colon cancer at 44; glioma in 2018\n1 NOTE TP53 positive")
    cohort = read(text.removesuffix("0 TRLR\n"))
    assert summary(cohort)["dad"][-1] == [("colorectal", 44), ("brain", 48)]
    assert cohort.report.named[gedcom.IN_A_NOTE] == ["dad"]
    assert f"{gedcom.CUT_OFF}." in cohort.report.warnings


def test_the_api_takes_every_format_and_a_table_of_tests():
    from mpc_app.factory import create_app

    client = create_app().server.test_client()
    for file in sorted((DATA / "exchange").iterdir()):
        answer = client.post("/api/v1/family", data=file.read_bytes())
        assert len(answer.json["people"]) >= read_cohort(file).counts()["people"] > 2
    tables = {"file": b"id,father,mother,sex,age,cancer\n1,,,F,30,", "tests": b"id,mut.state\n1,M"}
    form = {name: (io.BytesIO(content), "table.csv") for name, content in tables.items()}
    (person,) = client.post("/api/v1/family", data=form).json["people"]
    assert person["carrier_probability"]["median"] == 1


def test_gedzip_is_unpacked():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("gedcom.ged", FILES["version-7.ged"])
    assert summary(read_cohort(file.getvalue())) == FAMILY
    assert "cannot be opened" in str(refusal(file.getvalue()[:-30]))


def test_pedigreejs_adoption_twins_and_pregnancies():
    def found(fields):
        return people(changed("pedigreejs.json", '"name": "sib",', f'"name": "sib", {fields},'))

    assert found('"adopted_in": true')["sib"].mother is None
    assert found('"adopted_out": true')["sib"].mother == "mum"
    assert found('"mztwin": 1')["sib"].twin == "1"
    assert "sib" not in found('"miscarriage": true')
    assert [cancer.type for cancer in found('"leukemia": true')["sib"].cancers] == ["leukemia", "adrenocortical"]


@pytest.mark.parametrize(
    ("name", "old", "new", "note"),
    [
        ("phenopackets.json", '"PATHOGENIC"', '"UNCERTAIN_SIGNIFICANCE"', results.UNCERTAIN),
        ("phenopackets.json", '"CAUSATIVE"', '"REJECTED"', phenopackets.NOT_PATHOGENIC),
        ("phenopackets.json", 'BiosampleId": "kid"', 'BiosampleId": "tumour"', results.NOT_FINAL),
        (
            "phenopackets.json",
            '"HGNC:11998", "symbol": "TP53"',
            '"HGNC:11999", "symbol": "TP53BP1"',
            OTHER_GENE,
        ),
        ("fhir.json", "LA6683-2", "LA6684-0", results.FROM_TUMOUR),
        ("fhir.json", "LA6668-3", "LA26333-7", results.UNCERTAIN),
        ("fhir.json", "HGNC:11998", "HGNC:1100", roster.NOT_READ),
        ("fhir.json", '"final"', '"entered-in-error"', UNSETTLED),
    ],
)
def test_only_a_pathogenic_germline_tp53_variant_makes_a_carrier(name, old, new, note):
    cohort = read(changed(name, old, new))
    assert cohort.counts()["carriers"] == 0
    assert note in cohort.report.named


def test_phenopackets_in_the_other_spelling_of_protocol_buffers():
    text = re.sub(
        r'"[a-z][a-zA-Z]+":', lambda key: re.sub("([A-Z])", r"_\1", key[0]).lower(), FILES["phenopackets.json"]
    )
    assert summary(read(text.replace('"FEMALE"', "1").replace('"DECEASED"', "2"))) == FAMILY


def test_affected_in_a_bare_pedigree_is_a_cancer_of_unknown_type():
    cohort = read(json.dumps({"pedigree": json.loads(FILES["phenopackets.json"])["pedigree"]}))
    assert [one.cancers for one in cohort.people()] == [(), (Cancer(),), (Cancer(),), (Cancer(),)]
    assert cohort.report.named[roster.AFFECTED] == [f"{name} “affected”" for name in ("mum", "kid", "sib")]


def history(code, **fields):
    relationship = {"coding": [{"code": code}]}
    return json.dumps({"resourceType": "FamilyMemberHistory", "relationship": relationship, **fields})


def had(name, **onset):
    return [{"code": {"text": name}, **onset}]


def test_fhir_relatives_are_placed_by_their_codes():
    found = people(history("MAUNT"), history("MGRMTH"), history("MTH"), history("STPFTH"), history("SIS"))
    assert found["Maternal aunt"].mother == found["Mother"].mother == "Maternal grandmother"
    assert found["Sister"].father == found["Patient"].father != "Step father"


def test_fhir_resources_for_one_relative_are_put_together():
    span = {"low": {"value": 40}, "high": {"value": 50}}
    lines = [history("MTH", condition=had("FH: breast cancer", onsetRange=span)), history("NMTH", condition=had("GBM"))]
    mother = people(*lines)["Mother"]
    assert [(cancer.type, cancer.age) for cancer in mother.cancers] == [("breast", 45), ("brain", None)]
    assert "disagree on the age" in str(refusal(*(history("MTH", ageAge={"value": age}) for age in (50, 60))))


def test_fhir_asks_for_a_missing_side_and_for_the_sex_of_a_parent():
    assert refusal(history("AUNT")).report.questions == ["relationship:row1"]
    assert people(history("AUNT"), codes={"relationship:row1": "paternal aunt"})["Aunt"].sex == "female"
    question = refusal(history("SON")).report.questions[0]
    assert people(history("SON"), codes={question: "female"})["Son"].mother == "Patient"


def test_fhir_unknown_health_is_not_a_life_without_cancer():
    assert people(history("FTH", status="health-unknown", ageAge={"value": 70}))["Father"].age is None


def test_a_family_history_in_the_patients_conditions_is_not_their_cancer():
    assert summary(read(changed("fhir.json", "Asthma", "Family history of breast cancer"))) == FAMILY


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"type": "FeatureCollection"}', "JSON of another kind, with the fields “type”"),
        ("[1, 2, 3]", "JSON of another kind"),
        ('{"resourceType": "Patient"}', "holds “Patient”, but no FamilyMemberHistory"),
        ('<?xml version="1.0"?><tree/>', "This file is XML"),
        ('<Bundle xmlns="http://hl7.org/fhir"></Bundle>', "FHIR in XML"),
        ("<!DOCTYPE html><html></html>", "a web page"),
        ("%PDF-1.7", "a PDF"),
        ("[" * 100_000, "nested more than 64 deep"),
        ('["' + '\\"' * 100_000, "damaged at line 1"),
        (FILES["fhir.json"][:-20], "damaged at line"),
        ("0 HEAD\n" + "".join(f"{level} NOTE\n" for level in range(1, 99)), "nested more than 64 deep"),
        ("0 HEAD\n0 TRLR", "has no people"),
        (changed("version-5.ged", "1 SEX M", "3 SEX M"), "Line 9 of this GEDCOM file skips a level"),
        (changed("version-5.ged", "0 @sib@", "0 @kid@"), "two people have the ID “kid”"),
        (changed("version-5.ged", "0 TRLR", "0 @F2@ FAM\n1 HUSB @x@\n1 CHIL @kid@"), "two birth fathers"),
        (changed("pedigreejs.json", '"age": 18', '"age": 18, "age": 81'), "two values for “age”"),
        (changed("phenopackets.json", "P1Y6M", "18 months"), "relatives[2].phenotypicFeatures[0].onset.age.iso8601"),
        (changed("fhir.json", '"code": "mo"', '"code": "kg"'), "should be in years, months, weeks or days"),
    ],
    ids=lambda text: re.sub(r"\W+", " ", text[:30]),
)
def test_other_and_damaged_files_are_named(text, message):
    assert message in str(refusal(text))


@pytest.mark.parametrize("first_line", ["[Draft] Lee family", "<Lee family>", "{Lee}", "[2020] Lee"])
def test_a_table_may_start_with_a_bracket(first_line):
    assert list(people(first_line, "id,sex,age", "a,f,30")) == ["a"]


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize(("limit", "most"), [("MOST_PEOPLE", 3), ("MOST_CANCERS_A_PERSON", 0)])
def test_the_limits_hold(name, limit, most, monkeypatch):
    monkeypatch.setattr(limits, limit, most)
    assert f"more than {most} " in str(refusal(FILES[name]))


def places_in(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from places_in(value[key])


_ODD_VALUES = [
    None,
    True,
    -1,
    1e400,
    "",
    "\ud800",
    "0",
    "kid",
    "9" * 400,
    [],
    [[]],
    [None],
    {},
    {"id": {}},
    {"text": 1},
]


@pytest.mark.parametrize("name", JSON_FILES)
@given(st.randoms(use_true_random=False))
def test_json_with_values_of_any_shape_is_read_or_refused(name, random):
    document = json.loads(FILES[name])
    for holder, key in random.choices(list(places_in(document)), k=random.randint(1, 3)):
        holder[key] = random.choice(_ODD_VALUES)
    try:
        said = " ".join(read(json.dumps(document)).report.warnings)
    except CohortError as error:
        said = str(error)
    assert said.encode()


@pytest.mark.parametrize("name", ["version-5.ged", "version-7.ged", "fhir.json"])
@given(st.randoms(use_true_random=False), st.text(max_size=5))
def test_a_file_with_lines_moved_lost_or_garbled_is_read_or_refused(name, random, noise):
    lines = FILES[name].splitlines()
    for _ in range(random.randint(1, 4)):
        place, other = random.randrange(len(lines)), random.choice(lines)
        lines[place] = random.choice(["", other, lines[place][: random.randrange(12)] + noise])
    with contextlib.suppress(CohortError):
        assert read(*lines).counts()["people"] > 0


@pytest.mark.parametrize("name", ["pedigreejs.json", "phenopackets.json", "fhir.json"])
def test_json_reads_the_same_with_a_point_in_every_number(name):
    text = (DATA / "exchange" / name).read_text(encoding="utf-8")
    assert read_cohort(json.dumps(json.loads(text, parse_int=float)).encode()) == read_cohort(text.encode())


@pytest.mark.parametrize("line", ["```json", "// exported", "# exported"])
def test_json_below_another_line_is_named_as_such(line):
    with pytest.raises(CohortError, match="JSON below"):
        read_cohort(f"{line}\n".encode() + (DATA / "exchange" / "fhir.json").read_bytes())


def test_a_date_in_words_is_not_cut_to_the_length_of_an_iso_date():
    mother = {"resourceType": "FamilyMemberHistory", "relationship": {"text": "mother"}, "bornDate": "12 January 1950"}
    cohort = read_cohort(json.dumps(mother | {"deceasedDate": "1990-06-01T10:00:00Z"}).encode())
    assert [person.age for person in cohort.people() if not person.proband] == [40]


def test_gedcom_takes_a_no_break_space_after_a_tag():
    text = (DATA / "exchange" / "version-7.ged").read_text(encoding="utf-8")
    assert read_cohort(text.replace("FACT ", "FACT\xa0").encode()) == read_cohort(text.encode())
