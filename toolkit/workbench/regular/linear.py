"""From an automaton to a right-linear grammar, and from a left- or right-linear grammar to an automaton."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import count

from toolkit.grammar.model import Grammar, Rule, Symbols, nonterminal, terminal
from toolkit.grammar.useful import reduced
from toolkit.lexing.charset import CharSet
from toolkit.lexing.queries import sample
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.workbench.regular.automaton import EPSILON, Arc, FiniteAutomaton
from toolkit.workbench.regular.operations import unused_name


def nonterminal_names(automaton: FiniteAutomaton) -> dict[str, str]:
    """Capitals, as near to the states' own names as they can all be."""
    names = {state: f"Q{state}" if state.isdecimal() else state.upper() for state in automaton.states}
    are_distinct = len(set(names.values()) - set(automaton.symbols)) == len(names)
    if are_distinct and all(re.fullmatch(r"[A-Z][A-Z0-9]*", name) for name in names.values()):
        return names
    return {state: unused_name(f"Q{number}", automaton.symbols) for number, state in enumerate(automaton.states)}


def grammar_of(automaton: FiniteAutomaton, letters: Sequence[str] = ()) -> Grammar:
    """Its rules are A → a B and A → ε, and all are of use. A class is stood for by its `letters`, and one more."""
    names = nonterminal_names(automaton)
    start, origins = names[automaton.starts[0]], automaton.starts
    if len(origins) > 1:
        start = unused_name("S", [*names.values(), *automaton.symbols])
    spellings = {symbol: _letters_of(automaton, symbol, letters) for symbol in automaton.symbols}
    rules: list[tuple[str, Symbols]] = []
    for head, states in ({start: origins} | {name: (state,) for state, name in names.items() if name != start}).items():
        reached = automaton.closure(states)
        for symbol in automaton.symbols:
            for target in automaton.move(reached, symbol):
                rules += [(head, (terminal(each), nonterminal(names[target]))) for each in spellings[symbol]]
        if not automaton.finals.isdisjoint(reached):
            rules.append((head, ()))
    end = "$end" if any("$" in each for each in spellings.values()) else "$"
    return reduced(Grammar(tuple(Rule(number, *rule) for number, rule in enumerate(rules, 1)), start, end))


def _letters_of(automaton: FiniteAutomaton, symbol: str, letters: Sequence[str]) -> list[str]:
    if symbol not in automaton.classes:
        return [symbol]
    known = [letter for letter in letters if automaton.symbol_of(letter) == symbol]
    others = automaton.classes[symbol] - CharSet.of(known)
    return [*known, sample(others)] if others else known


def nonlinear_rules(grammar: Grammar) -> list[Rule]:
    """One that is not right-linear and one that is not left-linear, which may be the same. None if it is regular."""
    rules = reduced(grammar.without_end()).rules
    not_right = [rule for rule in rules if _has_nonterminal(rule.body[:-1])]
    not_left = [rule for rule in rules if _has_nonterminal(rule.body[1:])]
    if not not_right or not not_left:
        return []
    return [rule for rule in not_right if _has_nonterminal(rule.body[1:])][:1] or [not_right[0], not_left[0]]


def require_linear(grammar: Grammar) -> None:
    if not (rules := nonlinear_rules(grammar)):
        return
    help = say("every rule must be like A -> a b B or A -> a b; or else every rule like A -> B a b or A -> a b")
    if len(rules) == 1:
        raise spec_error(say("this rule is neither left-linear nor right-linear"), rules[0].span, help)
    message = say("this rule is left-linear, but a rule of {head} is right-linear", head=rules[1].head)
    raise spec_error(message, rules[0].span, help)


def _has_nonterminal(symbols: Symbols) -> bool:
    return not all(symbol.is_terminal for symbol in symbols)


def automaton_of(grammar: Grammar) -> FiniteAutomaton:
    """It has no `nonlinear_rules`. A left-linear grammar is read backwards, and its automaton is turned round."""
    symbols, grammar = grammar.terminals[:-1], reduced(grammar.without_end())
    is_left = any(_has_nonterminal(rule.body[:-1]) for rule in grammar.rules)
    states = list(dict.fromkeys([grammar.start, *grammar.nonterminals]))
    outside = unused_name("I" if is_left else "F", states)
    numbers = (name for name in map(str, count(1)) if name not in grammar.rules_of)
    moves: list[Arc] = []
    ends = []
    for rule in grammar.rules:
        body = rule.body[::-1] if is_left else rule.body
        if not body:
            ends.append(rule.head)
            continue
        letters = [symbol.name for symbol in body if symbol.is_terminal] or [EPSILON]
        if body[-1].is_terminal:
            ends.append(outside)
        path = [rule.head, *(next(numbers) for _ in letters[1:]), outside if body[-1].is_terminal else body[-1].name]
        states += path
        moves += map(Arc, path, letters, path[1:])
    states, ends, moves = list(dict.fromkeys(states)), list(dict.fromkeys(ends)), list(dict.fromkeys(moves))
    if is_left:
        backwards = tuple(Arc(target, symbol, source) for source, symbol, target in moves)
        ordered = tuple(dict.fromkeys([*ends, *states]))
        return FiniteAutomaton(ordered, symbols, backwards, tuple(ends), frozenset([grammar.start]))
    return FiniteAutomaton(tuple(states), symbols, tuple(moves), (grammar.start,), frozenset(ends))
