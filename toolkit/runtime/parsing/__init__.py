"""Follows a grammar's tables along the tokens.

In: `ParserTables`, the grammar's actions as functions, and tokens. Out: a value, the record of a tree, or `Mismatch`.
Start with `tables.py`, then the step-by-step `ll_machine.py` and `lr_machine.py`. `descent.py` and `shift_reduce.py`
give the same verdicts, fast.
"""
