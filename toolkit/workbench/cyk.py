"""The table of Cocke, Younger and Kasami: which nonterminals derive each factor of a word."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from toolkit.grammar.model import Grammar, terminal

CykTable = list[list[set[str]]]  # by length less one, then by start


def cyk_table(grammar: Grammar, word: Sequence[str]) -> CykTable:
    """The grammar is in Chomsky's normal form."""
    pairs: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for rule in grammar.rules:
        if len(rule.body) == 2:
            pairs[rule.body[0].name].append((rule.body[1].name, rule.head))

    def cell(length: int, start: int) -> set[str]:
        return {
            head
            for cut in range(1, length)
            for left in table[cut - 1][start]
            for right, head in pairs[left]
            if right in table[length - cut - 1][start + cut]
        }

    if not word:
        return []
    table = [[{rule.head for rule in grammar.rules if rule.body == (terminal(each),)} for each in word]]
    for length in range(2, len(word) + 1):
        table.append([cell(length, start) for start in range(len(word) - length + 1)])
    return table


def cyk_accepts(grammar: Grammar, table: CykTable) -> bool:
    if table:
        return grammar.start in table[-1][0]
    return any(not rule.body for rule in grammar.rules_of[grammar.start])


def is_in_chomsky_form(grammar: Grammar) -> bool:
    """Only the start symbol may vanish, and it is then in no body."""
    used = {symbol.name for rule in grammar.rules for symbol in rule.body if not symbol.is_terminal}
    return all(
        [symbol.is_terminal for symbol in rule.body] in ([True], [False, False])
        or (not rule.body and rule.head == grammar.start and rule.head not in used)
        for rule in grammar.rules
    )
