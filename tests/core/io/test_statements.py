"""What each specification can say about a condition, a result or a relative, and what becomes of it."""

import json

import pytest

from tests.core.io.samples import cancers_of, linked, people, read, refusal
from tests.core.io.writers import observation

PATIENT = {"resourceType": "Patient", "id": "p", "gender": "female", "birthDate": "1970-01-01"}
PATIENT["identifier"] = [{"value": "111"}]


def concept(code, text=None):
    return {"coding": [{"code": code}], "text": text}


def relative(code="MTH", text=None, **fields):
    start = {"resourceType": "FamilyMemberHistory", "id": "r", "patient": {"reference": "Patient/p"}}
    return {**start, "relationship": concept(code, text), **fields}


def condition(text, age=None, **fields):
    start = {"resourceType": "Condition", "subject": {"reference": "Patient/p"}, "code": {"text": text}}
    return {**start, **({"onsetAge": {"value": age}} if age else {}), **fields}


def bundle(*resources):
    histories = [] if any(one["resourceType"] == "FamilyMemberHistory" for one in resources) else [relative()]
    return json.dumps([PATIENT, *histories, *resources])


def at(site):
    return {"bodySite": [{"text": site}]}


BREAST = condition("Breast cancer", 40)
ONE, TWO = [("breast", 40)], [("breast", 40), ("breast", 41)]


@pytest.mark.parametrize(
    ("conditions", "cancers"),
    [
        *(
            ([{**BREAST, "verificationStatus": concept(code)}], [])
            for code in ("provisional", "unconfirmed", "refuted")
        ),
        ([{**BREAST, "verificationStatus": "entered-in-error"}], []),
        ([{**BREAST, "verificationStatus": concept("confirmed"), "clinicalStatus": concept("resolved")}], ONE),
        ([{**BREAST, "category": [concept("57177007")]}], []),
        ([{**BREAST, "subject": {"identifier": {"value": "111"}}}], ONE),
        ([{**BREAST, "subject": {"reference": "https://example.org/Patient/p/_history/2"}}], ONE),
        ([{**BREAST, "subject": {"reference": "Patient/q"}}], []),
        ([{**BREAST, "subject": {"display": "Someone else"}}], []),
        ([{**BREAST, "code": {"text": "Screening for breast cancer", "coding": [{"code": "C50.9"}]}}], []),
        ([{**BREAST, "code": {"coding": [{"system": "http://hl7.org/fhir/sid/icd-9-cm", "code": "174.9"}]}}], ONE),
        *(
            ([condition(text, 40)], [])
            for text in ("Suspected breast cancer", "Rule out breast cancer", "Breast", "all")
        ),
        ([condition("Adenocarcinoma", 40, **at("breast"))], ONE),
        ([BREAST, condition("Breast cancer", 42), condition("Breast cancer", 43), condition("Cancer", 41)], ONE),
        ([BREAST, condition("Breast cancer", 43)], [("breast", 40), ("breast", 43)]),
        ([BREAST, condition("Breast cancer")], ONE),
        *(([BREAST, condition(f"{how} breast cancer", 50)], ONE) for how in ("History of", "Recurrent", "Metastatic")),
        ([BREAST, condition("Breast cancer", 50, clinicalStatus=concept("relapse"))], ONE),
        ([BREAST, condition("Secondary malignant neoplasm of lung", 45)], ONE),
        ([BREAST, condition("Lung cancer", 45, meta={"profile": ["mcode-secondary-cancer-condition"]})], ONE),
        ([BREAST, condition("Contralateral breast cancer", 41)], TWO),
        ([condition("Left breast cancer", 40), condition("Right breast cancer", 41), BREAST], TWO),
        ([{**BREAST, **at("Upper outer quadrant")}, condition("Breast cancer", 41, **at("Nipple"))], ONE),
        (
            [condition("Osteosarcoma", 14, **at("Femur")), condition("Osteosarcoma", 15, **at("Humerus"))],
            [("osteosarcoma", 14), ("osteosarcoma", 15)],
        ),
        ([condition("Melanoma", 40), condition("Thyroid cancer", 40)], [("other", 40), ("other", 40)]),
        ([condition("DCIS", 39), BREAST], ONE),
    ],
)
def test_fhir_conditions(conditions, cancers):
    assert cancers_of(people(bundle(*conditions))["p"]) == cancers


@pytest.mark.parametrize("resource", [BREAST, relative(condition=[BREAST])])
def test_an_unknown_modifier_is_asked_about_and_either_answer_works(resource):
    text = bundle({**resource, "modifierExtension": [{"url": "https://example.org/negation", "valueBoolean": True}]})
    (question,) = refusal(text).report.questions
    answers = [read(text, codes={question: answer}).counts()["cancers"] for answer in ("ignore", "leave-out")]
    assert (question, answers) == ("modifier:negation true", [1, 0])


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({}, ("carrier", "carrier")),
        ({"status": "amended"}, ("carrier", "carrier")),
        *(({"status": status}, (None, None)) for status in ("registered", "cancelled", "unknown")),
        ({"significance": "LA26333-7"}, ("vus", None)),
        ({"significance": "LA6675-8"}, (None, None)),
        ({"finding": "LA9634-2"}, ("noncarrier", "noncarrier")),
        ({"finding": "LA9634-2", "significance": "LA26333-7"}, (None, None)),
        ({"finding": "LA11884-6"}, (None, None)),
        ({"origin": "LA6684-0"}, ("carrier", None)),
        ({"origin": None}, (None, None)),
        ({"specimen": {"display": "Tumor tissue"}}, ("carrier", None)),
        ({"more": [("81258-6", {"valueQuantity": {"value": 12, "code": "%"}})]}, ("carrier", None)),
        ({"focus": [{"reference": "FamilyMemberHistory/r"}]}, (None, None)),
    ],
)
def test_fhir_observations(fields, expected):
    patient = people(bundle(observation(**fields)))["p"]
    assert (patient.lab_result.call, patient.genotype) == expected


def test_fhir_fills_the_whole_result_from_an_observation_and_its_interpretation():
    names = [("48004-6", {"valueCodeableConcept": concept("NM_000546.6:c.1010G>A")})]
    found = observation(
        significance=None, more=names, id="v", effectiveDateTime="2010-06-01", specimen={"display": "Saliva"}
    )
    verdict = {**observation(), "derivedFrom": [{"reference": "Observation/v"}], "valueCodeableConcept": None}
    lab = people(bundle(found, verdict))["p"].lab_result
    assert (lab.genotype, lab.variant_class, lab.tissue, lab.test_age) == ("carrier", "r337h", "saliva", 40)


@pytest.mark.parametrize(
    ("code", "text", "is_mother"),
    [
        ("MTH", "Mum", True),
        ("MTH", "Mutter", True),
        ("PRN", "Mother", True),
        ("MTH", "Adoptive mother", False),
        ("STPMTH", "Mother", False),
    ],
)
def test_fhir_relationships_by_code_and_text(code, text, is_mother):
    assert (people(bundle(relative(code, text)))["p"].mother == "r") == is_mother


@pytest.mark.parametrize(("code", "text"), [("MTH", "Aunt"), ("MAUNT", "Paternal aunt"), ("MTH", "Egg donor")])
def test_a_text_that_contradicts_its_code_is_asked_about(code, text):
    assert refusal(bundle(relative(code, text))).report.questions == ["relationship:row1"]


def gedcom(*lines):
    return people("0 HEAD", "0 @A@ INDI", "1 SEX F", "1 BIRT", "2 DATE 3 MAR 1950", *lines, "0 TRLR")["A"]


@pytest.mark.parametrize(
    ("lines", "cancers"),
    [
        (["1 FACT Cancer", "2 TYPE Zodiac sign"], []),
        (["1 EVEN Breast cancer", "2 TYPE Screening", "2 AGE 40y"], []),
        (["1 EVEN Breast cancer", "2 TYPE Family history"], []),
        (["1 OCCU Cancer nurse", "1 DEAT", "2 CAUS Lung", "2 PLAC Cancer Hospital"], []),
        (["1 DEAT", "2 CAUS Possibly breast cancer"], []),
        (["1 EVEN", "2 TYPE Breast cancer", "2 DATE ABT 1990"], ONE),
        (["1 _MDCL", "2 PLAC Breast cancer", "2 AGE 40y"], ONE),
        (["1 FACT Breast cancer", "2 AGE 40y", "1 EVEN Breast cancer", "2 TYPE Chemotherapy", "2 AGE 47y"], ONE),
        (["1 FACT Breast carci ", "2 CONC noma", "2 AGE 40y"], ONE),
        (["1 FACT Breast ", "2 CONC cancer", "2 AGE 40y"], ONE),
        (["1 FACT Family history ", "2 CONC of breast cancer", "2 AGE 40y"], []),
        (["1 EVEN Died of breast cancer", "2 DATE 1999"], [("breast", None)]),
        (["1 DEAT", "2 CAUS Breast and ovarian cancer"], [("breast", None), ("other", None)]),
        (["1 FACT Breast cancer", "2 DATE BEF 1990"], [("breast", None)]),
    ],
)
def test_gedcom_events(lines, cancers):
    assert cancers_of(gedcom(*lines)) == cancers


@pytest.mark.parametrize(
    ("line", "age"),
    [
        *((f"DATE {text}", 40) for text in ("2 jun 1990", "INT 1990 (said)", "BET 1985 AND 1995", "01/02/1990")),
        *((f"DATE {text}", None) for text in ("AFT 1990", "@#DHEBREW@ 1 TSH 5750", "(unknown)", "44 BCE")),
        ("AGE 2y 6m", 2.5),
        ("AGE STILLBORN", 0),
        ("AGE very old", None),
    ],
)
def test_gedcom_times_of_death(line, age):
    person = gedcom("1 DEAT", f"2 {line}")
    assert (person.vital, person.age) == ("dead", age)


def term(label, age=None, key="term", **fields):
    return {key: {"label": label}, **({"onset": {"age": {"iso8601duration": f"P{age}Y"}}} if age else {}), **fields}


def packet(**fields):
    return people(json.dumps({"id": "x", "subject": {"id": "A", "sex": "FEMALE"}, **fields}))["A"]


@pytest.mark.parametrize(
    ("fields", "cancers"),
    [
        ({"diseases": [term("breast carcinoma", 40, excluded=True)]}, []),
        ({"phenotypicFeatures": [term("Breast carcinoma", 40, "type", excluded=True)]}, []),
        ({"diseases": [term("Li-Fraumeni syndrome 1"), term("Breast cancer, susceptibility to")]}, []),
        ({"interpretations": [{"diagnosis": {"disease": {"label": "breast carcinoma"}}}]}, []),
        (
            {
                "diseases": [
                    term("breast carcinoma", age, laterality={"label": side})
                    for age, side in ((40, "Left"), (41, "Right"))
                ]
            },
            TWO,
        ),
        (
            {
                "diseases": [term("breast carcinoma", 40)],
                "phenotypicFeatures": [term("Breast carcinoma", 50, "type", modifiers=[{"label": "Recurrent"}])],
                "biosamples": [{"histologicalDiagnosis": {"label": "Negative finding"}}],
            },
            ONE,
        ),
    ],
)
def test_phenopacket_conditions(fields, cancers):
    assert cancers_of(packet(**fields)) == cancers


@pytest.mark.parametrize(
    ("sample", "progress", "expected"),
    [
        ({"sampledTissue": {"label": "blood"}}, "SOLVED", ("carrier", "blood")),
        ({"sampledTissue": {"label": "blood"}}, "IN_PROGRESS", (None, None)),
        ({"sampledTissue": {"label": "liver"}}, "SOLVED", (None, None)),
        ({"tumorGrade": {"label": "Grade 2"}}, "SOLVED", (None, "tumour")),
    ],
)
def test_phenopacket_results(sample, progress, expected):
    variant = {"expressions": [{"value": "NC_000017.11:g.7674220C>T"}, {"value": "NM_000546.6:c.743G>A"}]}
    verdict = {"acmgPathogenicityClassification": "PATHOGENIC", "variationDescriptor": variant}
    diagnosis = {"genomicInterpretations": [{"subjectOrBiosampleId": "s", "variantInterpretation": verdict}]}
    person = packet(
        biosamples=[{"id": "s", **sample}], interpretations=[{"progressStatus": progress, "diagnosis": diagnosis}]
    )
    assert (person.genotype, person.lab_result.tissue) == expected
    assert not person.lab or person.lab.variant.protein == "p.Arg248Gln"


def test_redcap_boxes_in_a_raw_export_are_asked_about():
    lines = [
        "id,sex,age,cancer_type___1,cancer_type___2,cancer_type___brain,age_dx",
        "a,F,50,1,0,0,40",
        "b,F,50,0,1,0,",
        "c,F,9,0,0,1,4",
    ]
    questions = refusal(*(f"{'father,mother' if line[0] == 'i' else ','},{line}" for line in lines)).report.questions
    found = linked(*lines, codes=dict(zip(questions, ["breast", "none"], strict=True)))
    assert [cancers_of(person) for person in found.values()] == [ONE, [], [("brain", 4)]]


def test_redcap_boxes_of_other_questions_and_one_age_for_two_boxes():
    header = (
        "id,sex,age,Cancer (choice=Breast),Cancer (choice=Lung),age_dx,Treatment (choice=Chemo),Treatment (choice=RT)"
    )
    found = linked(
        header, "a,F,50,Checked,Unchecked,40,Checked,Checked", "b,F,50,Checked,Checked,40,Unchecked,Unchecked"
    )
    assert [(one.type, one.treatment) for one in found["a"].cancers] == [("breast", "both")]
    assert cancers_of(found["b"]) == [("breast", 40), ("lung", None)] and "several types" in found["b"].doubts[0].guess


def test_redcap_keeps_the_patients_repeated_cancers_apart_from_relatives_in_each_record():
    header = "record_id,redcap_repeat_instrument,redcap_repeat_instance,sex,age,cancer,age_dx,"
    header += "rel_relationship,rel_age,rel_cancer"
    rows = [
        "1,,,F,50,,,,,",
        "1,tumour,1,,,breast,40,,,",
        "1,family,1,,,,,Sister,30,glioma",
        "1,family,2,,,,,Sister,33,",
    ]
    first, second = read(header, *rows, "2,,,M,20,,,,,").families
    assert [(one.id, one.age, cancers_of(one)) for one in first.people[:3]] == [
        ("Patient", 50, ONE),
        ("Sister", 30, [("brain", None)]),
        ("Sister 2", 33, []),
    ]
    assert [one.age for one in second.people] == [20]


@pytest.mark.parametrize(
    ("heading", "other", "field", "values"),
    [
        ("Sex (1=female)", 2, "sex", ["female", "male"]),
        ("Gender (1=male)", 0, "sex", ["male", "female"]),
        ("Vital status (1=dead)", 0, "vital", ["dead", "alive"]),
        ("Status (1=alive)", 0, "vital", ["alive", "dead"]),
        ("Deceased (1=yes)", 0, "vital", ["dead", "alive"]),
        ("TP53 (1=positive)", 0, "genotype", ["carrier", "noncarrier"]),
        ("TP53 carrier (1=yes)", 0, "genotype", ["carrier", "noncarrier"]),
        ("Mutation (1=present)", 0, "genotype", ["carrier", "noncarrier"]),
        ("TP53 positive", 0, "genotype", ["carrier", "noncarrier"]),
        ("Proband (1=yes)", 0, "proband", [True, False]),
    ],
)
def test_a_heading_that_says_what_one_means_needs_no_question(heading, other, field, values):
    found = linked(f"id,age,cancer,{heading}", "a,40,,1", f"b,40,,{other}")
    assert [getattr(person, field) for person in found.values()] == values
