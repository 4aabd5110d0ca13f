"""Backslash escapes, the same in patterns and in quoted tokens."""

from __future__ import annotations

import re
import sys

ESCAPE = r"\\(?:u\{[0-9a-fA-F]+\}|x[0-9a-fA-F]{1,2}|[0-7]{1,3}|[\s\S])"
_CONTROLS = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))


def code_point(escape: str) -> int:
    """`\\n`, `\\101`, `\\x41`, `\\u{41}`; before any other character, the backslash only protects it."""
    body = escape[1:]
    if body[0] in "01234567":
        return int(body, 8)
    if len(body) > 1:
        return int(body[1:].strip("{}"), 16)
    return ord(_CONTROLS.get(body, body))


def unescape(text: str) -> str:
    return re.sub(ESCAPE, lambda found: chr(min(code_point(found[0]), sys.maxunicode)), text)
