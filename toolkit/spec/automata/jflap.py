"""JFLAP's .jff files, which are XML."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from itertools import count
from xml.parsers import expat

from toolkit.spec.automata.written import WrittenAutomaton
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    place: Span
    text: str = ""
    children: list[_Element] = field(default_factory=list)

    def all(self, tag: str) -> list[_Element]:
        return [child for child in self.children if child.tag == tag]

    def text_of(self, tag: str) -> str:
        return "".join(child.text for child in self.all(tag))


def read_jflap(whole: Span) -> WrittenAutomaton:
    root = _parsed(whole)
    kind = root.text_of("type").strip()
    if root.tag != "structure" or not kind:
        raise spec_error(say("this is not a file of JFLAP 7: it has no <structure> with a <type>"), root.place)
    if kind != "fa":
        message = say("this JFLAP file has the type {kind}; only finite automata (fa) are read", kind=kind)
        raise spec_error(message, root.all("type")[0].place)
    body = (root.all("automaton") or [root])[0]
    automaton = WrittenAutomaton()
    names = _states(body, automaton)
    for transition in body.all("transition"):
        ends = [transition.text_of(tag).strip() for tag in ("from", "to")]
        for end in ends:
            if end not in names:
                raise spec_error(say("the automaton has no state {state}", state=end or '""'), transition.place)
        _add(automaton, names[ends[0]], transition.text_of("read"), names[ends[1]], transition.place)
    if not automaton.starts:
        raise spec_error(say("the automaton has no start state"), body.place)
    if not automaton.finals:
        automaton.warn(say("the automaton has no final state"), body.place)
    return automaton


def _states(body: _Element, automaton: WrittenAutomaton) -> dict[str, str]:
    """The name for each id. JFLAP lets two states bear one name."""
    names: dict[str, str] = {}
    for state in body.all("state"):
        number = state.attributes.get("id", "").strip()
        if not number or number in names:
            raise spec_error(say("each state needs an id of its own"), state.place)
        name = state.attributes.get("name") or f"q{number}"
        while name in automaton.states:
            name += "'"
        names[number] = name
        automaton.states[name] = state.place
        if state.all("initial"):
            automaton.starts.append(name)
        if state.all("final"):
            automaton.finals.append(name)
    return names


def _add(automaton: WrittenAutomaton, source: str, label: str, target: str, place: Span) -> None:
    """A label is a range such as [0-9], or else a word, whose letters are read in turn."""
    if (ends := re.fullmatch(r"\[([ -~])-([ -~])\]", label)) and ends[1] <= ends[2]:
        for code in range(ord(ends[1]), ord(ends[2]) + 1):
            automaton.add_move(source, chr(code), target, place)
        return
    if label in ("ε", "λ") or (len(label) > 1 and re.search(r"[,+|\[\s]", label)):
        help = say("draw one transition for each symbol, and leave the label of an ε-move empty")
        automaton.warn(say("the label {label} is read letter by letter, as it is written", label=label), place, help)
    origin = source
    for letter in label[:-1]:
        between = next(name for number in count(1) if (name := f"{origin}_{number}") not in automaton.states)
        automaton.add_move(source, letter, between, place)
        source = between
    automaton.add_move(source, label[-1:], target, place)


def _parsed(whole: Span) -> _Element:
    parser = expat.ParserCreate()
    text = whole.text
    line_starts = [0, *(each.end() for each in re.finditer(r"\r\n?|\n", text))]
    stack = [_Element("", {}, whole)]

    def here() -> Span:
        start = min(line_starts[parser.CurrentLineNumber - 1] + parser.CurrentColumnNumber, len(text))
        return whole.part(start, min(start + 1, len(text)))

    def begin(tag: str, attributes: dict[str, str]) -> None:
        element = _Element(tag, attributes, here())
        stack[-1].children.append(element)
        stack.append(element)

    def add_text(data: str) -> None:
        stack[-1].text += data

    def refuse_doctype(*_: object) -> None:
        raise spec_error(say("a JFLAP file has no DOCTYPE, and entities are not expanded"), here())

    parser.StartElementHandler = begin
    parser.EndElementHandler = lambda _: stack.pop()
    parser.CharacterDataHandler = add_text
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        parser.Parse(re.sub("[\ud800-\udfff]", "\0", text), True)
    except expat.ExpatError:
        raise spec_error(say("this is not well-formed XML"), here()) from None
    return stack[0].children[0]
