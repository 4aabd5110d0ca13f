"""Course notation, as in `S -> a S b | ε`: the text of a .g file goes in, and a GrammarSpec comes out.

Start with `reader.py`. It has `lines.py` sort the lines into directives and alternatives, then `words.py` split their
words into symbols. `marks.py` knows the arrows, numbers and titles of handouts, and `doubts.py` warns of likely slips.

A new directive goes in `LineReader._read_directive`, in `lines.py`.
"""
