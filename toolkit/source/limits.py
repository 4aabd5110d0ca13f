"""Sizes past which a spec is refused, rather than left to exhaust time or memory."""

PATTERN_NESTING = 100
NFA_STATES = 500_000
DFA_STATES = 50_000
EBNF_NESTING = 16  # CPython compiles at most 20 nested loops
TRANSFORMED_RULES = 50_000
SEARCH_STEPS = 4_000_000  # about the number of words that a search builds: a few seconds
INLINING_STEPS = 200  # for one nonterminal, to bring out the prefixes that its rules share
INLINING_DEPTH = 20  # prefixes inside prefixes, past which no more is brought out
LR_STATES = 50_000
