"""What a grammar's directives say about the kind of parser to build."""

from __future__ import annotations

from collections.abc import Iterable

from toolkit.spec.extensions import is_yacc
from toolkit.spec.grammar_spec import Directive, GrammarSpec
from toolkit.text.diagnostics import spec_error

_SKELETONS = {"cc": "C++", "hh": "C++", "d": "D", "java": "Java"}
_LR_DEFINES = {"lr.type": ("lalr", "ielr", "canonical-lr"), "lr.default-reduction": ("most", "consistent", "accepting")}


def refuse_other_parsers(directives: Iterable[Directive]) -> None:
    for directive in directives:
        words = [each.text.strip('{}" ') for each in directive.arguments]
        first = words[0] if words else ""
        if directive.name == "%glr-parser" or (directive.name == "%skeleton" and first.startswith("glr")):
            help = "`toolkit derive` gives every tree of an ambiguous input"
            raise spec_error("GLR parsers are not supported", directive.span, help)
        if directive.name == "%skeleton" and first != "yacc.c":
            language = _SKELETONS.get(first.rpartition(".")[2], first)
            raise spec_error(f"the {language} skeleton is not supported", directive.span, "parsers are in C or Python")
        if directive.name == "%define":
            _check_define(directive, first, words[1] if len(words) > 1 else "")


def _check_define(directive: Directive, written: str, value: str) -> None:
    name = written.replace("_", "-")
    if name == "api.push-pull" and value != "pull":
        raise spec_error("push parsers are not supported", directive.span, "call yyparse(), which pulls its tokens")
    if name in _LR_DEFINES and value not in _LR_DEFINES[name]:
        raise spec_error(f"{written} is one of {', '.join(_LR_DEFINES[name])}", directive.arguments[-1])


def method_of(spec: GrammarSpec, chosen: str | None, is_lr: bool = False) -> str:
    """IELR accepts what canonical LR does, so that one stands in for it."""
    if chosen:
        return chosen
    if "lr.type" in spec.defines:
        return "lalr" if spec.defines["lr.type"] == "lalr" else "lr1"
    return "lalr" if is_lr or is_yacc(spec.document.name) else "ll1"


def default_reductions(spec: GrammarSpec) -> str:
    """Which states may reduce without a look at the next token, in the terms of bison's `lr.default-reduction`.

    It decides when the scanner runs, which actions can tell. So it depends on the file alone, not on the method.
    """
    is_canonical = spec.defines.get("lr.type") == "canonical-lr"
    return spec.defines.get("lr.default-reduction", "accepting" if is_canonical else "most")
