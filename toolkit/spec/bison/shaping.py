"""`%drop` and `%collapse`: how to thin a syntax tree into an abstract one."""

from __future__ import annotations

from collections.abc import Callable

from toolkit.grammar.ebnf import Alternative, Use
from toolkit.runtime.trees.tree import Shape
from toolkit.spec.syntax import Leaf, span_of
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import did_you_mean

_PUNCTUATION = "()[]{},;:"


def read_shape(
    directives: list[tuple[Leaf, list[Leaf]]],
    rules: list[tuple[str, Alternative]],
    name_of: Callable[[Leaf], str],
    whole: Span,
    log: DiagnosticLog,
) -> Shape:
    """Alone, `%drop` is for punctuation, and `%collapse` for every nonterminal."""
    used = (item.symbol for _, each in rules for item in each.walk() if isinstance(item, Use))
    known = {"%drop": {symbol.name for symbol in used if symbol.is_terminal}, "%collapse": {head for head, _ in rules}}
    chosen: dict[str, set[str]] = {"%drop": set(), "%collapse": set()}
    for word, arguments in directives:
        if not arguments:
            chosen[word] |= known[word] & set(_PUNCTUATION) if word == "%drop" else known[word]
        for leaf in arguments:
            chosen[word].add(name := name_of(leaf))
            if name not in known[word]:
                role = "token" if word == "%drop" else "nonterminal"
                log.error(f"{leaf} is no {role} of the rules", span_of(leaf, whole), did_you_mean(name, known[word]))
    return Shape(frozenset(chosen["%drop"]), frozenset(chosen["%collapse"]))
