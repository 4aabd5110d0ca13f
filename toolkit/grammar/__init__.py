"""Context-free grammars, and the computations of a parsing course.

A grammar as written (`ebnf.py`) goes in, and `lowering.py` makes it a plain Grammar (`model.py`). Out come facts about
that: its sets, its useless symbols, its words and their trees. Start at `model.py`, then `sets.py`.
"""
