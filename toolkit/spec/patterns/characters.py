"""The characters, strings and classes of a pattern, as sets."""

from __future__ import annotations

import re
import sys
from functools import partial

from toolkit.lexing.charset import BYTES, POSIX_CLASSES, UNICODE, CharSet
from toolkit.lexing.patterns import Pattern
from toolkit.lexing.unicode import KNOWN_WITHOUT_REGEX, RegexMissing, either_case, unicode_property
from toolkit.spec.common_fixes import declaring
from toolkit.spec.escapes import code_point
from toolkit.spec.patterns.pattern_fixes import ordering_range
from toolkit.spec.syntax import Leaf, Node, leaves, span_of
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.text.fixes import offering, respelling, with_fixes
from toolkit.text.log import DiagnosticLog

_CHARACTER = re.compile(r"\\(?:u\{[^{}\n]*\}|x[0-9a-fA-F]{1,2}|[0-7]{1,3}|.)|.", re.S)
_NEEDS_UNICODE = to_say("a C scanner matches bytes: add %option unicode")


class CharacterReader:
    """With an `encoding`, the sets hold the bytes that spell the characters, as in flex; without, code points."""

    def __init__(self, whole: Span, encoding: str | None, log: DiagnosticLog) -> None:
        self.universe = BYTES if encoding else UNICODE
        self._whole = whole
        self._encoding = encoding
        self._log = log

    def _span(self, leaf: Leaf) -> Span:
        return span_of(leaf, self._whole)

    def _needs_unicode(self) -> str:
        fix = partial(declaring, self._whole.document, "%option unicode", is_scanner=True)
        return with_fixes(translated(_NEEDS_UNICODE), fix)

    def _codes(self, leaf: Leaf) -> list[int]:
        """What a character, a member or a string spells: code points, or bytes."""
        is_string = leaf.type == "STRING"
        start, end = (1, len(leaf) - 1) if is_string else (0, len(leaf))
        codes: list[int] = []
        for found in _CHARACTER.finditer(leaf, start, end):
            text = found[0]
            if text.startswith("\\"):
                self._check_escape(text, self._span(leaf).part(*found.span()))
            if self._encoding and not text.isascii():
                codes += text[-1].encode(self._encoding)
            else:
                code = code_point(text) if len(text) > 1 else ord(text)
                codes.append(code % 256 if self._encoding else code)
        return codes

    def _check_escape(self, text: str, span: Span) -> None:
        if text.startswith("\\u{"):
            if not re.fullmatch(r"[0-9a-fA-F]+", text[3:-1]) or code_point(text) > sys.maxunicode:
                raise spec_error(
                    say("{text} is no character", text=text), span, say("write hexadecimal digits, up to \\u{{10FFFF}}")
                )
            if self._encoding and code_point(text) > 127:
                raise spec_error(say("{text} is not one byte", text=text), span, self._needs_unicode())

    def _cased(self, chars: CharSet, flags: frozenset[str]) -> CharSet:
        return either_case(chars, beyond_ascii=not self._encoding) if "i" in flags else chars

    def characters(self, leaf: Leaf, flags: frozenset[str]) -> list[Pattern]:
        return [self._cased(CharSet.of(chr(code)), flags) for code in self._codes(leaf)]

    def bracket(self, node: Node, flags: frozenset[str]) -> CharSet:
        opening, *members = node.children
        assert isinstance(opening, Leaf)
        chars = CharSet.union(self.members(member, flags) for member in members)
        written = "".join(each for each in members if isinstance(each, Leaf))
        if opening == "[" and re.fullmatch(r":\w+:", written) and written[1:-1] in POSIX_CLASSES:
            message = say(
                "[{written}] matches one of the characters {choices}",
                written=written,
                choices=" ".join(dict.fromkeys(written)),
            )
            span = self._span(opening).part(0, len(written) + 2)
            self._log.warning(
                message, span, offering(say("write [[{written}]]", written=written), span, f"[[{written}]]")
            )
        return self.universe - chars if opening == "[^" else chars

    def members(self, member: Leaf | Node, flags: frozenset[str]) -> CharSet:
        if not isinstance(member, Leaf):
            return self._range(member, flags)
        if member.type == "MEMBER":
            return self._cased(CharSet.of(map(chr, self._codes(member))), flags)
        if "i" in flags and member.lower() in ("[:^upper:]", "[:^lower:]"):
            message = say("{member} has no meaning where case is ignored, so it is left out, as in flex", member=member)
            self._log.warning(
                message,
                self._span(member),
                offering(say("for what is not a letter, write [:^alpha:]"), self._span(member), "[:^alpha:]"),
            )
            return CharSet.of("")
        if member.type == "POSIX":
            chars, is_negated = self._posix_class(member), "^" in member
        else:
            chars, is_negated = self._unicode_class(member), member.startswith("\\P")
        chars = self._cased(chars, flags)
        return self.universe - chars if is_negated else chars

    def _posix_class(self, member: Leaf) -> CharSet:
        name = member.strip("[:^]").lower()
        if name not in POSIX_CLASSES:
            help = say("they are {classes}", classes=", ".join(POSIX_CLASSES))
            word = self._span(member).part(len(member) - len(name) - 2, len(member) - 2)
            help = respelling(word, POSIX_CLASSES, help, word=name)
            raise spec_error(say("there is no class {member}", member=member), self._span(member), help)
        return POSIX_CLASSES[name]

    def _unicode_class(self, member: Leaf) -> CharSet:
        if self._encoding:
            raise spec_error(
                say("{member} is a class of Unicode characters", member=member),
                self._span(member),
                self._needs_unicode(),
            )
        try:
            chars = unicode_property(member[3:-1])
        except RegexMissing:
            message = say("{member} needs the regex package, which is not here", member=member)
            help = say(
                "without it there are the general categories, such as \\p{{L}} and \\p{{Nd}}, and {others}",
                others=", ".join(KNOWN_WITHOUT_REGEX),
            )
            raise spec_error(message, self._span(member), help) from None
        if chars is None:
            help = say("try a category or a script, such as \\p{{L}}, \\p{{Lu}} or \\p{{Greek}}")
            raise spec_error(say("there is no class {member}", member=member), self._span(member), help)
        return chars

    def _range(self, node: Node, flags: frozenset[str]) -> CharSet:
        first, last = leaves(node)
        # Where an end takes several bytes, the range is between the two that touch the dash, as in flex.
        *before, low = self._codes(first)
        high, *after = self._codes(last)
        span = self._span(first)._replace(end=self._span(last).end)
        if low > high:
            raise spec_error(
                say("the range {name} goes down", name=span.text),
                span,
                with_fixes(
                    say("put its ends in order, as in [A-Za-z]; to match a dash, put it last"),
                    partial(ordering_range, span),
                ),
            )
        chars = CharSet.from_ranges([(low, high), *((code, code) for code in before + after)])
        ends = chr(low) + chr(high)
        # As in flex, a range such as [@-C] is taken literally even where case is ignored.
        is_of_letters = not ends.isascii() or (ends.isalpha() and (ends.islower() or ends.isupper()))
        return self._cased(chars, flags) if is_of_letters else chars
