"""A compiled .l file, as plain data."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

# A state where matches begin, then the sources of its `step`, `run` and `unmatched` regexes: see `StartState`.
StartRow = tuple[int, str | None, str | None, str]


class ScannerTables(NamedTuple):
    """Rules are numbered from 1."""

    # The minimal DFA
    cuts: Sequence[int]  # the code points from cuts[i] up to the next cut...
    classes: Sequence[int]  # ...are in the class classes[i]
    moves: Sequence[Mapping[int, int]]  # for each state, where each class leads
    accepts: Sequence[tuple[int, ...]]  # for each state, the rules that end there, best first
    starts: Mapping[str, tuple[StartRow, StartRow]]  # for each start condition: inside a line, and at its start
    trailing: Mapping[int, tuple[int, int]]  # for a rule r/s, the states that start r, and s backwards

    # Shortcuts that the DFA proves right
    loops: Mapping[int, str]  # a regex for the characters that keep the DFA in a state
    settled: Mapping[int, int]  # the only rule that a `run` regex can end on, once it has been in a state

    # The actions
    rule_count: int
    kinds: Mapping[int, str]  # what each rule without side effects returns
    outcomes: Mapping[int, tuple[str, ...]]  # all that a rule may return, where reading its action tells
    is_contextual: bool
    with_values: tuple[int, ...]  # those of them that compute a yylval
    flex_names: tuple[str, ...]  # those that the code of either file may use
    is_private: bool  # its own code lets no other see or change it between two tokens
    shares_yyin: bool  # code may read from it directly
    is_pure: bool  # no rule has a side effect
    can_scan_twice: bool  # none has, other than raising an error
    is_replayable: bool  # nothing but the automaton has a say in the matches
    yielding: Mapping[int, bool]  # the rules whose actions yield, and whether they may also return a token
    indented: tuple[str, ...]  # under %option indent, the start conditions in which a skipped line end counts
    prose_kinds: tuple[str, ...]  # under it, those whose text is no bracket even when it looks like one
    end_rules: Mapping[str, int]  # each start condition's <<EOF>> rule
    last_words: tuple[int, ...]  # the <<EOF>> rules that would return a token for ever
    constants: Mapping[str, str | int]  # the names that stand for kinds, as IF does in {"if": IF}
    counts_lines: bool
    echoes: bool  # false under %option nodefault
    terminals: tuple[str, ...]  # set where the scanner only cuts out a grammar's terminals
