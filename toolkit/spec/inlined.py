"""What `%inline` asks of a grammar, in either notation. `grammar/inlining.py` writes the rules out."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say
from toolkit.text.documents import Span
from toolkit.text.fixes import respelling
from toolkit.text.joined import is_included
from toolkit.text.log import DiagnosticLog


def with_rules_inlined(spec: GrammarSpec, marks: Iterable[tuple[str, Span]], log: DiagnosticLog) -> GrammarSpec:
    """`marks` has each name that follows a %inline, with its place."""
    names: dict[str, Span] = {}
    for name, span in marks:
        if name not in spec.heads:
            log.error(say("{name} has no rule to inline", name=name), span, respelling(span, spec.heads, word=name))
        elif name in spec.written.starts:
            log.error(say("the start symbol {name} cannot be inlined", name=name), span)
        else:
            names[name] = spec.heads[name]
    if not names:
        return spec
    from toolkit.grammar.inlining import inline

    _check(spec, names, log)
    heads = {name: span for name, span in spec.heads.items() if name not in names}
    return replace(spec, written=inline(spec.written, names), heads=heads, before_inlining=spec.written.rules)


def _check(spec: GrammarSpec, names: dict[str, Span], log: DiagnosticLog) -> None:
    used = {use.symbol.name for _, rule in spec.written.rules for use in rule.uses() if not use.symbol.is_terminal}
    for name, span in names.items():
        if name not in used and not is_included(span):
            message = say(
                "{name} is never used: the start symbol {start} does not lead to it",
                name=name,
                start=spec.written.start,
            )
            log.warning(message, span)
        for alternative in spec.alternatives[name]:
            if alternative.label:
                log.error(say("an inlined rule makes no node, so it takes no label"), alternative.span)
            misplaced = [(each.directive, each.span) for each in alternative.expectations]
            misplaced += [("%dprec", alternative.span)] if alternative.rank else []
            for directive, place in misplaced:
                message = say("{directive} cannot stand in an inlined rule", directive=directive)
                help = say("put it in the rule that uses {name}, or do not inline {name}", name=name)
                log.error(message, place, help)
