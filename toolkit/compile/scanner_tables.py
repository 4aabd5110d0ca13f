"""A scanner's automata, and what is known of its actions, as the runtime's plain data."""

from __future__ import annotations

import ast
import re
from collections.abc import Mapping

from toolkit.lexing.automata import Automata
from toolkit.lexing.shortcuts import self_loops, settled_states, start_regexes
from toolkit.runtime.scanning.tables import ScannerTables, StartRow
from toolkit.runtime.trees.tokens import SKIP
from toolkit.spec.actions.python_code import PythonCode, own_nodes
from toolkit.spec.actions.scanner_actions import ScannerActions, implied_kinds


def build_scanner_tables(
    automata: Automata,
    actions: ScannerActions,
    options: Mapping[str, str | bool],
    grammar_names: frozenset[str],
    terminals: tuple[str, ...],
) -> ScannerTables:
    """`grammar_names` are those that the grammar's code mentions."""
    dfa = automata.minimal
    trailing = automata.trailing(dfa)
    quiet = actions.kinds.keys() - trailing.keys()
    skipped = {rule for rule in quiet if actions.kinds[rule] == SKIP}
    starts: dict[str, tuple[StartRow, StartRow]] = {}
    for condition, states in automata.entries(dfa.starts).items():
        inside, line_start = start_regexes(dfa, states, quiet, skipped)
        starts[condition] = (*inside,), (*line_start,)
    end_rules = dict(automata.rule_set.end_rules)
    reads_line_numbers = "yylineno" in actions.names | grammar_names
    return ScannerTables(
        cuts=dfa.alphabet.cuts,
        classes=dfa.alphabet.class_of_interval,
        moves=dfa.moves,
        accepts=dfa.accepts,
        starts=starts,
        trailing=trailing,
        loops=self_loops(dfa),
        settled=settled_states(dfa, quiet),
        kinds=actions.kinds,
        end_rules=end_rules,
        last_words=tuple(rule for rule in sorted(set(end_rules.values())) if _always_returns(actions.codes[rule])),
        constants=implied_kinds(actions),
        counts_lines=bool(options.get("yylineno", reads_line_numbers and not _counts_lines_by_hand(actions))),
        echoes=options.get("default") is not False,
        terminals=terminals,
    )


def _counts_lines_by_hand(actions: ScannerActions) -> bool:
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
