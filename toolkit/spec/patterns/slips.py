r"""Habits from other kinds of regular expression, such as `\bif\b`, which flex takes to mean something else.

flex's reading stays. Each check looks at what stands around the sign, since real scanners do match these characters.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from toolkit.spec.syntax import Leaf, Node, leaves, nodes, span_of
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Span
from toolkit.text.fixes import offering, rewriting, with_fixes

_PERL_CLASSES = {
    r"\d": "[0-9]",
    r"\D": "[^0-9]",
    r"\s": "[[:space:]]",
    r"\S": "[^[:space:]]",
    r"\w": "[[:alnum:]_]",
    r"\W": "[^[:alnum:]_]",
}
_ESCAPE = re.compile(r"\\(?:u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8})|x\{([0-9a-fA-F]+)\}|.)")
_SINGLE_QUOTED = re.compile(r"""'([^\\'"\[\]{}().\s]+|\\[nt])'""")  # not '.' or '[^']*', which match literals
_QUOTED_POINT = re.compile(r"(?<=[\]}][+*])'(\.)'(?=[\[{])")
_BLANKS = re.compile(r'[\["]*(?:\\[ntrs]| |:space:|:blank:)+[\]"]*[+*]?')
_EPSILONS = ("ε", "ϵ", "ɛ", "𝜀")


class PatternSlip(Diagnostic):
    """A warning that flex does not give, so its stand-in gives it only on request."""


def _slip(message: str, span: Span, help: str) -> PatternSlip:
    return PatternSlip(message, span, help, "warning")


def pattern_slips(tree: Node, pattern: Span) -> Iterator[PatternSlip]:
    yield from _foreign_escapes(pattern)
    if found := _SINGLE_QUOTED.fullmatch(pattern.text) or _QUOTED_POINT.search(pattern.text):
        yield _single_quotes(pattern.part(*found.span()))
    for node in tree.iter_subtrees():
        yield from _perl_classes(node, pattern)
        if node.data == "choice":
            alternatives = [[_extent(item, pattern) for item in nodes(sequence)] for sequence in nodes(node)]
            for items in alternatives:
                is_lone_sign = len(items) == 1 and items[0].text in ("^", "$", *_EPSILONS)
                others = [_joined(each).text for each in alternatives if each is not items] if is_lone_sign else []
                yield from _inner_anchors(items, others)
                yield from _boundaries(items, pattern)
                yield from _empty_words(items, others, _joined([alternatives[0][0], alternatives[-1][-1]]), pattern)
                if _SINGLE_QUOTED.fullmatch(_joined(items).text):
                    yield _single_quotes(_joined(items))
        elif node.data == "repeat":
            yield from _doubled_operators(node, pattern)


def _extent(node: Node, pattern: Span) -> Span:
    """Lark keeps no closing bracket, so those that follow the last token are taken back."""
    first, last, closers = node.children[0], node.children[-1], 0
    while not isinstance(first, Leaf):
        first = first.children[0]
    while not isinstance(last, Leaf):
        if last.data in ("group", "bracket"):
            closers += 1
        last = last.children[-1]
    return Span(pattern.document, span_of(first, pattern).start, span_of(last, pattern).end + closers)


def _joined(items: list[Span]) -> Span:
    return items[0]._replace(end=items[-1].end)


def _is_wordlike(item: Span) -> bool:
    """Whether it may well match a letter or a digit."""
    return not item.text.startswith("[^") and bool(re.search(r"[^\W_]", re.sub(r"\\[^dw]", "", item.text)))


def _foreign_escapes(pattern: Span) -> Iterator[PatternSlip]:
    def respelt(escape: re.Match[str]) -> str:
        return f"\\u{{{escape[escape.lastindex].lstrip('0') or '0'}}}" if escape.lastindex else escape[0]

    if found := next((each for each in _ESCAPE.finditer(pattern.text) if each.lastindex), None):
        message = say(
            "in a flex pattern, {escape} is no character: it starts with the letter {letter}",
            escape=found[0],
            letter=found[0][1],
        )
        spelling = _ESCAPE.sub(respelt, pattern.text)
        help = offering(say("write {spelling}", spelling=spelling), pattern, spelling)
        yield _slip(message, pattern.part(*found.span()), help)


def _perl_classes(node: Node, pattern: Span) -> Iterator[PatternSlip]:
    for leaf in leaves(node, "CHARACTER", "MEMBER"):
        if leaf in _PERL_CLASSES:
            message = say("in a flex pattern, {text} is just the letter {letter}", text=leaf, letter=leaf[1])
            spelling = _PERL_CLASSES[leaf]
            if leaf.type == "MEMBER" and leaf.islower():
                spelling = spelling[1:-1]
            help = say("for the class, write {spelling}", spelling=spelling)
            if leaf.type == "CHARACTER" or leaf.islower():  # a class cannot hold a negated one
                help = offering(help, span_of(leaf, pattern), spelling)
            yield _slip(message, span_of(leaf, pattern), help)


def _single_quotes(quoted: Span) -> PatternSlip:
    message = say("single quotes do not quote in a pattern: they match apostrophes")
    spelling = f'"{quoted.text[1:-1]}"'
    return _slip(message, quoted, offering(say("write {spelling}", spelling=spelling), quoted, spelling))


def _inner_anchors(items: list[Span], other_alternatives: list[str]) -> Iterator[PatternSlip]:
    r"""As in `^a|^b` and `(\n|$)`, but not `+=|^=`, `\\^[A-Z]` or `$[0-9]+`."""
    is_beside_blanks = any(map(_BLANKS.fullmatch, other_alternatives))
    matches_text = any(_is_wordlike(each) or each.text in (".*", ".+") for each in items)
    if not is_beside_blanks and not matches_text:
        return
    for index, item in enumerate(items):
        if item.text == "^" and not (index and items[index - 1].text in ("\\\\", '"\\\\"')):
            message = say("this ^ matches the character ^, since it does not start the pattern")
            help = say("for the start of a line, put it first, as in ^(a|b); for the character, write \\^")
            yield _slip(message, item, offering(help, item, "\\^"))
    if items[-1].text == "$":
        message = say("this $ matches the character $, since it does not end the pattern")
        help = say("for the end of a line, put it last, as in (a|b)$; for the character, write \\$")
        yield _slip(message, items[-1], offering(help, items[-1], "\\$"))


def _boundaries(items: list[Span], pattern: Span) -> Iterator[PatternSlip]:
    r"""As in `\bif\b`, but not a lone `\b`, or the `.\b.` of overstruck text."""
    if len(items) < 2:
        return
    first, last = items[0], items[-1]
    ends = [end for end, beside in ((first, items[1]), (last, items[-2])) if end.text == r"\b" and _is_wordlike(beside)]
    if ends:
        help = say(
            "leave it out: the longest match wins, so a rule for names takes the longer words; "
            "for a backspace, write [\\b]"
        )
        removal = say("Remove {text}", text=r"\b"), [(each, "") for each in ends]
        help = with_fixes(help, removal, rewriting(ends, r"[\b]"))
        yield _slip(say("in a flex pattern, \\b is a backspace, not a word boundary"), ends[0], help)
    for end, escapes, anchor, help in (
        (first, [r"\A"], "^", say("for the start of a line, write ^")),
        (last, [r"\Z", r"\z"], "$", say("for the end of a line, write $; for the end of the input, <<EOF>>")),
    ):
        if end.text in escapes:
            if end.start == pattern.start or end.end == pattern.end:
                help = offering(help, end, anchor)
            yield _slip(
                say("in a flex pattern, {text} is just the letter {letter}", text=end.text, letter=end.text[1]),
                end,
                help,
            )


def _empty_words(
    items: list[Span], other_alternatives: list[str], choice: Span, pattern: Span
) -> Iterator[PatternSlip]:
    """As in `a(ε|b)`, but not in a scanner of Greek, or of grammars."""
    for item in items:
        if item.text in _EPSILONS:
            rest = pattern.text.replace(item.text, "")
            if rest and not re.search(r"(?i)[α-ωϵɛ]|eps|empty|vide", rest):
                spelling = f"({'|'.join(other_alternatives) or 'r'})?"
                help = say(
                    'for an optional part, write {spelling}; for the letter, write "{letter}"',
                    spelling=spelling,
                    letter=item.text,
                )
                if other_alternatives:
                    group = choice.part(-1, len(choice.text) + 1)
                    is_group = choice != pattern and group.text[0] + group.text[-1] == "()"
                    help = offering(help, group if is_group else choice, spelling)
                yield _slip(say("in a pattern, {letter} is a letter, not the empty word", letter=item.text), item, help)


def _doubled_operators(repeat: Node, pattern: Span) -> Iterator[PatternSlip]:
    operators = leaves(repeat, "OPERATOR", "COUNT")
    if len(operators) < 2:
        return
    first, second = operators[-2:]
    span = span_of(second, pattern)
    if second == "?" and (first.type == "OPERATOR" or "," in first):
        help = say("the longest match always wins: exclude the closing character, or use a start condition")
        closer = re.fullmatch(r'\\(\W)|"(\W)"|([^\w\\.$|)])', pattern.text[span.end - pattern.start :])
        if closer and repeat.children[0] == ".":
            excluded = re.sub(r"[\]\\]", r"\\\g<0>", closer[closer.lastindex or 0])
            spelling = f"[^{excluded}\\n]{first}"
            help = say("the longest match always wins: write {spelling}", spelling=spelling)
            help = offering(help, _extent(repeat, pattern), spelling)
        yield _slip(say("this '?' does not make the repetition lazy"), span, help)
    elif first.type == second.type == "OPERATOR":
        help = say('leave it out; to match the characters, write "{operators}"', operators=first + second)
        both = span._replace(start=span_of(first, pattern).start)
        help = offering(offering(help, span, ""), both, f'"{both.text}"')
        yield _slip(say("this '{operator}' only repeats a repetition", operator=second), span, help)
