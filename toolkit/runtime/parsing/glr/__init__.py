"""GLR: where a cell of the LR table has several actions, looks ahead to find which one is right.

In: the loop's stack, and the tokens to come. Out: the action to take at each such cell, which the loop then follows.
So no action of the grammar runs here. Start with `splits.py`; `graph.py` follows every stack at once, `forest.py`
chooses among the readings that it found, and `ambiguity.py` shows two of them.
"""
