"""A table's lab results, and the guesses that stay on a person until they are settled."""

import hashlib
from dataclasses import replace

import pytest

from mpc_core.cohort.checks import checked_family
from mpc_core.cohort.lab import LabResult
from mpc_core.cohort.people import Person
from mpc_core.cohort.report import CohortError
from mpc_core.cohort.review import doubt_sentences, review, settled
from mpc_core.io.reading import read_cohort
from mpc_core.io.writing import cohort_csv, cohort_xlsx, data_csv
from mpc_core.models.info import CohortRecord
from mpc_core.terms.variants import read_variant
from tests.core.io.samples import HEADER, cancers_of, linked, read, refusal

START = "id,sex,age,cancer"
R248Q = read_variant("p.R248Q")


@pytest.mark.parametrize(
    ("columns", "cells", "lab"),
    [
        (
            "genotype,variant,variant_class,allele_fraction,tissue,test_age",
            "carrier,p.R248Q,reduced,48,saliva,35",
            LabResult("carrier", R248Q, "reduced", 0.48, "saliva", 35),
        ),
        ("TP53 result", "positive p.R248Q VAF 22%", LabResult("carrier", R248Q, allele_fraction=0.22)),
        ("TP53,Protein change,VAF (%)", "pos,p.R248Q,0.8", LabResult("carrier", R248Q, allele_fraction=0.008)),
        ("TP53 variant,Classification", "p.R248Q,Pathogenic", LabResult("carrier", R248Q)),
        ("TP53,Variant class", "positive,VUS", LabResult("vus")),
        ("TP53,Sample type", "positive,FFPE", LabResult("carrier", tissue="tumour")),
        ("TP53,VAF", "positive,100%", LabResult("carrier", allele_fraction=1)),
        ("TP53,VAF", "positive,2.2E-01", LabResult("carrier", allele_fraction=0.22)),
        ("TP53,Zygosity", "positive,mosaic", LabResult("mosaic")),
        ("genotype,variant", "mosaic,p.R248Q", LabResult("mosaic", R248Q)),
        ("genotype,variant", ",p.R248Q", LabResult(None, R248Q)),
        ("Result,Variant", "positive,BRCA1 c.68_69del", LabResult()),
        ("DOB,TP53,Date of test", "1970,negative,2005", LabResult("noncarrier", test_age=35)),
    ],
)
@pytest.mark.parametrize("write", [cohort_csv, cohort_xlsx])
def test_the_whole_result_is_read_and_survives_saving(columns, cells, lab, write):
    cohort = read(f"father,mother,{START},{columns},ancestry", f",,a,F,40,,{cells},south_brazil")
    assert next(cohort.people()).lab_result == lab and cohort.families[0].is_from_south_brazil
    assert read_cohort(write(cohort)) == cohort


@pytest.mark.parametrize(
    "lines",
    [
        ["patient F 40, TP53 heterozygous c.215C>G"],
        ["patient F 40, TP53 c.215C>G detected"],
        [f"{START},TP53", "a,F,40,,heterozygous c.215C>G"],
        [f"{START},TP53,HGVS", "a,F,40,,heterozygous,c.215C>G"],
        [f"{START},TP53 (1=present),HGVS", "a,F,40,,1,c.215C>G"],
    ],
)
def test_a_variant_that_is_only_found_makes_no_carrier(lines):
    cohort = read(*lines)
    (person,) = cohort.people()
    assert (person.lab_result.call, person.lab_result.variant.protein) == (None, "p.Pro72Arg")
    assert [doubt.about for doubt in person.doubts] == ["result"]
    assert list(read_cohort(cohort_csv(cohort)).people()) == [person]


@pytest.mark.parametrize(
    ("columns", "cells", "codes"),
    [
        ("TP53,HGVS", "carrier,c.215C>G", {}),
        ("TP53,HGVS,Classification", "heterozygous,p.R181C,Pathogenic", {}),
        ("TP53,HGVS", "heterozygous,p.R181C pathogenic", {}),
        ("TP53 pathogenic variant,HGVS", "detected,p.R181C", {}),
        ("TP53,HGVS", "heterozygous,p.R181C", {"genotype:heterozygous": "carrier"}),
        ("genotype,variant,result_written", "carrier,c.215C>G,TP53 heterozygous c.215C>G", {}),
        ("TP53", "heterozygous", {}),
    ],
)
def test_a_call_of_the_lab_or_the_user_stands(columns, cells, codes):
    person = linked(f"{START},{columns}", f"a,F,40,,{cells}", codes=codes)["a"]
    assert (person.genotype, person.doubts) == ("carrier", ())


@pytest.mark.parametrize(
    ("variant", "genotype"),
    [
        *(
            (damaging, "carrier")
            for damaging in ("c.743G>A", "R337H", "R213X", "c.455dupC", "c.375+1G>A", "c.673-2A>G")
        ),
        *((unclear, None) for unclear in ("p.R181C", "c.108G>A", "c.74+38C>G", "c.782+12C>T")),
    ],
)
def test_a_found_variant_makes_a_carrier_only_if_it_is_known_to_damage_the_protein(variant, genotype):
    cohort = read(f"{START},TP53,HGVS", f"a,F,40,,heterozygous,{variant}")
    (person,) = cohort.people()
    assert (person.genotype, bool(person.doubts)) == (genotype, genotype is None)
    assert any("pathogenic" in warning for warning in cohort.report.warnings)


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        ("variant", "p.Q248R"),
        ("variant_class", "mild"),
        ("allele_fraction", "140"),
        ("tissue", "liver"),
        ("test_age", "200"),
    ],
)
def test_a_bad_part_of_a_result_names_its_place(column, cell):
    assert f"Row 2, column “{column}”, person “a”" in str(refusal(f"{HEADER},{column}", f"a,,,F,carrier,40,,,{cell}"))


def test_two_variants_in_one_family_are_refused_but_two_names_for_one_are_not():
    lines = [f"{HEADER},variant", "a,,,F,carrier,40,,,c.743G>A", "b,,a,F,carrier,9,,,R248Q", "c,,a,F,vus,9,,,p.R175H"]
    assert read(*lines).counts()["carriers"] == 2
    assert "Row 5, column “variant”, person “d”: a family cannot have two different variants" in str(
        refusal(*lines, "d,,a,F,carrier,9,,,p.R337H")
    )
    carriers = [Person(name).with_result(LabResult("carrier", read_variant(name))) for name in ("R248Q", "R337H")]
    with pytest.raises(CohortError, match="two different variants"):
        checked_family(carriers, "f")


@pytest.mark.parametrize(
    ("tests", "genotype"),
    [
        (["positive,tumour,", "negative,blood,"], "noncarrier"),
        (["positive,blood,20%", "positive,skin,"], "carrier"),
        (["positive,blood,45%", "negative,skin,"], "noncarrier"),
    ],
)
def test_several_tests_of_one_person(tests, genotype):
    table = "\n".join(["id,result,tissue,VAF", *(f"a,{test}" for test in tests)]).encode()
    assert linked(START, "a,F,40,", tests=table)["a"].genotype == genotype


@pytest.mark.parametrize(
    ("cells", "is_doubted"),
    [
        ("breast,40,breast,41", True),
        ("breast,40,breast,43", False),
        ("left breast,40,right breast,40", False),
        ("breast,40,lung,40", False),
    ],
)
def test_a_tables_own_list_stands_with_a_doubt_where_two_look_alike(cells, is_doubted):
    person = linked(f"{START},age_dx,cancer2,age_dx2", f"a,F,50,{cells}")["a"]
    assert (len(cancers_of(person)), bool(person.doubts)) == (2, is_doubted)


def test_a_column_for_the_side_tells_two_cancers_apart():
    person = linked(f"{START},age_dx,Laterality", "a,F,50,breast,40,Left", "a,F,50,breast,40,Right")["a"]
    assert (len(person.cancers), person.doubts) == (2, ())


def test_visits_give_one_cancer_and_the_latest_age():
    rows = ["a,F,50,breast,40,alive,1", "a,F,52,breast,41,dead,3", "a,F,51,,,dead,2"]
    person = linked(f"{START},age_dx,vital,Visit", *rows)["a"]
    assert (cancers_of(person), person.age, person.vital) == ([("breast", 40)], 52, "dead")


DOUBTED = ["id,father,mother,sex,genotype,age,cancer,age_dx,cancer2,age_dx2", "a,,,F,pos,50,sarcoma,~40,sarcoma,41"]


@pytest.mark.parametrize("write", [cohort_csv, cohort_xlsx])
def test_a_doubt_stays_through_saving_until_it_is_settled(write):
    cohort = read(*DOUBTED)
    for remaining in (3, 2, 1):
        (family,) = read_cohort(write(cohort)).families
        assert len(doubt_sentences(family)) == remaining and family.people[0].cancers[0].written == "sarcoma, ~40"
        cohort = replace(
            cohort, families=(replace(family, people=settled(family.people, "a", family.people[0].doubts[0])),)
        )
    assert not next(read_cohort(write(cohort)).people()).doubts


def test_a_review_has_the_doubts_first_and_the_warnings_of_the_file_do_not_repeat_them():
    cohort = read(*DOUBTED)
    assert [(one.written, one.understood) for one in review(cohort.families[0])[3:]] == [
        ("sarcoma, ~40", "soft-tissue sarcoma at 40"),
        ("sarcoma, 41", "soft-tissue sarcoma at 41"),
        ("pos", "carrier"),
    ]
    assert "look alike" in str(cohort.report.warnings) and "look alike" not in str(cohort.report.file_warnings)


def test_a_stored_cohort_keeps_its_hash_though_reading_it_now_raises_a_doubt():
    stored = (
        b"family,id,father,mother,sex,genotype,age,vital,proband,twin,cancer1_type,cancer1_age,cancer2_type,cancer2_age,"
        b"cancer1_name,mastectomy1_age\nf,a,,,female,carrier,50,,yes,,breast,40,breast,41,IDC,42\n"
    )
    cohort = read_cohort(stored)
    assert next(cohort.people()).doubts and data_csv(cohort) == stored
    assert CohortRecord.of(cohort).sha256 == hashlib.sha256(stored).hexdigest()
