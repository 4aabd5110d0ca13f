"""Warnings about a scanner that works, but probably not as its author meant."""

from __future__ import annotations

import re
from functools import partial

from toolkit.checks.scanner_fixes import ending_with, making_a_rule, removing_definition, reviving, using_definition
from toolkit.lexing.automata import Automata
from toolkit.lexing.charset import BYTES, CharSet, chars_label
from toolkit.lexing.queries import losers, unmatched
from toolkit.runtime.scanning.indentation import BLANKS
from toolkit.spec.lex_spec import LexSpec, check_condition
from toolkit.spec.lexis import blanked
from toolkit.spec.plain_actions import plain_statements
from toolkit.text.catalogue import say, say_count, to_say, translated
from toolkit.text.documents import Document, Span
from toolkit.text.fixes import with_fixes
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import all_of, quoted

_SWITCH = re.compile(r"\b(?:BEGIN|yy_push_state)\b[\s(]*(\w*)|\byy_pop_state\b")


def check_scanner(
    spec: LexSpec, automata: Automata, is_filter: bool, grammar: Document | None, log: DiagnosticLog
) -> None:
    """The `grammar` that it serves may switch start conditions too."""
    if len(automata.rule_set.rules) < sum(not rule.at_end_of_file for rule in spec.rules):
        return  # a faulty pattern was left out, so the automata would mislead
    check_rules(spec, automata, log)
    if grammar is None and not is_filter:  # under a parser, an unmatched character is an error already
        _unmatched(spec, automata, log)
    _conditions(spec, automata, log, "" if grammar is None else grammar.text)
    _unused_definitions(spec, automata, log)


def check_rules(spec: LexSpec, automata: Automata, log: DiagnosticLog) -> None:
    """What flex warns of too."""
    if not spec.mentions("REJECT"):
        _never_winning(spec, automata, log)
    if spec.options.get("default") is False:
        _unmatched(spec, automata, log)
    if spec.choice.language == "c" and spec.options.get("yylineno"):
        for name in (name for name, chars in unmatched(automata).items() if ord("\n") in chars):
            message = say(
                "in {name}, yylineno misses the line ends that no rule matches, as it does under flex", name=name
            )
            rule = _prefix(name) + "\\n ECHO;"
            help = with_fixes(say("add a rule  {rule}", rule=rule), partial(ending_with, spec, rule))
            log.warning(message, _place(spec, name), help)


def _unused_definitions(spec: LexSpec, automata: Automata, log: DiagnosticLog) -> None:
    for name, definition in spec.definitions.items():
        if name in automata.rule_set.used_definitions:
            continue
        help = with_fixes("", partial(removing_definition, spec, name))
        if re.search(r";\s*\}?\s*$|\s\{\s", definition.pattern.text):
            help = with_fixes(
                say("it looks like a rule: rules come after the first %% line"), partial(making_a_rule, spec, name)
            )
        elif any(re.search(rf"(?<![\w{{]){re.escape(name)}(?![\w}}])", rule.pattern.text) for rule in spec.rules):
            help = say("without braces, {name} matches its own letters: write {{{name}}}", name=name)
            help = with_fixes(help, partial(using_definition, spec, name), partial(removing_definition, spec, name))
        log.warning(say("the definition {name} is never used", name=name), definition.name, help)


def _never_winning(spec: LexSpec, automata: Automata, log: DiagnosticLog) -> None:
    for rule, winners, example in losers(automata):
        pattern = spec.rules[rule - 1].pattern
        fixes = partial(reviving, spec, automata, rule, winners)
        if not winners:
            message = say("the rule {pattern} can never win: it matches no character", pattern=pattern.text)
            log.warning(message, pattern, with_fixes("", fixes))
            continue
        if spec.options.get("contextual") and not all(_always_beats(spec, each, rule) for each in winners):
            continue
        rivals = [
            say("{pattern} (line {line})", pattern=each.text, line=each.line)
            for each in (spec.rules[n - 1].pattern for n in winners[:3])
        ]
        names = all_of([*rivals, say("others")] if len(winners) > len(rivals) else rivals)
        log.warning(
            say_count(
                "the rule {pattern} can never win: {names} matches all that it does",
                "the rule {pattern} can never win: {names} match all that it does",
                len(winners),
                pattern=pattern.text,
                names=names,
            ),
            pattern,
            with_fixes(
                say(
                    "for example, {example} goes to {rival}, since the earlier rule wins a tie: move this one up",
                    example=quoted(example),
                    rival=rivals[0],
                ),
                fixes,
            ),
        )


def _always_beats(spec: LexSpec, winner: int, loser: int) -> bool:
    """Under %option contextual: whether the winner competes wherever the loser does, since it skips or does alike."""
    own, other = (
        plain_statements(spec.acting_rule(spec.rules[number - 1]).action, spec.choice.language)
        for number in (winner, loser)
    )
    return own is not None and (not own or own == other)


def _unmatched(spec: LexSpec, automata: Automata, log: DiagnosticLog) -> None:
    if spec.options.get("default") is False:
        help = to_say("such characters stop the scanner; to catch them, end with a rule  {rule}")
    else:
        help = to_say(
            "such characters are echoed by flex's default rule, and are errors in Python; to catch them, "
            "end with a rule  {rule}"
        )
    for name, chars in unmatched(automata).items():
        if name in spec.indented_conditions:
            chars -= CharSet.of(BLANKS)
            if not chars:
                continue
        label = chars_label(chars if automata.rule_set.universe != BYTES or 255 not in chars else chars | ~BYTES)
        if label == "(?s:.)":
            label = say("a single character on its own")
        message = say("in {name}, no rule matches {label}", name=name, label=label)
        rule = _prefix(name) + ".|\\n"
        fix = partial(ending_with, spec, rule + "  ECHO;")
        log.warning(message, _place(spec, name), with_fixes(translated(help).format(rule=rule), fix))


def _prefix(condition: str) -> str:
    return "" if condition == "INITIAL" else f"<{condition}>"


def _place(spec: LexSpec, condition: str) -> Span:
    """Where it is declared; for INITIAL, the last rule."""
    return spec.conditions[condition].span or (spec.rules[-1].pattern if spec.rules else Span(spec.document, 0, 0))


def _conditions(spec: LexSpec, automata: Automata, log: DiagnosticLog, shared_code: str) -> None:
    language = spec.choice.language
    actions = {rule.number: blanked(spec.acting_rule(rule).action.text, language) for rule in spec.rules}
    blocks = blanked("\n".join([*(block.text for block in spec.blocks()), shared_code]), language)
    words = set(re.findall(r"\w+", "\n".join([blocks, *actions.values()])))
    by_number = re.search(r"\bBEGIN[\s(]*[1-9]", "\n".join([blocks, *actions.values()]))
    for rule in spec.rules:
        for verb, name in plain_statements(rule.action, language) or ():
            if verb == "begin" and name not in re.findall(r"\w+", blocks):
                with log.collecting():
                    check_condition(spec, name, rule.action)
    for name, condition in list(spec.conditions.items())[1:]:
        if name not in words and not by_number:
            log.warning(
                say("the start condition {name} is never entered", name=name),
                condition.span,
                say("no action has BEGIN {name}", name=name),
            )
            continue
        active = [rule.number for rule in automata.rule_set.rules if name in rule.conditions]
        switches = (
            found for text in [blocks, *(actions[number] for number in active)] for found in _SWITCH.finditer(text)
        )
        if all(found[1] == name for found in switches):
            help = say("add a rule such as  <{name}>...  BEGIN INITIAL;", name=name)
            log.warning(say("the start condition {name} is never left", name=name), condition.span, help)
