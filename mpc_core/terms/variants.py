"""A TP53 variant as a lab wrote it, and the class that sets its risk. Only the lab says if it is pathogenic."""

import csv
import re
from collections.abc import Callable
from functools import cache, lru_cache
from importlib.resources import files
from typing import TypeVar

from mpc_core.cohort.lab import Variant, VariantClass
from mpc_core.cohort.report import quoted
from mpc_core.errors import MPCError
from mpc_core.terms import hgvs
from mpc_core.terms.hgvs import DnaChange, Effect, ProteinChange
from mpc_core.terms.patterns import pattern
from mpc_core.terms.transcript import EXON_ENDS, LAST_EXON, coding_sequence, normal_protein, translated
from mpc_core.terms.words import plain

Change = TypeVar("Change")

LONGEST_VARIANT = 300
_PARTLY_ACTIVE, _FULLY_ACTIVE = 20, 75  # Kato 2003, as a percentage of the normal protein's activity
_LOSS_OF_FUNCTION = -0.21  # Giacomelli 2018
_FOUNDER = "p.Arg337His"
_SPLICES = "c.318C>G"
_LAST_BASES = frozenset(end for exon, end in EXON_ENDS.items() if exon != LAST_EXON)

REFERENCE = pattern(r"\b(?:n[mpcg]_? ?\d+|ens[tp]\d+|lrg_\d+(?:[tp]\d+)?)(?:\.\d+)?", "NM_000546.6", re.I)
_OUR_REFERENCES = {"NM000546", "NP000537", "ENST00000269305", "ENSP00000269305", "LRG321", "LRG321T1", "LRG321P1"}
_OUR_REFERENCES |= {"NC000017", "NG017013", "NM001126112"}  # the last has the same coding sequence
_GENOMIC = pattern(r"\b(?:chr17:(?:g\.)?|g\.)[\d_]+(?:[acgt]>[acgt]|del|dup)", "chr17:g.7577538C>T", re.I)
_AT_A_SPLICE_SITE = pattern(r"\d[-+][12](?!\d)", "c.375+1G>A")
_SAYS_NOTHING = pattern(
    r"\b(?:t?p53|gene|germline|het(?:erozygous)?|(?:likely )?pathogenic|l?pv|variant|mutation|missense|nonsense|"
    r"frameshift|splice(?: site)?|in|and|aka|(?:exon|intron) ?\d+|rs\d+)\b"
    r"|\b[pr]\.\(?(?:\?|0\??|=|spl\??)|[\W_]",
    "TP53 heterozygous",
    re.I,
)
_EFFECTS: dict[Effect, str] = {
    "nonsense": "It is a nonsense variant, which cuts the protein short.",
    "frameshift": "It shifts the reading frame, so no normal protein is made from it.",
    "synonymous": "It leaves the protein's sequence unchanged, so if it is pathogenic it most likely acts by splicing.",
    "in-frame": "It adds, removes or replaces several residues. Only a missense variant can have a milder class.",
    "start": "It removes the signal at which the protein starts.",
    "extension": "It removes the signal at which the protein ends. Only a missense variant can have a milder class.",
    "intronic": "It lies in an intron, so if it is pathogenic it most likely acts by splicing.",
    "noncoding": "It lies outside the coding sequence. Only a missense variant can have a milder class.",
    "exons": "It removes or repeats whole exons.",
}
_NORMAL_FUNCTION = (
    "Laboratory assays find normal function for this variant. "
    "Check that the lab really called it pathogenic or likely pathogenic."
)


@lru_cache(maxsize=5_000)
def read_variant(text: str) -> Variant:
    """Read a TP53 variant against NM_000546, and give it its class.

    Parameters
    ----------
    text : str
        The change in the DNA, in the protein, or both, as in "c.743G>A (p.Arg248Gln)", "R248Q" or "exon 2-6 deletion".

    Returns
    -------
    Variant
        Its class, its standard names, the reason for the class, and any caution.

    Raises
    ------
    MPCError
        If the text is no variant, does not match the reference sequence, or names two that disagree.

    Examples
    --------
    >>> variant = read_variant("c.1010G>A")
    >>> variant.variant_class, variant.protein
    ('r337h', 'p.Arg337His')
    """
    dna, protein = _changes_in(text)
    variant_class, reason, caution = _classified(dna, protein)
    return Variant(text.strip(), variant_class, dna and dna.name, protein and protein.name, reason, caution)


def could_be_harmless(variant: Variant) -> bool:
    """False where the kind of change, or an assay, shows that the protein is lost or does not work."""
    dna, protein = _changes_in(variant.written)
    effect = protein.effect if protein else dna and dna.effect
    if effect == "missense":
        return variant.variant_class == "reduced"
    if effect == "intronic":
        return not _AT_A_SPLICE_SITE.search(variant.dna or "")
    return effect not in ("nonsense", "frameshift", "start", "exons")


def _changes_in(text: str) -> tuple[DnaChange | None, ProteinChange | None]:
    rest = plain(text[:LONGEST_VARIANT])
    for reference in REFERENCE.findall(rest):
        if "".join(filter(str.isalnum, reference.partition(".")[0])).upper() not in _OUR_REFERENCES:
            raise MPCError(f"{reference} is not the usual transcript of TP53. Give the variant against NM_000546.")
    rest = _GENOMIC.sub(" ", REFERENCE.sub(" ", rest))
    exons, rest = _taken(hgvs.EXONS, rest)
    in_dna, rest = _taken(hgvs.DNA, rest)
    in_protein, rest = _taken(hgvs.PROTEIN, rest)
    unread = _SAYS_NOTHING.sub(" ", rest).split()
    if unread or not (exons or in_dna or in_protein) or len(text) > LONGEST_VARIANT:
        raise MPCError(
            f"{quoted(text)} is not a TP53 variant that we can read. "
            "Write it as on the report, such as c.743G>A, p.Arg248Gln, R248Q or “deletion of exons 2-6”."
        )
    dna = _the_one(hgvs.dna_change, in_dna, text) or _the_one(hgvs.exon_change, exons, text)
    said = _the_one(hgvs.protein_change, in_protein, text)
    if dna and said and not (dna.protein.fits(said) if dna.protein else said.effect != "missense"):
        gives = (dna.protein and dna.protein.name) or "another kind of change"
        raise MPCError(f"{dna.name} gives {gives}, not {said.name or in_protein[0][0]}. Check both against the report.")
    return dna, (dna and dna.protein) or said


def _taken(form: re.Pattern[str], text: str) -> tuple[list[re.Match[str]], str]:
    return list(form.finditer(text)), form.sub(" ", text)


def _the_one(read: Callable[[re.Match[str]], Change], found: list[re.Match[str]], text: str) -> Change | None:
    changes = set(map(read, found))
    if len(changes) > 1:
        raise MPCError(f"{quoted(text)} names two different variants. Give only the one that is pathogenic.")
    return next(iter(changes), None)


def _classified(dna: DnaChange | None, protein: ProteinChange | None) -> tuple[VariantClass, str, str | None]:
    if protein is None or protein.effect != "missense":
        return "typical", _EFFECTS[dna.effect if dna else protein.effect if protein else "noncoding"], None
    if protein.name == _FOUNDER:
        return "r337h", "It is p.Arg337His, the founder variant of southern Brazil.", None
    if reason := _why_it_may_splice(dna, protein):
        return "typical", reason, None
    kato, giacomelli = _assays().get(f"{normal_protein()[protein.first - 1]}{protein.first}{protein.new}", (None, None))
    if kato is None:
        return "typical", "It is a missense variant whose activity was not measured by Kato 2003.", None
    activity = f"It is a missense variant that keeps {kato:.3g}% of the normal activity (Kato 2003)"
    if kato <= _PARTLY_ACTIVE:
        return "typical", f"{activity}. A milder class needs more than {_PARTLY_ACTIVE}%.", None
    if giacomelli is not None and giacomelli <= _LOSS_OF_FUNCTION:
        return "typical", f"{activity}, but a second assay finds a loss of function (Giacomelli 2018).", None
    second = "did not measure it" if giacomelli is None else "finds no loss of function"
    caution = _NORMAL_FUNCTION if kato > _FULLY_ACTIVE else None
    return "reduced", f"{activity}, and a second assay {second} (Giacomelli 2018).", caution


def _why_it_may_splice(dna: DnaChange | None, protein: ProteinChange) -> str | None:
    """The assays test the protein alone, so they miss this."""
    causes = {dna.name: dna.bases} if dna else _substitutions_giving(protein)
    subject = "It" if dna else "It can come from {}, which"
    for name, bases in causes.items():
        if name == _SPLICES:
            return f"{subject.format(name)} acts by splicing, which assays of the protein do not measure."
        if _LAST_BASES.intersection(bases):
            return (
                f"{subject.format(name)} changes the last base of an exon, so it may act by splicing, "
                "which assays of the protein do not measure."
            )
    return None


def _substitutions_giving(protein: ProteinChange) -> dict[str, range]:
    sequence, start = coding_sequence(), 3 * protein.first - 3
    return {
        f"c.{place + 1}{sequence[place]}>{base}": range(place + 1, place + 2)
        for place in range(start, start + 3)
        for base in "ACGT"
        if translated(sequence[start:place] + base + sequence[place + 1 : start + 3]) == protein.new
    }


@cache
def _assays() -> dict[str, tuple[float | None, float | None]]:
    _, *rows = csv.reader((files(__package__) / "data" / "missense.csv").read_text("ascii").splitlines())
    return {change: (float(kato) if kato else None, float(score) if score else None) for change, kato, score in rows}
