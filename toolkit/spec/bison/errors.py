"""Says what is wrong with a grammar in bison notation, in the user's terms, with the usual fix."""

from __future__ import annotations

import re
from collections.abc import Collection

from toolkit.spec.lex.errors import explain_block
from toolkit.spec.parser_options import GLR_HELP
from toolkit.spec.syntax import Leaf, first_word, span_of, still_open
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.documents import Span
from toolkit.text.wording import quoted

_RULE = "a rule is written  name : symbols | symbols ;"


def explain_bison(rest: Span, expected: Collection[str], before: list[Leaf]) -> SpecError:
    here = first_word(rest)
    word = here.text
    last = before[-1] if before else None
    if error := explain_block(rest):
        return error
    if word in ("'", '"'):
        if rest.text.startswith(word * 2):
            return spec_error(
                "a quoted token cannot be empty", rest.part(0, 2), "for the empty word, write %empty or nothing"
            )
        return spec_error("this quote is never closed", here, f"end the token with {word} on the same line")
    if last and last.type in ("PERCENT", "_PREC"):
        return spec_error(
            f"a token must follow '{last}'", span_of(last, rest), "as in  expr+ % ','  or  '-' expr %prec NEG"
        )
    if last and last.type == "EXPECT":
        return spec_error(f"{last} takes the number of conflicts", span_of(last, rest), f"as in {last} 1")
    opened = still_open(before, ["OPEN"], ["CLOSE"])
    if opened and (not word or word in ";:" or rest.text.startswith("%%")):
        return spec_error("this '(' is never closed", span_of(opened[-1], rest), "for the token, quote it: '('")
    if re.match(r"\S*\s*(->|→|::=)", rest.text):
        return spec_error("this file is in bison notation, where rules have no arrow", here, _RULE)
    is_first_rule = len(before) < 3 and not any(leaf.type == "BAR" for leaf in before)
    if is_first_rule and re.match(r"(\w+'*\s*)?(=>|:?=|⇒)\s", rest.text):
        return spec_error(
            "a rule has a colon or a single arrow, not = or ⇒", here, "write  S -> a S | b  or  s : 'a' s | 'b' ;"
        )
    if not word:
        return spec_error("the grammar has no rule", here, _RULE + "  or, as in a course,  S -> a S b | ε")
    if "HEAD" in expected and word[0].isalpha():
        return spec_error(f"a ':' must follow {word}, which starts a rule", here, _RULE)
    return _explain_stray(rest, in_rules=any(leaf.type == "HEAD" for leaf in before))


def _explain_stray(rest: Span, in_rules: bool) -> SpecError:
    """A directive or a sign that is out of its place."""
    here = first_word(rest)
    word = here.text
    if rest.text.startswith("%?"):
        return spec_error("a predicate is for GLR parsers, which are not supported", rest.part(0, 2), GLR_HELP)
    if word in ("%dprec", "%merge"):
        return spec_error(f"{word} is for GLR parsers, which are not supported", here, GLR_HELP)
    if word.startswith("%") and len(word) > 1:
        return spec_error(f"{word} cannot stand here", here, "declarations come before the first %%")
    if rest.text.startswith("%%"):
        return spec_error("a rule is missing before this %%", rest.part(0, 2), _RULE)
    if word == "%":
        return spec_error(
            "'%' gives the separator of a list, so it must follow * or +",
            here,
            "as in expr+ % ','; for the token, quote it",
        )
    if word in ("*", "+", "?"):
        return spec_error(f"this '{word}' has nothing to repeat", here, f"for the token, quote it: '{word}'")
    help = f"for a token, quote it: {quoted(word)}" if in_rules else _RULE
    return spec_error(f"unexpected {quoted(word)}", here, help)
