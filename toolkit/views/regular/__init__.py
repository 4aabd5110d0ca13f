"""Finite automata and their constructions, as blocks and as JSON.

In: what `lexing/` and `workbench/regular/` build. Out: blocks for `formats/`.
Start with `textbook.py`, which shows one automaton, then `constructions.py`.
`automata.py` shows those that a scanner runs.
"""
