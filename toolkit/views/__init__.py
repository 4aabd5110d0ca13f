"""Shows results: data from the layers below goes in, and pages or JSON come out. A view holds no algorithm but layout.

Start with `blocks.py`, the parts of a page, then `grammar.py`, a typical view: its `..._page` functions give blocks,
and its `..._json` functions give data. `formats/` turns blocks into text, `pictures/` draws them, and `report/` gathers
them in one HTML file.
"""
