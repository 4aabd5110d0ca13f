"""From the lowered grammar to the marked one: each plain rule gets the markers that build what it stands for.

s : 'a' x* 'b'? ;        s      → a s_list s_opt ⟨rule 1⟩
                         s_list → ⟨list⟩ s_more
                         s_more → x ⟨append⟩ s_more | ε
                         s_opt  → b | ⟨none⟩
"""

from __future__ import annotations

from toolkit.grammar.ebnf import Action
from toolkit.grammar.lowering import ActiveBody, ListRules, LoweredGrammar, RuleSource
from toolkit.grammar.model import Rule, Symbol, Symbols, nonterminal
from toolkit.grammar.naming import HelperNames
from toolkit.grammar.useful import productive
from toolkit.ll.marked_grammar import MarkedGrammar, Marker, Origin


def add_markers(lowered: LoweredGrammar) -> MarkedGrammar:
    """The useless rules are left out."""
    marked = MarkedGrammar(lowered.written, [rule.head for rule in lowered.own_rules], HelperNames(lowered.own_names))
    marking = _Marking(lowered, marked)
    for rule in lowered.own_rules:
        marking.add_written_rule(rule)
    _drop_unproductive_rules(marked)
    marked.prune()
    return marked


def _drop_unproductive_rules(marked: MarkedGrammar) -> None:
    finishing = productive(marked.grammar())
    for name, bodies in marked.bodies.items():
        marked.bodies[name] = [
            body for body in bodies if all(each.is_terminal or each.name in finishing for each in body)
        ]


class _Marking:
    """Each variant of a rule gets its own copy of the helpers, since it has its own precedence."""

    def __init__(self, lowered: LoweredGrammar, marked: MarkedGrammar) -> None:
        self._lowered = lowered
        self._marked = marked

    def add_written_rule(self, rule: Rule) -> None:
        source = self._lowered.sources[rule]
        for body, level in source.variants:
            end = Marker("rule", len(body), source.action, rule.number, level)
            self._marked.bodies[rule.head].append((*self._word(body), self._marked.marker(end)))

    def _word(self, body: ActiveBody) -> Symbols:
        word = []
        for index, part in enumerate(body):
            if isinstance(part, Action):
                word.append(self._marked.marker(Marker("action", action=part, peek=index)))
            elif part.name in self._lowered.helpers:
                word.append(self._copy_of_helper(part.name))
            else:
                word.append(part)
        return tuple(word)

    def _copy_of_helper(self, name: str) -> Symbol:
        lowered, marked = self._lowered, self._marked
        helper = lowered.helpers[name]
        origin = Origin(helper.owner, 0, helper.item)
        copy = marked.helper(origin, helper.kind)
        if helper.kind == "list":
            empty_list = marked.marker(Marker("list"))
            marked.bodies[copy] = [(empty_list, *self._filling(lowered.list_rules(name), origin._replace(inputs=1)))]
        else:
            marked.bodies[copy] = [self._body(lowered.sources[rule]) for rule in lowered.grammar.rules_of[name]]
        return nonterminal(copy)

    def _body(self, source: RuleSource) -> Symbols:
        """Of a group or an option. A lone value needs no marker."""
        word = self._word(source.body)
        if source.kind == "absent":
            return (self._marked.marker(Marker("none")),)
        if len(word) == 1 and not source.action:
            return word
        return (*word, self._marked.marker(Marker("group", len(word), source.action)))

    def _filling(self, rules: ListRules, origin: Origin) -> Symbols:
        """What fills a list that is already on the stack."""
        marked = self._marked
        element = self._word(rules.first)
        more = nonterminal(marked.helper(origin, "more"))
        separator = self._word(rules.again[: -len(element)])

        def appending(word: Symbols) -> Symbols:
            return (*word, marked.marker(Marker("append", 1 + len(word))), more)

        marked.bodies[more.name] = [appending(separator + element), ()]
        if not rules.may_be_empty:
            return appending(element)
        if not separator:
            return (more,)
        some = marked.helper(origin, "some")
        marked.bodies[some] = [appending(element), ()]
        return (nonterminal(some),)
