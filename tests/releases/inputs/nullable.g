S -> A B c
A -> a | ε
B -> b A | ε
