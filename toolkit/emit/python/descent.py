"""Writes a recursive-descent parser: one function for each nonterminal, one loop for each repetition.

    list : '[' item* ']'        def yyparse_list():
                                    if yykinds[yypos] != '[':
                                        raise yy.Mismatch
                                    yypos += 1
                                    while yykinds[yypos] in {'NUM', '['}:
                                        yyparse_item()
                                    ...

The same walk writes the version that records a tree and the version that computes values.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial

from toolkit.emit.python.blocks import declare_global, without_annotations
from toolkit.emit.python.parser_actions import ActionCode
from toolkit.emit.python.writer import Writer
from toolkit.grammar.ebnf import Action, Alternative, Group, Item, Option, Repetition, Use
from toolkit.grammar.model import Rule
from toolkit.ll.table import Table
from toolkit.meta.grammar_spec import GrammarSpec

_LONGEST_ELIF_CHAIN = 100  # CPython compiles a chain by recursion

Known = frozenset[str] | None  # the terminals that the current token is already known to be among
Store = str | None  # the statement that keeps a value, with {} where the value goes


class Descent:
    """With `actions`, the functions return values; without, they record nodes."""

    def __init__(
        self,
        out: Writer,
        spec: GrammarSpec,
        table: Table,
        kinds: Mapping[str, list[str]],
        actions: Mapping[Action, ActionCode] | None = None,
        shared: frozenset[str] = frozenset(),
    ) -> None:
        self.out = out
        self.spec = spec
        self.table = table
        self.kinds = kinds
        self.computes = actions is not None
        self.actions = actions or {}
        self.shared = shared
        self.expansion = spec.expansion
        self.functions = _function_names(name for name in spec.heads if table.grammar.rules_of.get(name))
        self.outlined: list[tuple[str, ActionCode]] = []
        self.variables = 0

    def write(self) -> None:
        out = self.out
        alternatives: dict[str, list[Alternative]] = {name: [] for name in self.functions}
        for head, alternative in self.spec.written.rules:
            alternatives.get(head, []).append(alternative)
        with out.block(
            "def yyrun_actions(yykinds, yyvalues):" if self.computes else "def yybuild_tree(yykinds, yynodes):"
        ):
            out.line("yypos = 0")
            for name in self.functions:
                out.line()
                self._function(name, alternatives[name])
            for header, action in self.outlined:
                out.line()
                out.at(action.code.span)
                with out.block(f"def {header}:"):
                    declare_global(out, action.code.bound & self.shared)
                    out.user_code(without_annotations(action.code, self.shared))
                    out.line("return _0")
            out.line()
            out.line(f"return {self.functions[self.spec.written.start]}, lambda: yypos")

    def _function(self, name: str, alternatives: list[Alternative]) -> None:
        out = self.out
        self.variables = 0
        out.at(self.spec.heads[name])
        with out.block(f"def {self.functions[name]}():"):
            for index, alternative in enumerate(alternatives):
                out.comment(f"{name + ' :' if index == 0 else '|'} {self.spec.shown(alternative)}")
            out.line("nonlocal yypos")
            if self.computes:
                self._choose(alternatives, None, "return {}", is_group=False)
            else:
                out.line("yyfirst, yymark = yypos, len(yynodes)")
                self._choose(alternatives, None, None, is_group=False)
                out.line(f"yynodes.extend(({name!r}, yyfirst, yypos, yymark))")

    # Decisions

    def _first(self, rule: Rule) -> frozenset[str]:
        """Empty for a rule that no word can use, since the table is that of the reduced grammar."""
        return frozenset(self.table.sets.first_of(rule.body) if rule in self.table.predict else ())

    def _test(self, terminals: Iterable[str], subject: str = "yykinds[yypos]", negated: bool = False) -> str:
        kinds = [repr(kind) for name in self.table.in_order(set(terminals)) for kind in self.kinds[name]]
        if len(kinds) == 1:
            return f"{subject} {'!=' if negated else '=='} {kinds[0]}"
        return f"{subject} {'not in' if negated else 'in'} {{{', '.join(kinds)}}}"

    def _variable(self, role: str) -> str:
        self.variables += 1
        return f"yy{role}{self.variables}"

    def _choose(self, alternatives: Iterable[Alternative], known: Known, store: Store, is_group: bool) -> None:
        out, rule_of = self.out, self.expansion.rule_of
        usable = [each for each in alternatives if rule_of[each] in self.table.predict]
        write = partial(self._alternative, store=store, is_group=is_group)
        if len(usable) == 1:
            write(usable[0], known)
            return
        # The alternative that can be empty is the default: if it is wrong, the next match will fail.
        default = next((each for each in usable if self.table.sets.is_nullable(rule_of[each].body)), None)
        branches = {each: self._first(rule_of[each]) for each in usable if each is not default}
        is_flat = len(branches) > _LONGEST_ELIF_CHAIN
        kind = self._variable("kind") if is_flat else "yykind"
        out.line(f"{kind} = yykinds[yypos]")
        for index, (alternative, first) in enumerate(branches.items()):
            with out.block(f"{'elif' if index and not is_flat else 'if'} {self._test(first, kind)}:"):
                write(alternative, first)
        covered = frozenset().union(*branches.values())
        if default or known is None or not known <= covered:
            with out.block(f"if {self._test(covered, kind, negated=True)}:" if is_flat else "else:"):
                write(default, None) if default else out.line("raise yy.Mismatch")

    # Sequences

    def _alternative(self, alternative: Alternative, known: Known, store: Store, is_group: bool) -> None:
        items, final = alternative.items, self.actions.get(alternative.action) if alternative.action else None
        self.out.at(alternative.span)
        actions = [
            self.actions[each]
            for each in (*items, alternative.action)
            if isinstance(each, Action) and each in self.actions
        ]
        wanted = {number for action in actions for number in action.uses}
        is_tuple = is_group and len(items) > 1 and not alternative.action
        if self.computes and not actions and not is_tuple and len(items) == 1:
            self._item(items[0], known, store, ends_function=not is_group)
            return
        if (store or final) and not (final and final.sets_result):
            wanted |= set(range(1, len(items) + 1)) if is_tuple else {1}
        # The $n of an action in a group must not overwrite those of the rule around it.
        nests = is_group or any(isinstance(each, Group) for each in alternative.walk())
        names = [self._variable("item") if nests else f"_{number}" for number in range(1, len(items) + 1)]
        for index, item in enumerate(items):
            keep = names[index] + " = {}" if index + 1 in wanted else None
            if isinstance(item, Action):
                self._act(self.actions.get(item), names[:index], "None", keep)
            else:
                self._item(item, known, keep)
                known = None
        default = f"({', '.join(names)})" if is_tuple else names[0] if names else "None"
        self._act(final, names, default, store)

    def _act(self, action: ActionCode | None, names: list[str], default: str, store: Store) -> None:
        out, result = self.out, default
        if action and action.can_be_inlined:
            for number in sorted(action.uses):
                if names[number - 1] != f"_{number}":
                    out.line(f"_{number} = {names[number - 1]}")
            if not action.sets_result:
                out.line(f"_0 = {default}")
            out.user_code(action.code)
            result = "_0"
        elif action:
            name, used = f"yyaction_{len(self.outlined) + 1}", sorted(action.uses)
            self.outlined.append((f"{name}({', '.join(f'_{n}' for n in [0, *used])})", action))
            out.at(action.code.span)
            result = f"{name}({', '.join(['None' if action.sets_result else default, *(names[n - 1] for n in used)])})"
            store = store or "{}"
        if store:
            out.line(store.format(result))

    # Items

    def _item(self, item: Item, known: Known, store: Store, ends_function: bool = False) -> None:
        out = self.out
        match item:
            case Use(symbol) if not symbol.is_terminal:
                out.line((store or "{}").format(f"{self.functions[symbol.name]}()"))
            case Use(symbol):
                if known != frozenset([symbol.name]):
                    with out.block(f"if {self._test([symbol.name], negated=True)}:"):
                        out.line("raise yy.Mismatch")
                is_end = symbol.name == self.table.grammar.end
                if store and not ends_function:
                    out.line(store.format("yyvalues[yypos]"))
                if not is_end:
                    out.line("yypos += 1")
                if store and ends_function:
                    out.line(store.format("yyvalues[yypos]" if is_end else "yyvalues[yypos - 1]"))
            case Action():
                self._act(None, [], "None", store)
            case _ if ends_function:
                self._item(item, known, "_0 = {}")
                out.line("return _0")
            case Group(alternatives):
                self._choose(alternatives, known, store, is_group=True)
            case Option():
                first = self._first(self.expansion.entering[item])
                self._if(first, partial(self._item, item.item, first, store))
                if store and first:
                    with out.block("else:"):
                        out.line(store.format("None"))
                elif store:
                    out.line(store.format("None"))
            case Repetition():
                self._repetition(item, known, store)

    def _if(self, first: frozenset[str], body: Callable[[], None], keyword: str = "if") -> None:
        if first:
            with self.out.block(f"{keyword} {self._test(first)}:"):
                body()

    def _repetition(self, item: Repetition, known: Known, store: Store) -> None:
        out = self.out
        values = self._variable("list") if store else None
        keep = values and values + ".append({})"
        first, again = self._first(self.expansion.entering[item]), self._first(self.expansion.repeating[item])

        def loop(known: Known) -> None:
            if not again:
                self._item(item.item, known, keep)
                return
            with out.block("while True:"):
                self._item(item.item, known if known == again and not item.separator else None, keep)
                with out.block(f"if {self._test(again, negated=True)}:"):
                    out.line("break")
                if item.separator:
                    self._item(item.separator, again, None)

        if values:
            out.line(f"{values} = []")
        if item.at_least_one:
            loop(known)
        elif item.separator:
            self._if(first, partial(loop, first))
        else:
            self._if(first, partial(self._item, item.item, first, keep), "while")
        if store:
            out.line(store.format(values))


def _function_names(nonterminals: Iterable[str]) -> dict[str, str]:
    names: dict[str, str] = {}
    taken = set()
    for nonterminal in nonterminals:
        name = "yyparse_" + re.sub(r"\W", "_", nonterminal.replace("'", "_prime"), flags=re.ASCII)
        while name in taken:
            name += "_"
        taken.add(name)
        names[nonterminal] = name
    return names
