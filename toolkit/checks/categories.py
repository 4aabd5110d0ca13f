"""Diagnostics that know their category, as bison's -W names it. They unpack and compare as any other does."""

from __future__ import annotations

from toolkit.text.diagnostics import Diagnostic


class ShiftReduceCount(Diagnostic):
    category = "conflicts-sr"


class ReduceReduceCount(Diagnostic):
    category = "conflicts-rr"


def category_of(diagnostic: Diagnostic) -> str:
    return getattr(diagnostic, "category", "other")
