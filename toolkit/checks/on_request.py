"""The warnings about a grammar that are looked for only when a -W flag asks, as in bison."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator

from toolkit.checks import categories
from toolkit.grammar.ebnf import Alternative
from toolkit.lr.table import LrTable
from toolkit.spec.actions.midrule_values import midrule_values
from toolkit.spec.escapes import unescape
from toolkit.spec.grammar_spec import ASSOCIATIVITIES, Directive, GrammarSpec
from toolkit.spec.lexis import blanked
from toolkit.text.catalogue import say
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog

_Findings = Iterator[tuple[str, Span | None, str]]  # each message, with its place and its help

_DECLARING = ("%token", "%type", *ASSOCIATIVITIES)
_IN_POSIX = ("%token", "%left", "%right", "%nonassoc", "%type", "%start", "%union")
_SUCCESSORS = {
    "%pure-parser": "%define api.pure",
    "%error-verbose": "%define parse.error verbose",
    "%name-prefix": "%define api.prefix {...}",
    "%fixed-output-files": '%output "y.tab.c"',
}


def check_on_request(spec: GrammarSpec, table: LrTable, wanted: Collection[str], log: DiagnosticLog) -> None:
    """`wanted` holds the names of categories."""
    checks: dict[type[categories.Categorized], _Findings] = {  # generators, which do nothing until they are read
        categories.Counterexample: _counterexamples(spec, table),
        categories.DanglingAlias: _dangling_aliases(spec),
        categories.OldSpelling: _old_spellings(spec),
        categories.UnmarkedEmptyRule: _unmarked_empty_rules(spec),
        categories.IdleMidruleValue: _idle_midrule_values(spec),
        categories.IdlePrecedence: _idle_precedence(spec, table),
        categories.BeyondYacc: _beyond_yacc(spec),
    }
    for kind, findings in checks.items():
        if kind.category in wanted:
            log.add(kind(*finding, severity="warning") for finding in findings)


def _counterexamples(spec: GrammarSpec, table: LrTable) -> _Findings:
    from toolkit.checks.lr_conflicts import explain_lr_conflicts

    for each in explain_lr_conflicts(spec, table):
        yield each.message, each.span, each.help


def _own_directives(spec: GrammarSpec) -> list[Directive]:
    """Those of the file, and not of the command line."""
    return [each for each in spec.directives if each.span.document is spec.document]


def _mentions(spec: GrammarSpec) -> Iterator[Span]:
    """Each word of a declaration of symbols, then each symbol in a rule."""
    for directive in spec.named(*_DECLARING):
        yield from directive.arguments
    for _, alternative in spec.written.rules:
        yield from (item.span for item in alternative.uses())


def _dangling_aliases(spec: GrammarSpec) -> _Findings:
    seen = set(spec.by_alias)
    for span in _mentions(spec):
        if span.text.startswith('"') and (text := unescape(span.text[1:-1])) not in seen:
            seen.add(text)
            yield (
                say("{text} is the alias of no token", text=span.text),
                span,
                say("declare one, as in %token NAME {text}", text=span.text),
            )


def _old_spellings(spec: GrammarSpec) -> _Findings:
    for directive in _own_directives(spec):
        written = directive.span.text
        modern = written.replace("_", "-")
        if modern in _SUCCESSORS or modern != written:
            yield (
                say("{name} is deprecated", name=written),
                directive.span,
                say("write {name}", name=_SUCCESSORS.get(modern, modern)),
            )
        elif written in ("%output", "%file-prefix") and re.match(r"\s*=", spec.document.text[directive.span.end :]):
            yield say("an = after {written} is deprecated", written=written), directive.span, say("leave it out")
        elif written == "%define" and directive.arguments and "_" in (name := directive.arguments[0]).text:
            yield (
                say("{name} is deprecated", name=name.text),
                name,
                say("write {name}", name=name.text.replace("_", "-")),
            )


def _empty_mark(alternative: Alternative) -> Span | None:
    if alternative.items or (start := blanked(alternative.span.text, "c", strings=True).find("%empty")) < 0:
        return None
    return alternative.span.part(start, start + len("%empty"))


def _unmarked_empty_rules(spec: GrammarSpec) -> _Findings:
    for _, alternative in spec.written.rules:
        if spec.notation == "bison" and not alternative.items and not _empty_mark(alternative):
            yield say("this rule is empty, and does not say so"), alternative.span, say("write %empty")


def _idle_midrule_values(spec: GrammarSpec) -> _Findings:
    for action, number, is_set, is_used in midrule_values(spec):
        if is_set and not is_used:
            yield (
                say("this action sets its value, but no later one uses ${number}", number=number),
                action.span.part(0, 1),
                "",
            )
        elif is_used and not is_set:
            yield (
                say("a later action uses ${number}, but this one sets no value", number=number),
                action.span.part(0, 1),
                say("set $$"),
            )


def _idle_precedence(spec: GrammarSpec, table: LrTable) -> _Findings:
    """Between two levels the precedence settles a conflict, and within one the associativity does."""
    precedence = spec.written.precedence
    by_level: set[str] = set()
    by_associativity: set[str] = set()
    for terminal, rule, _ in {each for row in table.rows for each in row.settled}:
        rival = table.productions.roles[rule].level
        assert rival is not None
        is_tie = precedence[terminal].level == precedence[rival].level
        (by_associativity if is_tie else by_level).update((terminal, rival))
    for name, span in _ranked_tokens(spec):
        if name in by_associativity:
            continue
        if name not in by_level:
            yield (
                say("the precedence of {text} settles no conflict", text=span.text),
                span,
                say("%token is enough to declare it"),
            )
        elif precedence[name].associativity != "precedence":
            yield (
                say("the associativity of {text} settles no conflict", text=span.text),
                span,
                say("%precedence is enough to rank it"),
            )


def _ranked_tokens(spec: GrammarSpec) -> Iterator[tuple[str, Span]]:
    """Each terminal that has a precedence, and where it gets it."""
    for level, directive in enumerate(spec.named(*ASSOCIATIVITIES)):
        for span in directive.arguments:
            text = unescape(span.text[1:-1]) if span.text[0] in "'\"" else span.text
            for name in (span.text, f"'{text}'", spec.by_alias.get(text, text)):
                if name in spec.written.precedence and spec.written.precedence[name].level == level:
                    yield name, span
                    break


def _beyond_yacc(spec: GrammarSpec) -> _Findings:
    for directive in _own_directives(spec):
        if directive.name not in _IN_POSIX:
            yield say("POSIX yacc has no {directive}", directive=directive.span.text), directive.span, ""
    for directive in spec.named("%type"):
        for span in directive.arguments:
            if span.text in spec.named_tokens or span.text[0] in "'\"":
                yield say("in POSIX yacc, %type is only for nonterminals"), span, say("give the type in %token")
    for _, alternative in spec.written.rules:
        if mark := _empty_mark(alternative):
            yield say("POSIX yacc has no %empty"), mark, ""
    first_mentions: dict[str, Span] = {}
    for span in sorted([*spec.heads.values(), *_mentions(spec)], key=lambda each: each.start):
        is_first = first_mentions.setdefault(span.text, span) is span
        if span.text.startswith(('"', "_(")):
            yield say("POSIX yacc has no tokens in double quotes"), span, ""
        elif span.text.lower().startswith("0x"):
            yield say("POSIX yacc has no hexadecimal codes"), span, ""
        elif is_first and "-" in span.text and span.text[0] not in "'<":
            yield say("POSIX yacc has no dashes in names"), span, ""
