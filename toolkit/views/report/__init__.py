"""The HTML report: an Inspection of some specs and an input goes in, and one self-contained page comes out.

Start with `page.py`. The other modules each prepare a section, `assets/page.html.j2` lays them out, and the scripts of
`assets/` move them.
"""
