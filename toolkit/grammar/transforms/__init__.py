"""Rewritings of a grammar. Each keeps its language, the empty word included."""
