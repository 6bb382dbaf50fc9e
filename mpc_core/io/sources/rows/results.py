"""What a table states of each person's TP53 result. One for another gene is not that."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from mpc_core.cohort.lab import VARIANT_CLASSES, LabResult, Tissue, Variant, VariantClass
from mpc_core.cohort.report import quoted
from mpc_core.errors import MPCError
from mpc_core.io.answers import FLAGS, answer_to, either, question
from mpc_core.io.columns.headings import has_any
from mpc_core.io.columns.names import name_key
from mpc_core.io.sources.rows.cells import Cells
from mpc_core.io.sources.rows.codes import read_calls
from mpc_core.io.sources.rows.times import Calendar, place_of_time
from mpc_core.io.spreadsheets import as_typed
from mpc_core.io.statements import OTHER_GENE, Result
from mpc_core.terms import results
from mpc_core.terms.lab_phrases import result_in
from mpc_core.terms.patterns import pattern
from mpc_core.terms.results import GENOTYPES
from mpc_core.terms.variants import read_variant
from mpc_core.terms.words import MISSING, Unreadable, word

NOT_GERMLINE = "A result is from a tumour, not the germline, so it is not used"
BENIGN = "A benign variant counts as a negative result"
UNKNOWN_CLASS = "The lab's class for a variant is not understood, so the result stands as positive"
_GENE_SYMBOLS = pattern(r"(?!NGS|WES|WGS|ALL|YES|NO\b)[A-Z][A-Z0-9]{1,7}([ ,;/+&]+[A-Z0-9]{1,8})*", "FLCN, RET")
_ONE_OF_SEVERAL = pattern(r"(?i)panel|[,;/+&] ?[A-Z]{2}", "TP53/FLCN")
_ACMG_CLASSES = {"1": "noncarrier", "2": "noncarrier", "3": "uncertain", "4": "carrier", "5": "carrier"}
_NO_VARIANT = {*MISSING, *GENOTYPES, "none", "no", "0"}
_WRITTEN = ("gene", "genotype", "variant", "classification", "variant_class", "allele_fraction", "specimen", "tissue")


def state_results(table: Cells, calendar: Calendar) -> None:
    """From the people's own rows, or from a table of test results."""
    cells = replace(table, places={ours.removeprefix("tests_"): place for ours, place in table.places.items()})
    cells = cells.only(_rows_of_tp53(cells))
    labs = _labs(cells)
    is_percent = has_any(cells.header("allele_fraction").casefold(), "% percent pct")
    fractions = [text + "%" * (is_percent and text[-1:].isdecimal()) for text in cells.plain("allele_fraction")]
    details: dict[str, list[Any]] = {
        "variant": cells.read("variant", _variant_in),
        "chosen_class": cells.read("variant_class", _class_in, cells.plain("variant_class")),
        "allele_fraction": cells.read("allele_fraction", results.read_fraction, fractions),
        "tissue": [one or other for one, other in zip(*(_tissues(cells, ours) for ours in _WRITTEN[-2:]), strict=True)],
    }
    words = list(zip(*(cells.plain(ours) for ours in _WRITTEN), strict=True))
    times, saved = calendar.ages(cells, "test_age"), cells.texts("result_written")
    only_found = _only_found(cells)
    for row, (subject, lab, time) in enumerate(zip(cells.subjects, labs, times, strict=True)):
        if given := {name: values[row] for name, values in details.items() if values[row] is not None}:
            lab = replace(lab, **given)
        if lab != LabResult() or time.age is not None:
            written = as_typed(saved[row]) or ", ".join(text for text in words[row] if word(text) not in MISSING)
            place = place_of_time(cells, row, "test_age", time) if time.has_date else cells.place(row, "genotype")
            subject.say(Result(lab, only_found[row], time=time, written=written, place=place))


def _only_found(cells: Cells) -> list[bool]:
    """Whether each result says only that a variant is there. Its heading, its class or the user may say more."""
    if has_any(name_key(cells.header("genotype")), "pathogenic pv carrier"):
        return [False] * len(cells.subjects)
    columns = zip(
        cells.texts("genotype"), cells.plain("genotype"), cells.texts("variant"), _verdicts(cells), strict=True
    )
    return [
        not verdict and not answer_to(cells.stated, "genotype", code) and results.is_only_found(text, variant)
        for code, text, variant, verdict in columns
    ]


def _verdicts(cells: Cells) -> list[str | None]:
    """What the lab's classification makes of each variant."""
    classes = [word(text).removeprefix("class ") for text in cells.plain("classification")]
    return [_ACMG_CLASSES.get(key) or GENOTYPES.get(key) for key in classes]


def _rows_of_tp53(cells: Cells) -> list[int]:
    """Ask where a column of genes does not show which a result is for."""
    genes = {
        text: answer_to(cells.stated, "gene", text or "blank") or _gene_in(text) for text in set(cells.plain("gene"))
    }
    if "other" not in genes.values():
        genes |= {text: gene or "TP53" for text, gene in genes.items() if word(text) in MISSING}
    rows = []
    columns = zip(cells.texts("genotype"), cells.plain("gene"), cells.texts("variant"), strict=True)
    for row, (text, gene, variant) in enumerate(columns):
        key, others = word(text), [one for one in (text, variant) if one and _is_of_another_gene(one)]
        is_panel_negative = not genes[gene] and results.names_tp53(gene) and GENOTYPES.get(key) == "noncarrier"
        if others and not answer_to(cells.stated, "genotype", text):
            cells.subjects[row].leave_out(OTHER_GENE, others[0])
        elif genes[gene] == "TP53" or results.names_tp53(text) or is_panel_negative:
            rows.append(row)
        elif key not in MISSING and GENOTYPES.get(key) != "untested":
            if genes[gene]:
                cells.subjects[row].leave_out(OTHER_GENE, gene)
            else:
                _ask(cells, row, "gene", gene, "for TP53")
    return rows


def _is_of_another_gene(text: str) -> bool:
    return results.names_other_gene(text) and not results.names_tp53(text)


def _gene_in(text: str) -> str | None:
    if results.names_tp53(text):
        return None if results.names_other_gene(text) or _ONE_OF_SEVERAL.search(text) else "TP53"
    is_symbol = word(text) not in MISSING and _GENE_SYMBOLS.fullmatch(text[:200])
    return "other" if (is_symbol or results.names_other_gene(text)) and "panel" not in text.casefold() else None


def _ask(cells: Cells, row: int, ours: str, text: str, what: str) -> None:
    problem = f"cannot tell if the result beside {quoted(text) if text else 'a blank'} is {what}."
    fault = question("gene" if ours == "gene" else "specimen", text or "blank", problem)
    if fault.question not in cells.findings.questions:
        cells.error(row, ours, fault)


def _labs(cells: Cells) -> list[LabResult]:
    """What the column of results says by itself, corrected by the lab's classification."""

    def phrase_in(text: str) -> LabResult | None:
        is_a_word = len(text) < 4 or word(text) in MISSING or word(text) in GENOTYPES
        return None if is_a_word else result_in(text)

    texts, phrases = list(cells.texts("genotype")), cells.read("genotype", phrase_in)
    classes = [word(text).removeprefix("class ") for text in cells.plain("classification")]
    verdicts = _verdicts(cells)
    calls: dict[str, str] = {}
    for row, (text, phrase) in enumerate(zip(texts, phrases, strict=True)):
        if phrase and (phrase.call or not phrase.variant):
            calls[word(text)] = phrase.call or "untested"
        elif phrase and verdicts[row]:  # a variant's name, with its class beside it
            texts[row] = "carrier"
        elif len(text) > 3 and results.specimen_in(text) == "tumour" and not answer_to(cells.stated, "genotype", text):
            cells.subjects[row].leave_out(NOT_GERMLINE, text)
            texts[row] = ""
    labs, mosaics = [], [key == "mosaic" or FLAGS.get(key) == "yes" for key in map(word, cells.plain("mosaic"))]
    for row, call in enumerate(read_calls(cells.with_texts("genotype", texts), calls)):
        subject, lab = cells.subjects[row], replace(phrase, call=call) if (phrase := phrases[row]) else LabResult(call)
        if call == "carrier" and verdicts[row] in ("uncertain", "noncarrier"):
            lab = replace(lab, call="vus" if verdicts[row] == "uncertain" else "noncarrier")
        elif call == "carrier" and mosaics[row]:
            lab = replace(lab, call="mosaic")
        if call == "carrier" and verdicts[row] == "noncarrier":
            subject.note(BENIGN)
        elif call == "carrier" and not verdicts[row] and classes[row] not in MISSING:
            subject.doubt("result", classes[row], UNKNOWN_CLASS)
        if call == "carrier" and "obligate" in texts[row].casefold():
            subject.note(results.OBLIGATE)
        labs.append(lab)
    return labs


def _variant_in(text: str) -> Variant | None:
    try:
        return None if word(text) in _NO_VARIANT else read_variant(as_typed(text))
    except MPCError as fault:
        raise Unreadable(str(fault)) from None


def _class_in(text: str) -> VariantClass | None:
    if word(text) not in {*MISSING, *VARIANT_CLASSES}:
        raise Unreadable(f"{quoted(text)} is not a class. Write {either(VARIANT_CLASSES)}, or leave it empty.")
    return next((name for name in VARIANT_CLASSES if name == word(text)), None)


def _tissues(cells: Cells, ours: str) -> list[Tissue | None]:
    """A blank is blood under "tissue". Under another heading it is asked about, if the column has tumours."""
    texts = cells.plain(ours)
    kinds = {
        text: answer_to(cells.stated, "specimen", text or "blank") or results.specimen_in(text) for text in set(texts)
    }
    tissues: dict[str, Tissue | None] = {text: "tumour" if kind == "tumour" else None for text, kind in kinds.items()}
    for text in (text for text, kind in kinds.items() if kind == "germline"):
        with suppress(Unreadable):  # "germline" names no tissue
            tissues[text] = results.read_tissue(text)
    may_be_blank = ours == "tissue" or "tumour" not in kinds.values()
    for row, (text, result) in enumerate(zip(texts, map(word, cells.texts("genotype")), strict=True)):
        is_tested = result not in MISSING and GENOTYPES.get(result) != "untested"
        if is_tested and not kinds[text] and not (may_be_blank and word(text) in MISSING):
            _ask(cells, row, ours, text, "from the germline")
    return [tissues[text] for text in texts]
