"""The edits that follow the advice on a scanner, or on a scanner and its grammar."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from toolkit.lexing.automata import Automata
from toolkit.spec.common_fixes import literal, removing
from toolkit.spec.lex.rule_fixes import above_all_rules, below_all_rules, moving_up, removing_rule
from toolkit.spec.lex_spec import LexSpec
from toolkit.text.catalogue import say
from toolkit.text.fixes import Fix, adding, line_above, rest_of_line, rewriting, with_its_room
from toolkit.text.joined import is_included


def ending_with(spec: LexSpec, rule: str) -> Iterator[Fix]:
    """Under %option indent, a rule for line ends would take them from the layout."""
    if not spec.options.get("indent"):
        yield adding(rule, *below_all_rules(spec, rule))


def reviving(spec: LexSpec, automata: Automata, loser: int, winners: Sequence[int]) -> Iterator[Fix]:
    """It moves up only if each rule that beat it would still win somewhere."""
    still_winning = {rules[0] for rules in automata.dfa.accepts if rules and loser not in rules}
    if winners and still_winning.issuperset(winners):
        yield from moving_up(spec, spec.rules[loser - 1], spec.rules[min(winners) - 1])
    yield from removing_rule(spec, spec.rules[loser - 1])


def using_definition(spec: LexSpec, name: str) -> Iterator[Fix]:
    """Puts braces around its name, outside strings and classes."""
    piece = rf"""\\.|"(?:\\.|[^"\\])*"|\[(?:\\.|[^\]\\])*\]|(?<![\w{{])({re.escape(name)})(?![\w}}])"""
    patterns = (rule.pattern for rule in spec.rules)
    bare = [each.part(*found.span()) for each in patterns for found in re.finditer(piece, each.text) if found[1]]
    yield rewriting(bare, f"{{{name}}}")


def removing_definition(spec: LexSpec, name: str) -> Iterator[Fix]:
    """Other scanners may need one that is included."""
    line = rest_of_line(spec.definitions[name].name)
    is_named = any(f"{{{name}}}" in each.pattern.text for each in spec.definitions.values())
    if not is_named and not is_included(line) and line.text.count("/*") == line.text.count("*/"):
        yield from ((say("Remove the definition of {name}", name=name), edits) for _, edits in removing(line))


def making_a_rule(spec: LexSpec, name: str) -> Iterator[Fix]:
    """Of a line that was read as a definition. With no rules after it, the file's only %% was meant as the second."""
    line = rest_of_line(spec.definitions[name].name)
    if is_included(line) or line.text.count("{") != line.text.count("}"):
        return
    if spec.rules:
        yield say("Move it among the rules"), [(with_its_room(line), ""), *above_all_rules(spec, line.text)]
    elif not spec.epilogue:
        yield adding("%%", line_above(line, "%%"))


def returning(spec: LexSpec, text: str, kind: str) -> Iterator[Fix]:
    """A rule for this very text. It comes first, so that no rule for names takes the text from it."""
    pattern = '"' + literal(text + " ")[1:-2] + '"'
    rule = f"{pattern}  return {kind}{';' if spec.choice.language == 'c' else ''}"
    yield adding(rule, *above_all_rules(spec, rule))
