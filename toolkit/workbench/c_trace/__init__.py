"""What a program in C really does with an input, where reading its actions cannot tell.

In: a pipeline and an input. Out: the matches of its scanner; the tokens, steps and tree of its parser.
Start with `need.py`, which says when. `recording.py` builds and runs the program; `scanning.py` and `parsing.py` read
its record.
"""
