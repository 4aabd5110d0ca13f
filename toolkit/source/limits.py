"""The limits on specs, and on what is built from them."""

from contextlib import AbstractContextManager

from toolkit.runtime.depth import room_for
from toolkit.runtime.limit import Limit

SPEC_SIZE = Limit("SPEC_SIZE", 10_000_000)
PATTERN_NESTING = Limit("PATTERN_NESTING", 100, highest=2000)
REPEAT_COUNT = Limit("REPEAT_COUNT", 100_000)
NFA_STATES = Limit("NFA_STATES", 500_000)
DFA_STATES = Limit("DFA_STATES", 50_000)
EBNF_NESTING = Limit("EBNF_NESTING", 16, highest=200)
RULE_LENGTH = Limit("RULE_LENGTH", 20_000)
TRANSFORMED_RULES = Limit("TRANSFORMED_RULES", 50_000)
LR_STATES = Limit("LR_STATES", 50_000)
STUDIED_TOKENS = Limit("STUDIED_TOKENS", 200_000)

CODE_NESTING = 5_000  # brackets in an action; no compiler takes that many
SEARCH_STEPS = 4_000_000  # about the number of words that a search builds: a few seconds
INLINING_STEPS = 200  # for one nonterminal, to bring out the prefixes that its rules share
INLINING_DEPTH = 20  # prefixes inside prefixes, past which no more is brought out


def room_for_nesting() -> AbstractContextManager[None]:
    """Patterns and groups are read by recursion. Python's usual depth is enough for the default limits."""
    return room_for(20 * sum(max(each.value - each.default, 0) for each in (PATTERN_NESTING, EBNF_NESTING)))
