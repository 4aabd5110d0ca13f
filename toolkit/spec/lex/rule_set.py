"""From a LexSpec to the rule set that the automata are built from."""

from __future__ import annotations

from functools import partial

from toolkit.lexing.patterns import PatternRule, RuleSet
from toolkit.spec.lex.rule_fixes import moving_up
from toolkit.spec.lex_spec import LexRule, LexSpec, check_condition
from toolkit.spec.patterns.reader import PatternReader
from toolkit.text.catalogue import say
from toolkit.text.fixes import with_fixes
from toolkit.text.log import DiagnosticLog


def read_rules(spec: LexSpec, log: DiagnosticLog, encoding: str | None = None) -> RuleSet:
    """Faulty rules are reported and left out. With an `encoding`, the rules match bytes."""
    reader = PatternReader(spec, encoding, log)
    rules: list[PatternRule] = []
    end_rules: dict[str, int] = {}
    for rule in spec.rules:
        with log.collecting():
            if rule.at_end_of_file:
                _add_end_rule(spec, rule, end_rules, log)
                continue
            pattern, at_line_start, trailing = reader.read(rule.pattern)
            inclusive = (name for name, condition in spec.conditions.items() if not condition.exclusive)
            conditions = _conditions(spec, rule) or tuple(inclusive)
            rules.append(PatternRule(rule.number, pattern, rule.pattern, conditions, at_line_start, trailing))
    return RuleSet(tuple(rules), tuple(spec.conditions), reader.sets.universe, end_rules, frozenset(reader.used))


def _conditions(spec: LexSpec, rule: LexRule) -> tuple[str, ...]:
    names = [span.text for span in rule.conditions]
    for span in rule.conditions:
        if span.text != "*":
            check_condition(spec, span.text, span, may_be_text=True)
    return tuple(name for name in spec.conditions if name in names or "*" in names)


def _add_end_rule(spec: LexSpec, rule: LexRule, end_rules: dict[str, int], log: DiagnosticLog) -> None:
    """With no condition, <<EOF>> is for all those that have no such rule yet, exclusive ones too."""
    wanted = _conditions(spec, rule) or [name for name in spec.conditions if name not in end_rules]
    for name in wanted or ["INITIAL"]:
        earlier = spec.rules[end_rules.setdefault(name, rule.number) - 1]
        if earlier is not rule:
            message = say(
                "{name} already has an <<EOF>> rule, on line {line}, and only that one runs",
                name=name,
                line=earlier.pattern.line,
            )
            help = say("put the rules with a start condition before the one without")
            if rule.conditions and not earlier.conditions:
                help = with_fixes(help, partial(moving_up, spec, rule, earlier))
            log.warning(message, rule.pattern, help)
