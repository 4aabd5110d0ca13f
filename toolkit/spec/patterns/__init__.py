"""flex's regular expressions: the text of a pattern goes in, and a tree of `lexing/patterns.py` comes out.

Start with `reader.py`, which has one method for each rule of `pattern.lark`. `characters.py` turns characters and
classes into sets, `extent.py` finds where a pattern ends, `errors.py` words a failure to parse, and
`slips.py` warns of what parses but was meant otherwise.
`expression.py` reads one that stands alone, which may be in the syntax of a course: `theory.py`.
"""
