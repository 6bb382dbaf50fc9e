"""The words of a lab's result: its call, its gene, its tissue and its allele fraction."""

from typing import cast

from mpc_core.cohort.lab import Tissue
from mpc_core.cohort.report import quoted
from mpc_core.terms.patterns import pattern
from mpc_core.terms.tokens import OTHER_GENES, TUMOUR_TESTS
from mpc_core.terms.words import MISSING, Unreadable, folded, spaced, vocabulary, word

GENOTYPES = vocabulary(
    carrier="carrier|positive|pos|+|+ve|pathogenic|likely pathogenic|pathogenic variant|likely pathogenic variant|p|lp|"
    "pv|lpv|p/lp|lp/p|pathogenic/likely pathogenic|mutant|mutated|mutation|mut|mutation carrier|heterozygous|het|"
    "detected|obligate carrier|obligate|tested positive|carries|found|identified|+/-|class 4|class 5",
    noncarrier="noncarrier|non-carrier|not a carrier|not carrier|negative|neg|-ve|true negative|wild type|wildtype|wt|"
    "normal|not detected|no mutation|no variant|no pathogenic variant|benign|likely benign|tested negative|not found|"
    "does not carry|doesn't carry|doesnt carry",
    untested="untested|not tested|nt|not done|no test|never tested|pending|declined|u|awaiting|awaited|"
    "not yet tested|not been tested|never been tested",
    uncertain="vus|vous|uncertain|uncertain significance|variant of uncertain significance|uncertain variant|"
    "variant of unknown significance|unknown significance|inconclusive|class 3",
    mosaic="mosaic|mosaicism",
)
UNCERTAIN = "A variant of uncertain significance, or an inconclusive test, counts as untested"
OBLIGATE = "An obligate carrier counts as having tested positive"

_TP53 = pattern(r"p53|\blfs\b|fraumeni", "tp53 result")
_OTHER_GENE = pattern(rf"(?<![a-z])(?:{OTHER_GENES})(?:(?![a-z])|(?=result|status|test|mut))", "brca1 status")
_SAMPLES = pattern(
    rf"(?P<tumour>tumou?r(?! protein)|\b(?:{TUMOUR_TESTS})\b|marrow|immunohisto|immunostain|\bffpe\b|\bstain|"
    r"expression|\bloh\b|(?<!skin )(?<!punch )biops)|(?P<skin>\bskin\b|fibroblast)"
    r"|(?P<saliva>saliva|buccal|cheek|\bspit)|(?P<blood>blood|lymphocyte|leu[ck]ocyte|\bwbc\b|\bpbmc\b)"
    r"|(?P<germline>germ ?line|constitutional|\bhair\b|\bnormal\b)",
    "cultured skin",
)
_FRACTION = pattern(
    r"[a-z :=]*(?P<bound>[~<>≈]?) ?(?P<low>\d*\.?\d+(?:e[-+]\d\d?)?)(?:-(?P<high>\d+))?"
    r" ?(?P<percent>%|percent)?[a-z ]*",
    "vaf 22%",
)
_FOUND = pattern(r"\b(?:het|heterozygous|detected|found|identified|present)\b|\+/-", "heterozygous")
_CALLED = pattern(
    r"pathogenic|deleterious|carrie[rs]|\b(?:pos|positive|mut|mutant|mutat\w+|l?pv|lp|class [45])\b|\+(?! ?[/\d])",
    "likely pathogenic",
)


def names_tp53(text: str) -> bool:
    return bool(_TP53.search(spaced(text)))


def names_other_gene(text: str) -> bool:
    return bool(_OTHER_GENE.search(spaced(text)))


def is_only_found(result: str, variant: str = "") -> bool:
    """Whether the words say that a variant is there, as "heterozygous" does, and none of them calls it pathogenic."""
    return bool(_FOUND.search(folded(result))) and not _CALLED.search(folded(f"{result}, {variant}"))


def specimen_in(text: str) -> str | None:
    """ "tumour" or "germline", if the text names one and not the other."""
    named = {"tumour" if sample == "tumour" else "germline" for sample in samples_in(text)}
    return named.pop() if len(named) == 1 else None


def is_another_test(text: str) -> bool:
    """Whether the text is surely about something other than a germline test of TP53."""
    return (names_other_gene(text) and not names_tp53(text)) or specimen_in(text) == "tumour"


def samples_in(text: str) -> set[str | None]:
    return {match.lastgroup for match in _SAMPLES.finditer(spaced(text))}


def read_tissue(text: str) -> Tissue | None:
    """None for a blank, and for "germline", which names no tissue."""
    named = samples_in(text)
    if word(text) not in MISSING and (not named or len(named - {"germline"}) > 1):
        raise Unreadable(f"{quoted(text)} is not a tissue that we know. Write blood, saliva, skin or tumour.")
    return cast(Tissue | None, next(iter(named - {"germline"}), None))


def read_fraction(text: str) -> float | None:
    """A share from 0 to 1, from "0.22", "22" or "VAF 22%". A range gives its middle, and "<30%" gives 29%."""
    if word(text) in MISSING:
        return None
    if match := _FRACTION.fullmatch(folded(text[:60]).replace(",", ".")):
        value = (float(match["low"]) + float(match["high"] or match["low"])) / 2
        if match["low"] == "1" and not (match["percent"] or match["high"]):
            raise Unreadable(f"{quoted(text)} could be an allele fraction of 1% or of 100%. Write it with the % sign.")
        percent = value if match["percent"] or value > 1 else 100 * value
        if percent <= 100:
            return round(max(percent - 1, percent / 2) / 100 if match["bound"] == "<" else percent / 100, 10)
    raise Unreadable(f"{quoted(text)} is not an allele fraction. Write a share (0.22) or a percentage (22%).")
