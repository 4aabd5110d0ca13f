"""Blanks out what surrounds a grammar: Markdown, LaTeX, numbers and dots after its rules.

Each step keeps the length of the text, so that an offset in the result is one in the file.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from toolkit.spec.course.marks import ARROW, RULE, has_arrow_rule, labels
from toolkit.text.catalogue import say

_FENCED = re.compile(r"^ *(```|~~~)[^\n]*\n(.*?)(?:^ *\1|\Z)", re.M | re.S)
_ASIDE = re.compile(r"(?<!['\"])/\*.*?\*/|^[ \t]*(?://|#|%(?!empty)[a-z])[^\n]*", re.S | re.M)
_EQUALS = re.compile(r"^([ \t]*(?:\(?\d+[.)] *)?(<[^<>\n]+>|[^\W\d][\w'’-]*(?: [\w-]+)*)\s*)(:?=)(?![=>])", re.M)
_NUMBER_AFTER = re.compile(r"(\S)[^\S\n]+(\([rRpP]?(\d+)\)|\[[rRpP]?(\d+)\])(?=[^\S\n]*(?:$|\|))", re.M)
_QUOTED = r""""[^"\s]+"|(?<![\w'])'[^'\s]+'"""
_ISO_COMMENT = re.compile(r"""(?<!["'])\(\*(?:(?!\*\))[^|])*\*\)""")
_HEAD_ABOVE_ARROW = re.compile(rf"(?<!\|\n)^([\w<][\w<>'-]*)[^\S\n]*\n\s*(?={ARROW})", re.M)
_LATEX_ARROWS = ("to", "rightarrow", "longrightarrow", "Coloneqq")
_LATEX_SIGNS = {
    **dict.fromkeys(_LATEX_ARROWS, " →"),
    **dict.fromkeys(("mid", "vert", "|"), " |"),
    **dict.fromkeys(("varepsilon", "epsilon"), " ε"),
    **dict.fromkeys(("quad", "qquad", "left", "right", "nonumber", "item", "noindent", *" ,;:![]()"), ""),
    **dict.fromkeys(("\\", "newline"), "\n"),
    **{"lambda": " λ", "Lambda": " Λ", "langle": "<", "rangle": ">", "times": " ×", "ast": " *", "cdot": " ·"},
    **{"lor": " ∨", "vee": " ∨", "land": " ∧", "wedge": " ∧", "neg": " ¬", "lnot": " ¬"},
    **{sign: " " + sign for sign in "{}$#&%"},
}


class PlainSource(NamedTuple):
    text: str
    steps: list[str]  # a sentence for each thing that was done
    has_equals: bool  # whether = stood for the arrow
    terminator: str  # the dot or the semicolon that ended every rule, if any


def blank(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def _substitute(pattern: str | re.Pattern[str], by: Callable[[re.Match[str]], str], text: str) -> str:
    return re.sub(pattern, lambda found: by(found).ljust(len(found[0])), text)


def _overwrite(text: str, changes: dict[int, str]) -> str:
    characters = list(text)
    for start, new in changes.items():
        characters[start : start + len(new)] = new
    return "".join(characters)


def _without_asides(text: str) -> str:
    """Without comments and directives."""
    return _ASIDE.sub(lambda found: blank(found[0]), text)


def unfenced(text: str) -> str:
    """Only the fenced blocks that hold rules, if there are some."""
    blocks = [each for each in _FENCED.finditer(text) if re.search(rf"{ARROW}|[=:]|\\to|arrow", each[2])]
    return _overwrite(blank(text), {each.start(2): each[2] for each in blocks}) if blocks else text


def without_markup(source: str) -> PlainSource:
    steps = []
    text = unfenced(source)
    if text != source:
        steps.append(say("only what is inside the Markdown fence is read"))
    if _is_latex(text):
        text = _without_latex(text)
        steps.append(say("LaTeX commands are read as the signs that they print"))
    text = _with_plain_quotes(_without_emphasis(text))
    text = re.sub(r"⟨([^⟨⟩\n]+)⟩", r"<\1>", text)
    has_equals = _has_equals(text)
    has_quotes = bool(re.search(_QUOTED, _without_asides(text)))
    if has_equals or has_quotes:
        text = _ISO_COMMENT.sub(lambda found: blank(found[0]), text)
    if has_equals:
        text = _with_arrows(text, has_quotes)
        steps.append(say("the = after a rule's name is its arrow"))
    text = _substitute(_HEAD_ABOVE_ARROW, lambda found: found[1], text)
    text = _with_tight_names(text)
    terminator = ""
    if not re.search(r"(?m)^[ \t]*%bnf\b", text):
        if numbers := _numbers_after(text):
            text = _overwrite(text, numbers)
            steps.append(say("the number after a rule is no part of it"))
        is_formal = has_equals or has_quotes or bool(re.search(r"(?m)^[ \t]*%ebnf\b", text))
        if ends := _terminators(text, is_formal):
            terminator = text[ends[0]]
            text = _overwrite(text, dict.fromkeys(ends, " "))
            steps.append(say("the final {sign} only ends a rule; with %bnf it is a terminal", sign=terminator))
    return PlainSource(text, steps, has_equals, terminator)


def _without_emphasis(text: str) -> str:
    """Markdown's **bold** around a name, and its backquotes around a whole rule."""
    text = re.sub(r"(?<![^\s|])\*\*([^\W\d][\w'’-]*)\*\*(?![^\s|])", r"  \1  ", text)
    return re.sub(rf"(?m)^([^`\w\n]*|\d+[.)] +)`([^`\n]+{ARROW}[^`\n]*)`(?= *$)", r"\1 \2 ", text)


def _with_plain_quotes(text: str) -> str:
    """Manuals and word processors write ‘x’, “x”, `x´ or `x`."""

    def requoted(found: re.Match[str]) -> str:
        inner = found[1] or found[2] or found[3]
        if not inner or "\\" in inner:
            return found[0]
        return f"'{inner}'" if '"' in inner else f'"{inner}"'

    return re.sub(rf"{_QUOTED}|‘([^\s‘’]+)’|“([^\s“”]+)”|(?<![\w`])`([^\s`´']+)[`´'](?!\w)", requoted, text)


def _is_latex(text: str) -> bool:
    command = rf"""(?<!["'])\\(?:{"|".join(_LATEX_ARROWS)}|mid|langle)(?![A-Za-z])"""
    return bool(re.search(command, _without_asides(text)))


def _without_latex(text: str) -> str:
    text = _substitute(r"(?m)^%[ %].*|\\(?:begin|end)\{[\w*]+\}(?:\{[lcr@{} |]*\})?|(?<!\\)[$&~]", lambda _: "", text)
    text = _substitute(r"\^\\prime|\^\{\\prime\}", lambda _: "'", text)
    text = _substitute(r"_\{(\w+)\}", lambda found: "_" + found[1], text)
    text = _substitute(r"\^\{?([*+?])\}?", lambda found: found[1], text)
    text = _substitute(r"\\(?:text\w*|math\w+|emph|mbox)\{((?:\\.|[^{}\n])*)\}", lambda found: " " + found[1], text)
    return _substitute(r"\\([A-Za-z]+|.)", lambda found: _LATEX_SIGNS.get(found[1], found[0]), text)


def _has_equals(text: str) -> bool:
    """Whether the rules are `name = ...`. An arrow between quotes is a terminal."""
    bare = re.sub(r""""[^"\n]+"|(?<![\w'])'[^'\n]+'""", "x", _without_asides(text))
    return not has_arrow_rule(bare) and not re.search(rf"\s{ARROW}\s", bare) and bool(_EQUALS.search(bare))


def _with_arrows(text: str, has_quotes: bool) -> str:
    """ISO's names may hold blanks, which become underscores."""
    if has_quotes:  # several rules may share a line
        between = r""""[^"\n]*"|'[^'\n]*'|([;.]) (?= *\w+ *=)"""
        text = _substitute(between, lambda found: found[1] + "\n" if found[1] else found[0], text)
    rules = list(_EQUALS.finditer(_without_asides(text)))
    text = _overwrite(text, {each.start(3): "→".ljust(len(each[3])) for each in rules})
    names = sorted({each[2] for each in rules if " " in each[2] and each[2][0] != "<"}, key=len, reverse=True)
    if not names or not has_quotes:
        return text
    pattern = rf""""[^"\n]*"|'[^'\n]*'|\b({"|".join(map(re.escape, names))})\b"""
    return _substitute(pattern, lambda found: found[1].replace(" ", "_") if found[1] else found[0], text)


def _with_tight_names(text: str) -> str:
    """`< digit >` is `<digit>`, if it has a rule or the heads are written so."""
    heads = re.findall(rf"<([^<>\n]+)>[^\S\n]*{ARROW}", text)
    known = {" ".join(head.split()) for head in heads}
    are_spaced = any(head != head.strip() for head in heads)

    def tight(found: re.Match[str]) -> str:
        name = " ".join(found[1].split())
        return f"<{name}>".rjust(len(found[0])) if are_spaced or name in known else found[0]

    return re.sub(r"<([^\S\n]*[^\W\d][\w '’\t\xa0-]*)>", tight, text)


def _numbers_after(text: str) -> dict[int, str]:
    """Blanks to write over the numbers that follow the rules, if they count upwards and most rules have one."""
    text = _without_asides(text)
    found = list(_NUMBER_AFTER.finditer(text))
    numbers = [int((each[3] or each[4])[:9]) for each in found]
    after_symbols = [each for each in found if not re.search(rf"(?:{ARROW}|\|)$", text[: each.end(1)][-4:])]
    if len(after_symbols) < 2 or numbers != sorted(set(numbers)) or 2 * len(found) <= len(RULE.findall(text)):
        return {}
    return {each.start(2): blank(each[2]) for each in found}


def _terminators(text: str, is_formal: bool) -> list[int]:
    """Where the dot or the semicolon is that ends each rule. Among bare terminals, a semicolon may well be one."""
    text = _without_asides(text)
    numbered = labels(text)
    text = _overwrite(text, {start: blank(text[start:end]) for start, end in numbered.items()})
    starts = [each.start() for each in RULE.finditer(text)]
    rules = [text[start:end].rstrip() for start, end in zip(starts, [*starts[1:], len(text)], strict=False)]
    signs = {rule[-1] for rule in rules}
    if any(rule.endswith("..") for rule in rules):
        return []
    are_dots = signs == {"."} and (is_formal or len(rules) > 1 or bool(re.search(r"\|\s*\.$", rules[0])))
    if are_dots or (signs == {";"} and is_formal):
        return [start + len(rule) - 1 for start, rule in zip(starts, rules, strict=True)]
    return []
