"""The workbench from Python: specs and the library's objects go in; data, HTML and SVG come out.

Start with `analysis.py`, which `load_grammar` gives. `hooks.py` tells a notebook to ask `displays.py` for the page
of an object, which `html.py` renders. `cells.py` has `%%lex` and `%%grammar`. Nothing here imports IPython.
"""
