"""Fixes that add, move or remove the lines of a scanner's rule."""

from __future__ import annotations

import re
from collections.abc import Iterator

from toolkit.spec.lex_spec import LexRule, LexSpec
from toolkit.text.catalogue import say
from toolkit.text.documents import Span
from toolkit.text.fixes import Edit, Fix, line_above, line_below, rest_of_line, start_of_line, with_its_room


def _scopes(rule: LexRule) -> list[Span]:
    """The start conditions that it has from the lines above."""
    return [each for each in rule.conditions if each.start < start_of_line(rule.pattern).start]


def _lines(spec: LexSpec, rule: LexRule) -> Span | None:
    """None if they hold more than the rule, or less."""
    before, scopes = start_of_line(rule.pattern), _scopes(rule)
    is_cut = scopes and "{" not in spec.document.text[scopes[-1].end : before.start]
    if is_cut or rule.action.document is not spec.document or not re.fullmatch(r"\s*(?:<[^<>]*>)?", before.text):
        return None
    return rest_of_line(before._replace(end=rule.action.end))


def _lends_action(spec: LexSpec, rule: LexRule) -> bool:
    return rule.number > 1 and spec.rules[rule.number - 2].shares_action


def removing_rule(spec: LexSpec, rule: LexRule) -> Iterator[Fix]:
    lines = _lines(spec, rule)
    if lines and (rule.shares_action or not _lends_action(spec, rule)):
        yield say("Remove this rule"), [(with_its_room(lines), "")]


def moving_up(spec: LexSpec, rule: LexRule, rival: LexRule) -> Iterator[Fix]:
    """Within one scope, and never into or out of a run of rules that share an action."""
    while _lends_action(spec, rival):
        rival = spec.rules[rival.number - 2]
    lines, target = _lines(spec, rule), _lines(spec, rival)
    if (
        lines
        and target
        and _scopes(rule) == _scopes(rival)
        and not rule.shares_action
        and not _lends_action(spec, rule)
    ):
        text = lines.text if _scopes(rule) else lines.text.lstrip()
        edits = [line_above(target, text), (with_its_room(lines), "")]
        yield say("Move this rule above line {line}", line=target.line), edits


def above_all_rules(spec: LexSpec, line: str) -> list[Edit]:
    return [line_above((*first.conditions, first.pattern)[0], line) for first in spec.rules[:1]]


def below_all_rules(spec: LexSpec, line: str) -> list[Edit]:
    if not spec.rules or spec.rules[-1].action.document is not spec.document:
        return []
    end = spec.rules[-1].action.end
    rest = re.split(r"\n[ \t]*%%", spec.document.text[end:], maxsplit=1)[0]
    return [line_below(Span(spec.document, end, end + len(rest.rstrip())), line)]
