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
        first, second, *_ = [*(each.text.strip('{}" ') for each in directive.arguments), "", ""]
        if directive.name == "%glr-parser" or (directive.name == "%skeleton" and first.startswith("glr")):
            help = "`toolkit derive` gives every tree of an ambiguous input"
            raise spec_error("GLR parsers are not supported", directive.span, help)
        if directive.name == "%skeleton" and first != "yacc.c":
            language = _SKELETONS.get(first.rpartition(".")[2], first)
            raise spec_error(f"the {language} skeleton is not supported", directive.span, "parsers are in C or Python")
        if directive.name == "%define" and first.replace("_", "-") == "api.push-pull" and second != "pull":
            raise spec_error("push parsers are not supported", directive.span, "call yyparse(), which pulls its tokens")
        if directive.name == "%define" and second not in (
            values := _LR_DEFINES.get(first.replace("_", "-"), (second,))
        ):
            raise spec_error(f"{first} is one of {', '.join(values)}", directive.arguments[-1])


def method_of(spec: GrammarSpec, chosen: str | None, is_lr: bool = False) -> str:
    """IELR accepts what canonical LR does, so that one stands in for it."""
    if chosen:
        return chosen
    if "lr.type" in spec.defines:
        return "lalr" if spec.defines["lr.type"] == "lalr" else "lr1"
    return "lalr" if is_lr or is_yacc(spec.document.name) else "ll1"


def default_reductions(spec: GrammarSpec, method: str) -> str:
    is_canonical = method == "lr1" and spec.defines.get("lr.type") != "ielr"
    return spec.defines.get("lr.default-reduction", "accepting" if is_canonical else "most")
