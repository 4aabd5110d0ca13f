"""Diagnostics that know their category, as bison's -W names it. They unpack and compare as any other does."""

from __future__ import annotations

from toolkit.text.diagnostics import Diagnostic


class Categorized(Diagnostic):
    category: str


class ShiftReduceCount(Categorized):
    category = "conflicts-sr"


class ReduceReduceCount(Categorized):
    category = "conflicts-rr"


class Counterexample(Categorized):
    category = "counterexamples"


class DanglingAlias(Categorized):
    category = "dangling-alias"


class OldSpelling(Categorized):
    category = "deprecated"


class UnmarkedEmptyRule(Categorized):
    category = "empty-rule"


class IdleMidruleValue(Categorized):
    category = "midrule-values"


class IdlePrecedence(Categorized):
    category = "precedence"


class BeyondYacc(Categorized):
    category = "yacc"


def category_of(diagnostic: Diagnostic) -> str:
    return diagnostic.category if isinstance(diagnostic, Categorized) else "other"
