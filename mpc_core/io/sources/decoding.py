"""A file's bytes, and the text that they stand for."""

import codecs
import gzip
import io
import os
import zipfile
import zlib
from pathlib import Path

from mpc_core.cohort.report import CohortError, Findings
from mpc_core.io.sources.limits import MOST_BYTES, require_at_most
from mpc_core.terms.patterns import pattern

Source = str | os.PathLike[str] | bytes

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls), or one with a password",
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"{\\rtf": "rich text",
    b"RDX": "R data",
    b"X\n\0\0": "R data",
}
_WESTERN_LETTERS = frozenset("àáâãäåæçèéêëíîïñóôõöøùúûüßÄÅÉÖØÜ’“”–\xa0")
_OTHER_SCRIPTS = ["cp1251", "cp932", "gb18030", "cp949", "cp950", "cp1253", "cp1255", "cp1256"]
_CONTROL = pattern(r"[\x01-\x08\x0e-\x19]", "\x01")
_FOREIGN_WORD = pattern(r"[\x80-\xff]{3,}", "\xc8\xe2\xe0\xed")
_BETWEEN_CELLS = pattern(r'[,;\t\r\n"]', "a,b")
_IN_GEDZIP = "gedcom.ged"
_MOST_ZIPPED = 10_000
_UNDECODED = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}


def load(source: Source) -> bytes:
    """The bytes, unpacked if they are gzipped or a GEDZIP archive."""
    if not isinstance(source, bytes):
        try:
            with Path(source).open("rb") as file:
                source = file.read(MOST_BYTES + 1)
        except OSError as error:
            raise CohortError(f"Cannot open {source!s}: {error.strerror}.") from error
    require_at_most(len(source), MOST_BYTES, "MB")
    if source.startswith(b"\x1f\x8b"):
        try:
            source = gzip.GzipFile(fileobj=io.BytesIO(source)).read(MOST_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise CohortError("The compressed file is damaged. Save it again.") from None
        require_at_most(len(source), MOST_BYTES, "MB once unpacked")
    return _unzipped(source)


def _unzipped(data: bytes) -> bytes:
    """The GEDCOM file in a GEDZIP archive. Anything else comes back as it is."""
    if not data.startswith(b"PK") or _IN_GEDZIP.encode() not in data:
        return data
    require_at_most(data.count(b"PK\x01\x02"), _MOST_ZIPPED, "files in its archive")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if _IN_GEDZIP not in archive.namelist():
                return data
            if archive.getinfo(_IN_GEDZIP).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise NotImplementedError  # other methods unpack without a bound
            with archive.open(_IN_GEDZIP) as file:
                content = file.read(MOST_BYTES + 1)
    except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError):
        raise CohortError(f"This archive cannot be opened. Unpack it, and give its {_IN_GEDZIP}.") from None
    require_at_most(len(content), MOST_BYTES, "MB once unpacked")
    return content


def decode(data: bytes, findings: Findings) -> str:
    """The text, with plain line ends."""
    for start, kind in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise CohortError(f"This file is {kind}. Save the table as CSV, or as .xlsx without a password.")
    text = _wide_text(data) or _narrow_text(data.removeprefix(codecs.BOM_UTF8), findings)
    if len(_CONTROL.findall(text[:2000])) > 20:
        raise CohortError("This file is not a table. Save the table as CSV or as an Excel workbook (.xlsx).")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").replace("\0", "").rstrip("\x1a")


def _wide_text(data: bytes) -> str | None:
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    even, odd = data[0:200:2].count(0), data[1:200:2].count(0)
    if encoding is None and abs(even - odd) > len(data[:200]) / 4:
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        return data.decode(encoding) if encoding else None
    except UnicodeDecodeError:
        raise CohortError(f"The file starts as {encoding} text but is damaged. Save it again as CSV UTF-8.") from None


def _narrow_text(data: bytes, findings: Findings) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        encoding = _code_page(data[max(error.start - 50_000, 0) : error.start + 200_000])
    findings.note(
        f"The file is not UTF-8 (first at line {line}), so it was read as {encoding or 'UTF-8 mixed with cp1252'}. "
        "If names look wrong, save it as CSV UTF-8"
    )
    # Bytes that the code page lacks stay distinct, so that two IDs never become one.
    return data.decode(encoding or "utf-8", "surrogateescape").translate(
        _UNDECODED | {0xDC00 + n: chr(n) for n in range(128)}
    )


def _code_page(sample: bytes) -> str | None:
    """None for UTF-8 with stray bytes. Separators, digits and plain letters are the same in every candidate."""
    foreign = bytes(byte for byte in sample if byte > 127)
    if len(sample.decode("utf-8", "ignore").encode()) - (len(sample) - len(foreign)) > 0.7 * len(foreign):
        return None
    if sum(map(len, _FOREIGN_WORD.findall(sample.decode("latin-1")))) > len(foreign) / 3:
        from charset_normalizer import from_bytes

        cells = [cell for cell in _BETWEEN_CELLS.split(sample.decode("latin-1")) if not cell.isascii()]
        if best := from_bytes(" ".join(cells).encode("latin-1"), cp_isolation=_OTHER_SCRIPTS).best():
            return best.encoding

    def familiar_letters(encoding: str) -> int:
        return sum(letter in _WESTERN_LETTERS for letter in foreign.decode(encoding, "ignore"))

    return max(("cp1252", "mac_roman"), key=familiar_letters)
