"""The edits that do what a message's help says, for an editor to offer.

log.error(message, span, with_fixes(help, (title, [(span, "%token")])))
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Span

Edit = tuple[Span, str]  # what to replace, and with what
Fix = tuple[str, Sequence[Edit]]  # its title, and edits that do not overlap


class _HelpWithFixes(str):
    """The help carries its fixes, because programs may count on the five fields of a `Diagnostic`."""

    fixes: tuple[Fix, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)


def with_fixes(help: str, *fixes: Fix) -> str:
    carrier = _HelpWithFixes(help)
    carrier.fixes = fixes
    return carrier


def fixes_of(diagnostic: Diagnostic) -> tuple[Fix, ...]:
    return diagnostic.help.fixes if isinstance(diagnostic.help, _HelpWithFixes) else ()
