"""Symbols, sets and rules, as people type them."""

from __future__ import annotations

import re
from functools import cached_property

from toolkit.grammar.model import Rule, Symbol, Symbols, nonterminal, terminal
from toolkit.spec.course.words import EMPTY_ALONE, EMPTY_LIKELY, EMPTY_WORDS, with_plain_primes
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.spans import stripped
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import Diagnostic, ToolkitError
from toolkit.text.documents import Span
from toolkit.text.wording import did_you_mean, quoted
from toolkit.workbench.marking.questions import EPSILON, Members

_ARROW = r"(?:-+>|→|⟶|::=|=>|⇒)"
_QUOTED = r"""'(?:\\.|[^\s'])+'|"(?:\\.|[^\s"])+"|`[^\s`]+`|«\s*\S+?\s*»|“\S+?”|‘\S+?'"""
_ENDS = ("$", "#", "$end", "EOF", "eof", "⊣")
_NOTHING = {"", "∅", "Ø", "ø", "⌀", "-", "—", "–", "none", "aucun", "rien", "error", "erreur"}
_NUMBER = r"\(?(?i:r[èe]gle|rule|r|p)? ?(\d{1,9})\)?"


def unreadable(message: str, span: Span, help: str = "") -> ToolkitError:
    return ToolkitError(Diagnostic(message, span, help))


class SymbolReader:
    """A word of the grammar always means itself, even if it is also a way to write ε or the end."""

    def __init__(self, spec: GrammarSpec, pads_commas: bool = False) -> None:
        self.spec = spec
        self.notes: list[Diagnostic] = []
        self._pads_commas = pads_commas  # the writer separates members as in `a , b , c`

    @cached_property
    def terminals(self) -> dict[str, str]:
        spec, grammar = self.spec, self.spec.lowered.grammar
        return {
            **dict.fromkeys(_ENDS, grammar.end),
            **{alias: name for alias, name in spec.by_alias.items() if name in grammar.terminals},
            **{span.text: name for name, span in spec.terminals.items()},
            **{name: name for name in grammar.terminals},
        }

    @cached_property
    def nonterminals(self) -> dict[str, str]:
        return {spelt: name for name in self.spec.heads for spelt in (f"<{name}>", name)}

    @cached_property
    def _empties(self) -> set[str]:
        declared = [word.text for each in self.spec.named("%epsilon") for word in each.arguments]
        return {*EMPTY_WORDS, *EMPTY_ALONE, *EMPTY_LIKELY, *declared} - self.terminals.keys() - self.nonterminals.keys()

    @cached_property
    def _known(self) -> list[str]:
        return sorted(filter(None, {*self.terminals, *self.nonterminals, *self._empties}), key=len, reverse=True)

    @cached_property
    def _whole_words(self) -> re.Pattern[str]:
        known = (re.escape(each) + (r"(?![\w'])" if re.search(r"\w'*$", each) else "") for each in self._known)
        return re.compile("|".join([_QUOTED, *known, r"\w+'*|\S"]))

    @cached_property
    def _glued_words(self) -> re.Pattern[str]:
        return re.compile("|".join([*map(re.escape, self._known), r".+"]))

    def pieces(self, span: Span) -> list[Span]:
        return [span.part(*each.span()) for each in self._whole_words.finditer(with_plain_primes(span.text))]

    def terminal(self, span: Span) -> str | None:
        text = with_plain_primes(span.text)
        if text not in self.terminals and re.fullmatch(_QUOTED, text):
            text = text[1:-1].strip()
        return self.terminals.get(text)

    def nonterminal(self, span: Span) -> str | None:
        return self.nonterminals.get(with_plain_primes(span.text))

    def is_known(self, span: Span) -> bool:
        return bool(self.terminal(span) or self.nonterminal(span)) or span.text in self._empties

    def head(self, span: Span) -> str:
        if name := self.nonterminal(span):
            return name
        message = say("{word} is no nonterminal of the grammar", word=quoted(span.text))
        raise unreadable(message, span, did_you_mean(span.text, self.spec.heads))

    def lookahead(self, span: Span) -> str:
        if name := self.terminal(span):
            return name
        message = say("{word} is no terminal of the grammar", word=quoted(span.text))
        raise unreadable(message, span, did_you_mean(span.text, self.spec.terminals))

    def word(self, span: Span) -> Symbols:
        """`T E'`, or `TE'`."""
        pieces = []
        for piece in self.pieces(span):
            glued = self._glued_words.finditer(with_plain_primes(piece.text))
            parts = [piece.part(*each.span()) for each in glued]
            pieces += parts if not self.is_known(piece) and all(map(self.is_known, parts)) else [piece]
        return tuple(self._symbol(each) for each in pieces if each.text not in self._empties)

    def _symbol(self, span: Span) -> Symbol:
        if name := self.nonterminal(span):
            return nonterminal(name)
        if name := self.terminal(span):
            return terminal(name)
        message = say("{word} is no symbol of the grammar", word=quoted(span.text))
        raise unreadable(message, span, did_you_mean(span.text, [*self.spec.heads, *self.spec.terminals]))

    def _is_nothing(self, span: Span) -> bool:
        return span.text.lower() in _NOTHING and not self.is_known(span)

    def items(self, span: Span) -> list[Span]:
        """Of a set, without its braces and separators."""
        if span.text.endswith(("};", "},", "}.")) and span.text.startswith("{"):
            span = stripped(span, 0, -1)
        if span.text.endswith(".") and "." not in self.terminals:
            span = stripped(span, 0, -1)
        if span.text.startswith("{") and span.text.endswith("}"):
            span = stripped(span, 1, -1)
        elif span.text.startswith("\\{") and span.text.endswith("\\}"):
            span = stripped(span, 2, -2)
        elif span.text.startswith("[") and span.text.endswith("]") and "[" not in self.terminals:
            span = stripped(span, 1, -1)
        if self._is_nothing(span):
            return []
        pieces = self.pieces(span)
        for brace in pieces:
            if brace.text in ("{", "}") and not self.terminal(brace):
                raise unreadable(say("braces must go around the whole set"), brace)
        separator = next((each for each in ",;" if self._separates(each, pieces)), None)
        items, expects_item = [], True
        for piece in pieces:
            is_sign = piece.text in (",", ";", "|") and not self.terminal(piece)
            expects_item = is_sign or (piece.text == separator and not expects_item)
            if not expects_item:
                items.append(piece)
        return items

    def _separates(self, sign: str, pieces: list[Span]) -> bool:
        """A sign that is also a terminal separates if it is repeated, or touches the member before it."""
        places = [index for index, each in enumerate(pieces) if each.text == sign]
        if len(places) != 1 or sign not in self.terminals:
            return len(places) > 1 or (bool(places) and len(pieces) == 3)
        index = places[0]
        if index and pieces[index - 1].end == pieces[index].start:
            return True
        if (index, len(pieces)) != (1, 3):
            return False
        if sign == "," and self._pads_commas:
            return True
        message = say("this {sign} is read as a terminal", sign=quoted(sign))
        help = say("to separate two members, put no blank before it")
        self.notes.append(Diagnostic(message, pieces[index], help, "note"))
        return False

    def members(self, span: Span) -> Members:
        """A word that is no terminal stays as it is typed: that is a mistake to mark."""
        items = self.items(span)
        return frozenset(EPSILON if each.text in self._empties else self.terminal(each) or each.text for each in items)

    def rule(self, span: Span, head: str | None = None) -> Rule:
        """By its number, its text or both. In a row of the table, its body is enough."""
        rules = self.spec.lowered.own_rules
        if found := re.fullmatch(_NUMBER, span.text):
            if 1 <= int(found[1]) <= len(rules):
                return rules[int(found[1]) - 1]
            raise unreadable(say("the rules are numbered from 1 to {highest}", highest=len(rules)), span)
        body = span
        if found := re.match(rf"(?:{_NUMBER}[.:]?\s+)?(\S+?)\s*(?:{_ARROW}|:)", span.text):
            if head is None or self.nonterminal(span.part(*found.span(2))):
                head, body = self.head(span.part(*found.span(2))), stripped(span, found.end())
            if found[1]:
                rules = [each for each in rules if each.number == int(found[1])]
        rules = [each for each in rules if each.head == head]
        for rule in rules:  # with operators, only its text can tell
            alternative = self.spec.lowered.sources[rule].alternative
            if alternative and self.spec.shown(alternative).split() == body.text.split():
                return rule
        word = self.word(body)
        for rule in rules:
            if word in (rule.body, *self._without_end(rule)):
                return rule
        help = say("`toolkit analyze` lists the rules, with their numbers")
        raise unreadable(say("{text} is no rule of the grammar", text=quoted(span.text)), span, help)

    def _without_end(self, rule: Rule) -> list[Symbols]:
        return [rule.body[:-1]] if rule.body[-1:] == (terminal(self.spec.written.end),) else []

    def cell(self, span: Span, head: str) -> Members:
        """The numbers of its rules."""
        if span.text.startswith("{") and span.text.endswith("}") and "{" not in self.terminals:
            span = stripped(span, 1, -1)
        if span.text.endswith("!") and ("!" not in self.terminals or re.search(r"(\d|  )!$", span.text)):
            span = stripped(span, 0, -1)
        if self._is_nothing(span) or span.text in ("{}", "{ }"):
            return frozenset()
        if re.fullmatch(rf"{_NUMBER}(?:(?:[\s,;/]|et|and)+{_NUMBER})*[,;.]?", span.text):
            parts = [span.part(*each.span()) for each in re.finditer(r"\d+", span.text)]
        else:
            heads = "|".join(map(re.escape, self.nonterminals))
            between = rf"(?:\s*[,;/]\s*|\s+(?:et|and)\s+|\s+)(?=(?:{heads})\s*{_ARROW})(?<!\d[.:)] )"
            parts = split(span, between)
        return frozenset(str(self.rule(each, head).number) for each in parts)


def split(span: Span, separator: str) -> list[Span]:
    cuts = [place for each in re.finditer(separator, with_plain_primes(span.text)) for place in each.span()]
    edges = [0, *cuts, len(span.text)]
    return [stripped(span, start, end) for start, end in zip(edges[::2], edges[1::2], strict=True)]
