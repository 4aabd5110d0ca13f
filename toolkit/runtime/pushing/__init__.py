"""A parse that is given its text piece by piece.

In: pieces of text. Out: what `Parser.run` gives. Start with `push.py`; `turns.py` has the two ways to pause a parse,
and `outlook.py` tells what may come next.
"""
