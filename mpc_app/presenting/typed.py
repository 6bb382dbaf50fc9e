"""Numbers as people type them into a form."""

import re
from typing import Any

_NUMBER = re.compile(r"-?([0-9]+([.,][0-9]*)?|[.,][0-9]+)")


def typed_number(text: Any) -> Any:
    """The number in a text field, with either decimal mark. Anything else comes back as text, for its error message."""
    text = "" if text is None else str(text).strip()
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else text
