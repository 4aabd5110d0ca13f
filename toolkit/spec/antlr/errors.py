"""Says what is wrong with an ANTLR grammar, or names what it has that is not read."""

from __future__ import annotations

from collections.abc import Collection

from toolkit.spec.syntax import Leaf, first_word, span_of, still_open
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.documents import Span
from toolkit.text.wording import quoted


def explain_antlr(rest: Span, expected: Collection[str], before: list[Leaf]) -> SpecError:
    here = first_word(rest)
    word = here.text
    opened = still_open(before, ["OPEN"], ["CLOSE"])
    if word == "import":
        return spec_error(say("ANTLR's import is not supported"), here, say("copy the imported rules into this file"))
    if word in ("~", ".") and "NAME" in expected:
        message = say("ANTLR's {operator} is not supported in a parser rule", operator=word)
        return spec_error(message, here, say("list the tokens that it stands for, as in (A | B)"))
    if word in ("^", "!") or rest.text.startswith("->"):
        return spec_error(
            say("the tree operators of ANTLR 3 are not supported"),
            here,
            say("remove ^, ! and -> from the parser rules"),
        )
    if word == "'":
        return spec_error(say("this literal is empty, or never closed"), here)
    if opened and word in ("", ";"):
        return spec_error(say("this '(' is never closed"), span_of(opened[-1], rest))
    if word in ("", ":") and "_SEMICOLON" in expected:
        return spec_error(
            say("a ';' is missing before this, at the end of a rule"), span_of(before[-1], rest) if word else here
        )
    help = say("in ANTLR's notation, a rule is written  name : symbols | symbols ;  and a literal is in single quotes")
    return spec_error(say("unexpected {word}", word=quoted(word) if word else say("end of input")), here, help)
