"""A size past which work is refused, rather than left to exhaust time or memory. The environment may change it."""

from __future__ import annotations

import os
from typing import NamedTuple

from .errors import Diagnostic, SpecError

LIMIT_PREFIX = "TOOLKIT_MAX_"


class Limit(NamedTuple):
    name: str
    default: int
    highest: int = 10**9

    @property
    def value(self) -> int:
        text = os.environ.get(LIMIT_PREFIX + self.name, "").strip() or str(self.default)
        if not text.isdecimal() or len(text) > 20 or not 1 <= int(text) <= self.highest:
            raise SpecError(
                Diagnostic(f"{LIMIT_PREFIX}{self.name} must be a number from 1 to {self.highest}, not {text}")
            )
        return int(text)

    def help(self, advice: str = "") -> str:
        return f"{advice}\nthe environment variable {LIMIT_PREFIX}{self.name} sets this limit".lstrip()
