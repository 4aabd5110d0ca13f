"""From patterns to a minimal DFA, and from there to regexes that give the same answers.

A RuleSet (`patterns.py`) goes in, and its Automata come out: the NFA, the DFA and the minimal DFA. Start at
`build_automata` in `automata.py`.
"""
