"""One table of phrases and their parses. A phrase means the same in a typed line, a cell and another tool's text."""
# ruff: noqa: E501

import pytest

from mpc_core.cohort.review import result_in_words
from mpc_core.io.quick_entry import read_quick_entry
from mpc_core.io.reading import read_cohort
from mpc_core.terms.ages import read_age
from mpc_core.terms.dates import written_date
from mpc_core.terms.diagnoses import understand
from mpc_core.terms.lab_phrases import result_in
from mpc_core.terms.notes import read_note, taken_apart
from mpc_core.terms.relationships import in_words, relationship_in
from mpc_core.terms.words import Unreadable

TABLE = """
age | 35 | 35
age | 35 y/o | 35
age | 35 years old | 35
age | ~35 | 35
age | 35? | 35
age | 40ish | 40
age | 40s | 45
age | late 40s | 48
age | in her early forties | 42
age | 40-45 | 42.5
age | 30s-40s | 40
age | <50 | 49
age | <1 | 0.5
age | over 80 | 80
age | 18 months | 1.5
age | 18m | 1.5
age | 2y 6m | 2.5
age | 2 years 6 months | 2.5
age | 2½ | 2.5
age | 2 1/2 years | 2.5
age | ¾ | 0.75
age | at birth | 0
age | as a baby | 0.5
age | in childhood | 7
age | in his teens | 15
age in a cell | P35Y6M | 35.5
age in a cell | 35,5 | 35.5
age in a cell | > 2y 3m | 2.25
age in a cell | INFANT | 0.5
age in a cell | d. 45 | 45
age in a cell | unknown | None
age in a cell | 4¹ | refused
age in a cell | 1/2 | refused
age in a cell | 200 | refused
age in a cell | 10 years ago | refused
date | 1990-4-02 | 1990 4 2
date | 19/08/1990 | 1990 8 19
date | Jun 27, 1990 | 1990 6 27
date | 21MAR1990 | 1990 3 21
date | 21 März 1990 | 1990 3 21
date | 3 de mayo de 1990 | 1990 5 3
date | 1er août 1990 | 1990 8 1
date | ABT 1650 | 1650
date | @#DJULIAN@ 11 FEB 1699/00 | 1699 2 11
date | BET 1950 AND 1954 | 1952
date | BET 3 AND 4 FEB 1990 | 1990
date | BEF 1990 | None
date | 31 FEB 1990 | None
relationship | mat aunt | maternal aunt
relationship | mother's sister | maternal aunt
relationship | aunt on dad's side | paternal aunt
relationship | PGM | paternal grandmother
relationship | 1/2 sister, same mother | maternal half-sister
relationship | MZ twin brother | identical twin brother
relationship | neighbour | None
result | positive | carrier
result | TP53+ | carrier
result | TP53 mutation | carrier
result | positive p.R337H | carrier, p.Arg337His, the founder variant of southern Brazil
result | R337H carrier | carrier, p.Arg337His, the founder variant of southern Brazil
result | NM_000546.6(TP53):c.743G>A (p.Arg248Gln), pathogenic | carrier, p.Arg248Gln, a typical variant
result | TP53 LPV c.542G>A, VAF 48%, saliva, tested at 55 | carrier, p.Arg181His, a variant of reduced risk, in 48% of reads, saliva, tested at 55
result | positive, exon 2-6 deletion | carrier, deletion of exons 2-6, a typical variant
result | TP53 positive VAF 22% | unconfirmed positive result, in 22% of reads
result | positive (22%) | unconfirmed positive result, in 22% of reads
result | positive, allele fraction 0.22 | unconfirmed positive result, in 22% of reads
result | positive in skin fibroblasts VAF 22% | carrier, in 22% of reads, skin
result | positive, mosaic | mosaic
result | positive, not mosaic | carrier
result | TP53 VUS c.215C>G | variant of uncertain significance, p.Pro72Arg
result | positive for a VUS | variant of uncertain significance
result | TP53 mutation in tumour only | carrier, found in a tumour, so not a germline result
result | somatic TP53 R248Q, germline negative | non-carrier
result | TP53 c.743G>A | no result, p.Arg248Gln
result | no TP53 mutation detected | non-carrier
result | TP53 mutation negative | non-carrier
result | does not carry the family variant | non-carrier
result | negative for BRCA1, BRCA2 and TP53 | non-carrier
result | BRCA1 positive TP53 negative | non-carrier
result | positive for BRCA1, TP53 negative | non-carrier
result | TP53 positive, BRCA negative | carrier
result | BRCA1, negative | no result
result | BRCA testing: negative | no result
result | BRCA1 c.68_69delAG carrier | no result
result | BRCA1, BRCA2, PALB2 all negative | no result
result | positive, downgraded to VUS | variant of uncertain significance
result | TP53 VUS, reclassified as benign | non-carrier
result | TP53 VUS upgraded to pathogenic | carrier
result | not a TP53 carrier | non-carrier
result | somatic mosaic TP53 | mosaic
result | positive r248q, allele frequency of 15 percent | unconfirmed positive result, p.Arg248Gln, a typical variant, in 15% of reads
result | TP53 pending | no result
result | TP53 positive on Foundation One | carrier, found in a tumour, so not a germline result
result | TP53 mutation on FoundationOne CDx | carrier, found in a tumour, so not a germline result
result | TP53 positive, Guardant360 | carrier, found in a tumour, so not a germline result
result | TP53 positive in ctDNA from blood | carrier, found in a tumour, so not a germline result
result | somatic TP53 mutation in blood | carrier, found in a tumour, so not a germline result
result | TP53 mutation in bone marrow | carrier, found in a tumour, so not a germline result
result | germline TP53 positive, Foundation One | carrier
result | TP53 positive, also found on Foundation One | carrier
result | TP53 positive at Invitae | carrier
result | found to have a deleterious TP53 missense mutation | carrier
result | TP53 class 5 variant | carrier
result | TP53 class 3 variant | variant of uncertain significance
result | TP53 positive, mosaicism ruled out | carrier
result | TP53 WT | non-carrier
result | carrier status negative | non-carrier
result | predictive test negative | non-carrier
result | negative for the mutation in the family | non-carrier
result | p53 positive on staining | carrier, found in a tumour, so not a germline result
result | TP53 heterozygous c.743G>A, pathogenic | carrier, p.Arg248Gln, a typical variant
result | cystic fibrosis, carrier | doubted
result | breast cancer negative | doubted
result | Tay-Sachs 30, tested positive | doubted
result | some words of no meaning, negative | doubted
result | TP53 positive (false positive) | doubted
result | BRCA1 positive, repeat test negative | doubted
result | TP53 carrier status unknown | doubted
result | TP53 carrier testing | doubted
result | tested for TP53 mutation | doubted
result | at risk of TP53 mutation | doubted
result | family history of TP53 mutation | doubted
result | TP53 mutation in family | doubted
result | suspicious for TP53 mutation | doubted
result | without TP53 mutation | doubted
result | TP53 mutation ruled out | doubted
result | TP53 positive on 23andMe | doubted
result | TP53 positive in osteosarcoma | doubted
result | may be TP53 positive | doubted
result | embryos TP53 negative | doubted
result | MRI for LFS negative | doubted
result | TP53 positive VAF 1 | refused
result | possibly positive | doubted
result | positive, ?mosaic | doubted
result | positive, likely CHIP | doubted
result | negative, BRCA only | doubted
result | mammogram, negative | doubted
result | positive family history | doubted
result | HER2, positive | doubted
result | positive R248W c.743G>A | refused
result | TP53 positive, TP53 negative | refused
diagnosis | left breast cancer | breast left
diagnosis | contralateral breast cancer | breast separate
diagnosis | 174.9 | breast
diagnosis | 191.9 | brain
diagnosis | V10.3 | breast history aftermath
diagnosis | s/p lumpectomy for breast cancer | breast surgery aftermath
diagnosis | biopsy of osteosarcoma | osteosarcoma biopsy aftermath
diagnosis | biopsy-proven osteosarcoma | osteosarcoma
diagnosis | postmenopausal breast cancer | breast
diagnosis | chemo-induced leukemia | leukemia
diagnosis | recurrent glioma | brain recurrence aftermath
diagnosis | hypodiploid ALL | leukemia hypodiploid_all
diagnosis | SHH medulloblastoma | brain shh_medulloblastoma
diagnosis | osteosarcoma of the jaw | osteosarcoma jaw_osteosarcoma
diagnosis | anaplastic RMS | anaplastic_rhabdomyosarcoma anaplastic_rhabdomyosarcoma
diagnosis | choroid plexus papilloma | choroid_plexus choroid_plexus_papilloma
diagnosis | choroid plexus carcinoma | choroid_plexus
diagnosis | DCIS | benign dcis in_situ
diagnosis | breast carcinoma in situ | benign dcis in_situ
diagnosis | LCIS | benign in_situ
diagnosis | intraductal papilloma | benign
diagnosis | Angiomyoma of Soft tissue | benign
diagnosis | Lipoma of Unknown site | benign
diagnosis | Cervical Adenoid Basal Carcinoma | other
diagnosis | screen-detected breast cancer | breast
no cancer | high risk of breast cancer | at_risk
no cancer | breast cancer screening | at_risk
no cancer | checked for lung cancer | at_risk
no cancer | hereditary breast and ovarian cancer syndrome | at_risk
no cancer | family history of sarcoma | someone_else
no cancer | colon cancer runs in his family | someone_else
no cancer | lost a child to leukemia | someone_else
no cancer | twin had leukemia | someone_else
no cancer | to prevent ovarian cancer | at_risk
no cancer | V16.3 | someone_else
no cancer | no history of cancer | negated
no cancer | sarcoma ruled out | negated
no cancer | cancer unlikely | negated
no cancer | breast cancer: no | negated
no cancer | sarcoma - none | negated
no cancer | all well | negated
no cancer | enlarged prostate | confirmed
no cancer | leukemoid reaction | confirmed
no cancer | liver shunt | confirmed
note | 55 breast ca x2 (35, 47) | 55; breast 35; breast 47
note | 70, 45 breast, 52 ovarian | 70; breast 45; other 52
note | 70, age 45: breast; age 52: ovary | 70; breast 45; other 52
note | 44 breast, d. 50 | 50 dead; breast 44
note | 60, bilateral breast ca (44 & 52) | 60; breast 44; breast 52
note | 60, breast and ovarian 44, 52 | 60; breast 44; other 52
note | 60, L breast 44, R 45 | 60; breast 44; breast 45
note | 80, breast 44, ovarian 50, contralateral 52 | 80; breast 44; other 50; breast 52
note | 65, BC 40, OC 50, phaeo 55 | 65; breast 40; other 50; other 55
note | 60, breast 44, 10 yr survivor | 60; breast 44
note | 60, 10 year breast cancer survivor | 60; breast None
note | 60, breast 44, cancer free 15 yrs | 60; breast 44
note | 60, breast 44, 6 cycles chemo 45 | 60; breast 44
note | breast 44, died within 6 months | None dead; breast 44
note | breast 44, d. 2 yrs after dx | None dead; breast 44
note | breast 44, died 6 months | None dead; breast 44
note | d. 18 months, ACC 1 | 1.5 dead; adrenocortical 1
note | 2 yrs older | None
note | 38, all well | 38
note | 38, ALL WELL | 38
note | 38, no cancer at all | 38
note | 38, ALL 5 | 38; leukemia 5
note | 38, childhood leukemia | 38; leukemia 7
note | 38, sarcoma 30, ruled out | 38
note | 70, prostate | 70
note | 70, prostate, dx 65 | 70; prostate 65
note | d. 70, liver | 70 dead
note | d. 45 breast | 45 dead; breast None
note | 60, breast, ovarian and colon cancer | 60; breast None; other None; colorectal None
note | 60, positive, skin cancer 50 | 60; other 50
note | 60, BRCA | 60
note | 60, BrCa 44 | 60; breast 44
note | dx 33 breast 54 | 54; breast 33
note | 54 breast 33? chemo lung 40 | 54; breast 33; lung 40
note | 54, Rt breast 33 | 54; breast 33
note | 62, breast ca x 2, ages 41 and 55 | 62; breast 41; breast 55
note | 62, 2 primaries: breast 30, lung 55 | 62; breast 30; lung 55
note | breast 44, lived another 10 years | None; breast 44
note | died when patient was 10 | None dead
note | died in childhood of leukemia | 7 dead; leukemia None
note | d. 50, breast 44, mets to bone, liver, brain 49 | 50 dead; breast 44; None None; None None; None 49
note | 30, ALL 5, CNS relapse 9 | 30; leukemia 5; None 9
note | 70, cancer 60, prostate | 70; prostate 60
note | 60, breast cancer 44 (misdiagnosed) | 60
note | 60, works at cancer center | 60
note | 60, lives in CA | 60
note | killed in war at 25 | 25 dead
note | 72, nearly died at 40 | 72
note | 40, 84 gene panel negative | 40
note | 60, colon cancer 55, stage D | 60; colorectal 55
note | 60, colon cancer Dukes D 55 | 60; colorectal 55
note | 60, low vitamin D | 60
note | 60, Hep D carrier | 60
note | colon cancer, late stage d. 55 | 55 dead; colorectal None
note | breast cancer D 45 | 45 dead; breast None
note | not deceased, 70 | 70
note | passed in her 80s | 85 dead
note | 66, breast cancer 5 yrs in remission | 66; breast None
note | 66, melanoma 30, turned out benign | 66; benign 30
note | 66, secondary lung cancer 60 | 66; None 60
note | stillbirth at 30 | refused
note | 54, 55 | refused
note | 38, her son leukemia 5 | refused
note | 38, TP53 positive in her son | refused
"""
ROWS = [tuple(line.split(" | ")) for line in TABLE.strip().splitlines()]


def rows(*kinds):
    return pytest.mark.parametrize(("phrase", "parse"), [row[1:] for row in ROWS if row[0] in kinds])


def or_refused(read, phrase):
    try:
        return read(phrase)
    except Unreadable:
        return "refused"


def number(value):
    return "None" if value is None else f"{value:g}"


def typed(words):
    entry = read_quick_entry(f"mother {words}")
    return next((person for person in entry.people if person.id == "Mother"), None)


def in_a_table(**cells):
    cells = {"id": "a", "sex": "female", "age": "90", **cells}
    text = ",".join(cells) + "\n" + ",".join(f'"{cell}"' for cell in cells.values())
    return next(read_cohort(text.encode()).people())


@rows("age", "age in a cell")
def test_ages(phrase, parse):
    assert or_refused(lambda text: number(read_age(text)[0]), phrase) == parse


@rows("age")
def test_an_age_is_the_same_in_a_line_a_cell_and_a_list(phrase, parse):
    ((_, listed),) = taken_apart(f"sarcoma {phrase}")
    ages = typed(f"90, sarcoma {phrase}").cancers[0].age, in_a_table(age=phrase).age, read_age(listed)[0]
    assert set(map(number, ages)) == {parse}


@rows("date")
def test_dates(phrase, parse):
    written = written_date(phrase)
    assert (" ".join(str(part) for part in written.day_first if part) if written else "None") == parse


@rows("relationship")
def test_relationships(phrase, parse):
    relationship = relationship_in(phrase)
    assert (in_words(relationship) if relationship else "None") == parse


@rows("result")
def test_a_result_is_the_same_in_a_cell_and_a_line(phrase, parse):
    in_a_cell, person = or_refused(result_in, phrase), typed(f"60, {phrase}")
    if parse == "refused":
        assert (in_a_cell, person) == ("refused", None)
    elif parse == "doubted":
        assert (in_a_cell, person.genotype) == (None, None) and "result" in [doubt.about for doubt in person.doubts]
    else:
        assert result_in_words(in_a_cell) == parse
        assert (person.lab_result, person.doubts) == (in_a_cell, ())


@rows("diagnosis")
def test_a_diagnosis_is_the_same_alone_in_a_line_and_in_a_cell(phrase, parse):
    meaning = understand(phrase)
    assert [meaning.type, *{meaning.mention} - {"diagnosis"}, *sorted(meaning.traits)] == parse.split()
    for person in (typed(f"90, {phrase} at 30"), in_a_table(cancer1_type=phrase, cancer1_age="30")):
        assert [(cancer.type, cancer.age) for cancer in person.cancers] == [(meaning.type, 30)]


@rows("no cancer")
def test_what_is_no_cancer_is_none_anywhere(phrase, parse):
    assert (understand(phrase).kind, understand(phrase).certainty) == ("none", parse)
    assert typed(f"90, {phrase}").cancers == in_a_table(cancer1_type=phrase).cancers == ()


@rows("note")
def test_notes(phrase, parse):
    def parsed(text):
        note = read_note(text)
        tumours = [f"{tumour.meaning.type} {number(tumour.when.age)}" for tumour in note.tumours]
        return "; ".join([number(note.last.age) + " dead" * (note.vital == "dead"), *tumours])

    assert or_refused(parsed, phrase) == parse
