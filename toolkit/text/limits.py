"""A size past which work is refused, rather than left to exhaust time or memory. The environment may change it."""

from __future__ import annotations

import os
from typing import NamedTuple

from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, SpecError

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
                Diagnostic(
                    say(
                        "{name} must be a number from 1 to {highest}, not {text}",
                        name=LIMIT_PREFIX + self.name,
                        highest=self.highest,
                        text=text,
                    )
                )
            )
        return int(text)

    def help(self, advice: str = "") -> str:
        return (
            advice + "\n" + say("the environment variable {name} sets this limit", name=LIMIT_PREFIX + self.name)
        ).lstrip()


SPEC_SIZE = Limit("SPEC_SIZE", 10_000_000)
PATTERN_NESTING = Limit("PATTERN_NESTING", 100, highest=2000)
REPEAT_COUNT = Limit("REPEAT_COUNT", 100_000)
NFA_STATES = Limit("NFA_STATES", 500_000)
DFA_STATES = Limit("DFA_STATES", 50_000)
TEXTBOOK_STATES = Limit("TEXTBOOK_STATES", 2_000)  # of an automaton that is built step by step
EBNF_NESTING = Limit("EBNF_NESTING", 16, highest=200)
RULE_LENGTH = Limit("RULE_LENGTH", 20_000)
EXPANSION = Limit("EXPANSION", 100_000)  # symbols made by %inline, and by rules with parameters
TRANSFORMED_RULES = Limit("TRANSFORMED_RULES", 50_000)
LR_STATES = Limit("LR_STATES", 50_000)
STUDIED_TOKENS = Limit("STUDIED_TOKENS", 200_000)
TRACE_SECONDS = Limit("TRACE_SECONDS", 10)
INPUT_NESTING = Limit("INPUT_NESTING", 10_000_000)  # symbols open at once

INCLUDE_NESTING = 100
CODE_NESTING = 5_000  # brackets in an action; no compiler takes that many
SEARCH_STEPS = 4_000_000  # about the number of words that a search builds: a few seconds
