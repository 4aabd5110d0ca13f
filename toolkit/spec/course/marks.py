"""What a handout puts around its rules: arrows of every shape, numbers and a title."""

from __future__ import annotations

import re

# U+F0AE is the arrow of Word's Symbol font, and −→ is how LaTeX's long arrow is copied from a PDF.
ARROW = r"(?:--?>|[−–—]+[>→]|[→⟶➔➝➞⇾↦⟼\uf0ae\uf0e0]|::=)"
_NUMBER = r"(?:(?i:r[èe]gle|rule) ?|[RrPp]_?)?\d+[a-z]?"
_MARK = rf"\({_NUMBER}\)|\[{_NUMBER}\]|{_NUMBER}(?=[\s.:)°/-])|\(?(?:[a-z]|[ivx]+)\)|[①-⑳]|[•*–—-](?=\s)|G\d?(?= ?: )"
_LABEL = rf"(?:{_MARK})(?:[^\S\n]*[.:)°/-](?!-?>))?"
_HEAD = r"(?:<[^<>\n]+>|[^\s|∣]+?)"
_LABELLED = re.compile(rf"^[^\S\n]*{_LABEL}[^\S\n]*+(?={_HEAD}[^\S\n]*{ARROW})", re.M)
_BAR_LABEL = rf"[^\S\n]*(?:\({_NUMBER}\)|[RrPp]\d+ ?:|\d+\.)|(?<!\|\n)\d+(?=  |\t)"
_LABELLED_BAR = re.compile(rf"^(?:{_BAR_LABEL})[^\S\n]+(?=[|∣]|{ARROW})", re.M)
RULE = re.compile(rf"^[^\S\n]*{_HEAD}[^\S\n]*{ARROW}", re.M)


def labels(text: str) -> dict[int, int]:
    """From the start to the end of each label, such as `(1)` or `R1 :`, that stands before a rule."""
    found = dict(each.span() for each in _LABELLED.finditer(text) if not _is_head(text, each))
    if found:  # only then can a bar have one
        found.update(each.span() for each in _LABELLED_BAR.finditer(text))
    return found


def _is_head(text: str, label: re.Match[str]) -> bool:
    """As in `R1 -> a -> b`, or in `P1->a`."""
    return bool(re.compile(rf"[^\S\n]*\w+[^\S\n]*{ARROW}").match(text, label.start()))


def has_arrow_rule(text: str) -> bool:
    return bool(RULE.search(text) or labels(text))


def is_title(line: str, rest: str) -> bool:
    """Words that the grammar does not start from, rather than a rule that lacks its arrow."""
    words = re.findall(r"[\w']+", line)
    opens_with_word = bool(words) and line.startswith(words[0])
    is_used = opens_with_word and re.search(rf"(?<![\w']){re.escape(words[0])}(?![\w'])", rest)
    heads = set(re.findall(rf"([\w']+)>?[^\S\n]*{ARROW}", rest))
    defines = re.match(r"[\w']+\s*(?::?=>?|:|⇒)\s*\w", line) and not heads.isdisjoint(words[1:])
    has_words = re.search(r"[^\W\d_]{3}|^[A-Z]{2}|^\W+$|:$|=\s*[({⟨<]", line)
    return bool(has_words and not is_used and not defines and "|" not in line)
