"""Diagnostics that know their category, as bison's -W names it. They unpack and compare as any other does."""

from __future__ import annotations

from toolkit.text.diagnostics import Diagnostic


class ShiftReduceCount(Diagnostic):
    category = "conflicts-sr"


class ReduceReduceCount(Diagnostic):
    category = "conflicts-rr"


class Counterexample(Diagnostic):
    category = "counterexamples"


class DanglingAlias(Diagnostic):
    category = "dangling-alias"


class OldSpelling(Diagnostic):
    category = "deprecated"


class UnmarkedEmptyRule(Diagnostic):
    category = "empty-rule"


class IdleMidruleValue(Diagnostic):
    category = "midrule-values"


class IdlePrecedence(Diagnostic):
    category = "precedence"


class BeyondYacc(Diagnostic):
    category = "yacc"


def category_of(diagnostic: Diagnostic) -> str:
    return getattr(diagnostic, "category", "other")
