"""What `analyze` says of a grammar, as attributes: each holds the value of that key of its JSON."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cached_property, partial
from typing import Any

from toolkit.compile.library import LoadedGrammar
from toolkit.compile.pipeline import Pipeline
from toolkit.ll.table import LlTable, build_ll_table
from toolkit.notebook.html import render_html
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say
from toolkit.views.blocks import Block, Grid
from toolkit.views.equations import steps_json, steps_page
from toolkit.views.grammar import analysis_json, conclusion_page, results_page, rules_page, table_page
from toolkit.views.lr.analysis import classes_paragraph
from toolkit.views.wording import Notation
from toolkit.workbench.equations import Equations
from toolkit.workbench.lr_classes import find_lr_classes
from toolkit.workbench.verdict import Verdict, verdict_of

_MOST_RULES_IN_CELLS = 12  # a larger grammar's table has their numbers


class _Shown:
    """Data that a notebook shows as a page. Once changed, copied or pickled, it is plain data."""

    _plain: type

    def __init__(self, compute: Callable[[], Any], page: Callable[[], Iterable[Block]]) -> None:
        self._plain.__init__(self, compute())  # type: ignore[misc]
        self._compute, self._page = compute, page

    def _repr_html_(self) -> str | None:
        return render_html(self._page()) if self == self._compute() else None

    def __reduce__(self) -> tuple[Any, ...]:
        return self._plain, (self._plain(self),)


class _ShownDict(_Shown, dict[str, Any]):
    _plain = dict


class _ShownList(_Shown, list[Any]):
    _plain = list


class GrammarAnalysis(LoadedGrammar):
    """A grammar's sets, LL(1) table and verdict. Rules are numbered from 1, and sets are sorted lists."""

    @cached_property
    def start(self) -> str:
        return self._table.grammar.start

    @cached_property
    def terminals(self) -> list[str]:
        return list(self._json("terminals"))

    @cached_property
    def rules(self) -> list[dict[str, Any]]:
        """Each has a "number", a "head", a "body" and its "predict" set."""
        return _ShownList(partial(self._json, "rules"), partial(rules_page, self._spec, self._table))

    @cached_property
    def nullable(self) -> list[str]:
        return list(self._json("nullable"))

    @cached_property
    def first(self) -> dict[str, list[str]]:
        """By nonterminal, without ε."""
        return _ShownDict(partial(self._json, "first"), lambda: self._sets_page(say("FIRST"), self._table.sets.first))

    @cached_property
    def follow(self) -> dict[str, list[str]]:
        return _ShownDict(
            partial(self._json, "follow"), lambda: self._sets_page(say("FOLLOW"), self._table.sets.follow)
        )

    @cached_property
    def table(self) -> dict[str, dict[str, list[int]]]:
        """The numbers of the rules, by nonterminal and then by terminal. Empty cells are left out."""
        writes_rules = len(self._spec.written.rules) <= _MOST_RULES_IN_CELLS
        page = partial(table_page, self._spec, self._table, self._verdict, writes_rules)
        return _ShownDict(partial(self._json, "table"), page)

    @cached_property
    def ll1(self) -> bool:
        return bool(self._json("ll1"))

    @cached_property
    def verdict(self) -> dict[str, Any]:
        """Its conflicts, left recursions, common prefixes and useless symbols, and the least k of LL(k)."""
        return _ShownDict(partial(self._json, "verdict"), partial(conclusion_page, self._spec, self._verdict))

    @cached_property
    def classes(self) -> dict[str, bool | None]:
        """Whether each LR method takes it, without precedence. None where the automaton is past its limit."""
        return dict(self._classes)

    @cached_property
    def steps(self) -> dict[str, Any]:
        """The equations of the sets, and the rounds that solve them."""
        equations = Equations(self._table.sets, self._spec.lowered.written_rule)
        return _ShownDict(partial(steps_json, equations), partial(steps_page, self._spec, equations))

    @cached_property
    def _pipeline(self) -> Pipeline:
        return Pipeline(self._scanner_file, self._grammar_file)

    @cached_property
    def _spec(self) -> GrammarSpec:
        return self._pipeline.grammar.get()

    @cached_property
    def _table(self) -> LlTable:
        return build_ll_table(self._spec.lowered.grammar)

    @cached_property
    def _verdict(self) -> Verdict:
        return verdict_of(self._table, self._spec.lowered.written_rule)

    @cached_property
    def _classes(self) -> dict[str, bool | None]:
        return find_lr_classes(self._spec.lowered)

    @cached_property
    def _analysis(self) -> dict[str, Any]:
        return analysis_json(self._spec, self._table, self._verdict)

    def _json(self, key: str) -> Any:
        """As a program reads it, with lists for tuples; and new, so that a caller may change it."""
        return json.loads(json.dumps(self._analysis[key]))

    def _sets_page(self, title: str, sets: Mapping[str, Collection[str]]) -> Iterator[Block]:
        show = Notation(self._spec)
        yield Grid(["", title], [[name, show.terminals(sets[name])] for name in self._spec.heads])

    def _repr_html_(self) -> str:
        spec, table = self._spec, self._table
        page = [*rules_page(spec, table), *results_page(spec, table, self._verdict, writes_rules=False)]
        return render_html([*self._pipeline.grammar.diagnostics, *page, classes_paragraph(self._classes)])

    def __repr__(self) -> str:
        return f"GrammarAnalysis(name={self._grammar_file.name!r}, start={self.start!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        """As the public call that makes it again."""
        return partial(sys.modules["toolkit"].load_grammar, quiet=True), (self._grammar_file, self._scanner_file)
