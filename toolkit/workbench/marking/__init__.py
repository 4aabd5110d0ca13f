"""Marks a student's nullable symbols, FIRST, FOLLOW and predict sets, and LL(1) cells.

In: a grammar, and answers typed freely. Out: a mark for each. Start with `marks.py`; `sheet.py` reads.
"""
