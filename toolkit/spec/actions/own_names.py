"""The names of generated code, chosen so that they are none of the user's.

`$1` is `_1`, and the parser's position `yypos`. If a spec holds `_1` or `yypos` anywhere, even in a string, they become
`_v1` and `yyypos`. So once the references are spelt, whatever looks like one of these names is one.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple
from unicodedata import normalize

from toolkit.runtime.parsing.error_rules import YACC_CONTROLS
from toolkit.runtime.scanning.controls import FLEX_NAMES


class OwnNames(NamedTuple):
    """The result of a rule, `$$` or `@$`, has the number 0."""

    prefix: str
    value_prefix: str

    def value(self, number: int) -> str:
        return f"{self.value_prefix}{number}"

    def location(self, number: int) -> str:
        return f"{self.prefix}at{number}"

    def value_number(self, name: str) -> int | None:
        return _number_after(self.value_prefix, name)

    def location_number(self, name: str) -> int | None:
        return _number_after(f"{self.prefix}at", name)

    def is_reference(self, name: str) -> bool:
        return self.value_number(name) is not None or self.location_number(name) is not None

    def renumber(self, text: str, new: Callable[[int], int]) -> str:
        return re.sub(rf"\b{self.value_prefix}(\d+)\b", lambda found: self.value(new(int(found[1]))), text)


def choose_own_names(spec_text: str) -> OwnNames:
    words = set(re.findall(r"\b(?:yy|_)\w*", spec_text + " " + normalize("NFKC", spec_text)))  # as Python reads names
    words -= {*FLEX_NAMES, *YACC_CONTROLS, "yywrap", "yynerrs"}  # generated code never takes these for itself
    prefix, value_prefix = "yy", "_"
    while any(word.startswith(prefix) for word in words):
        prefix += "y"
    while any(_number_after(value_prefix, word) is not None for word in words):
        value_prefix += "v"
    return OwnNames(prefix, value_prefix)


def _number_after(prefix: str, name: str) -> int | None:
    digits = name[len(prefix) :]
    return int(digits[:9]) if name.startswith(prefix) and digits.isdecimal() else None
