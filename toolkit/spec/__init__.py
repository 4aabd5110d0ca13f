"""Reads .l and .g files. The only folder that imports Lark.

In: a `Document`. Out: a `LexSpec` or a `GrammarSpec`, in which every part keeps its `Span`; then, from `patterns/` and
`actions/`, what those parts mean. Start with `lex_spec.py` and `grammar_spec.py`, then `lex/` and `grammar_reader.py`.
The files called `..._fixes.py` make the edits that an editor offers with a message; `text/fixes.py` carries them.
"""
