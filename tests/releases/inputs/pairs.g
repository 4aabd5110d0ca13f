S -> a S b | ε
