"""Decides which signs are EBNF operators. `E + T` and `( E )` are terminals, `<decl>*` and `{ "+" term }` are not.

The whole file decides whether it is in EBNF. Then each sign is given its role, and a doubtful one a warning.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Literal

from toolkit.spec.course.empty import NEEDS_QUOTES
from toolkit.spec.course.markup import PlainSource
from toolkit.spec.course.pieces import CLOSERS, POSTFIX, RulePiece, alternatives_of, bracket_pairs
from toolkit.spec.course.words import EMPTY_WORDS, LEXICAL_NAME, is_short, symbol_name
from toolkit.text.catalogue import say
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import quoted

SignRole = Literal["open", "close", "postfix", "separator", "comma"]
SignVerdict = Literal["operator", "doubtful", "terminal"]
_META = (*CLOSERS, *CLOSERS.values(), *POSTFIX)


class RightSide:
    """The right side of a rule, and what its signs look like, before anything is known of the file."""

    def __init__(self, head: str, pieces: list[RulePiece]) -> None:
        self.head = head
        self.pieces = [*pieces, RulePiece("bar", "|", pieces[0].span)]  # so that each piece has two neighbours
        self.pairs = bracket_pairs(pieces)
        self._openers = {end: start for start, end in self.pairs.items()}

    def postfixes(self) -> list[int]:
        """The signs among * + ? that come after a possible operand."""
        found = (index for index, piece in enumerate(self.pieces) if piece.sign in POSTFIX)
        return [index for index in found if self._ends_operand(index - 1) or self.has_separator(index)]

    def _ends_operand(self, index: int) -> bool:
        return self.pieces[index].is_symbol or index in self._openers

    def _starts_operand(self, index: int) -> bool:
        return self.pieces[index].is_symbol or index in self.pairs

    def has_separator(self, index: int) -> bool:
        """As in `<x>,+`."""
        separator, sign = self.pieces[index - 1 : index + 1]
        if separator.sign not in (",", ";") or sign.sign == "?" or not separator.touches(sign):
            return False
        return self._ends_operand(index - 2) and self.pieces[index - 2].touches(separator)

    def is_infix(self, index: int) -> bool:
        """As in `a + b`, `a+b` and `a ? b : c`, but not `a+ b`."""
        before, sign, after = self.pieces[index - 1 : index + 2]
        if self.has_separator(index):
            return False
        if sign.sign == "?":
            return self._starts_operand(index + 1) and ":" in [each.sign for each in self.pieces[index + 2 : index + 3]]
        if before.touches(sign):
            return sign.touches(after) and self._starts_operand(index + 1)
        return self._starts_operand(index + 1) and after.text != "end"

    def is_attached(self, index: int) -> bool:
        return self.pieces[index - 1].touches(self.pieces[index]) and not self.is_infix(index)

    def operand(self, index: int) -> list[RulePiece]:
        return self.pieces[self._openers.get(index - 1, index - 1) : index]

    def inside(self, start: int) -> list[RulePiece]:
        return self.pieces[start + 1 : self.pairs[start]]

    def is_whole(self, first: int, last: int) -> bool:
        return self.pieces[first - 1].kind == self.pieces[last + 1].kind == "bar"

    def holds_choice(self, start: int) -> bool:
        """As in `( a | b )`, but not in `( | )`, nor in `( ( a | b )* )` for the outer pair."""
        index, has_bar = start + 1, False
        while index < self.pairs[start]:
            has_bar = has_bar or self.pieces[index].kind == "bar"
            index = self.pairs.get(index, index) + 1
        return has_bar and "bar" not in (self.pieces[start + 1].kind, self.pieces[index - 1].kind)

    def repeats_what_precedes(self, start: int) -> bool:
        """As in `term { + term }`."""
        inside, before = self.inside(start), self.pieces[start - 1]
        return (
            self.pieces[start].sign == "{" and len(inside) > 1 and before.is_symbol and inside[-1].text == before.text
        )


class SignReading:
    """`declared` is %bnf, %ebnf or nothing."""

    def __init__(self, bodies: list[RightSide], declared: str, source: PlainSource, log: DiagnosticLog) -> None:
        self._bodies = bodies
        self._declared = declared
        self._source = source
        self._log = log
        self._pieces = [piece for body in bodies for piece in body.pieces]
        self._told: set[str] = set()

    @cached_property
    def _alternatives(self) -> dict[str, list[list[str]]]:
        found = defaultdict(list)
        for body in self._bodies:
            for alternative in alternatives_of(body.pieces[:-1]):
                found[body.head].append([symbol_name(piece.text) for piece in alternative])
        return dict(found)

    @cached_property
    def _quoted(self) -> set[str]:
        """Less what plain BNF must quote too."""
        texts = {piece.text[1:-1] for piece in self._pieces if piece.kind == "quoted"}
        return {text for text in texts if text not in NEEDS_QUOTES}

    @cached_property
    def _quoted_signs(self) -> set[str]:
        return {text for text in self._quoted if not re.search(r"\w", text)}

    @cached_property
    def quotes_its_terminals(self) -> bool:
        bare = {piece.sign for piece in self._pieces} - {"", ",", "$", "#", *_META}
        bare |= {body.pieces[at].sign for body in self._bodies for at in body.postfixes() if self._is_spaced(body, at)}
        return bool(self._quoted) and len(bare) <= len(self._quoted_signs)

    @staticmethod
    def _is_spaced(body: RightSide, index: int) -> bool:
        return body.is_infix(index) and not body.pieces[index - 1].touches(body.pieces[index])

    @cached_property
    def _joins_by_commas(self) -> bool:
        """No two symbols stand side by side, and every comma is between two things."""
        for left, right in pairwise(self._pieces):
            if (left.is_symbol and right.is_symbol) or (left.kind == "bar" and right.sign == ","):
                return False
            if (left.sign in CLOSERS and right.sign == ",") or (left.sign == "," and right.kind == "bar"):
                return False
        return any(piece.sign == "," for piece in self._pieces)

    @cached_property
    def is_iso(self) -> bool:
        is_formal = self._source.has_equals or self._source.terminator or self._declared or "," in self._quoted
        return self._joins_by_commas and self.quotes_its_terminals and bool(is_formal)

    @cached_property
    def _brackets_are_operators(self) -> bool:
        return self._declared == "%ebnf" or any(
            self._judge_pair(body, start) == "operator"
            for body in self._bodies
            for start in body.pairs
            if body.pieces[start].sign != "("
        )

    @cached_property
    def is_ebnf(self) -> bool:
        if self._declared:
            return self._declared == "%ebnf"
        return self.is_iso or any(each == "operator" for body in self._bodies for _, each in self._verdicts(body))

    def _verdicts(self, body: RightSide) -> Iterator[tuple[int, SignVerdict]]:
        yield from ((start, self._judge_pair(body, start)) for start in sorted(body.pairs))
        yield from ((index, self._judge_postfix(body, index)) for index in body.postfixes())

    def _judge_pair(self, body: RightSide, start: int) -> SignVerdict:
        inside, is_whole = body.inside(start), body.is_whole(start, body.pairs[start])
        if body.holds_choice(start):
            return "doubtful" if is_whole and not self.quotes_its_terminals else "operator"
        if any(piece.kind == "bar" for piece in inside) and any(piece.is_symbol for piece in inside) and not is_whole:
            return "doubtful"  # a ( b | ) c
        if body.pieces[start].sign == "(":
            return "doubtful" if self.quotes_its_terminals and self._quoted & {"(", ")"} else "terminal"
        if not inside or any(piece.kind == "bar" for piece in (inside[0], inside[-1])):
            return "terminal"
        if body.repeats_what_precedes(start):
            return "operator"
        names = [symbol_name(piece.text) for piece in inside]
        if is_whole and body.head in names:
            return "terminal"
        if self.quotes_its_terminals:
            is_formal = self._quoted_signs or self._source.has_equals or self._source.terminator
            return "operator" if is_formal or any(piece.kind == "quoted" for piece in inside) else "doubtful"
        if body.pieces[start].sign == "{":
            is_block = all(name in self._alternatives for name in names) and any(map(self._is_list, names))
            return "terminal" if is_block or names == [body.head] else "doubtful"
        before = symbol_name(body.pieces[start - 1].text)
        is_index = len(names) == 1 and (before in (body.head, "array") or re.fullmatch(LEXICAL_NAME, before))
        nests = body.pieces[start - 1].kind == "bar" and (names == [body.head] or all(map(self._is_list, names)))
        return "terminal" if (is_index and names[0] not in self._quoted) or nests else "doubtful"

    def _is_list(self, name: str) -> bool:
        """Then nobody would repeat it, or make it optional."""
        return any(
            not each or each[0] in (name, *EMPTY_WORDS) or (each[-1] == name and each[0] in self._alternatives)
            for each in self._alternatives.get(name, [])
        )

    def _judge_postfix(self, body: RightSide, index: int) -> SignVerdict:
        before, sign, after = body.pieces[index - 1 : index + 2]
        if body.has_separator(index):
            return "operator"
        if body.is_infix(index):
            return "doubtful" if sign.sign in self._quoted else "terminal"
        operand = body.operand(index)
        names = [symbol_name(piece.text) for piece in operand if piece.sign not in ("(", ")")]
        if names == [body.head] and (before.is_split or body.pieces[index - len(operand) - 1].kind == "bar"):
            return "terminal"  # R -> R*, S -> SS+
        if self.quotes_its_terminals and (self._quoted_signs or before.kind == "quoted" or before.touches(sign)):
            return "operator"
        if not before.touches(sign):
            is_postfix_notation = symbol_name(body.pieces[index - 2].text) in self._alternatives  # S -> A B +
            repeats = len(operand) > 1 or (names[0] in self._alternatives and not is_postfix_notation)
            return "doubtful" if sign.sign == "?" or repeats else "terminal"
        if before.is_split or symbol_name(after.text) == body.head or re.fullmatch(r"\w-\w.*", "".join(names)):
            return "doubtful"
        if len(names) == 1 and body.is_whole(index - len(operand), index):  # a pointer, or the star of a regex
            is_plain_too = names in self._alternatives[body.head]
            if is_plain_too or (sign.sign == "*" and (is_short(names[0]) or names[0] not in self._alternatives)):
                return "doubtful"
        return "operator"

    def warn_of_possible_operators(self) -> None:
        """For a file that is read as plain BNF."""
        doubtful = (body.pieces[at] for body in self._bodies for at, each in self._verdicts(body) if each == "doubtful")
        if not self._declared and (piece := next(doubtful, None)):
            help = say("if it is an EBNF operator, add a line %ebnf; if not, a line %bnf says so")
            self._log.warning(say("{symbol} is read as a terminal", symbol=quoted(piece.text)), piece.span, help)
        elif not self._declared and self._source.terminator == ";" and self._joins_by_commas:
            self._warn_of_terminal(next(piece for piece in self._pieces if piece.sign == ","))

    def roles(self, body: RightSide) -> dict[int, SignRole]:
        """For a file that is read as EBNF. What has no role is a symbol."""
        roles: dict[int, SignRole] = {}
        for index in body.postfixes():
            if self._is_postfix(body, index):
                roles[index] = "postfix"
                if body.has_separator(index):
                    roles[index - 1] = "separator"
        for start, end in body.pairs.items():
            if self._is_group(body, start, end + 1 in roles):
                roles[start], roles[end] = "open", "close"
        for index, piece in enumerate(body.pieces):
            if piece.sign == "," and self.is_iso:
                roles.setdefault(index, "comma")
            elif piece.sign and index not in roles and self.quotes_its_terminals and piece.sign not in "$#":
                self._warn_of_terminal(piece)
        return roles

    def _is_postfix(self, body: RightSide, index: int) -> bool:
        before, sign = body.pieces[index - 1 : index + 1]
        if not body.is_infix(index):
            is_clear = body.is_attached(index) or sign.sign == "?" or len(body.operand(index)) > 1
            if is_clear or self.quotes_its_terminals or self._declared:
                return True
            self._warn_of_terminal(sign)
            return False
        if self._declared or (self.quotes_its_terminals and (before.touches(sign) or sign.sign in self._quoted)):
            if not before.touches(sign):
                self._warn_of_operator(sign)
            return True
        if before.touches(sign) or before.sign:
            self._warn_of_terminal(sign)
        return False

    def _is_group(self, body: RightSide, start: int, is_operand: bool) -> bool:
        opener, inside = body.pieces[start], body.inside(start)
        is_formal = self._declared or self.quotes_its_terminals
        if body.holds_choice(start) or (is_formal and any(piece.kind == "bar" for piece in inside)):
            return True
        if not inside:
            return False
        if opener.sign == "(":
            if not is_operand and "bar" in (inside[0].kind, inside[-1].kind):
                self._warn_of_terminal(opener)
            return is_operand or (self.quotes_its_terminals and ("(" in self._quoted or len(inside) > 1))
        if not self.quotes_its_terminals and not self._brackets_are_operators and not is_operand:
            self._warn_of_terminal(opener)
            return False
        is_whole = body.is_whole(start, body.pairs[start])
        is_plausible_terminal = is_whole or self._judge_pair(body, start) == "terminal"
        if is_plausible_terminal and not self.quotes_its_terminals and not self._declared:
            self._warn_of_operator(opener)
        return True

    def _warn_of_terminal(self, piece: RulePiece) -> None:
        if piece.text not in self._told and piece.text not in CLOSERS.values():
            self._told.add(piece.text)
            help = say("if it is meant as one, quote it; with a line %ebnf, brackets and * + ? are operators")
            self._log.warning(say("{symbol} is read as a terminal", symbol=quoted(piece.text)), piece.span, help)

    def _warn_of_operator(self, piece: RulePiece) -> None:
        message = say("{symbol} is read as an EBNF operator", symbol=quoted(piece.text))
        self._log.warning(message, piece.span, say("if it is a terminal, quote it"))
