"""The text of .l and .g files becomes typed specs. The only package that imports Lark."""
