"""SVG pictures: a tree, a graph or a grammar goes in, and a Picture comes out, cut down to what can be read.

Start with `canvas.py`, which all share. `trees.py` and `railroad.py` do their own layout; `graphs.py` leaves it to
Graphviz, through `graphviz.py`.
"""
