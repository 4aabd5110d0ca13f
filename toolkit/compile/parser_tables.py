"""A grammar's LL(1) or LR table, and what is known of its actions, as the runtime's plain data."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from toolkit.grammar.model import Rule, Symbol
from toolkit.grammar.properties import can_go_round
from toolkit.grammar.useful import shortest_rules
from toolkit.lr.productions import entry_token
from toolkit.lr.table import LrAction, LrTable
from toolkit.runtime.parsing.tables import LlSymbol, ParserTables, PredictiveTables, ShiftReduceTables, has_splits
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.parser_options import default_reductions
from toolkit.text.documents import Span

if TYPE_CHECKING:
    from toolkit.ll.marked_grammar import Marker
    from toolkit.ll.predictive import PredictiveParser
    from toolkit.spec.actions.parser_actions import ParserActions
    from toolkit.spec.actions.scanner_actions import ScannerActions


def build_parser_tables(
    spec: GrammarSpec,
    decisions: PredictiveParser | LrTable,
    kinds: Mapping[str, list[str]],
    actions: ParserActions,
    scanner_actions: ScannerActions,
    unread: frozenset[Span],
    has_own_yylex: bool,
) -> ParserTables:
    """`kinds` are those that each terminal matches, and `unread` the lists that need not be filled."""
    from toolkit.backends.python.value_steps import list_value_steps
    from toolkit.compile.implied_scanner import input_terminals
    from toolkit.runtime.parsing.error_rules import YACC_CONTROLS
    from toolkit.runtime.parsing.mismatch import END_LABEL
    from toolkit.spec.actions import effects, feedback

    moves: PredictiveTables | ShiftReduceTables
    if isinstance(decisions, LrTable):
        if decisions.method == "glr" and decisions.conflicts:
            moves = build_glr_tables(decisions, default_reductions(spec), spec.error_token, spec.longest)
        else:
            moves = build_shift_reduce_tables(decisions, default_reductions(spec), spec.error_token)
        drops_readings = bool(decisions.conflicts or decisions.productions.merged) and not moves.splits
    else:
        moves = _build_predictive_tables(spec, decisions, unread)
        drops_readings = decisions.shift_reduce_count > 0
    listed = [*(name for name in input_terminals(spec) if name != moves.end), moves.end]
    codes = [*actions.all_code(), *scanner_actions.all_code()]
    uses_controls = bool(spec.error_token or effects.mentioned([*YACC_CONTROLS, "yynerrs"], codes))
    defaults = actions.blocks.defined | scanner_actions.bound
    needed = [name for name in actions.blocks.parameters if name not in defaults]
    return ParserTables(
        moves,
        start=spec.written.start,
        entries=_entries(spec, decisions),
        terminal_of={kind: terminal for terminal, own in kinds.items() for kind in own},
        labels={terminal: END_LABEL if terminal == spec.written.end else spec.label(terminal) for terminal in listed},
        dropped=tuple(sorted(kind for terminal in spec.shape.dropped for kind in kinds.get(terminal, ()))),
        collapsed=tuple(sorted(spec.shape.collapsed)),
        operations=[step.operation for step in list_value_steps(decisions, actions, unread)],
        has_c_actions=spec.has_c_code,
        uses_locations=actions.uses_locations or has_splits(moves),
        uses_yacc_controls=isinstance(decisions, LrTable) and uses_controls,
        steers_scanner=effects.steers_scanner(actions.all_code(), list(actions.blocks.codes), scanner_actions),
        serves_scanner=has_own_yylex
        or effects.serves_scanner(list(actions.blocks.codes), actions.blocks.bound, scanner_actions),
        feeds_back=feedback.feeds_back(actions, scanner_actions),
        has_own_yylex=has_own_yylex,
        parameters=actions.blocks.parameters,
        needed_to_run=tuple(name for name in needed if any(name in code.names for code in codes)),
        needed_to_scan=tuple(name for name in needed if name in scanner_actions.names),
        drops_readings=drops_readings,
    )


def _entries(spec: GrammarSpec, decisions: PredictiveParser | LrTable) -> dict[str, int]:
    from toolkit.backends.python.value_steps import number_nonterminals

    written = spec.written
    if isinstance(decisions, LrTable):
        moves = decisions.states[0].moves
        return {written.start: 0} | {name: moves[entry_token(name)] for name in written.other_starts}
    index_of = number_nonterminals(decisions.marked)
    return {name: index_of[name] for name in written.starts}


def _build_predictive_tables(
    spec: GrammarSpec, predictive: PredictiveParser, unread: frozenset[Span]
) -> PredictiveTables:
    from toolkit.backends.python.value_steps import marker_in, number_markers, number_nonterminals

    grammar, marked = predictive.table.grammar, predictive.marked
    index_of, markers, shortest = number_nonterminals(marked), number_markers(marked, unread), shortest_rules(grammar)

    def encode(head: str, symbol: Symbol) -> LlSymbol:
        if symbol in marked.markers:
            return ~markers[marker_in(marked, head, symbol, unread)]
        return symbol.name if symbol.is_terminal else index_of[symbol.name]

    def label(marker: Marker) -> str | None:
        if not marker.rule:
            return None
        head, alternative = spec.written.rules[marker.rule - 1]
        return alternative.label or head

    bodies, choices, defaults = [], [], []
    names = [spec.written.start, *index_of] if spec.written.other_starts else list(index_of)
    for name in names:
        rules = sorted(grammar.rules_of[name], key=lambda rule: rule is not shortest[name][1])
        rank: dict[Rule | None, int | None] = {None: None, **{rule: index for index, rule in enumerate(rules)}}
        default, branches = predictive.decision(name)
        row = {terminal: rank[rule] for rule, terminals in branches.items() for terminal in terminals}
        bodies.append([tuple(encode(name, symbol) for symbol in rule.body) for rule in rules])
        choices.append(row | dict.fromkeys(predictive.refused.get(name, ())))
        defaults.append(rank[default])
    own = [index for index, name in enumerate(names) if name in marked.own]
    return PredictiveTables(
        bodies, choices, defaults, [(label(each), each.size, each.delay) for each in markers], own, grammar.end
    )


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
    for name in written.other_starts:
        del actions[0][entry_token(name).name]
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


def build_glr_tables(table: LrTable, policy: str | None, error: str | None, longest: list[str]) -> ShiftReduceTables:
    """Each conflict keeps all its actions."""
    goes_round = can_go_round(table.grammar)
    if policy and goes_round:  # on a wrong token, default reductions could do so for ever
        policy = "accepting"
    moves = build_shift_reduce_tables(table, policy, error)
    index_of = {rule: index for index, rule in enumerate(table.grammar.rules)}
    actions = [dict(row) for row in moves.actions]
    splits: list[dict[str, tuple[int, ...]]] = [{} for _ in actions]
    for state, terminal, shifts, reductions in table.conflicts:
        is_refused = table.rows[state].refused & table.items.bit[terminal]
        if terminal != error and not is_refused:
            shift = [actions[state][terminal]] if shifts else []
            splits[state][terminal] = (*shift, *(-index_of[table.items.rule[item]] for item in reductions))
            actions[state][terminal] = 0
    roles = [table.productions.roles[rule] for rule in table.grammar.rules]
    ranks = [role.alternative.rank if role.alternative and role.kind != "action" else 0 for role in roles]
    if goes_round:  # a cycle may build the same symbol again, and %dprec must then see the rule that built it first
        for row, split in zip(actions, splits, strict=True):
            split.update({name: (action,) for name, action in row.items() if action < 0 and ranks[-action]})
            row.update(dict.fromkeys(split, 0))
    marks = {name: number for number, name in enumerate(longest, 1)}
    return moves._replace(
        actions=actions,
        splits=splits,
        ranks=ranks,
        longest={state: marks[name] for row in table.gotos for name, state in row.items() if name in marks},
    )
