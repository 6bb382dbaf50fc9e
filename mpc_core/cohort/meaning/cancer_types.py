"""The usual names of cancers."""

import re
from typing import get_args

from mpc_core.cohort.meaning.cells import Unreadable
from mpc_core.cohort.meaning.words import EMPTY, UNKNOWN, vocabulary, word
from mpc_core.cohort.people import CancerType
from mpc_core.cohort.report import quoted

UNFAMILIAR = "An unfamiliar cancer name counts as “other”"
NOT_PRIMARY = "Not a new invasive cancer, so it does not count as one"
NEAREST = "A cancer's name does not settle its type, so the likeliest was taken"
BILATERAL = "A bilateral cancer counts once; if there were two primary cancers, enter both"

_TYPES = vocabulary(
    breast="breast|bc|br|brca|idc|ilc|ductal|lobular|mammary|triple negative breast|tnbc|c50",
    soft_tissue_sarcoma="sts|soft tissue|rhabdomyosarcoma|rms|embryonal rhabdomyosarcoma|alveolar rhabdomyosarcoma|"
    "leiomyosarcoma|lms|liposarcoma|fibrosarcoma|angiosarcoma|synovial sarcoma|pleomorphic sarcoma|"
    "undifferentiated pleomorphic sarcoma|myxofibrosarcoma|spindle cell sarcoma|c49",
    osteosarcoma="ost|os|osteo|osteogenic sarcoma|osteosarc",
    brain="cns|central nervous system|glioma|glioblastoma|glioblastoma multiforme|gbm|astrocytoma|medulloblastoma|"
    "ependymoma|oligodendroglioma|c71",
    adrenocortical="acc|adrenal cortical|adrenal cortex|adreno cortical",
    choroid_plexus="choroid|cpc|cpt",
    anaplastic_rhabdomyosarcoma="embryonal anaplastic rhabdomyosarcoma|anaplastic embryonal rhabdomyosarcoma|"
    "anaplastic rms|anrms",
    leukemia="leukaemia|all|aml|cml|cll|acute leukemia|acute lymphoblastic leukemia|acute myeloid leukemia|"
    "chronic myeloid leukemia|chronic lymphocytic leukemia",
    lung="nsclc|sclc|bronchoalveolar|small cell lung|non-small cell lung|c34",
    other="other.lfs|non.lfs|colon|colorectal|crc|rectal|rectum|bowel|prostate|ovary|ovarian|pancreas|pancreatic|"
    "stomach|gastric|melanoma|skin|thyroid|kidney|renal|liver|bladder|uterus|uterine|endometrial|cervix|cervical|"
    "testis|testicular|esophageal|oesophageal|lymphoma|hodgkin lymphoma|non-hodgkin lymphoma|myeloma|neuroblastoma|"
    "wilms|head and neck|ewing sarcoma|chondrosarcoma",
    none="none|no|n|0|false|unaffected|healthy|no cancer|nil",
    unspecified="yes|y|1|true|x|affected|cancer|unspecified|unknown type|type unknown|unknown primary|unknown cancer",
) | {word(kind): kind for kind in get_args(CancerType)}
_LIKELIEST = vocabulary(soft_tissue_sarcoma="sarcoma", osteosarcoma="bone|bone sarcoma", adrenocortical="adrenal")
_FILLER = re.compile(
    r"\b(cancers?|ca|carcinoma|adenocarcinoma|tumou?r|neoplasm|malignant|invasive|metastatic|primary|second|of|the|"
    r"left|right|l|r|bilateral|contralateral|premenopausal|postmenopausal|nos)\b|[(),]"
)
_NO_EVENT = re.compile(
    r"\b(benign|in situ|dcis|lcis|non ?invasive|recurrence|recurrent|relapse|metastas[ie]s|mets|lipoma|adenoma|"
    r"fibroadenoma|fibroids?|polyps?|cysts?|na?evus)\b"
)


def read_type(text: str) -> tuple[str, tuple[str, str] | None]:
    """One of our types; or "empty", "none", "unspecified" (a cancer of unknown type) or "unknown" (either)."""
    key = word(text)
    if key in EMPTY or key in UNKNOWN:
        return "empty" if key in EMPTY else "unknown", None
    if key in _TYPES:
        return _TYPES[key], None
    if text.startswith("#"):
        raise Unreadable(f"{quoted(text)} is a spreadsheet error. Write the type of cancer, or leave it empty.")
    if kind := _known(key):
        return kind, (BILATERAL, "") if "bilateral" in key else None
    if kind := _LIKELIEST.get(_bare(key)):
        return kind, (NEAREST, f"{quoted(text)} as {kind.replace('_', ' ')}")
    parts = re.split(r"[,;/+&@:]|\band\b|\bat\b|\bdx\b|(\d+)", text[:200].casefold())
    names = [part for part in map(word, filter(None, parts)) if _known(part) or _bare(part) in _LIKELIEST]
    if len(names) > 1 or (names and re.search(r"\d", text)):
        raise Unreadable(f"{quoted(text)} holds more than one type. Give each cancer its own type and age columns.")
    if _NO_EVENT.search(key):
        if re.search(r"(?<!non )\binvasive|\b(with|and)\b", key) or names:
            raise Unreadable(f"cannot tell if {quoted(text)} is a new invasive cancer. Write its type, or benign.")
        return "benign", (NOT_PRIMARY, quoted(text))
    if re.match(r"(no|not|never|cancer free)\b", key):
        raise Unreadable(f"cannot tell if {quoted(text)} is a cancer. Write its type, or leave it empty for none.")
    return "other", (UNFAMILIAR, quoted(text))


def _bare(key: str) -> str:
    return " ".join(_FILLER.sub(" ", key.replace("leukaemia", "leukemia")).split())


def _known(key: str) -> str | None:
    kind = _TYPES.get(_bare(key))
    return None if kind in ("none", "unspecified") else kind
