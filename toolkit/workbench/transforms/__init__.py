"""The transforms of a course: cleaning, removing left recursion, factoring, and the normal forms.

A plain Grammar goes in, and one with the same language comes out. Start at `recipes.py`, which chains them.
"""
