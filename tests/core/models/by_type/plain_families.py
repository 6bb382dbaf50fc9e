"""A family's likelihood under each scheme, by enumerating every cause and genotype."""

import math
from dataclasses import replace
from functools import cache

import numpy as np

from mpc_core.cohort.history import sexes_of
from mpc_core.cohort.people import SEXES, Family
from mpc_core.models.by_type.clustering import registry_factors
from mpc_core.population.registry import RATE_TYPES
from tests.core.models.by_type.plain import Plain
from tests.core.models.by_type.plain_evidence import yearly_rates

BREAST = RATE_TYPES.index("breast")


class PlainCause(Plain):
    """One class of variant alone, peeled at `births`. `scale` is the point's births over those."""

    def __init__(self, spec, point, reference, state, births, de_novo_share, scale=1.0):
        self.spec = spec.model_copy(update={"allele_frequency": births / 2, "de_novo_rate": de_novo_share * births / 2})
        self.point, self.scale, self.share = point, scale, scale * (1 - (1 - births / 2) ** 2)
        self.anaplastic = math.exp(reference.get("subtype_anaplastic_rhabdomyosarcoma", 0))
        self.tables = {
            (carrier, sex): yearly_rates(point, state if carrier else "noncarrier", sex, spec.population, spec.types)
            for carrier in (False, True)
            for sex in SEXES
        }
        self.history = cache(self.history)

    def rates(self, carrier, sex, age, past, surgeries):
        rates = super().rates(carrier, sex, age, past, surgeries)
        if self.spec.edition == 1 or not past:
            return rates
        had_breast = sex == "female" and any(cancer[1] == "breast" for cancer in past)
        if carrier:
            rates[BREAST] *= math.exp(self.point["after_breast"] * had_breast)
            return rates
        ratio = math.exp(np.interp(min(int(age), 89) + 0.5, (25, 45, 70), np.log((4.2, 1.86, 1.14))))
        rates *= ratio
        if had_breast:
            rates[BREAST] *= max(1, 0.007 / (ratio * self.tables[False, sex][BREAST, min(int(age), 89)]))
        return rates

    def history(self, person, sex, carrier, only_first=False):
        subtypes = sum(cancer.type == "anaplastic_rhabdomyosarcoma" for cancer in person.cancers)
        return super().history(person, sex, carrier, only_first) * self.anaplastic ** (subtypes * carrier)


def with_genotypes(family, genotype_of):
    return Family(family.id, tuple(replace(one, genotype=genotype_of(one)) for one in family.people))


class PlainFamilies:
    def __init__(self, spec, point, reference):
        self.spec = spec
        if spec.edition == 1:
            share = spec.de_novo_rate / spec.allele_frequency
            self.causes = {"typical": PlainCause(spec, point, {}, "typical", 2 * spec.allele_frequency, share)}
            return

        def fitted(state, de_novo_share, share=1.0):
            at, scale = reference[f"births_{state}"], point[f"births_{state}"] - reference[f"births_{state}"]
            return PlainCause(spec, point, reference, state, share * math.exp(at), de_novo_share, math.exp(scale))

        self.causes = {
            "typical": fitted("typical", 0.15),
            "reduced": fitted("reduced", 0.02),
            "undetected": fitted("typical", 0.15, 0.05),
            "r337h": PlainCause(spec, point, reference, "r337h", 1e-6, 0.001),
            "in Brazil": PlainCause(spec, point, reference, "r337h", 461 / 171_649, 0.001),
        }

    def _open_causes(self, family):
        causes = dict(self.causes)
        if (in_brazil := causes.pop("in Brazil", None)) and family.is_from_south_brazil:
            causes["r337h"] = in_brazil
        carriers = [one for one in family.people if one.genotype == "carrier"]
        if carriers and len(causes) > 1:
            name = next((one.lab.chosen_class for one in carriers if one.lab and one.lab.chosen_class), "typical")
            return {name: causes[name]}
        return causes

    def _likelihood(self, family, causes):
        if len(causes) == 1:
            (cause,) = causes.values()
            return cause.scale * cause.enumerate(family)[0]
        sexes, untested = sexes_of(family), with_genotypes(family, lambda _: None)
        no_carrier = math.prod(causes["typical"].history(one, sexes[one.id], False) for one in family.people)
        weights = math.exp(sum(registry_factors(self.spec.population).log_clustering(family, self.spec).values()))
        prior_of_none = 1.0
        for name, cause in causes.items():
            nobody = cause.enumerate(with_genotypes(family, lambda _: "noncarrier"))[0]
            weights += cause.scale * (cause.enumerate(untested if name == "undetected" else family)[0] / nobody - 1)
            prior_of_none *= nobody / no_carrier
        return prior_of_none * no_carrier * weights

    def _after_the_test(self, person, sex, cause):
        start = person.lab_result.test_age
        if start is None:
            return 1.0
        then = replace(person, age=start, cancers=tuple(one for one in person.cancers if one.age <= start))
        whole, before = (cause.history(one, sex, person.genotype == "carrier") for one in (person, then))
        return whole / before

    def loglik(self, family):
        scheme, sexes, causes = self.spec.ascertainment, sexes_of(family), self._open_causes(family)
        if scheme == "prospective":
            cause = next(iter(causes.values()))
            return sum(math.log(self._after_the_test(one, sexes[one.id], cause)) for one in family.people)
        (proband,) = (one for one in family.people if one.proband)
        found = 1.0
        if scheme == "phenotypes":
            given = with_genotypes(family, lambda one: one.genotype if one.proband else None)
            found = self._likelihood(given, causes if proband.genotype == "carrier" else self._open_causes(given))
        elif scheme != "none":
            among = causes if scheme == "carrier" else self._open_causes(with_genotypes(family, lambda _: None))
            found = sum(one.share * one.history(proband, sexes[proband.id], True, True) for one in among.values())
            if scheme != "carrier":
                others = 1 - sum(one.share for one in among.values())
                found += others * among["typical"].history(proband, sexes[proband.id], False, True)
        return math.log(self._likelihood(family, causes) / found)
