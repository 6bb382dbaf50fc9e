"""Removes from the running virtual environment what MPC never loads. For the image: pip is gone afterwards."""

import importlib
import pkgutil
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

PACKAGES = Path(sysconfig.get_path("purelib"))
# nutpie and ArviZ require these to store traces in files, which MPC does not ask of them.
UNUSED_PACKAGES = ("numcodecs", "obstore", "zarr", "pip")
UNUSED_FILES = (
    "**/*.js.map",
    "**/*.pyi",
    "[!n]*/**/tests",
    "numba/**/tests",  # numpy's stay, as numpy.testing imports from them
    "dash_ag_grid/async-enterprise.js",
    "plotly/labextension",
    "plotly/package_data/widgetbundle.js",
    "pyarrow/include",
    "pyarrow/*flight*",
    "pyarrow/*s3*.so*",
)
WITH_SYMBOLS = ("llvmlite/binding/*.so", "typst/*.so")


def remove_unused() -> None:
    subprocess.run([sys.executable, "-m", "pip", "uninstall", "--quiet", "--yes", *UNUSED_PACKAGES], check=True)
    for path in [path for pattern in UNUSED_FILES for path in PACKAGES.glob(pattern)]:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
    if shutil.which("strip"):
        libraries = [path for pattern in WITH_SYMBOLS for path in PACKAGES.glob(pattern)]
        subprocess.run(["strip", "--strip-unneeded", *libraries], check=True)


def import_everything() -> None:
    """Fails if too much was removed. It also writes the bytecode of what is used, and of nothing else."""
    for name in ("mpc_core", "mpc_app"):
        for module in pkgutil.walk_packages(importlib.import_module(name).__path__, f"{name}."):
            if not module.name.endswith("__main__"):
                importlib.import_module(module.name)
    importlib.import_module("mpc_core.sampling.nuts").load_nutpie()


if __name__ == "__main__":
    if sys.prefix == sys.base_prefix or (Path(sys.prefix) / ".installed").exists():
        sys.exit("This would damage a Python that is in use for other things. Run it in a new virtual environment.")
    remove_unused()
    import_everything()
