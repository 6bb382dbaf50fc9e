"""Output on a console that is not UTF-8."""

import codecs
import io
import sys

_PLAIN = {"“": '"', "”": '"', "‘": "'", "’": "'", "…": "...", "–": "-", "—": "-", "×": "x", "≥": ">=", "≤": "<="}


def print_any_letter() -> None:
    """What the console lacks is printed as its escape, which an option takes back, so two names never look alike."""
    codecs.register_error("mpc.plain", _plainly)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="mpc.plain")


def _plainly(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    letters = error.object[error.start : error.end]
    return "".join(_PLAIN.get(letter) or _escape(ord(letter)) for letter in letters), error.end


def _escape(point: int) -> str:
    return f"\\u{point:04x}" if point <= 0xFFFF else f"\\U{point:08x}"
