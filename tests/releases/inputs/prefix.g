S -> a S b | a b
