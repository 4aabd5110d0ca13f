"""Pygments lexers for the three notations.

In: any text, be it a fragment or faulty. Out: Pygments' tokens, none of them an error. Start with `lexers.py`, which
Pygments imports whatever it colours; the rest is imported when it meets a spec.
"""
