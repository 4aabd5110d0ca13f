"""Shows an LR parser: its table and its runs go in, and blocks, JSON or the lines of a `.output` file come out.

Start with `analysis.py`, which is the page of `toolkit analyze`.
"""
