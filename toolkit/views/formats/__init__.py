"""One module for each output format: blocks go in, and lines of text come out. They know nothing of grammars.

Start with `markdown.py`, the shortest. A new format is a module like it, with one `render_...` function, and a row in
the table of `choices.py`.
"""
