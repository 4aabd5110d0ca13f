"""What follows a syntax error.

In: a step-by-step machine and the tokens. Out: an `InputError` with every error of the input, and a partial tree.
Start with `replay.py`.
"""
