"""The numba settings of every kernel.

Kernels are serial, release the GIL and allocate nothing, so each chain or request has its own thread and arrays.
"""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _digest(folder: Path) -> str:
    """Of the kernels in a folder and all that they may call, as numba's own cache misses a change in another file."""
    likelihood = Path(__file__).parent / "likelihood"
    sources = {Path(__file__), *folder.glob("*.py"), *likelihood.glob("kernels/*.py"), *likelihood.glob("*plan.py")}
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(sources))).hexdigest()[:10]


def _compile(function: Function, **options: Any) -> Function:
    function.__qualname__ += f"_{_digest(Path(function.__code__.co_filename).parent)}"
    # Without its runtime (_nrt), numba counts no references, which would cost more than a small kernel's arithmetic.
    settings = {"nogil": True, "error_model": "numpy", "_nrt": False, "fastmath": {"contract"}, **options}
    try:
        return cast(Function, numba.njit(cache=True, **settings)(function))
    except RuntimeError:  # no folder to write a cache in
        return cast(Function, numba.njit(**settings)(function))


def kernel(function: Function) -> Function:
    """A kernel that Python calls."""
    return _compile(function, no_cfunc_wrapper=True)


def routine(function: Function) -> Function:
    """A step that only kernels call."""
    return _compile(function, no_cfunc_wrapper=True, no_cpython_wrapper=True)


def inlined(function: Function) -> Function:
    """A few lines of arithmetic inside an inner loop."""
    return _compile(function, no_cfunc_wrapper=True, no_cpython_wrapper=True, forceinline=True)


def reduction(function: Function) -> Function:
    """A sum whose terms may be added in any order, so that it is vectorised."""
    return _compile(function, no_cfunc_wrapper=True, no_cpython_wrapper=True, fastmath={"contract", "reassoc", "nsz"})
