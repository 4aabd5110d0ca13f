"""Scanners: the text of a .l file goes in, and a LexSpec comes out; from that, the rule set for the automata.

Start with `reader.py`. It has `layout.py` parse the file by `lex.lark`, then reads the `definitions_section.py` and the
`rules_section.py`, which share `code.py`. Patterns stay text until `rule_set.py` hands them to `spec/patterns/`.
`errors.py` words a failure to parse, and `returns.py` tells which tokens the actions can be seen to return.

A new directive goes in `DefinitionsReader._read_directive`, in `definitions_section.py`, and in the list above it.
A new `%option` is one more name in `options.py`.
"""
