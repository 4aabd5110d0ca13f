"""How a .fa file spells states, symbols, and the marks of start and final states."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable

from toolkit.spec.automata.written import WrittenAutomaton
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span

QUOTED = r"""(?:"(?:[^"\\]|\\.)*"|'[^']')"""
_NAME = r"\w[\w'′’.]*+(?:-\w++)*"
_SET = rf"""\{{(?>(?:{QUOTED}|[^{{}}"]|\{{[^{{}}]*\}})*)\}}"""
STATE = rf"(?:{QUOTED}|{_NAME}|{_SET}|\([\w\s,'′]+\)|\[[\w\s,'′]+\]|[∅⌀⊥])"
CELL = rf"(?:{STATE}(?:\s*,\s*{STATE})*|[-–—/]+)"
SYMBOL = rf'(?:{QUOTED}|[^\s,"]+)'
SYMBOLS = rf"{SYMBOL}(?:\s*,\s*{SYMBOL})*"
ARROW = r"(?:-+>|=>|[→⟶↦⇒])"
_BOTH, _FINAL = r"<-+>|[↔⇄⇆]", r"<-+|[*∗←⟵]"
MARK = rf"(?:{_BOTH}|{_FINAL}|{ARROW}|>)"

_EMPTY_WORDS = ("ε", "ϵ", "ɛ", "𝜀", "𝜖", "λ", "𝜆", "eps", "epsilon", "lambda", "\\epsilon", "\\varepsilon", "\\lambda")
_NO_STATE = re.compile(r"[-–—/]+|[∅Øø⌀]|\{\s*\}")


def group(line: Span, match: re.Match[str], name: str | int = 0) -> Span:
    return line.part(*match.span(name))


def items(span: Span, pattern: str) -> list[Span]:
    """Those that blanks or commas separate. There may be nothing else."""
    found = []
    for match in re.finditer(rf"({pattern})(?![^\s,;])|[^\s,;]+", span.text):
        if match[1] is None:
            message = say("cannot read {text} here", text=match[0])
            raise spec_error(message, group(span, match), say("put an unusual name in double quotes"))
        found.append(group(span, match))
    return found


def _unquoted(span: Span) -> str:
    if span.text.startswith("'"):
        return span.text[1:-1]
    try:
        return str(json.loads(span.text, strict=False))
    except ValueError:
        raise spec_error(say("cannot read {text} here", text=span.text), span) from None


def symbol_of(span: Span) -> str:
    """The empty word is ""."""
    if re.fullmatch(QUOTED, span.text):
        return _unquoted(span)
    if re.search(r"\w(?:-|\.\.+|[+|/;])\w|^[\[{(].|.[\]})*]$", span.text):
        help = say("list the symbols with commas, as in a,b,c; or put this one in double quotes")
        raise spec_error(say("{text} is not one symbol", text=span.text), span, help)
    return "" if span.text.lower() in _EMPTY_WORDS else span.text


def symbols_of(span: Span) -> list[str]:
    if len(span.text) == 1:
        return [symbol_of(span)]
    if span.text.startswith("{") and span.text.endswith("}"):
        span = span.part(1, len(span.text) - 1)
    return [symbol_of(each) for each in items(span, SYMBOL)]


def state_of(span: Span) -> str:
    """A set that names a state does so in any order."""
    if re.fullmatch(QUOTED, span.text):
        return _unquoted(span)
    if span.text.startswith("{"):
        members = sorted(set(re.findall(r"[^\s,;]+", span.text[1:-1])), key=lambda name: (len(name), name))
        return "{" + ",".join(members) + "}" if members else "∅"
    return "".join(span.text.split())


class StateNames:
    """Where rows are named by sets, as after the subset construction, a set is one state. Elsewhere it is several."""

    def __init__(self, sources: Iterable[Span]) -> None:
        sources = list(sources)
        self._empty_sets = {state_of(each) for each in sources if _NO_STATE.fullmatch(each.text)}
        self._has_sets = any(each.text.startswith("{") for each in sources)

    def in_cell(self, cell: Span) -> list[tuple[str, Span]]:
        found = []
        for item in items(cell, rf"{STATE}|[-–—/]+"):
            if _NO_STATE.fullmatch(item.text) and state_of(item) not in self._empty_sets:
                continue
            if item.text.startswith("{") and (not self._has_sets or re.search("[{∅]", item.text[1:])):
                found += self.in_cell(item.part(1, len(item.text) - 1))
            else:
                found.append((state_of(item), item))
        return found


def apply_marks(automaton: WrittenAutomaton, state: str, marks: str) -> None:
    for mark in re.findall(MARK, marks):
        if not re.fullmatch(_FINAL, mark):
            automaton.starts.append(state)
        if re.fullmatch(f"{_BOTH}|{_FINAL}", mark):
            automaton.finals.append(state)


def spelt(name: str) -> str:
    """A state or a symbol, so that it reads back."""
    is_plain = re.fullmatch(r"\w+'*|[+.!?@%&~^$]", name) and not _NO_STATE.fullmatch(name)
    if is_plain and name.lower() not in (*_EMPTY_WORDS, "δ", "σ"):
        return name
    return json.dumps(name, ensure_ascii=not name.isprintable())


def spelt_state(name: str) -> str:
    return spelt(name) if re.match(r"\w", name) else json.dumps(name, ensure_ascii=not name.isprintable())
