"""The columns that are absent, and those that are not read. One may be the other under a name that we do not know."""

from collections.abc import Collection, Mapping

from mpc_core.cohort.report import Findings, listed, quoted
from mpc_core.io.answers import option
from mpc_core.io.columns.headings import has_any
from mpc_core.io.columns.names import CANCER_COLUMN, is_lfspro, name_key, usual_meaning
from mpc_core.io.table import Table
from mpc_core.terms.patterns import pattern
from mpc_core.terms.results import GENOTYPES, is_another_test, names_other_gene, names_tp53
from mpc_core.terms.words import spaced

Places = dict[str, int]
NOT_TP53 = "Not read, as it is about another gene or a tumour and not a germline TP53 result"
MAY_MATTER = "Not read, though it may hold cancers or test results; choose the column if it does"
_ABOUT_GENES = pattern(r"p53|geno|^gene(?!ra)|mutat|carrier|variant|test|result", "genetest")
_ABOUT_CANCER = pattern(
    r"cancer|tumou?r|diag|dx|onset|sarcoma|malignan|primary|^breast|brain|leuk|affect|^status$", "tumoursize"
)
_NOT_A_VALUE = pattern(r"note|comment|date|year|treat|^redcap|^repeatinst|^eventname|complete$", "visitdate")
_RESULTS = {key for key in GENOTYPES if len(key) > 5} - {"normal", "benign", "mosaic"}
_IF_ABSENT = {
    "father": ("each person's father", "nobody has a known father"),
    "mother": ("each person's mother", "nobody has a known mother"),
    "sex": ("sex", "only parents have a known sex"),
    "age": ("the age at last contact or death", "nobody has a last age"),
    "genotype": ("TP53 test results", "everyone counts as untested"),
    "cancer1_age": ("cancers", "everyone counts as free of cancer"),
}


def ask(findings: Findings, ours: str, problem: str, candidates: list[str]) -> None:
    if ours not in findings.questions:
        among = f" Candidates: {listed(list(map(quoted, candidates)), 30)}." if candidates else ""
        findings.error(f"{problem}{among} Choose the column {_choosing(ours, candidates)}.", ours)


def _choosing(ours: str, candidates: list[str]) -> str:
    ways = [f"--column {ours}=NAME"]
    ways += [f"as in {option('column', f'{ours}={name}')}" for name in candidates[:1] if name.isprintable()]
    ways += [] if ours.endswith("id") else [f"or --column {ours}= for none"]
    return f"({' '.join(ways)})"


def unused_columns(table: Table, used: Collection[int]) -> dict[str, int]:
    """The columns that hold something and are not read, but for row names."""
    return {
        name: place
        for place, name in enumerate(table.labels)
        if place not in used and not (_may_name_rows(table, place) and all(row[0].isdecimal() for row in table.rows))
        if any(table.column(place))
    }


def _may_name_rows(table: Table, place: int) -> bool:
    return place == 0 and name_key(table.header[0]) in ("", "unnamed0", "x", "index")


def account_for_the_rest(
    table: Table, places: Places, also_read: set[int], chosen: Mapping[str, str], parts: set[str], findings: Findings
) -> None:
    """`parts` holds "cancers" and "tests" where there are such tables, and "sites" where there are such columns."""
    unused = unused_columns(table, {*places.values(), *also_read})
    suspects = [name for name in unused if _names_an_age(name) or not _NOT_A_VALUE.search(name_key(name))]
    if table.layout == "PLINK":  # whose later columns hold markers' alleles
        suspects = [name for name in suspects if not table.values(unused[name]) <= set("acgt012")]
    genetic = [
        name for name in suspects if _ABOUT_GENES.search(name_key(name)) or table.values(unused[name]) & _RESULTS
    ]
    elsewhere = [name for name in suspects if is_another_test(name) and (name in genetic or names_other_gene(name))]
    suspects, genetic = ([name for name in names if name not in elsewhere] for names in (suspects, genetic))
    unexplained = [name for name in suspects if not usual_meaning(table.header[unused[name]])]
    unexplained = [name for name in unexplained if not _may_name_rows(table, unused[name])]
    if "id" not in places and "relationship" not in places:
        ask(findings, "id", "No column is known to hold each person's ID.", table.labels)
    for ours in _IF_ABSENT:
        candidates = genetic if ours == "genotype" else unexplained
        if not _is_provided(ours, places, parts, candidates):
            _account_for_absence(table, ours, None if ours in chosen else candidates, findings)
    lacks_ages = "cancer1_type" in places and not {"cancer1_age", "cancer1_date", "time"} & {*places, *chosen}
    if lacks_ages and (timed := [name for name in unexplained if _may_time_a_cancer(table, unused[name])]):
        ask(findings, "cancer1_age", "No column is known to hold the age at cancer.", timed)
    heading = table.header[places["genotype"]] if "genotype" in places.keys() - chosen.keys() else ""
    if "gene" not in places and has_any(name_key(heading), "result test") and not names_tp53(heading):
        findings.note(f"{quoted(heading)} names no gene, and was taken as the germline TP53 result")
    if "time" in places and "affected" not in places:
        problem = f"{quoted(table.header[places['time']])} needs a column that says who had cancer."
        ask(findings, "affected", problem, suspects)
    for name in elsewhere:
        findings.note(NOT_TP53, quoted(name))
    for name in suspects:
        if name in genetic or _ABOUT_CANCER.search(name_key(name)):
            findings.note(MAY_MATTER, quoted(name))
    if unused:
        findings.note(f"Columns that were not read: {listed(list(map(quoted, unused)), 100)}")


def _account_for_absence(table: Table, ours: str, candidates: list[str] | None, findings: Findings) -> None:
    """`candidates` is None where the user has said that there is no such column."""
    what, consequence = _IF_ABSENT[ours]
    if ours == "cancer1_age" and candidates is not None and (candidates or is_lfspro(table.header)):
        among = f", among {listed(list(map(quoted, candidates)))}" if candidates else ""
        findings.error(
            "No cancers were found. If they are in a second table, as in LFSPRO, add that file (--cancers FILE). "
            f"If not, choose the column with the age at cancer{among}, or none if nobody had cancer "
            f"{_choosing(ours, candidates)}.",
            ours,
        )
    elif candidates:
        ask(findings, ours, f"No column is known to hold {what}.", candidates)
    else:
        findings.note(f"No column holds {what}, so {consequence}")


def _names_an_age(name: str) -> bool:
    return "age" in spaced(name).split()


def _may_time_a_cancer(table: Table, place: int) -> bool:
    is_about_it = has_any(name_key(table.header[place], with_remarks=True), "diag dx onset")
    return is_about_it and any(value[0].isdecimal() for value in table.values(place))


def _is_provided(ours: str, places: Places, parts: set[str], candidates: list[str]) -> bool:
    """Whether the column is there, or something that stands for it."""
    if ours in places:
        return True
    if ours == "age":
        return "time" in places or ("birth_date" in places and not any(map(_names_an_age, candidates)))
    if ours == "cancer1_age":
        return bool(parts & {"cancers", "sites"}) or "affected" in places or any(map(CANCER_COLUMN.fullmatch, places))
    return "tests" in parts if ours == "genotype" else "relationship" in places
