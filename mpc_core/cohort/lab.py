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

    `reason` says why it has its class, and `caution` what to ask the lab, if anything.
    """

    written: str
    variant_class: VariantClass = "typical"
    dna: str | None = None
    protein: str | None = None
    reason: str = ""
    caution: str | None = None

    def differs_from(self, other: "Variant") -> bool:
        """True only where both name the change in the DNA, or both in the protein, and they disagree."""
        if self.dna and other.dna:
            return self.dna != other.dna
        return bool(self.protein and other.protein and self.protein != other.protein)


@dataclass(frozen=True, slots=True)
class LabResult:
    """None means not recorded, and a tissue that is not recorded counts as blood.

    `chosen_class` overrides the variant's own class. `allele_fraction` is a share from 0 to 1.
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
