"""The parser rules of an ANTLR 4 grammar: a `.g4` file goes in, and a `GrammarSpec` with no code comes out.

Start with `reader.py` and `antlr.lark`. `rules.py` reads the alternatives, `precedence.py` ranks the operators of a
left-recursive rule, and `errors.py` words a failure to parse.
"""
