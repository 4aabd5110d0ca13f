"""The parameters of a parser in Python: `%param {env}`, `%parse-param {env: dict}`, `%lex-param {env}`."""

from __future__ import annotations

import re
from keyword import iskeyword

from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lexis import inside
from toolkit.text.catalogue import say
from toolkit.text.fixes import offering
from toolkit.text.log import DiagnosticLog

# A name, with a type after it as in Python, or before it as in C.
_DECLARATION = re.compile(r"(?:\w[\w\s*]*[\s*])?(\w+)\s*(?::[^=]+)?")
_TAKEN_BY_RUN = ("self", "source", "start")


def read_parameters(spec: GrammarSpec, log: DiagnosticLog) -> tuple[str, ...]:
    """In the order of yyparse()'s arguments, where those that are only the scanner's come last."""
    names = []
    for directive in [*spec.named("%param", "%parse-param"), *spec.named("%lex-param")]:
        for braces in directive.arguments or [directive.span]:
            found = _DECLARATION.fullmatch(inside(braces).text.strip()) if braces.text.startswith("{") else None
            if not found or not found[1].isidentifier() or iskeyword(found[1]):
                message = say("this {directive} has no effect: it takes one name in braces", directive=directive.name)
                help = say("as in {directive} {{env}} {{depth}}", directive=directive.name)
                if re.fullmatch(r"[^\W\d]\w*|\{\s*\w+(?:\s*,\s*\w+)+\s*\}", braces.text):
                    help = offering(help, braces, " ".join(f"{{{each}}}" for each in re.findall(r"\w+", braces.text)))
                log.warning(message, braces, help)
                continue
            if found[1] in _TAKEN_BY_RUN:
                message = say("only yyparse() can be given {name}: `run` has an argument of that name", name=found[1])
                log.warning(message, braces)
            names.append(found[1])
    return tuple(dict.fromkeys(names))
