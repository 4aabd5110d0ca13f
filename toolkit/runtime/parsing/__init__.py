"""Follows a grammar's tables along the tokens.

In: `ParserTables`, the grammar's actions as functions, and tokens. Out: a value, a tree, or the place of an error.
Start with `tables.py`, then the plainer machines of `stepping/`. `driver.py`, `loop.py` and `window.py` say what
an engine offers, and `python_driver.py` leads to the Python one.
"""
