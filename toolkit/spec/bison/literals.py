"""Quoted tokens as bison reads them, for a .y file with C code: `'-'` is a character, and `"-"` another token.

Where a file has both, the character's terminal is named `-`, and the string's keeps its quotes.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import partial

from toolkit.spec.bison.directives import Declared, unquoted
from toolkit.spec.common_fixes import declaration
from toolkit.spec.escapes import unescape
from toolkit.spec.grammar_spec import ASSOCIATIVITIES, GrammarSpec
from toolkit.spec.syntax import Leaf, span_of
from toolkit.text.catalogue import say
from toolkit.text.decoding import encoding_of
from toolkit.text.documents import Span
from toolkit.text.fixes import Fix, adding, rewrite, rewriting, with_fixes
from toolkit.text.log import DiagnosticLog


def twins(literals: Iterable[Leaf]) -> dict[str, tuple[Leaf, Leaf]]:
    """Each text that stands in both kinds of quotes, with its first character literal and its first string."""
    characters: dict[str, Leaf] = {}
    strings: dict[str, Leaf] = {}
    for leaf in literals:
        (characters if leaf.startswith("'") else strings).setdefault(unquoted(leaf), leaf)
    return {text: (leaf, strings[text]) for text, leaf in characters.items() if text in strings}


def warn_of_twins(literals: list[Leaf], declared: Declared, whole: Span, log: DiagnosticLog) -> None:
    for text, (character, string) in twins(literals).items():
        ranked = [each for each in (character, string) if declared.has_precedence(declared.terminal_name(each))]
        message = say("{string} and {character} are two different tokens", string=string, character=character)
        help = say("write {character} everywhere", character=character)
        if text in declared.by_alias:
            help = say("write the one that the scanner returns everywhere")
        elif len(ranked) < 2:
            help = with_fixes(help, rewriting((span_of(each, whole) for each in literals if each == string), character))
        if len(ranked) == 1:
            other = string if ranked[0] is character else character
            message = say(
                "{string} and {character} are two different tokens, "
                "so the precedence of {ranked} does not apply to {other}",
                string=string,
                character=character,
                ranked=ranked[0],
                other=other,
            )
            log.warning(message, span_of(other, whole), help)
        elif text not in declared.by_alias:
            log.warning(message, span_of(string, whole), help)


def check_codeless(spec: GrammarSpec, log: DiagnosticLog) -> None:
    """A .y file with no code was read as any other grammar. This is for when it is given a C scanner after all."""
    ranked = [span for each in spec.named(*ASSOCIATIVITIES) for span in each.arguments]
    used = [item.span for _, each in spec.written.rules for item in each.uses()]
    spans = {span.text: span for span in reversed([*ranked, *used])}
    check_characters(spans.values(), log)
    apart = {*spec.strings_apart, *spec.by_alias}
    for text, span in spans.items():
        character = f"'{text[1:-1]}'"
        if text.startswith('"') and character in spans and not {text, text[1:-1]} & apart:
            message = say(
                "in a file with no code, {text} and {character} are one token, where bison has two",
                text=text,
                character=character,
            )
            fix = rewriting((each for each in [*ranked, *used] if each.text == text), character)
            log.warning(message, span, with_fixes(say("write {character} everywhere", character=character), fix))


def check_characters(literals: Iterable[Span], log: DiagnosticLog) -> None:
    """A C scanner returns a character as its one byte."""
    for span in literals:
        if not span.text.startswith("'"):
            continue
        text = span.text[1:-1]
        size = len(unescape(text)) if text.isascii() else len(text.encode(encoding_of(span.document), "replace"))
        if size > 1:
            help = say('declare a token for the scanner to return, as in  %token NAME "{text}"', text=text)
            log.error(
                say("in C, single quotes hold one character of one byte, and {name} has more", name=span.text),
                span,
                with_fixes(help, partial(_naming, span)),
            )


def _naming(word: Span) -> Iterator[Fix]:
    """A string needs a token to be the alias of. A first %token would undeclare the names in capitals."""
    text, name, string = word.document.text, word.text[1:-1].upper(), f'"{word.text[1:-1]}"'
    if re.search(rf"(?m)^%token\b.*{re.escape(string)}", text):
        yield rewrite(word, string)
    elif name.isascii() and name.isidentifier() and "%token" in text and not re.search(rf"\b{name}\b", text):
        line = f"%token {name} {string}"
        if edits := declaration(word.document, line):
            yield adding(line, *edits, (word, string))
