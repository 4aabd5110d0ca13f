"""Bison notation: the text of a .g or .y file goes in, and a GrammarSpec comes out.

Start with `reader.py`. It parses the file by `bison.lark`, then reads the `directives.py` and the `rules.py`.
`literals.py` tells characters from strings where the code is C.
`errors.py` words a failure to parse, and `c_declarations.py` works out what only a parser in C needs.

A new directive goes in `directives.py`: its name in `KNOWN_DIRECTIVES`, so that `GrammarSpec.named` may ask for it,
and an arm in `DirectiveReader._apply` if it changes how the grammar is read. `bison.lark` already takes any `%word`
with arguments.
"""
