"""Builds the alternatives of a rule from its pieces, once the role of each sign is known."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

from toolkit.grammar.ebnf import Alternative, Group, Option, Part, Repetition, Use
from toolkit.grammar.model import nonterminal, terminal
from toolkit.spec.common_fixes import quoting, removing
from toolkit.spec.course.pieces import RulePiece, bracket_pairs
from toolkit.spec.course.signs import SignRole
from toolkit.spec.course.words import EMPTY_WORDS, symbol_name
from toolkit.spec.escapes import unescape
from toolkit.spec.grammar_spec import check_length
from toolkit.text import limits
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.fixes import Fix, just_after, just_before, rewrite, with_fixes
from toolkit.text.log import DiagnosticLog


@dataclass(frozen=True)
class CourseVocabulary:
    heads: Collection[str]
    in_brackets_only: Collection[str]  # where `<type>` is the nonterminal, and `type` a keyword
    empty_alone: Collection[str]

    def use(self, piece: RulePiece) -> Use:
        if piece.kind == "quoted":
            return Use(terminal(unescape(piece.text[1:-1])), piece.span)
        name = symbol_name(piece.text)
        has_rules = name in self.heads and piece.text not in self.in_brackets_only
        return Use(nonterminal(name) if has_rules else terminal(name), piece.span)


class BodyBuilder:
    def __init__(
        self, pieces: list[RulePiece], roles: Mapping[int, SignRole], vocabulary: CourseVocabulary, log: DiagnosticLog
    ) -> None:
        self._pieces = pieces
        self._roles = roles
        self._vocabulary = vocabulary
        self._log = log
        self._pairs = bracket_pairs(pieces)

    def build(self) -> list[Alternative]:
        return self._choice(0, len(self._pieces), depth=0)

    def _next(self, index: int) -> int:
        return self._pairs[index] + 1 if self._roles.get(index) == "open" else index + 1

    def _choice(self, opener: int, end: int, depth: int) -> list[Alternative]:
        """Of what lies between the arrow or the bracket at `opener`, and `end`."""
        if depth > limits.EBNF_NESTING.value:
            message = say("this rule nests more than {limit} deep", limit=limits.EBNF_NESTING.value)
            raise spec_error(message, self._pieces[opener].span, limits.EBNF_NESTING.help())
        alternatives = []
        index = opener + 1
        while index < end:
            if self._pieces[index].kind == "bar":
                alternatives.append(self._sequence(opener, index, depth))
                opener = index
            index = self._next(index)
        return [*alternatives, self._sequence(opener, end, depth)]

    def _sequence(self, opener: int, end: int, depth: int) -> Alternative:
        pieces = self._pieces[opener + 1 : end]
        if not pieces:
            return Alternative((), self._pieces[opener].span)
        extent = pieces[0].span._replace(end=pieces[-1].span.end)
        if len(pieces) == 1 and pieces[0].text in (*EMPTY_WORDS, *self._vocabulary.empty_alone):
            return Alternative((), extent)
        items: list[Part] = []
        index = opener + 1
        while index < end:
            piece, role = self._pieces[index], self._roles.get(index)
            if role == "open":
                items.append(self._bracketed(index, depth))
            elif role == "postfix":
                items.append(self._postfixed(items, index))
            elif piece.text in EMPTY_WORDS:
                help = say("alternatives are separated by |, and a rule ends with its line")
                if len(pieces) > 1:
                    help = with_fixes(help, partial(_mending_empty_word, piece, pieces))
                self._log.warning(say("{word} vanishes here, since it is not alone", word=piece.text), piece.span, help)
            elif role is None:
                items.append(self._vocabulary.use(piece))
            index = self._next(index)
        check_length(len(items), self._pieces[opener].span)
        return Alternative(tuple(items), extent)

    def _bracketed(self, start: int, depth: int) -> Part:
        opener, end = self._pieces[start], self._pairs[start]
        alternatives = self._choice(start, end, depth + 1)
        part: Part = Group(tuple(alternatives), opener.span._replace(end=self._pieces[end].span.end))
        if len(alternatives) == 1 and len(alternatives[0].items) == 1:
            part = alternatives[0].items[0]
        if opener.text == "[":
            return Option(part, opener.span)
        following = self._pieces[end + 1].text if self._roles.get(end + 1) == "postfix" else ""
        if opener.text == "{" and following not in ("*", "+"):  # in { x }+, the braces only group
            return Repetition(part, False, None, opener.span)
        return part

    def _postfixed(self, items: list[Part], index: int) -> Part:
        """Takes its operand from the end of `items`."""
        sign = self._pieces[index]
        if not items or self._pieces[index - 1].text in EMPTY_WORDS:
            message = say("{operator} has nothing to apply to", operator=sign.text)
            raise spec_error(
                message, sign.span, with_fixes(say("if it is a terminal, quote it"), partial(quoting, sign.span))
            )
        if sign.text == "?":
            return Option(items.pop(), sign.span)
        separator = self._vocabulary.use(self._pieces[index - 1]) if self._roles.get(index - 1) == "separator" else None
        return Repetition(items.pop(), sign.text == "+", separator, sign.span)


def _mending_empty_word(word: RulePiece, alternative: list[RulePiece]) -> Iterator[Fix]:
    if word is alternative[-1]:
        yield rewrite(just_before(word.span), "| ")
    elif word is alternative[0]:
        yield rewrite(just_after(word.span), " |")
    yield from removing(word.span)
