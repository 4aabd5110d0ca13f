"""What the signs of one rule look like: which touches a symbol, which has two operands, what a bracket holds.

These are facts. `signs.py` weighs them.
"""

from __future__ import annotations

from toolkit.spec.course.pieces import POSTFIX, RulePiece, bracket_pairs


class RightSide:
    """`pieces` starts with the arrow, which counts as a bar. An `index` or a `start` is a place in it."""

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

    def may_precede_separator(self, index: int) -> bool:
        """As in `<x>+,` and `(<x>+;)`, which is how a handout's subscript is copied."""
        sign, after = self.pieces[index : index + 2]
        if sign.sign == "?" or not sign.touches(after):
            return False
        return after.sign == "," or (after.sign == ";" and self.pieces[index + 2].sign == ")")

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
        """As in `a+ b`."""
        return self.pieces[index - 1].touches(self.pieces[index]) and not self.is_infix(index)

    def operand(self, index: int) -> list[RulePiece]:
        return self.pieces[self._openers.get(index - 1, index - 1) : index]

    def inside(self, start: int) -> list[RulePiece]:
        return self.pieces[start + 1 : self.pairs[start]]

    def is_whole(self, first: int, last: int) -> bool:
        """Whether these pieces are all of their alternative."""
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
