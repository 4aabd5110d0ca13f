"""Says what is wrong with a grammar in bison notation, in the user's terms, with the usual fix."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from functools import partial

from toolkit.spec.bison.directives import KNOWN_DIRECTIVES
from toolkit.spec.common_fixes import declaration, quoting, writing_empty
from toolkit.spec.lex.errors import explain_block
from toolkit.spec.syntax import Leaf, first_word, span_of, still_open
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.documents import Span
from toolkit.text.fixes import (
    Fix,
    just_after,
    just_before,
    match_at,
    offering,
    rest_of_line,
    rewrite,
    rewriting,
    start_of_line,
    with_fixes,
    with_its_room,
)
from toolkit.text.wording import quoted

_CHOOSE = to_say("%dprec and %longest choose among readings, and `parser.trees` gives them all")
_CODE = r"""^(?:def|class|import|from|for|if|while|return|int|void|char|static)\b|^[^'"{]*(?:[=,$#]|\w\()"""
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
                with_fixes(say("for the empty word, write %empty or nothing"), partial(writing_empty, rest.part(0, 2))),
            )
        help = say("end the token with {word} on the same line", word=word)
        if token := re.match(r""".(?:\w+|[^\s\w'"\\]|[-+*/<>=!&:]+)(?!\S)""", rest.text):
            help = offering(help, rest.part(token.end(), token.end()), word)
        return spec_error(say("this quote is never closed"), here, help)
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
    if opened and (not word or word in ";:" or re.match(r"%%|[\w.-]+\s*:", rest.text)):
        opening = span_of(opened[-1], rest)
        help = with_fixes(
            say("for the token, quote it: '('"),
            partial(quoting, opening.part(len(opening.text) - 1, len(opening.text))),
        )
        return spec_error(say("this '(' is never closed"), opening, help)
    if re.match(r"\S*\s*(->|→|::=)", rest.text):
        help = with_fixes(translated(_RULE), partial(_writing_colon, rest))
        return spec_error(say("this file is in bison notation, where rules have no arrow"), here, help)
    is_first_rule = len(before) < 3 and not any(leaf.type == "BAR" for leaf in before)
    if is_first_rule and re.match(r"(\w+'*\s*)?(=>|:?=|⇒)\s", rest.text):
        return spec_error(
            say("a rule has a colon or a single arrow, not = or ⇒"),
            here,
            with_fixes(say("write  S -> a S | b  or  s : 'a' s | 'b' ;"), partial(_writing_arrows, rest, before)),
        )
    if not word:
        return spec_error(
            say("the grammar has no rule"),
            here,
            say("a rule is written  name : symbols | symbols ;  or, as in a course,  S -> a S b | ε"),
        )
    if "HEAD" in expected and word[0].isalpha():
        help = with_fixes(translated(_RULE), partial(_writing_colon, rest))
        return spec_error(say("a ':' must follow {word}, which starts a rule", word=word), here, help)
    return _explain_stray(rest, before)


def _explain_stray(rest: Span, before: list[Leaf]) -> SpecError:
    """A directive or a sign that is out of its place."""
    here = first_word(rest)
    word = here.text
    in_rules = any(leaf.type == "HEAD" for leaf in before)
    mending = partial(_mending_stray, here, before)
    if rest.text.startswith("%?"):
        return spec_error(say("the predicates of GLR parsers are not supported"), rest.part(0, 2), translated(_CHOOSE))
    if word == "%merge":
        return spec_error(say("%merge is not supported, even in a GLR parser"), here, translated(_CHOOSE))
    if word.startswith("%") and len(word) > 1:
        help = with_fixes(say("declarations come before the first %%"), partial(_moving_declaration, here))
        return spec_error(say("{word} cannot stand here", word=word), here, help)
    if rest.text.startswith("%%"):
        return spec_error(say("a rule is missing before this %%"), rest.part(0, 2), translated(_RULE))
    if word == "%":
        return spec_error(
            say("'%' gives the separator of a list, so it must follow * or +"),
            here,
            with_fixes(say("as in expr+ % ','; for the token, quote it"), mending),
        )
    if in_rules and (optional := re.match(r"\[([^\[\]\n]+)\]", rest.text)):
        help = say(
            "for an optional part, write ( {symbols} )?; for the tokens, quote them: '[' and ']'",
            symbols=optional[1].strip(),
        )
        if not re.match(r"\^|\w-\w", optional[1]):  # no class of characters
            help = offering(help, rest.part(0, optional.end()), f"( {optional[1].strip()} )?")
            help = with_fixes(help, partial(quoting, here, rest.part(optional.end() - 1, optional.end())))
        return spec_error(say("brackets do not make a part optional in bison notation"), here, help)
    if word in ("*", "+", "?"):
        return spec_error(
            say("this '{word}' has nothing to repeat", word=word),
            here,
            with_fixes(say("for the token, quote it: '{word}'", word=word), mending),
        )
    help = say("for a token, quote it: {word}", word=quoted(word)) if in_rules else translated(_RULE)
    return spec_error(say("unexpected {word}", word=quoted(word)), here, with_fixes(help, mending))


def _writing_colon(rest: Span) -> Iterator[Fix]:
    """After the name that starts a line, in the place of any other sign."""
    found = match_at(rest, r"([^\W\d][\w.]*'*)?[ \t]*(->|→|::=|=>?|⇒|;|)")
    if not found or not re.fullmatch(r"\s*" if found[1] else r"\s*[\w.']+\s*", start_of_line(rest).text):
        return
    if found[2]:
        yield rewrite(Span(rest.document, *found.span(2)), ":")
    elif (
        found[1]
        and re.search(r"%%|;", rest.document.text)
        and not re.search(_CODE, rest_of_line(just_before(rest)).text)
    ):
        yield rewrite(just_after(rest._replace(end=found.end(1))), " :")


def _writing_arrows(rest: Span, before: list[Leaf]) -> Iterator[Fix]:
    """In every rule, if the file has nothing of bison's, and so no code that could be taken for one."""
    text = rest.document.text
    if not re.search(r"%[%{]|%token|[{;]", text):
        signs = re.finditer(r"(?m)^[ \t]*\w+'*[ \t]*(=>|:?=|⇒)(?=\s)", text)
        yield rewriting((Span(rest.document, *each.span(1)) for each in signs), "->")
    elif before and before[-1].type == "COLON":
        yield rewrite(first_word(rest), "")
    else:
        yield from _writing_colon(rest)


def _moving_declaration(word: Span) -> Iterator[Fix]:
    line = rest_of_line(word)
    is_declaration = word.text in KNOWN_DIRECTIVES and not start_of_line(word).text.strip()
    if (
        is_declaration
        and line.text.count("{") == line.text.count("}")
        and line.text.count("/*") == line.text.count("*/")
    ):
        for place, text in declaration(word.document, line.text):
            if place.start < start_of_line(word).start:
                yield say("Move it among the declarations"), [(place, text), (with_its_room(line), "")]


def _mending_stray(sign: Span, before: list[Leaf]) -> Iterator[Fix]:
    """Inside a rule, it is quoted. But the fault may be a declaration among the rules, which lacks its semicolon."""
    marks = [leaf for leaf in before if leaf.type in ("HEAD", "BAR", "_SEMICOLON", "LATE_DIRECTIVE")]
    if marks and marks[-1].type == "LATE_DIRECTIVE":
        line = rest_of_line(span_of(marks[-1], sign))
        last = [span for leaf in before if (span := span_of(leaf, sign)).start < line.end][-1]
        if line.end < sign.start and sign.text == ":":
            yield rewrite(just_after(last), " ;")
    elif marks and marks[-1].type != "_SEMICOLON" and _may_be_token(sign):
        operator = match_at(sign, r"[<>=!&]=|<>|<<|>>|&&|\+\+|--")
        yield from quoting(sign._replace(end=operator.end()) if operator else sign)


def _may_be_token(sign: Span) -> bool:
    """And no part of an action or of a quoted token whose opening is missing."""
    line = rest_of_line(start_of_line(sign)).text
    unquoted = re.sub(r"""'(?:\\.|[^'\\\s])+'|"(?:\\.|[^"\\\s])+"|\{.*\}|\w'+""", "", line)
    return sign.text.isascii() and sign.text.isprintable() and not re.search(r"""['"}]|\$[$\d]""", unquoted)
