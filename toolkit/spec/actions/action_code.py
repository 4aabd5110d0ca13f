"""One action of a grammar as Python, and what it does with `$$`, `$n` and `@n`."""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from toolkit.spec.actions.own_names import OwnNames
from toolkit.spec.actions.python_code import PythonCode
from toolkit.text.joined import files_of

_NEEDS_OWN_FUNCTION = (ast.Lambda, ast.FunctionDef, ast.ClassDef, ast.GeneratorExp, ast.Return, ast.Global, ast.For,
                       ast.While, ast.Try, ast.With)  # fmt: skip


@dataclass(frozen=True)
class ActionCode:
    code: PythonCode
    own: OwnNames
    is_midrule: bool

    @cached_property
    def values(self) -> list[int]:
        """The n of each `$n`."""
        return [number for number in numbers_of(self.own.value_number, self.code.names) if number]

    @cached_property
    def locations(self) -> list[int]:
        """The n of each `@n`, with 0 for `@$`."""
        return numbers_of(self.own.location_number, self.code.names)

    @cached_property
    def lasting(self) -> list[int]:
        """The n of each `$n` that it assigns, and that the rest of its rule must see so."""
        assigned = numbers_of(self.own.value_number, self.code.bound)
        return [number for number in assigned if number and self.is_midrule]

    @cached_property
    def variables(self) -> frozenset[str]:
        """The user's own names that it assigns."""
        return frozenset(name for name in self.code.bound if not self.own.is_reference(name))

    @cached_property
    def sets_result(self) -> bool:
        """Whether it starts by setting `$$`, so that `$$ = $1` need not come first."""
        match self.code.tree.body:
            case [ast.Assign([ast.Name(name)], value), *_] if name == self.own.value(0):
                return not any(isinstance(node, ast.Name) and node.id == name for node in ast.walk(value))
        return False

    @cached_property
    def may_share_result(self) -> bool:
        """Whether `$$` and `$1` can be one variable."""
        return (
            1 not in self.values
            or (self.sets_result and len(self.code.tree.body) == 1)
            or self.code.bound.isdisjoint([self.own.value(0), self.own.value(1)])
        )

    @cached_property
    def can_be_inlined(self) -> bool:
        """Not if it has variables of its own, or a closure that would see a later value of `$n`.

        Nor among several files: a traceback names one file for each function.
        """
        has_scope = any(isinstance(node, _NEEDS_OWN_FUNCTION) for node in ast.walk(self.code.tree))
        return not has_scope and not self.variables and len(files_of(self.code.span.document)) == 1

    def extent(self, number: int) -> tuple[int, int]:
        """The number of the first item of `@n`, and of the one after its last."""
        return number, number + 1

    def renumbered(self, new: Callable[[int], int]) -> PythonCode:
        lines = (line._replace(text=self.own.renumber(line.text, new)) for line in self.code.lines)
        return replace(self.code, lines=tuple(lines))


def numbers_of(number_of: Callable[[str], int | None], names: Iterable[str]) -> list[int]:
    return sorted(number for number in map(number_of, names) if number is not None)
