"""What a grammar's directives say about the kind of parser to build."""

from __future__ import annotations

import re
from collections.abc import Iterable

from toolkit.spec.extensions import is_yacc
from toolkit.spec.grammar_spec import Directive, GrammarSpec, variable_name
from toolkit.spec.methods import METHODS
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.diagnostics import spec_error
from toolkit.text.fixes import just_after, offering
from toolkit.version import BISON_VERSION

_CPP_HELP = to_say("C++ actions do work: the usual parser compiles as C++")
_SKELETONS = {"cc": "C++", "hh": "C++", "d": "D", "java": "Java"}
_CHOICES = {
    "lr.type": ("lalr", "ielr", "canonical-lr"),
    "lr.default-reduction": ("most", "consistent", "accepting"),
    "api.push-pull": ("pull", "push", "both"),
    "parse.lac": ("none", "full"),
}


def refuse_other_parsers(directives: Iterable[Directive]) -> None:
    for directive in directives:
        words = [each.text.strip('{}" ') for each in directive.arguments]
        first = words[0] if words else ""
        if directive.name == "%skeleton" and first not in ("yacc.c", "glr.c"):
            language = _SKELETONS.get(first.rpartition(".")[2], first)
            raise spec_error(
                say("the {language} skeleton is not supported", language=language),
                directive.span,
                translated(_CPP_HELP),
            )
        if directive.name == "%require":
            _check_version(directive, first)
        if directive.name == "%define":
            _check_define(directive, first, words[1] if len(words) > 1 else "")


def _check_version(directive: Directive, wanted: str) -> None:
    def numbers(version: str) -> list[int]:
        return [int(each) for each in [*version.split("."), "0", "0"][:4]]

    found = re.fullmatch(r"(\d{1,9}(?:\.\d{1,9})+)(-.*)?", wanted)
    if not found or len(directive.arguments) > 1:
        raise spec_error(say("%require takes a version of bison"), directive.span, say('as in %require "3.2"'))
    if numbers(found[1]) > numbers(BISON_VERSION):
        message = say(
            "this grammar requires bison {wanted}, and toolkit stands in for {version}",
            wanted=wanted,
            version=BISON_VERSION,
        )
        raise spec_error(message, directive.arguments[0])


def check_for_python(spec: GrammarSpec) -> None:
    """What only a parser in C can do. A grammar that is meant for C may still be explained."""
    if spec.choice.language == "python" and (pushing := spec.switched_on("api.push-pull")):
        raise spec_error(say("%define api.push-pull is for parsers in C, not in Python"), pushing[0].arguments[0])


def _check_define(directive: Directive, written: str, value: str) -> None:
    name = variable_name(written)
    if name == "api.value.type" and directive.arguments[-1].text == "variant":
        raise spec_error(
            say("variants belong to the C++ skeleton, which is not supported"), directive.span, translated(_CPP_HELP)
        )
    if name in _CHOICES and value not in _CHOICES[name]:
        raise spec_error(
            say("{written} is one of {choices}", written=written, choices=", ".join(_CHOICES[name])),
            directive.arguments[-1],
            offering_values(directive, _CHOICES[name]),
        )


def offering_values(define: Directive, values: Iterable[str]) -> str:
    """No help, but a fix for each value that a %define may have."""
    last = define.arguments[-1]
    if len(define.arguments) == 1:
        return offering("", just_after(last), *(" " + each for each in values))
    return offering("", last, *values)


def check_method(directives: Iterable[Directive]) -> None:
    named = [each for each in directives if each.name == "%method"]
    help = say("the methods are: {names}", names=", ".join(METHODS))
    for directive in named:
        if len(directive.arguments) != 1:
            raise spec_error(say("%method takes the name of one method"), directive.span, help)
        name, first = directive.arguments[0], named[0].arguments[0]
        if name.text not in METHODS:
            raise spec_error(say("there is no method {name}", name=name.text), name, offering(help, name, *METHODS))
        if name.text != first.text:
            raise spec_error(say("the method is already {name}, at {place}", name=first.text, place=first), name)


def named_method(spec: GrammarSpec) -> str | None:
    """By %method, or by %glr-parser."""
    return next((each.arguments[0].text for each in spec.named("%method")), "glr" if spec.asking_for_glr else None)


def method_of(spec: GrammarSpec, chosen: str | None, is_lr: bool = False) -> str:
    """IELR decides as canonical LR does, though its table may be smaller."""
    if method := chosen or named_method(spec):
        return method
    if "lr.type" in spec.defines:
        return "lalr" if spec.defines["lr.type"] == "lalr" else "lr1"
    return "lalr" if is_lr or is_yacc(spec.document.name) else "ll1"


def default_reductions(spec: GrammarSpec) -> str:
    """Which states may reduce without a look at the next token, in the terms of bison's `lr.default-reduction`.

    It decides when the scanner runs, which actions can tell. So it depends on the file alone, not on the method.
    """
    is_canonical = spec.defines.get("lr.type") == "canonical-lr"
    return spec.defines.get("lr.default-reduction", "accepting" if is_canonical else "most")
