"""What others reported on real patients, and the simulation of Shin et al. 2018. Cited, never computed or drawn."""

from mpc_app.analyses.text_tables import NO_NUMBER
from mpc_app.presenting.tables import Table

SHIN = "Shin et al. 2018, Biostatistics"
NGUYEN = "Nguyen et al. 2024, J Clin Oncol"

IN_BRIEF = "On real families, Shin 2018 found roll-back AUCs of 0.80 for a first cancer and 0.75 for a second."
ON_PATIENTS = {
    "first": f"AUC 0.804, from 123 people with a cancer and 643 without ({SHIN}; cross-validation).",
    "second": (
        f"AUC 0.749, from 21 people with a second cancer and 33 without ({SHIN}; cross-validation). "
        f"AUC 0.70 (0.58 to 0.82) in 124 clinic families ({NGUYEN}; the LFSPRO program)."
    ),
    "carrier": (
        "AUC 0.78 (0.71 to 0.85) in 124 clinic families, with 1.66 times (1.53 to 1.80) as many carriers as expected "
        f"({NGUYEN}; the LFSPRO program)."
    ),
}

COHORT = Table(
    f"For comparison, the real cohort of {SHIN}, table 1",
    ["People", "Non-carriers", "Carriers", "Untested"],
    [["Everyone", "868", "96", "2,742"], ["With a cancer", "232", "79", "259"], ["With two or more", "6", "31", "15"]],
)
TAU = f"On the real cohort, tau was -0.017 with a standard error of 0.005 ({SHIN})."
DIC = f"On the real cohort, M1 had the lowest DIC and M4, which the authors chose, the next lowest ({SHIN})."
STUDY = Table(
    f"The authors' own simulation, with their correction ({SHIN}, figure 1)",
    ["Parameter", "RMSE, frailty", "Absolute bias, frailty", "RMSE, no frailty", "Absolute bias, no frailty"],
    [
        ["G", "0.1960", "0.0586", "0.1976", "0.0279"],
        ["D", "0.3398", "0.0421", "0.4332", "0.3083"],
        ["baseline", "0.0001", "0.0001", "0.0001", "0.0001"],
        ["phi", "1.6360", "1.5135", NO_NUMBER, NO_NUMBER],
    ],
)
