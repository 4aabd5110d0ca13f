"""Top-down parsing: the LL(1) table and its conflicts."""
