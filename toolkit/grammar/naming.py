"""Names for the nonterminals that the toolkit adds to a grammar."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, count


class HelperNames:
    """Gives no name twice, and none of those that are `taken`."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        self._untried: dict[str, Iterator[str]] = {}  # by stem

    def suffixed(self, owner: str, suffix: str) -> str:
        """e_list, then e_list2, e_list3 and so on."""
        stem = f"{owner}_{suffix}"
        return self._first_free(stem, [stem])

    def primed(self, owner: str) -> str:
        """e', e'' and e''', then e2, e3 and so on."""
        return self._first_free(owner, [owner + "'", owner + "''", owner + "'''"])

    def _first_free(self, stem: str, preferred: list[str]) -> str:
        numbered = (f"{stem}{number}" for number in count(2))
        untried = self._untried.setdefault(stem, chain(preferred, numbered))
        name = next(name for name in untried if name not in self._taken)
        self._taken.add(name)
        return name
