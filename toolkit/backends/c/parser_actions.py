"""A grammar's C actions, with `$1`, `$$`, `$<t>1`, `$name` and `@1` spelt as places on the parser's stacks."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection

from toolkit.grammar.ebnf import Action, Alternative, Group, Use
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


class CActions:
    def __init__(self, declarations: CDeclarations, log: DiagnosticLog) -> None:
        self._declarations, self._log = declarations, log

    def of_all_rules(self) -> dict[Action, str]:
        placed = self._declarations.spec.placed_actions()
        return {action: self.of_rule(head, alternative, action) for head, alternative, _, action in placed}

    def of_rule(self, head: str, alternative: Alternative, action: Action, absent: Collection[int] = ()) -> str:
        """`head` is empty in a group. The items at the `absent` indices are not on the stack."""
        items = alternative.items
        before = len(items) if action is alternative.action else items.index(action)
        references = References(head, alternative, before)

        def spelling(sign: str, tag: str | None, name: str, span: Span) -> str:
            is_below = name.lstrip("-").isdigit() and int(name) < 1  # $0 and $-1 reach under the rule
            number = int(name) if is_below else references.number(name.strip("[]"), span)
            if not number and not is_below:
                symbol = nonterminal(head) if head and action is alternative.action else None
                own_tag = None if symbol else action.tag
                return "(yyloc)" if sign == "@" else self._typed("yyval", tag or own_tag, symbol, span)
            item = None if is_below else items[number - 1]
            if item and not isinstance(item, Use | Action | Group):
                raise spec_error(
                    say("in C, an optional or repeated part has no value"), span, say("give it a rule of its own")
                )
            offset = number - before + sum(number <= index < before for index in absent)
            tag = tag or (item.tag if isinstance(item, Action) else None)
            symbol = item.symbol if isinstance(item, Use) else None
            return f"(yylsp[{offset}])" if sign == "@" else self._typed(f"yyvsp[{offset}]", tag, symbol, span)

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
        for head, alternative in self._declarations.spec.written.rules:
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
