"""A grammar's LL(1) or LR table, and what is known of its actions, as the runtime's plain data."""

from __future__ import annotations

from collections.abc import Mapping

from toolkit.compile.implied_scanner import input_terminals
from toolkit.grammar.model import Rule, Symbol
from toolkit.grammar.properties import can_go_round
from toolkit.grammar.useful import shortest_rules
from toolkit.ll.predictive import PredictiveParser
from toolkit.lr.table import LrAction, LrTable
from toolkit.runtime.parsing.tables import LlSymbol, ParserTables, PredictiveTables, ShiftReduceTables
from toolkit.spec.actions.parser_actions import ParserActions
from toolkit.spec.actions.scanner_actions import ScannerActions
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.parser_options import default_reductions


def build_parser_tables(
    spec: GrammarSpec,
    decisions: PredictiveParser | LrTable,
    kinds: Mapping[str, list[str]],
    actions: ParserActions,
    scanner_actions: ScannerActions,
) -> ParserTables:
    """`kinds` are those that each terminal matches."""
    moves: PredictiveTables | ShiftReduceTables
    if isinstance(decisions, LrTable):
        moves = build_shift_reduce_tables(decisions, default_reductions(spec, decisions.method), spec.error_token)
    else:
        moves = _build_predictive_tables(spec, decisions)
    listed = [*(name for name in input_terminals(spec) if name != moves.end), moves.end]
    return ParserTables(
        moves,
        start=spec.written.start,
        terminal_of={kind: terminal for terminal, own in kinds.items() for kind in own},
        labels={terminal: spec.label(terminal) for terminal in listed},
        dropped=tuple(sorted(kind for terminal in spec.shape.dropped for kind in kinds.get(terminal, ()))),
        collapsed=tuple(sorted(spec.shape.collapsed)),
        are_in_c=spec.has_c_code,
        locate=actions.locate,
        interleave=actions.interleave_with(scanner_actions),
        steer_scanner=actions.steer_scanner,
    )


def _build_predictive_tables(spec: GrammarSpec, predictive: PredictiveParser) -> PredictiveTables:
    grammar, marked = predictive.table.grammar, predictive.marked
    names = sorted(marked.bodies, key=lambda name: name != grammar.start)
    index_of = {name: index for index, name in enumerate(names)}
    shortest = shortest_rules(grammar)

    def encode(symbol: Symbol) -> LlSymbol:
        marker = marked.markers.get(symbol)
        if marker is None:
            return symbol.name if symbol.is_terminal else index_of[symbol.name]
        if not marker.rule:
            return None, marker.size, marker.delay
        head, alternative = spec.written.rules[marker.rule - 1]
        return alternative.label or head, marker.size, marker.delay

    rows = []
    for name in names:
        rules = sorted(grammar.rules_of[name], key=lambda rule: rule is not shortest[name][1])
        rows.append([(tuple(map(encode, rule.body)), tuple(predictive.lookaheads(rule))) for rule in rules])
    return PredictiveTables(rows, [index_of[name] for name in names if name in marked.own], grammar.end)


def build_shift_reduce_tables(table: LrTable, policy: str | None, error: str | None) -> ShiftReduceTables:
    """`policy` is bison's lr.default-reduction. With None, no state has a default, as in a textbook."""
    grammar, written = table.grammar, table.productions.written
    index_of = {rule: index for index, rule in enumerate(grammar.rules)}  # 0 is the goal's, and is never reduced

    def describe(rule: Rule) -> tuple[str, int, str | None]:
        role = table.productions.roles[rule]
        if role.kind == "rule" and role.alternative:
            return rule.head, len(rule.body), role.alternative.label or rule.head
        return rule.head, len(rule.body), None

    def encode(action: LrAction) -> int:
        return -index_of[action] if isinstance(action, Rule) else action or 0

    actions, defaults = [], []
    for state in range(len(table.states)):
        cells, default = table.with_default(state, policy, error) if policy else (table.actions[state], None)
        actions.append({terminal: encode(action) for terminal, action in cells.items()})
        defaults.append(encode(default))
    first_final = min(table.final, default=len(table.states))
    reads_past_end = any(0 < row.get(grammar.end, 0) < first_final for row in actions)
    has_choices = bool(table.conflicts) or any(row.settled for row in table.rows)
    return ShiftReduceTables(
        rules=list(map(describe, grammar.rules)),
        actions=actions,
        defaults=defaults,
        gotos=table.gotos,
        first_final=first_final,
        root=written.start if written.explicit_end else None,
        error=error,
        may_loop=reads_past_end or (has_choices and can_go_round(grammar)),
        end=grammar.end,
    )
