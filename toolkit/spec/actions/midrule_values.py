"""Which mid-rule actions set their value, and which values a later action uses."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from toolkit.grammar.ebnf import Action, Alternative
from toolkit.spec.actions.references import References
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lexis import blanked
from toolkit.text.diagnostics import SpecError

_VALUE = re.compile(r"(?<!\w)\$(?:<(?:[^<>\n]|<[^<>\n]*>)+>)?(\$|\d+|[A-Za-z_]\w*|\[[\w.-]+\])")


class MidruleValue(NamedTuple):
    action: Action
    number: int  # the n of $n
    is_set: bool
    is_used: bool


def midrule_values(spec: GrammarSpec) -> Iterator[MidruleValue]:
    named = {action: set(_values_named(head, rule, at, action)) for head, rule, at, action in spec.placed_actions()}
    for _, rule, before, action in spec.placed_actions():
        if action is not rule.action:
            later = (each for each in [*rule.items[before + 1 :], rule.action] if isinstance(each, Action))
            yield MidruleValue(action, before + 1, 0 in named[action], any(before + 1 in named[each] for each in later))


def _values_named(head: str, alternative: Alternative, before: int, action: Action) -> Iterator[int]:
    """The numbers of the items whose value an action names. Its own is 0."""
    references = References(head, alternative, before)
    for found in _VALUE.finditer(blanked(action.span.text, "c", strings=True)):
        try:
            yield references.number(found[1].strip("[]"), action.span)
        except SpecError:  # $0, or a fault that is told elsewhere
            continue
