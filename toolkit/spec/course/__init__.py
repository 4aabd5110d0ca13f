"""Course notation, as in `S -> a S b | ε`: the text of a .g file goes in, and a GrammarSpec comes out.

Start with `reader.py`. It has `markup.py` blank out what is not grammar, `lines.py` sort the lines into directives and
rules, and `pieces.py` cut the rules into symbols and signs, by the habits of `words.py`. `signs.py` decides whether
the signs are EBNF, from what `right_side.py` sees in each rule. `empty.py` finds what spells the empty word, and
`bodies.py` builds the alternatives.

`marks.py` knows the arrows, numbers and titles of handouts, `doubts.py` warns of likely slips, and `foreign.py` names
the notations that are not read. A new directive goes in `LineReader._read_directive`, in `lines.py`.
"""
