"""Sizes past which a spec is refused, rather than left to exhaust time or memory."""

PATTERN_NESTING = 100
NFA_STATES = 500_000
DFA_STATES = 50_000
EBNF_NESTING = 16  # CPython compiles at most 20 nested loops
