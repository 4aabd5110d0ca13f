"""From patterns to a minimal DFA, and from there to regexes that give the same answers."""
