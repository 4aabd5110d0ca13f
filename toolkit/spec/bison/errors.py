"""Says what is wrong with a grammar in bison notation, in the user's terms, with the usual fix."""

from __future__ import annotations

import re
from collections.abc import Collection

from toolkit.spec.lex.errors import explain_block
from toolkit.spec.syntax import Leaf, first_word, span_of, still_open
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.documents import Span
from toolkit.text.wording import quoted

_CHOOSE = to_say("%dprec and %longest choose among readings, and `parser.trees` gives them all")
_RULE = to_say("a rule is written  name : symbols | symbols ;")


def explain_bison(rest: Span, expected: Collection[str], before: list[Leaf]) -> SpecError:
    here = first_word(rest)
    word = here.text
    last = before[-1] if before else None
    if error := explain_block(rest):
        return error
    if word in ("'", '"'):
        if rest.text.startswith(word * 2):
            return spec_error(
                say("a quoted token cannot be empty"),
                rest.part(0, 2),
                say("for the empty word, write %empty or nothing"),
            )
        return spec_error(
            say("this quote is never closed"), here, say("end the token with {word} on the same line", word=word)
        )
    if last and last.type in ("PERCENT", "_PREC"):
        return spec_error(
            say("a token must follow '{word}'", word=last),
            span_of(last, rest),
            say("as in  expr+ % ','  or  '-' expr %prec NEG"),
        )
    if last and last.type == "DPREC":
        return spec_error(say("an alternative takes one %dprec, with a positive number"), span_of(last, rest))
    if last and last.type == "EXPECT":
        return spec_error(
            say("{word} takes the number of conflicts", word=last),
            span_of(last, rest),
            say("as in {word} 1", word=last),
        )
    opened = still_open(before, ["OPEN", "CALL"], ["CLOSE"])
    if opened and (not word or word in ";:" or rest.text.startswith("%%")):
        return spec_error(
            say("this '(' is never closed"), span_of(opened[-1], rest), say("for the token, quote it: '('")
        )
    if re.match(r"\S*\s*(->|→|::=)", rest.text):
        return spec_error(say("this file is in bison notation, where rules have no arrow"), here, translated(_RULE))
    is_first_rule = len(before) < 3 and not any(leaf.type == "BAR" for leaf in before)
    if is_first_rule and re.match(r"(\w+'*\s*)?(=>|:?=|⇒)\s", rest.text):
        return spec_error(
            say("a rule has a colon or a single arrow, not = or ⇒"),
            here,
            say("write  S -> a S | b  or  s : 'a' s | 'b' ;"),
        )
    if not word:
        return spec_error(
            say("the grammar has no rule"),
            here,
            say("a rule is written  name : symbols | symbols ;  or, as in a course,  S -> a S b | ε"),
        )
    if "HEAD" in expected and word[0].isalpha():
        return spec_error(say("a ':' must follow {word}, which starts a rule", word=word), here, translated(_RULE))
    return _explain_stray(rest, in_rules=any(leaf.type == "HEAD" for leaf in before))


def _explain_stray(rest: Span, in_rules: bool) -> SpecError:
    """A directive or a sign that is out of its place."""
    here = first_word(rest)
    word = here.text
    if rest.text.startswith("%?"):
        return spec_error(say("the predicates of GLR parsers are not supported"), rest.part(0, 2), translated(_CHOOSE))
    if word == "%merge":
        return spec_error(say("%merge is not supported, even in a GLR parser"), here, translated(_CHOOSE))
    if word.startswith("%") and len(word) > 1:
        return spec_error(
            say("{word} cannot stand here", word=word), here, say("declarations come before the first %%")
        )
    if rest.text.startswith("%%"):
        return spec_error(say("a rule is missing before this %%"), rest.part(0, 2), translated(_RULE))
    if word == "%":
        return spec_error(
            say("'%' gives the separator of a list, so it must follow * or +"),
            here,
            say("as in expr+ % ','; for the token, quote it"),
        )
    if in_rules and (optional := re.match(r"\[([^\[\]\n]+)\]", rest.text)):
        help = say(
            "for an optional part, write ( {symbols} )?; for the tokens, quote them: '[' and ']'",
            symbols=optional[1].strip(),
        )
        return spec_error(say("brackets do not make a part optional in bison notation"), here, help)
    if word in ("*", "+", "?"):
        return spec_error(
            say("this '{word}' has nothing to repeat", word=word),
            here,
            say("for the token, quote it: '{word}'", word=word),
        )
    help = say("for a token, quote it: {word}", word=quoted(word)) if in_rules else translated(_RULE)
    return spec_error(say("unexpected {word}", word=quoted(word)), here, help)
