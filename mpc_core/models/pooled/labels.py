"""The pooled model's settings in words, the same where they are chosen and where they are described."""

from mpc_core.models.pooled.specification import TERM_SETS, Priors, Term

TERMS = {
    "G": "Carrier",
    "S": "Male",
    "GxS": "Male carrier",
    "D": "Has had a cancer",
    "GxD": "Carrier who has had a cancer",
    "SxD": "Male who has had a cancer",
}


def terms_label(terms: tuple[Term, ...]) -> str:
    named = next((f"{name}: " for name, members in TERM_SETS.items() if members == terms), "")
    return named + (", ".join(terms) or "None")


def priors_label(priors: Priors, frailty: bool) -> str:
    parts = [
        f"β Normal(0, {priors.beta_sd:g}²)" if priors.beta_sd else "β flat",
        "γ Gamma({:g}, {:g})".format(*priors.gamma_prior) if priors.gamma_prior else "γ flat",
        *(["φ Gamma({:g}, {:g})".format(*priors.phi_prior)] if frailty else []),
    ]
    return "; ".join(parts)


def parameter_meaning(name: str) -> str:
    if name in TERMS:
        return f"β: {TERMS[name].lower()}"
    return "φ: frailty precision" if name == "phi" else f"γ: baseline weight {name.removeprefix('gamma')}"
