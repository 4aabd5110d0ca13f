"""`$1`, `$left`, `$$`, `@1` and `@$` in a grammar's actions: which item each one means."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property, partial, reduce
from itertools import zip_longest
from typing import TYPE_CHECKING

from toolkit.grammar.ebnf import Alternative, Use
from toolkit.text.catalogue import say, say_count
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.text.fixes import Fix, match_at, offering, respelling, rewrite, with_fixes, word_in

if TYPE_CHECKING:
    from toolkit.spec.actions.own_names import OwnNames

REFERENCE = re.compile(r"([$@])(\$|-?\d+|[^\W\d]\w*|\[[\w.'-]+\]|<\w*>)")


class References:
    """What an action that comes after `before` items may refer to. The result has the number 0."""

    def __init__(self, head: str, alternative: Alternative, before: int) -> None:
        self._head, self._alternative, self._before = head, alternative, before

    @cached_property
    def _numbers(self) -> dict[str, list[int]]:
        """What each name could stand for."""
        alternative, numbers = self._alternative, dict[str, list[int]]()
        if self._before == len(alternative.items):
            numbers[alternative.result_name or self._head] = [0]
        elif own_name := dict(enumerate(alternative.names)).get(self._before):  # of a mid-rule action
            numbers[own_name] = [0]
        named_items = zip_longest(alternative.items[: self._before], alternative.names[: self._before])
        for number, (item, name) in enumerate(named_items, 1):
            if name:
                numbers.setdefault(name, []).append(number)
            elif isinstance(item, Use):
                numbers.setdefault(item.symbol.name, []).append(number)
        return numbers

    def python_name(self, own: OwnNames, reference: Span) -> str:
        sign, name = reference.text[0], reference.text[1:].strip("[]")
        if name.startswith("<"):
            help = with_fixes(say("write $$ or $1"), partial(_without_type, reference))
            raise spec_error(say("a Python action needs no type here"), reference, help)
        if sign == "@" and name.isidentifier() and name not in self._numbers:
            return reference.text  # a decorator, or a product of matrices
        number = self.number(name, reference)
        return own.value(number) if sign == "$" else own.location(number)

    def number(self, name: str, reference: Span) -> int:
        if name == "$":
            return 0
        return self._checked(int(name), reference) if name.lstrip("-").isdigit() else self._named(name, reference)

    def _checked(self, number: int, reference: Span) -> int:
        if not 1 <= number <= self._before:
            message = say("there is no {reference}: no symbol comes before this action", reference=reference.text)
            if self._before:
                message = say_count(
                    "there is no {reference}: only one symbol comes before this action",
                    "there is no {reference}: only {count} symbols come before this action",
                    self._before,
                    reference=reference.text,
                )
            help = say("$1 is the first symbol; a group, a repetition or an action counts as one")
            raise spec_error(message, reference, help)
        return number

    def _named(self, name: str, reference: Span) -> int:
        numbers = self._numbers.get(name, [])
        if not numbers:
            help = say("name a symbol before the action, as in expr[{name}]", name=name)
            help = respelling(word_in(reference, name) or reference, self._numbers, help, word=name)
            raise spec_error(say("nothing is called {name} here", name=name), reference, help)
        if len(numbers) > 1:
            choices = (f"${number or '$'}" for number in numbers)
            roles = reduce(lambda one, other: say("{one} or {other}", one=one, other=other), choices)
            message = say("{reference} could be {roles}", reference=reference.text, roles=roles)
            help = say("tell them apart, as in {name}[left]", name=name)
            numbered = (
                reference.text.removesuffix("]").removesuffix(name).removesuffix("[") + str(each or "$")
                for each in numbers
            )
            raise spec_error(message, reference, offering(help, reference, *numbered))
        return numbers[0]


def _without_type(reference: Span) -> Iterator[Fix]:
    if found := match_at(reference, r"\$<[^<>\n]*>(\$|\w+)"):
        yield rewrite(reference._replace(end=found.end()), "$" + found[1])
