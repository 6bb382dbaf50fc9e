"""What a lab reported, as frozen values. A result is what the lab said, and a genotype is what follows from it."""

from dataclasses import dataclass
from typing import Literal, get_args

Genotype = Literal["carrier", "noncarrier"]
Call = Literal["carrier", "noncarrier", "vus", "mosaic"]
Tissue = Literal["blood", "saliva", "skin", "tumour"]
VariantClass = Literal["typical", "reduced", "r337h"]
GENOTYPES: tuple[Genotype, ...] = get_args(Genotype)
CALLS: tuple[Call, ...] = get_args(Call)
TISSUES: tuple[Tissue, ...] = get_args(Tissue)
VARIANT_CLASSES: tuple[VariantClass, ...] = get_args(VariantClass)

# Below this share of reads in blood or saliva, a variant is more often acquired than inherited (Mester 2020).
LOWEST_GERMLINE_FRACTION = 0.3


@dataclass(frozen=True, slots=True)
class Variant:
    """A TP53 variant as the lab wrote it, and as it was understood against NM_000546.

    Attributes
    ----------
    written : str
        The lab's own words.
    variant_class : {"typical", "reduced", "r337h"}
        The class that sets its risk.
    dna, protein : str or None
        The standard names of the change, as far as they are known.
    reason : str
        Why it has its class.
    caution : str or None
        What to ask the lab, if anything.
    """

    written: str
    variant_class: VariantClass = "typical"
    dna: str | None = None
    protein: str | None = None
    reason: str = ""
    caution: str | None = None

    @property
    def name(self) -> str:
        return self.protein or self.dna or self.written

    def differs_from(self, other: "Variant") -> bool:
        """True only where both name the change in the DNA, or both in the protein, and they disagree."""
        if self.dna and other.dna:
            return self.dna != other.dna
        return bool(self.protein and other.protein and self.protein != other.protein)


@dataclass(frozen=True, slots=True)
class LabResult:
    """What a lab reported of TP53. A part that was not recorded is None.

    Attributes
    ----------
    call : {"carrier", "noncarrier", "vus", "mosaic"} or None
        The lab's verdict.
    variant : Variant or None
        The variant that it names.
    chosen_class : str or None
        A class that overrides the variant's own.
    allele_fraction : float or None
        The share of reads that had the variant, from 0 to 1.
    tissue : {"blood", "saliva", "skin", "tumour"} or None
        What was tested. None counts as blood.
    test_age : float or None
        The age at the test.
    """

    call: Call | None = None
    variant: Variant | None = None
    chosen_class: VariantClass | None = None
    allele_fraction: float | None = None
    tissue: Tissue | None = None
    test_age: float | None = None

    @property
    def variant_class(self) -> VariantClass | None:
        """None where neither a variant nor a class was given."""
        return self.chosen_class or (self.variant.variant_class if self.variant else None)

    @property
    def is_unconfirmed(self) -> bool:
        """A positive result from blood or saliva, in too few of the reads to count as inherited."""
        is_low = self.allele_fraction is not None and self.allele_fraction < LOWEST_GERMLINE_FRACTION
        return self.call == "carrier" and is_low and self.tissue in (None, "blood", "saliva")

    @property
    def genotype(self) -> Genotype | None:
        """What the result establishes about the germline. None counts as untested."""
        if self.tissue == "tumour" or self.is_unconfirmed:
            return None
        return self.call if self.call == "carrier" or self.call == "noncarrier" else None
