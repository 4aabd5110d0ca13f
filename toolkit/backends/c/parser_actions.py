"""A grammar's C actions, with `$1`, `$$`, `$<t>1`, `$name` and `@1` spelt as places on the parser's stacks."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection
from functools import cached_property, partial
from typing import NamedTuple

from toolkit.backends.c.source import inner_line_directive
from toolkit.grammar.ebnf import Action, Alternative, Group, JointAction, Use
from toolkit.grammar.inlining import SpliceStep, steps_of
from toolkit.grammar.model import Symbol, nonterminal
from toolkit.spec.actions.references import References
from toolkit.spec.bison.c_declarations import CDeclarations
from toolkit.spec.lexis import blanked
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog

_REFERENCE = re.compile(r"(?<!\w)([$@])(?:<((?:->|[^<>\n]|<[^<>\n]*>)+)>)?(\$|-?\d+|[A-Za-z_]\w*|\[[\w.-]+\])")


def uses_locations(code: Span) -> bool:
    return any(found[1] == "@" for found in _REFERENCE.finditer(blanked(code.text, "c", strings=True)))


class _Slot(NamedTuple):
    value: str
    location: str


_RESULT = _Slot("yyval", "yyloc")


def _offset(number: int, before: int, absent: Collection[int]) -> int:
    """Of the nth item from the top of the stack, for an action that comes after `before` items."""
    return number - before + sum(number - 1 <= index < before for index in absent)


def _on_stack(number: int, before: int, absent: Collection[int]) -> _Slot:
    offset = _offset(number, before, absent)
    return _Slot(f"yyvsp[{offset}]", f"yylsp[{offset}]")


class CActions:
    def __init__(self, declarations: CDeclarations, log: DiagnosticLog) -> None:
        self._declarations, self._log = declarations, log

    @cached_property
    def _placed(self) -> dict[Action, tuple[str, Alternative, int]]:
        return {action: (head, rule, before) for head, rule, before, action in self._declarations.spec.placed_actions()}

    def of_all_rules(self) -> dict[Action, str]:
        return {action: self.of_rule(action) for action in [*self._placed, *self._declarations.spec.joint_actions()]}

    def of_rule(self, action: Action, absent: Collection[int] = ()) -> str:
        """The items at the `absent` indices are not on the stack."""
        if isinstance(action, JointAction):
            return self._joint(steps_of(action.splice), absent)
        before = self._placed[action][2]
        return self._translated(action, _RESULT, lambda number: _on_stack(number, before, absent))

    def _joint(self, steps: list[SpliceStep], absent: Collection[int]) -> str:
        """Each inlined part has variables of its own, for its value and its place."""
        items = steps[-1].stop - 1
        actions = [action for step in steps if (action := step.splice.alternative.action) in self._placed and action]
        is_located = any(uses_locations(action.span) for action in actions)

        def slot(number: int) -> _Slot:
            if number > items:
                return _Slot(f"yyinlined{number}", f"yyinlined_at{number}")
            return _on_stack(number, items, absent)

        def operand(step: SpliceStep, number: int) -> _Slot:
            return slot(step.operands[number - 1] if number > 0 else step.first - 1 + number)

        lines = ["{"]
        for value, location in (slot(step.number) for step in steps[:-1]):
            lines.append(f"YYSTYPE {value} = yyval;" + (f" YYLTYPE {location};" if is_located else ""))
        for step in steps:
            result = slot(step.number) if step.number else _RESULT
            if step.operands and step.operands[0] - 1 not in absent:
                lines.append(f"{result.value} = {operand(step, 1).value};")
            if step.number and is_located:
                first, stop = (_offset(number, items, absent) for number in (step.first, step.stop))
                lines.append(f"YYLLOC_DEFAULT({result.location}, (yylsp + {first - 1}), {stop - first});")
            if (action := step.splice.alternative.action) and action in actions:
                lines += inner_line_directive(action.span), self._translated(action, result, partial(operand, step))
        lines += (f"(void) {slot(step.number).value};" for step in steps[:-1])
        return "\n".join([*lines, "}"])

    def _translated(self, action: Action, result: _Slot, slot_of: Callable[[int], _Slot]) -> str:
        head, alternative, before = self._placed[action]
        references = References(head, alternative, before)

        def spelling(sign: str, tag: str | None, name: str, span: Span) -> str:
            is_below = name.lstrip("-").isdigit() and int(name) < 1  # $0 and $-1 reach under the rule
            number = int(name) if is_below else references.number(name.strip("[]"), span)
            if not number and not is_below:
                symbol = nonterminal(head) if head and action is alternative.action else None
                own_tag = None if symbol else action.tag
                if sign == "@":
                    return f"({result.location})"
                return self._typed(result.value, tag or own_tag, symbol, span)
            item = None if is_below else alternative.items[number - 1]
            if item and not isinstance(item, Use | Action | Group):
                raise spec_error(
                    say("in C, an optional or repeated part has no value"), span, say("give it a rule of its own")
                )
            value, location = slot_of(number)
            tag = tag or (item.tag if isinstance(item, Action) else None)
            symbol = item.symbol if isinstance(item, Use) else None
            return f"({location})" if sign == "@" else self._typed(value, tag, symbol, span)

        return self._rewritten(action.span, spelling)

    def of_symbol(self, code: Span, symbol: Symbol | None, value: str, location: str, own_tag: str = "") -> str:
        """A %destructor, a %printer or the %initial-action, which know only `$$` and `@$`.

        `own_tag` is the type of a mid-rule action, whose symbol is not declared.
        """

        def spelling(sign: str, tag: str | None, name: str, span: Span) -> str:
            if name != "$":
                raise spec_error(say("only $$ and @$ have a meaning here"), span)
            return location if sign == "@" else self._typed(value, tag or own_tag, symbol, None)

        return self._rewritten(code, spelling)

    def check_defaults(self) -> None:
        """A rule with no action passes `$1` on, which must then be of its type."""
        tags = self._declarations.tags
        for head, alternative in self._declarations.spec.typed_rules:
            if (tag := tags.get(nonterminal(head))) and not alternative.action:
                first = alternative.items[0] if alternative.items else None
                if not isinstance(first, Use) or tags.get(first.symbol) != tag:
                    message = say(
                        "this rule has no action, and gives {head} no value of its type <{tag}>", head=head, tag=tag
                    )
                    self._log.warning(message, alternative.span, say("add {{ $$ = ...; }}"))

    def _typed(self, place: str, tag: str | None, symbol: Symbol | None, span: Span | None) -> str:
        declarations = self._declarations
        if tag and declarations.has_members_by_symbol:
            return f"(*({tag} *) &{place})"
        member = tag or (symbol and declarations.member(symbol))
        if not member and declarations.is_typed and span:
            help = say("name one here, as in  $<member>{text}", text=span.text[1:])
            if symbol:
                help = say(
                    "declare it, as in  {directive} <member> {name}",
                    directive="%token" if symbol.is_terminal else "%type",
                    name=symbol.name,
                )
            raise spec_error(say("{text} has no type", text=span.text), span, help)
        return f"({place}.{member})" if member else f"({place})"

    def _rewritten(self, code: Span, spelling: Callable[[str, str | None, str, Span], str]) -> str:
        parts, position = [" " * (code.column - 1)], 0
        for found in _REFERENCE.finditer(blanked(code.text, "c", strings=True)):
            with self._log.collecting():
                parts += (
                    code.text[position : found.start()],
                    spelling(found[1], found[2], found[3], code.part(*found.span())),
                )
                position = found.end()
        return "".join(parts) + code.text[position:]
