"""Cancer risk in Li-Fraumeni syndrome. The names in `__all__` are the public library; the modules beneath are not."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from mpc_core.errors import Cancelled, MPCError
from mpc_core.version import __version__

if TYPE_CHECKING:
    from mpc_core.cohort.people import Cohort
    from mpc_core.cohort.reading import read_cohort
    from mpc_core.cohort.writing import write_cohort
    from mpc_core.inference.fitting import fit
    from mpc_core.model.posterior import Model, load_model
    from mpc_core.studies.simulate import simulate

__all__ = [
    "Cancelled",
    "Cohort",
    "MPCError",
    "Model",
    "__version__",
    "fit",
    "load_model",
    "read_cohort",
    "simulate",
    "write_cohort",
]

# Imported on first use, so that a risk lookup does not wait for numba or the sampler.
_MODULES = {
    "Cohort": "cohort.people",
    "read_cohort": "cohort.reading",
    "write_cohort": "cohort.writing",
    "Model": "model.posterior",
    "load_model": "model.posterior",
    "fit": "inference.fitting",
    "simulate": "studies.simulate",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
