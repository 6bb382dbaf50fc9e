"""Loads the kernels in the background, compiling them if need be, so that the first family does not have to."""

import logging
import threading

NOTICE = "MPC has just started and is still warming up. The first results can take a minute; later ones are quick."

_started, _finished, _failed = threading.Lock(), threading.Event(), threading.Event()


def _compile() -> None:
    from mpc_core.precompile import compile_family_kernels

    compile_family_kernels()


def _load_kernels() -> None:
    try:
        _compile()
    except Exception:
        logging.getLogger(__name__).exception("The kernels could not be compiled.")
        _failed.set()
    finally:
        _finished.set()


def start() -> None:
    """Only the first call does anything."""
    if _started.acquire(blocking=False):
        threading.Thread(target=_load_kernels, name="warm-up", daemon=True).start()


def in_progress() -> bool:
    return _started.locked() and not _finished.is_set()


def problem() -> str | None:
    if _failed.is_set():
        return "The kernels could not be compiled, so families may get no results. The server's output says why."
    return None
