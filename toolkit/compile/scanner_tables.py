"""A scanner's automata, and what is known of its actions, as the runtime's plain data."""

from __future__ import annotations

import ast
import re
from collections.abc import Mapping

from toolkit.lexing.automata import Automata
from toolkit.lexing.queries import winners_on
from toolkit.lexing.shortcuts import self_loops, settled_states, start_regexes
from toolkit.runtime.scanning.controls import FLEX_NAMES
from toolkit.runtime.scanning.indentation import BRACKETS
from toolkit.runtime.scanning.tables import ScannerTables, StartRow
from toolkit.runtime.trees.tokens import SKIP
from toolkit.spec.actions import effects
from toolkit.spec.actions.outcomes import find_outcomes
from toolkit.spec.actions.parser_actions import ParserActions
from toolkit.spec.actions.python_code import PythonCode, own_nodes
from toolkit.spec.actions.scanner_actions import ScannerActions, implied_kinds

# Those of flex's names that give no say in the matches.
_ONLOOKERS = frozenset({"yytext", "yyleng", "yylval", "yylineno", "yyout", "yyerror", "ECHO", "YY_START", "YYSTATE"})


def build_scanner_tables(
    automata: Automata,
    actions: ScannerActions,
    options: Mapping[str, str | bool],
    grammar: ParserActions | None,
    terminals: tuple[str, ...],
    indented: tuple[str, ...],
) -> ScannerTables:
    """The `grammar`'s code shares the scanner's namespace."""
    dfa = automata.minimal
    trailing = automata.trailing(dfa)
    codes = [*actions.all_code(), *(grammar.all_code() if grammar else ())]
    flex_names = effects.mentioned(FLEX_NAMES, codes)
    counts_lines = bool(options.get("yylineno", "yylineno" in flex_names and not counts_lines_by_hand(actions)))
    blocks = [*actions.blocks(), *(grammar.blocks.codes if grammar else ())]
    kinds = _quiet_kinds(actions, codes, blocks)
    in_runs = (kinds.keys() | effects.self_contained_rules(actions, counts_lines)) - trailing.keys()
    skipped = {rule for rule in in_runs if kinds.get(rule) == SKIP}
    starts: dict[str, tuple[StartRow, StartRow]] = {}
    for condition, states in automata.entries(dfa.starts).items():
        inside, line_start = start_regexes(dfa, states, in_runs, skipped)
        starts[condition] = (*inside,), (*line_start,)
        if indented:  # no shortcut may pass over a line end
            starts[condition] = (inside[0], None, None, inside[3]), (line_start[0], None, None, line_start[3])
    yielding = actions.yielding()
    end_rules = dict(automata.rule_set.end_rules)
    return ScannerTables(
        cuts=dfa.alphabet.cuts,
        classes=dfa.alphabet.class_of_interval,
        moves=dfa.moves,
        accepts=dfa.accepts,
        starts=starts,
        trailing=trailing,
        loops=self_loops(dfa),
        settled=settled_states(dfa, in_runs),
        rule_count=actions.rule_count,
        kinds=kinds,
        outcomes=find_outcomes(actions),
        is_contextual=bool(options.get("contextual")),
        with_values=tuple(rule for rule in actions.values if rule in kinds),
        flex_names=flex_names,
        is_private=effects.is_private(actions),
        shares_yyin=effects.may_read_yyin(codes),
        is_pure=actions.codes.keys() <= kinds.keys(),
        can_scan_twice=actions.codes.keys() <= kinds.keys() | _refusals(actions, codes, blocks),
        is_replayable=_ONLOOKERS.issuperset(flex_names) and not options.get("contextual"),
        yielding=yielding,
        indented=indented,
        prose_kinds=_prose_kinds(automata, actions) if indented else (),
        end_rules=end_rules,
        last_words=tuple(
            rule for rule in sorted(set(end_rules.values())) if rule in yielding or _always_returns(actions.codes[rule])
        ),
        constants=implied_kinds(actions),
        counts_lines=counts_lines,
        echoes=options.get("default") is not False,
        terminals=terminals,
    )


def _prose_kinds(automata: Automata, actions: ScannerActions) -> tuple[str, ...]:
    """Those of the rules that take a bracket among letters, as for the pieces of a string."""
    rules = set[int]().union(*(winners_on(automata, bracket + "a") for bracket in BRACKETS))
    kinds = {rule: kind for rule, kind in actions.kinds.items() if rule in rules}
    codes = {rule: code for rule, code in actions.codes.items() if rule in rules}
    return tuple(sorted(ScannerActions(actions.own, kinds=kinds, codes=codes).returned()))


def _quiet_kinds(actions: ScannerActions, codes: list[PythonCode], blocks: list[PythonCode]) -> dict[int, str]:
    """`yylval = int(yytext)` has no side effect only if `int` is the builtin."""
    called = frozenset(name for rule in actions.values for name in actions.codes[rule].names) - FLEX_NAMES
    if called and (effects.reflects(codes) or effects.may_rebind(called, codes, blocks)):
        return {rule: kind for rule, kind in actions.kinds.items() if rule not in actions.values}
    return actions.kinds


def _refusals(actions: ScannerActions, codes: list[PythonCode], blocks: list[PythonCode]) -> set[int]:
    """The rules that only raise an error. A yyerror of the spec's own may do anything."""
    rules = {rule for rule, code in actions.codes.items() if effects.only_refuses(code)}
    if rules and (effects.reflects(codes) or effects.may_rebind(frozenset({"yyerror"}), codes, blocks)):
        return set()
    return rules


def counts_lines_by_hand(actions: ScannerActions) -> bool:
    """As flex's users do."""
    nodes = (node for code in actions.codes.values() for node in ast.walk(code.tree))
    changes = (ast.unparse(node) for node in nodes if isinstance(node, ast.AugAssign | ast.Assign))
    return any(re.match(r"yylineno (\+=|= yylineno \+)", change) for change in changes)


def _always_returns(code: PythonCode) -> bool:
    exits = [node for node in own_nodes(code.tree.body) if isinstance(node, ast.Return)]
    match code.tree.body:
        case [*_, ast.Return(ast.Constant())]:
            return len(exits) == 1 and "yyterminate" not in code.names
    return False
