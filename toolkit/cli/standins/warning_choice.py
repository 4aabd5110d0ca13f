"""bison's -W: which categories of warning are shown, and which are errors."""

from __future__ import annotations

from dataclasses import dataclass, field

from toolkit.checks.categories import category_of
from toolkit.cli.standins.flags import completions
from toolkit.text.diagnostics import Diagnostic

_BY_DEFAULT = {"conflicts-sr", "conflicts-rr", "other"}
_ALL = _BY_DEFAULT | {"deprecated", "empty-rule", "midrule-values", "precedence"}
_EVERYTHING = _ALL | {"counterexamples", "dangling-alias", "yacc"}
_GROUPS = {name: {name} for name in _EVERYTHING} | {
    "cex": {"counterexamples"},
    "all": _ALL,
    "everything": _EVERYTHING,
    "none": _EVERYTHING,
}


@dataclass
class WarningChoice:
    """What the `-W` flags so far come to."""

    shown: set[str] = field(default_factory=_BY_DEFAULT.copy)
    all_are_errors: bool = False
    is_error: dict[str, bool] = field(default_factory=dict)  # by category; it overrules `all_are_errors`

    def obey(self, word: str) -> bool:
        """`[no-]CATEGORY`, `[no-]error` or `[no-]error=CATEGORY`. False if it is none of them."""
        is_on, word = not word.startswith("no-"), word.removeprefix("no-")
        if word == "error":
            self.all_are_errors = is_on
            return True
        found = completions(word.removeprefix("error="), _GROUPS)
        if len(found) != 1:
            return False
        categories = _GROUPS[found[0]]
        if found == ["none"]:
            is_on = not is_on
        if word.startswith("error="):
            self.is_error |= dict.fromkeys(categories, is_on)
        elif not is_on:
            self.shown -= categories
        if is_on:
            self.shown |= categories
        return True

    def judged(self, diagnostics: list[Diagnostic]) -> list[Diagnostic]:
        """Without those that are turned off, and with errors for those that are to be."""
        kept = []
        for each in diagnostics:
            category = category_of(each)
            if each.severity != "error" and category not in self.shown:
                continue
            is_error = each.severity == "warning" and self.is_error.get(category, self.all_are_errors)
            kept.append(each._replace(severity="error") if is_error else each)
        return kept
