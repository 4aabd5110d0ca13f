"""canAda, a small subset of Ada, built on the toolkit's public API: source goes in, and Python or C comes out.

Read the passes in order. `syntax.py` gives the abstract tree, `check.py` turns it into the checked program of
`program.py`, and `to_python.py` or `to_c.py` translates that. `cli.py` runs them. `slips.py` explains a text that
was refused, and `wording.py` gives each message in English or in French.
"""
