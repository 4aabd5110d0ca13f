"""A text's walk through a scanner's minimal DFA: its table, its picture, and the steps that the page replays."""

from __future__ import annotations

from functools import cached_property
from itertools import pairwise
from typing import Any, get_args

from toolkit.lexing.automata import Automata
from toolkit.lexing.charset import chars_label
from toolkit.text.catalogue import say
from toolkit.text.wording import visible
from toolkit.views.blocks import Graph
from toolkit.views.pictures.canvas import shortened
from toolkit.views.regular.automata import automata_page
from toolkit.views.report.tables import Cell, Sheet
from toolkit.workbench.regular.walk import Walk, WalkAction

_MOST_STATES = 30  # of a larger automaton, only the part that the text meets is shown
_MOST_EDGES = 60  # in a picture


class WalkSection:
    def __init__(self, automata: Automata, walk: Walk) -> None:
        self._automata = automata
        self._dfa = automata.minimal
        self.walk = walk

    @property
    def is_whole(self) -> bool:
        return len(self._dfa.moves) <= _MOST_STATES

    @cached_property
    def _states(self) -> list[int]:
        met = {step.state for step in self.walk.steps}
        return [state for state in range(len(self._dfa.moves)) if self.is_whole or state in met]

    @cached_property
    def _classes(self) -> list[int]:
        """Of the table's columns."""
        met = set(map(self._class_of, self.walk.text))
        used = {each for moves in self._dfa.moves for each in moves}
        return sorted(met | used if self.is_whole else met)

    def _class_of(self, char: str) -> int:
        return self._dfa.alphabet.class_of(ord(char))

    def sheet(self) -> Sheet:
        dfa = self._dfa

        def cells(state: int) -> list[Cell]:
            rule = str(dfa.accepts[state][0]) if dfa.accepts[state] else ""
            return [Cell(rule), *(Cell(str(dfa.moves[state].get(each, ""))) for each in self._classes)]

        labels = [shortened(chars_label(dfa.alphabet.chars([each])), 16) for each in self._classes]
        rows = [(str(state), cells(state)) for state in self._states]
        return Sheet("", "", [say("accepts"), *labels], goto_count=0, rows=rows, rules=[], conflicts=[])

    def graph(self) -> Graph | None:
        """None if it would be too large to follow."""
        if len(self._states) > _MOST_STATES:
            return None
        graph = next(each for each in automata_page(self._automata, "minimal") if isinstance(each, Graph))
        if not self.is_whole or len(graph.edges) > _MOST_EDGES:
            taken = self._edges_taken()
            edges = [edge for edge in graph.edges if edge[:2] in taken]
            graph = graph._replace(edges=edges, roots=[root for root in graph.roots if root in dict(taken)])
        return graph._replace(is_tagged=True) if 0 < len(graph.edges) <= _MOST_EDGES else None

    def _edges_taken(self) -> set[tuple[str, str]]:
        steps = self.walk.steps
        entries = {(step.name, str(step.state)) for step in steps if step.action in ("start", "resume")}
        moves = ((before, step) for before, step in pairwise(steps) if step.action in ("move", "accept"))
        return entries | {(str(before.state), str(step.state)) for before, step in moves}

    def data(self) -> dict[str, Any]:
        """A step's action and name are given by their indices, which keeps the page small."""
        walk, phrases = self.walk, _phrases()
        actions = get_args(WalkAction)
        names = {name: index for index, name in enumerate(dict.fromkeys(step.name for step in walk.steps))}
        columns = {each: index for index, each in enumerate(self._classes, 1)}
        rules = {step.rule for step in walk.steps}
        return {
            "text": walk.text,
            "characters": {char: (self._shown(char), columns[self._class_of(char)]) for char in sorted(set(walk.text))},
            "rules": {
                rule.number: f"{rule.number}. {shortened(rule.span.text, 40)}"
                for rule in self._automata.rule_set.rules
                if rule.number in rules
            },
            "actions": [(action, phrases[action]) for action in actions],
            "names": list(map(visible, names)),
            "steps": [(actions.index(step.action), *step[1:-1], names[step.name]) for step in walk.steps],
            "marked": say("Last accepting position: after {text}, for rule {rule}", text="{marked}", rule="{rule}"),
            "unmarked": say("No accepting position yet"),
        }

    def _shown(self, char: str) -> str:
        if self.walk.is_bytes and not char.isascii():
            return f"\\x{ord(char):02x}"
        return "␣" if char == " " else visible(char)


def _phrases() -> dict[WalkAction, str]:
    """For each action, with the fields that the script fills in."""
    state, rule, text = "{state}", "{rule}", "{lexeme}"
    return {
        "start": say("in start condition {name}, begin in state {state}", name="{name}", state=state),
        "resume": say(
            "the scanner has moved in the input; in start condition {name}, begin here in state {state}",
            name="{name}",
            state=state,
        ),
        "move": say("read {char}, go to state {state}", char="{read}", state=state),
        "accept": say(
            "read {char}, go to state {state}, which accepts: remember this position", char="{read}", state=state
        ),
        "jam": say("state {state} has no move on {char}", state=state, char="{next}"),
        "end": say("the input ends in state {state}", state=state),
        "back": say("back up to the last accepting position, and give back {text}", text="{returned}"),
        "trailing": say("give back the trailing context {text}", text="{returned}"),
        "reject": say("the action calls REJECT, so the next best match is taken"),
        "unwanted": say("the parser cannot take that token here, so the next best match is taken"),
        "match": say("take {text}, by rule {rule}", text=text, rule=rule),
        "none": say("no rule takes {text}", text=text),
        "eof": say("at the end of the input, the <<EOF>> rule acts"),
    }
