"""The work behind the sets: their equations and rounds, their graphs, and why one holds a terminal."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from toolkit.grammar.ebnf import Alternative, Group, Part, Repetition, Use
from toolkit.grammar.graphs import closure
from toolkit.grammar.sets import Inclusion, SetName
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say, translated
from toolkit.views.blocks import Block, Graph, Grid, Heading, Paragraph
from toolkit.views.wording import Notation
from toolkit.workbench.equations import Equations

FAMILIES = ("FIRST", "FOLLOW")


def steps_json(equations: Equations) -> dict[str, Any]:
    steps: dict[str, Any] = {"nullable": {"rounds": [sorted(each) for each in equations.nullable_rounds()]}}
    for family in FAMILIES:
        steps[family.lower()] = {
            "equations": graph_json(equations, family),
            "rounds": [{name: sorted(each) for name, each in values.items()} for values in equations.rounds(family)],
        }
    return steps


def graph_json(equations: Equations, family: str) -> list[dict[str, Any]]:
    return [inclusion_json(each) for each in _inclusions(equations, family)]


def inclusion_json(inclusion: Inclusion) -> dict[str, Any]:
    target, source, rule = inclusion
    return {
        "set": list(target),
        "holds": source if isinstance(source, str) else list(source),
        "rule": rule and rule.number,
    }


def _inclusions(equations: Equations, family: str) -> list[Inclusion]:
    return [each for name in equations.names for each in equations.inclusions[SetName(family, name)].values()]


def steps_page(spec: GrammarSpec, equations: Equations) -> Iterator[Block]:
    show, names = Notation(spec), equations.names
    yield Heading(say("Nullable: equations and rounds"))
    rows = [
        [f"{say('nullable')}({name})", " ∨ ".join(_vanishes(each) for each in spec.alternatives[name])]
        for name in names
    ]
    yield Grid([say("unknown"), say("equals")], rows)
    rounds = equations.nullable_rounds()
    yield _rounds([{name: (say("true") if name in each else say("false")) for name in names} for each in rounds])
    for family in FAMILIES:
        yield Heading(say("{family}: equations and rounds", family=translated(family)))
        targets = [SetName(family, name) for name in names]
        rows = [[show.set_name(each), _union(show, equations, each)] for each in targets]
        yield Grid([say("unknown"), say("equals")], rows)
        values = [{name: show.terminals(each) for name, each in sets.items()} for sets in equations.rounds(family)]
        yield _rounds(values)


def _vanishes(part: Alternative | Part) -> str:
    """The condition under which a part derives ε, with its constants folded."""
    match part:
        case Alternative(items):
            factors = [text for text in (_vanishes(item) for item in items) if text != say("true")]
            if say("false") in factors:
                return say("false")
            return " ∧ ".join(factors) or say("true")
        case Use(symbol):
            return say("false") if symbol.is_terminal else f"{say('nullable')}({symbol.name})"
        case Group(alternatives):
            terms = [text for text in (_vanishes(each) for each in alternatives) if text != say("false")]
            return f"({' ∨ '.join(terms)})" if terms else say("false")
        case Repetition(item, at_least_one=True):
            return _vanishes(item)
    return say("true")


def _union(show: Notation, equations: Equations, target: SetName) -> str:
    sources = equations.inclusions[target]
    terminals = [each for each in sources if isinstance(each, str)]
    terms = [show.set_name(each) for each in sources if not isinstance(each, str)]
    if terminals:
        terms.insert(0, f"{{ {show.terminals(terminals)} }}")
    return " ∪ ".join(terms) or "∅"


def _rounds(rounds: Sequence[Mapping[str, str]]) -> Grid:
    """A row for each round; or, where that is too wide, for each change."""
    changes = [
        [str(number), name, value]
        for number, (before, after) in enumerate(pairwise(rounds), 1)
        for name, value in after.items()
        if value != before[name]
    ]
    narrow = Grid([say("round"), "", say("becomes")], [*changes, [str(len(rounds) - 1), "", say("no change")]])
    rows = [[str(number), *each.values()] for number, each in enumerate(rounds)]
    return Grid([say("round"), *rounds[0]], rows, narrow)


def graph_page(spec: GrammarSpec, equations: Equations, family: str) -> Iterator[Block]:
    """An arrow goes from a set to what it holds, so its members are the terminals that it reaches."""
    show, title = Notation(spec), say("Graph of {family}", family=translated(family))
    inclusions = _inclusions(equations, family)
    targets = [SetName(family, name) for name in equations.names]
    # FOLLOW sets hold FIRST sets, whose own inclusions belong in the picture too.
    others = [each.source for each in inclusions if not isinstance(each.source, str) and each.source.family != family]
    inclusions += (each for name in closure(others, equations.subsets) for each in equations.inclusions[name].values())

    def key(node: SetName | str) -> str:
        """--part names a set of this family by its nonterminal. No other node has a name that can be typed."""
        return node.symbol if isinstance(node, SetName) and node.family == family else f"\0{node!r}"

    nodes = {
        key(each): (each, "box") if isinstance(each, str) else (show.set_name(each), "ellipse")
        for each in [*targets, *(inclusion.source for inclusion in inclusions)]
    }
    edges = [(key(target), key(source), str(rule.number) if rule else "") for target, source, rule in inclusions]
    yield Heading(title)
    yield Graph(title, nodes, edges, equations.names)
    yield Grid([say("set"), say("holds"), say("rule")], [[nodes[a][0], nodes[b][0], label] for a, b, label in edges])


def why_page(spec: GrammarSpec, target: SetName, terminal: str, chain: list[Inclusion]) -> Iterator[Block]:
    show = Notation(spec)
    if not chain:
        yield Paragraph(say("{terminal} is not in {set}.", terminal=terminal, set=show.set_name(target)))
        return
    rows = [
        [
            f"{terminal} ∈ {show.set_name(into)}",
            "" if isinstance(source, str) else f"{show.set_name(source)} ⊆ {show.set_name(into)}",
            show.numbered(rule) if rule else say("{symbol} is the start symbol", symbol=into.symbol),
        ]
        for into, source, rule in chain
    ]
    yield Heading(say("Why {terminal} is in {set}", terminal=terminal, set=show.set_name(target)))
    yield Grid([say("fact"), say("since"), say("rule")], rows)
