"""`%drop` and `%collapse`: how to thin a syntax tree into an abstract one."""

from __future__ import annotations

from collections.abc import Iterable

from toolkit.grammar.ebnf import Alternative
from toolkit.runtime.trees.tree import Shape
from toolkit.spec.bison.directives import Declared
from toolkit.spec.common_fixes import literal
from toolkit.spec.syntax import span_of
from toolkit.text.catalogue import say
from toolkit.text.documents import Span
from toolkit.text.fixes import respelling
from toolkit.text.log import DiagnosticLog

_PUNCTUATION = "()[]{},;:"


def read_shape(
    declared: Declared, rules: list[tuple[str, Alternative]], templates: Iterable[str], whole: Span, log: DiagnosticLog
) -> Shape:
    """Alone, `%drop` is for punctuation, and `%collapse` for every nonterminal."""
    used = (item.symbol for _, each in rules for item in each.uses())
    terminals = {symbol.name for symbol in used if symbol.is_terminal}
    heads = {head for head, _ in rules}.union(templates)
    dropped: set[str] = set()
    collapsed: set[str] = set()

    def spelt(terminal: str) -> str:
        return terminal if terminal in declared.named_tokens else literal(terminal)

    for word, arguments in declared.shaping:
        names = [declared.terminal_name(leaf) for leaf in arguments]
        if word == "%drop":
            dropped.update(names or terminals & set(_PUNCTUATION))
        else:
            collapsed.update(names or heads)
        for leaf, name in zip(arguments, names, strict=True):
            if word == "%drop" and name not in terminals:
                log.error(
                    say("{symbol} is no token of the rules", symbol=leaf),
                    span_of(leaf, whole),
                    respelling(span_of(leaf, whole), terminals, word=name, spell=spelt),
                )
            elif word == "%collapse" and name not in heads:
                log.error(
                    say("{symbol} is no nonterminal of the rules", symbol=leaf),
                    span_of(leaf, whole),
                    respelling(span_of(leaf, whole), heads, word=name),
                )
    return Shape(frozenset(dropped), frozenset(collapsed))
