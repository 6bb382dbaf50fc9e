"""The layout of the kernels' tables of rates: [state, phase, sex, type or their sum, year of age].

The states are the non-carrier, then a carrier of each class. The phases are the time before any cancer, after one, and
after a woman's breast cancer. A *cell* is a place in one state's flattened table.
"""

import numpy as np

from mpc_core.cohort.lab import VARIANT_CLASSES
from mpc_core.cohort.people import SEXES
from mpc_core.models.by_type.parameters import EFFECTS, TYPES
from mpc_core.population.registry import MAX_AGE

CLASSES = len(VARIANT_CLASSES)
NONCARRIER, TYPICAL, REDUCED, R337H = range(1 + CLASSES)
TABLE_OF: dict[str, int] = {name: TYPICAL + index for index, name in enumerate(VARIANT_CLASSES)}
BEFORE_CANCER, AFTER_ANY, AFTER_BREAST = range(3)
YEARS = MAX_AGE + 1
"""The tables have a column for the end of the last year too."""
SHAPE = (1 + CLASSES, 3, len(SEXES), TYPES + 1, YEARS)

PASTS = 2 ** (len(EFFECTS) + 1)
"""A person's past has a bit for each of `EFFECTS` that is acting, and a last one for a breast cancer."""
_PAST = np.arange(PASTS)
PHASE_START = np.where(_PAST >= PASTS // 2, AFTER_BREAST, _PAST & 1) * int(np.prod(SHAPE[2:]))
"""For each past, the first cell of its phase."""


def cell_of(sex: int, row: int, year: int, past: int = 0) -> int:
    return int(PHASE_START[past]) + (sex * (TYPES + 1) + row) * YEARS + year
