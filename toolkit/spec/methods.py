"""The parsing methods, as `%method`, `--method` and `method=` name them."""

METHODS = ("ll1", "lr0", "slr", "lalr", "lr1", "glr")
