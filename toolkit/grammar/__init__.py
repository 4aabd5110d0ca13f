"""Context-free grammars, and the computations of a parsing course."""
