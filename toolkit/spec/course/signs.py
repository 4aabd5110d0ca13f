"""Decides which signs are EBNF operators. `E + T` and `( E )` are terminals, `<decl>*` and `{ "+" term }` are not.

The whole file decides whether it is in EBNF. Then each sign is given its role, and a doubtful one a warning.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property, partial
from itertools import pairwise
from typing import Literal

from toolkit.spec.common_fixes import declaring_above, quoting
from toolkit.spec.course.markup import PlainSource
from toolkit.spec.course.pieces import CLOSERS, POSTFIX, RulePiece, alternatives_of
from toolkit.spec.course.right_side import RightSide
from toolkit.spec.course.words import EMPTY_WORDS, LEXICAL_NAME, NEEDS_QUOTES, is_short, symbol_name
from toolkit.text.catalogue import say
from toolkit.text.documents import Span
from toolkit.text.fixes import Fix, just_before, offering, with_fixes
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import quoted

SignRole = Literal["open", "close", "postfix", "separator", "comma"]
SignVerdict = Literal["operator", "doubtful", "terminal"]
_EBNF_SIGNS = (*CLOSERS, *CLOSERS.values(), *POSTFIX)


class SignReading:
    """`declared` is %bnf, %ebnf or nothing."""

    def __init__(
        self, sides: list[RightSide], declared: str, source: PlainSource, first_rule: Span, log: DiagnosticLog
    ) -> None:
        self._sides = sides
        self._declared = declared
        self._source = source
        self._first_rule = first_rule
        self._log = log
        self._pieces = [piece for side in sides for piece in side.pieces]
        self._doubted: dict[str, list[RulePiece]] = {}  # by their text, of which one warning tells

    @cached_property
    def _alternatives(self) -> dict[str, list[list[str]]]:
        found = defaultdict(list)
        for side in self._sides:
            for alternative in alternatives_of(side.pieces[:-1]):
                found[side.head].append([symbol_name(piece.text) for piece in alternative])
        return dict(found)

    @cached_property
    def _quoted(self) -> set[str]:
        """The texts of the quoted terminals, less those that plain BNF must quote too."""
        texts = {piece.text[1:-1] for piece in self._pieces if piece.kind == "quoted"}
        return {text for text in texts if text not in NEEDS_QUOTES}

    @cached_property
    def _quoted_signs(self) -> set[str]:
        return {text for text in self._quoted if not re.search(r"\w", text)}

    @cached_property
    def quotes_its_terminals(self) -> bool:
        """Some are quoted, and no more signs are left bare than are quoted, apart from those that EBNF uses."""
        bare = {piece.sign for piece in self._pieces} - {"", ",", "$", "#", *_EBNF_SIGNS}
        bare |= {
            side.pieces[at].sign for side in self._sides for at in side.postfixes() if self._is_spaced_infix(side, at)
        }
        return bool(self._quoted) and len(bare) <= len(self._quoted_signs)

    @staticmethod
    def _is_spaced_infix(side: RightSide, index: int) -> bool:
        return side.is_infix(index) and not side.pieces[index - 1].touches(side.pieces[index])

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
            self._judge_pair(side, start) == "operator"
            for side in self._sides
            for start in side.pairs
            if side.pieces[start].sign != "("
        )

    @cached_property
    def is_ebnf(self) -> bool:
        if self._declared:
            return self._declared == "%ebnf"
        return self.is_iso or any(each == "operator" for side in self._sides for _, each in self._verdicts(side))

    def _verdicts(self, side: RightSide) -> Iterator[tuple[int, SignVerdict]]:
        yield from ((start, self._judge_pair(side, start)) for start in sorted(side.pairs))
        yield from ((index, self._judge_postfix(side, index)) for index in side.postfixes())

    def _judge_pair(self, side: RightSide, start: int) -> SignVerdict:
        inside, is_whole = side.inside(start), side.is_whole(start, side.pairs[start])
        if side.holds_choice(start):
            return "doubtful" if is_whole and not self.quotes_its_terminals else "operator"
        if any(piece.kind == "bar" for piece in inside) and any(piece.is_symbol for piece in inside) and not is_whole:
            return "doubtful"  # a ( b | ) c
        if side.pieces[start].sign == "(":
            return "doubtful" if self.quotes_its_terminals and self._quoted & {"(", ")"} else "terminal"
        if not inside or any(piece.kind == "bar" for piece in (inside[0], inside[-1])):
            return "terminal"
        if side.repeats_what_precedes(start):
            return "operator"
        names = [symbol_name(piece.text) for piece in inside]
        if is_whole and side.head in names:
            return "terminal"
        if self.quotes_its_terminals:
            is_formal = self._quoted_signs or self._source.has_equals or self._source.terminator
            return "operator" if is_formal or any(piece.kind == "quoted" for piece in inside) else "doubtful"
        if side.pieces[start].sign == "{":
            is_block = all(name in self._alternatives for name in names) and any(map(self._is_list, names))
            return "terminal" if is_block or names == [side.head] else "doubtful"
        before = symbol_name(side.pieces[start - 1].text)
        is_index = len(names) == 1 and (before in (side.head, "array") or re.fullmatch(LEXICAL_NAME, before))
        nests = side.pieces[start - 1].kind == "bar" and (names == [side.head] or all(map(self._is_list, names)))
        return "terminal" if (is_index and names[0] not in self._quoted) or nests else "doubtful"

    def _is_list(self, name: str) -> bool:
        """Whether it may be empty or repeats itself, so that nobody would put it in { } or [ ]."""
        return any(
            not each or each[0] in (name, *EMPTY_WORDS) or (each[-1] == name and each[0] in self._alternatives)
            for each in self._alternatives.get(name, [])
        )

    def _judge_postfix(self, side: RightSide, index: int) -> SignVerdict:
        before, sign, after = side.pieces[index - 1 : index + 2]
        if side.has_separator(index):
            return "operator"
        if side.is_infix(index):
            return "doubtful" if sign.sign in self._quoted else "terminal"
        operand = side.operand(index)
        names = [symbol_name(piece.text) for piece in operand if piece.sign not in ("(", ")")]
        if names == [side.head] and (before.is_split or side.pieces[index - len(operand) - 1].kind == "bar"):
            return "terminal"  # R -> R*, S -> SS+
        if self.quotes_its_terminals and (self._quoted_signs or before.kind == "quoted" or before.touches(sign)):
            return "operator"
        if not before.touches(sign):
            is_postfix_notation = symbol_name(side.pieces[index - 2].text) in self._alternatives  # S -> A B +
            repeats = len(operand) > 1 or (names[0] in self._alternatives and not is_postfix_notation)
            return "doubtful" if sign.sign == "?" or repeats else "terminal"
        if before.is_split or symbol_name(after.text) == side.head or re.fullmatch(r"\w-\w.*", "".join(names)):
            return "doubtful"
        if len(names) == 1 and side.is_whole(index - len(operand), index):  # a pointer, or the star of a regex
            is_plain_too = names in self._alternatives[side.head]
            if is_plain_too or (sign.sign == "*" and (is_short(names[0]) or names[0] not in self._alternatives)):
                return "doubtful"
        return "operator"

    def warn_of_possible_operators(self) -> None:
        """For a file that is read as plain BNF."""
        doubtful = (side.pieces[at] for side in self._sides for at, each in self._verdicts(side) if each == "doubtful")
        if not self._declared and (piece := next(doubtful, None)):
            help = say("if it is an EBNF operator, add a line %ebnf; if not, a line %bnf says so")
            help = with_fixes(help, partial(declaring_above, self._first_rule, "%ebnf", "%bnf"))
            self._log.warning(say("{symbol} is read as a terminal", symbol=quoted(piece.text)), piece.span, help)
        elif not self._declared and self._source.terminator == ";" and self._joins_by_commas:
            self._warn_of_terminal(next(piece for piece in self._pieces if piece.sign == ","))

    def roles(self, side: RightSide) -> dict[int, SignRole]:
        """For a file that is read as EBNF. What has no role is a symbol."""
        roles: dict[int, SignRole] = {}
        for index in side.postfixes():
            if self._is_postfix(side, index):
                roles[index] = "postfix"
                if side.has_separator(index):
                    roles[index - 1] = "separator"
                elif side.may_precede_separator(index) and not self.quotes_its_terminals:
                    self._warn_of_separator(*side.pieces[index : index + 2])
        for start, end in side.pairs.items():
            if self._is_group(side, start, end + 1 in roles):
                roles[start], roles[end] = "open", "close"
        for index, piece in enumerate(side.pieces):
            if piece.sign == "," and self.is_iso:
                roles.setdefault(index, "comma")
            elif piece.sign and index not in roles and self.quotes_its_terminals and piece.sign not in ("$", "#"):
                self._warn_of_terminal(piece)
        return roles

    def _is_postfix(self, side: RightSide, index: int) -> bool:
        before, sign = side.pieces[index - 1 : index + 1]
        if not side.is_infix(index):
            is_clear = side.is_attached(index) or sign.sign == "?" or len(side.operand(index)) > 1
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

    def _is_group(self, side: RightSide, start: int, is_operand: bool) -> bool:
        opener, inside = side.pieces[start], side.inside(start)
        is_formal = self._declared or self.quotes_its_terminals
        if side.holds_choice(start) or (is_formal and any(piece.kind == "bar" for piece in inside)):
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
        is_whole = side.is_whole(start, side.pairs[start])
        is_plausible_terminal = is_whole or self._judge_pair(side, start) == "terminal"
        if is_plausible_terminal and not self.quotes_its_terminals and not self._declared:
            self._warn_of_operator(opener)
        return True

    def _warn_of_terminal(self, piece: RulePiece) -> None:
        alike = self._doubted.setdefault(piece.text, [])
        alike.append(piece)
        if len(alike) == 1 and piece.text not in CLOSERS.values():
            help = say("if it is meant as one, quote it; with a line %ebnf, brackets and * + ? are operators")
            help = with_fixes(help, partial(self._quoting, alike))
            if not self._declared and not self.quotes_its_terminals and piece.text in ("[", "{", *POSTFIX):
                help = with_fixes(help, partial(declaring_above, self._first_rule, "%ebnf"))
            self._log.warning(say("{symbol} is read as a terminal", symbol=quoted(piece.text)), piece.span, help)

    def _warn_of_separator(self, sign: RulePiece, separator: RulePiece) -> None:
        help = say(
            "if it separates the items of the list, write {fixed}; if not, put a blank before it",
            fixed=quoted(separator.text + sign.text),
        )
        help = offering(help, sign.span._replace(end=separator.span.end), separator.text + sign.text)
        help = offering(help, just_before(separator.span), " ")
        self._log.warning(say("{symbol} is read as a terminal", symbol=quoted(separator.text)), separator.span, help)

    def _warn_of_operator(self, piece: RulePiece) -> None:
        message = say("{symbol} is read as an EBNF operator", symbol=quoted(piece.text))
        self._log.warning(
            message, piece.span, with_fixes(say("if it is a terminal, quote it"), partial(self._quoting, [piece]))
        )

    def _quoting(self, signs: list[RulePiece]) -> Iterator[Fix]:
        """A bracket goes with its mate."""
        mates = {side.pieces[start]: side.pieces[end] for side in self._sides for start, end in side.pairs.items()}
        return quoting(*(each.span for sign in signs for each in (sign, mates.get(sign)) if each))
