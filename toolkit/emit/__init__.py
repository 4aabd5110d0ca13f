"""Back ends: specs and their tables become source code."""
