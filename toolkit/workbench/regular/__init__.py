"""Finite automata as a course has them, and its constructions with their steps.

In: patterns, or an automaton typed by hand. Out: automata and the steps that made them, for `views/regular/`.
Start with `automaton.py`, then `thompson.py`, `subsets.py` and `refinement.py`.

Patterns, sets of characters and their classes are those of `lexing/`. Its automata are built for speed,
and cannot serve: its NFA saves states and allows each only one letter, its subsets forget their members,
and Hopcroft's algorithm has no rounds. A student must find here the very states of the sheet.
"""
