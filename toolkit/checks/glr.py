"""What only GLR heeds, and what GLR cannot promise. Its conflicts are no fault."""

from __future__ import annotations

from functools import partial

from toolkit.spec.grammar_fixes import using_method
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.text.fixes import respelling, with_fixes
from toolkit.text.log import DiagnosticLog


def _preferences(spec: GrammarSpec) -> list[tuple[str, Span]]:
    """The first %longest, and the first rule with a %dprec."""
    rules = [rule for _, rule in spec.typed_rules]
    inner = [each for rule in rules for each in rule.inner_alternatives()]
    ranked = [("%dprec", each.span) for each in [*rules, *inner] if each.rank]
    return [*((each.name, each.span) for each in spec.named("%longest")[:1]), *ranked[:1]]


def check_preferences(spec: GrammarSpec, method: str, log: DiagnosticLog) -> None:
    for directive in spec.named("%longest"):
        if not directive.arguments:
            log.error(say("%longest takes the names of nonterminals"), directive.span)
        for name in directive.arguments:
            if not spec.called(name.text):
                help = respelling(name, spec.heads)
                log.error(say("%longest takes the names of nonterminals"), name, help)
    if method != "glr":
        for word, span in _preferences(spec):
            help = with_fixes(say("write %method glr"), partial(using_method, spec, "glr"))
            log.warning(say("{word} acts only in a GLR parser", word=word), span, help)


def refuse_glr_in_c(spec: GrammarSpec, method: str) -> None:
    help = say("in Python they are: `toolkit parse --method glr` takes any grammar")
    asking = [each.span for each in spec.asking_for_glr]
    if asking or method == "glr":
        spans = asking or [each.span for each in spec.named("%method")]
        raise spec_error(say("GLR parsers are not supported in C"), spans[0] if spans else None, help)
    if preferences := _preferences(spec):
        word, span = preferences[0]
        raise spec_error(say("{word} is for GLR parsers, which are not supported in C", word=word), span, help)


def warn_of_late_actions(spec: GrammarSpec, log: DiagnosticLog) -> None:
    message = say("the actions of {name} steer the scanner, but GLR may scan ahead of them", name=spec.document.name)
    log.warning(message, None, say("at a conflict, actions wait until the tokens that follow have settled it"))
