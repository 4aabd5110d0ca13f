"""A .g file in either notation, read but not yet compiled."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from toolkit.grammar.ebnf import (
    Action,
    Alternative,
    EbnfGrammar,
    JointAction,
    Part,
    Use,
    spelt_with,
)
from toolkit.grammar.lowering import LoweredGrammar, lower
from toolkit.runtime.trees.tokens import END
from toolkit.runtime.trees.tree import Shape
from toolkit.spec.language import LanguageChoice
from toolkit.spec.lexis import inside, is_blank
from toolkit.text import limits
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, spec_error
from toolkit.text.documents import Document, Span
from toolkit.text.wording import quoted

if TYPE_CHECKING:
    from toolkit.spec.syntax import Node

ASSOCIATIVITIES = ("%left", "%right", "%nonassoc", "%precedence")
_FORMER_VARIABLES = {
    "api.tokens.prefix": "api.token.prefix",
    "lr.default-reductions": "lr.default-reduction",
    "lr.keep-unreachable-states": "lr.keep-unreachable-state",
}


def variable_name(written: str) -> str:
    """Of a %define, as bison spells it today."""
    name = written.replace("_", "-")
    return _FORMER_VARIABLES.get(name, name)


def check_length(symbols: int, rule: Span) -> None:
    if symbols > limits.RULE_LENGTH.value:
        message = say("this rule has more than {limit:,} symbols", limit=limits.RULE_LENGTH.value)
        raise spec_error(message, rule, limits.RULE_LENGTH.help())


@dataclass(frozen=True)
class Directive:
    """A `%word` with its arguments."""

    name: str
    arguments: tuple[Span, ...]
    span: Span


@dataclass(frozen=True)
class GrammarSpec:
    """A grammar file, as read."""

    document: Document
    notation: Literal["bison", "course"]
    written: EbnfGrammar
    heads: Mapping[str, Span]  # where each nonterminal is first defined
    choice: LanguageChoice = field(default=LanguageChoice("python"))
    named_tokens: frozenset[str] = frozenset()  # the terminals written without quotes in bison notation
    aliases: Mapping[str, str] = field(default_factory=dict)  # IF -> if
    directives: tuple[Directive, ...] = ()
    prologue: tuple[Span, ...] = ()
    epilogue: Span | None = None
    shape: Shape = field(default=Shape())  # with terminals, where the runtime has kinds
    remarks: tuple[Diagnostic, ...] = ()
    strings_apart: frozenset[str] = frozenset()  # "-", quotes and all, where '-' is another terminal
    instances: Mapping[str, str] = field(default_factory=dict)  # parens(e) -> parens
    before_inlining: tuple[tuple[str, Alternative], ...] = ()  # the rules, if %inline has changed them
    layout: Node | None = field(default=None, compare=False, repr=False)  # every word in its place, for an editor

    @property
    def typed_rules(self) -> tuple[tuple[str, Alternative], ...]:
        """As the user wrote them: each action is here once, among the items that it counts."""
        return self.before_inlining or self.written.rules

    @cached_property
    def inlined(self) -> set[str]:
        return {head for head, _ in self.before_inlining} - self.heads.keys()

    @cached_property
    def lowered(self) -> LoweredGrammar:
        return lower(self.written)

    @cached_property
    def alternatives(self) -> dict[str, list[Alternative]]:
        found: dict[str, list[Alternative]] = {name: [] for name in self.heads}
        for head, alternative in self.written.rules:
            found[head].append(alternative)
        return found

    @cached_property
    def terminals(self) -> dict[str, Span]:
        """Where each terminal is first used."""
        found: dict[str, Span] = {}
        for _, alternative in self.written.rules:
            for item in alternative.uses():
                if item.symbol.is_terminal:
                    found.setdefault(item.symbol.name, item.span)
        return found

    def named(self, *names: str) -> list[Directive]:
        """The directives that have one of these names."""
        return [each for each in self.directives if each.name in names]

    @property
    def asking_for_glr(self) -> list[Directive]:
        """In bison's words."""
        skeletons = [each for each in self.named("%skeleton") if any("glr" in word.text for word in each.arguments)]
        return self.named("%glr-parser") + skeletons

    @property
    def longest(self) -> list[str]:
        """The nonterminals of %longest."""
        return [head for each in self.named("%longest") for name in each.arguments for head in self.called(name.text)]

    def called(self, name: str) -> list[str]:
        """The nonterminal that a directive names so, or all the instances of a rule with parameters."""
        name = name.removeprefix("<").removesuffix(">")
        return [head for head in self.heads if name in (head, self.instances.get(head))]

    @cached_property
    def defines(self) -> dict[str, str]:
        """Each %define, with its value out of its braces or quotes."""
        found = {}
        for directive in self.named("%define"):
            if directive.arguments:
                name, *values = (span.text for span in directive.arguments)
                value = values[0] if values else ""
                if value.startswith(("{", '"')):
                    value = value[1:-1].strip()
                found[variable_name(name)] = value
        return found

    def switched_on(self, *variables: str) -> list[Directive]:
        """The %define of each of these that is set, and not to false, none or pull."""
        last = {variable_name(each.arguments[0].text): each for each in self.named("%define") if each.arguments}
        return [last[name] for name in variables if self.defines.get(name, "false") not in ("false", "none", "pull")]

    @cached_property
    def by_alias(self) -> dict[str, str]:
        return {alias: name for name, alias in self.aliases.items()}

    @property
    def token_prefix(self) -> str:
        """What a C scanner writes before each token's name."""
        return self.defines.get("api.token.prefix", "")

    @property
    def error_token(self) -> str | None:
        """bison's own token, if some rule uses it."""
        return "error" if "error" in self.named_tokens and "error" in self.terminals else None

    def kinds(self, terminal: str) -> list[str]:
        """The token kinds that a terminal matches."""
        return list(dict.fromkeys([terminal, self.aliases.get(terminal, terminal)]))

    def kinds_by_terminal(self, returned: set[str]) -> dict[str, list[str]]:
        """The end may be spelt out by the grammar, or be among the kinds that the scanner has `returned`."""
        end = self.written.end
        at_end = [END]
        if self.written.explicit_end or end in self.named_tokens:
            at_end.append(end)
        at_end += [kind for kind in ("EOF", "YYEOF") if kind in returned and kind not in self.terminals and kind != end]
        return {name: self.kinds(name) for name in self.terminals} | {end: at_end}

    def label(self, terminal: str) -> str:
        """A terminal as messages write it."""
        if terminal == self.written.end:
            return say("end of input")
        if terminal in self.strings_apart:
            return terminal
        is_bare = terminal in self.named_tokens and terminal not in self.aliases
        return terminal if is_bare else quoted(self.aliases.get(terminal, terminal))

    def shown(self, part: Alternative | Part) -> str:
        """A part of a rule as it is written, without its actions."""
        return spelt_with(part, _as_written)

    def actions(self) -> Iterator[Action]:
        return (item for _, each in self.typed_rules for item in each.walk() if isinstance(item, Action))

    def joint_actions(self) -> list[JointAction]:
        """Those that %inline has made."""
        parts = (item for _, each in self.written.rules for item in each.walk()) if self.before_inlining else ()
        return list(dict.fromkeys(item for item in parts if isinstance(item, JointAction)))

    def placed_actions(self) -> Iterator[tuple[str, Alternative, int, Action]]:
        """Each action with its head, which is empty in a group; its alternative; and how many items come before it."""
        for head, rule in self.typed_rules:
            inner = [("", each) for each in rule.inner_alternatives()]
            for owner, alternative in [(head, rule), *inner]:
                for before, item in enumerate([*alternative.items, alternative.action]):
                    if isinstance(item, Action):
                        yield owner, alternative, before, item

    @property
    def is_from_antlr(self) -> bool:
        """Its reader alone keeps no layout."""
        return self.layout is None

    @property
    def has_c_code(self) -> bool:
        return self.choice.language == "c" and any(self.code())

    def code(self) -> Iterator[Span]:
        """All its code, but for what holds only comments."""
        blocks = [*self.prologue, *(inside(action.span) for action in self.actions())]
        return (code for code in [*blocks, self.epilogue] if code and not is_blank(code))


def _as_written(leaf: Use | Action) -> str:
    if isinstance(leaf, Action):
        return ""
    return leaf.span.text if leaf.symbol.is_terminal else leaf.symbol.name
