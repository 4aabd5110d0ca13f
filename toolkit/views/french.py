"""Each phrase of the pages, in the words of French courses."""

FRENCH = {
    # Sets and tables
    "Rules": "Règles",
    "rule": "règle",
    "predict set": "symboles directeurs",
    "Sets": "Ensembles",
    "Nullable: {names}": "Non-terminaux annulables : {names}",
    "FIRST": "Premier",
    "FOLLOW": "Suivant",
    "LL(1) table": "Table d'analyse LL(1)",
    "lookahead": "symbole lu",
    "A cell with ! holds a conflict.": "Dans la table d'analyse, un ! marque un conflit.",
    # The verdict
    "Verdict": "Bilan",
    "Unreachable: {names}": "Inaccessibles : {names}",
    "Unproductive: {names}": "Improductifs : {names}",
    "Every symbol is reachable and productive.": "Tous les symboles sont accessibles et productifs.",
    "{symbol} has {kind} left recursion: {rules}": "{symbol} a une récursivité gauche {kind} : {rules}",
    "direct": "directe",
    "indirect": "indirecte",
    "hidden": "cachée",
    "Rules {numbers} of {head} have the common prefix {prefix}":
        "Les règles {numbers} de {head} ont le préfixe commun {prefix}",
    "The language is finite.": "Le langage est fini.",
    "The grammar is regular: {sides}.": "La grammaire est régulière : {sides}.",
    "right-linear": "linéaire à droite",
    "left-linear": "linéaire à gauche",
    "The grammar is context-free, and not regular in form.":
        "La grammaire est algébrique (hors contexte), et n'est pas de forme régulière.",
    "The grammar is LL(1).": "La grammaire est LL(1) : sa table d'analyse est sans conflit.",
    "The grammar is not LL(1) as written, but it is without its useless rules.":
        "La grammaire n'est pas LL(1) telle quelle, mais elle l'est une fois réduite.",
    "The grammar is not LL(1), but it is LL({k}).": "La grammaire n'est pas LL(1), mais elle est LL({k}).",
    "The grammar is not LL(1), nor LL(k) for any k, since it is left-recursive.":
        "La grammaire n'est LL(k) pour aucun k, car elle est récursive à gauche.",
    "The grammar is not LL(1), nor LL(k) for any k up to {k}.":
        "La grammaire n'est pas LL(1), ni LL(k) pour aucun k jusqu'à {k}.",
    "The grammar is not LL(1). The search for a larger k reached its limit at k = {k}.":
        "La grammaire n'est pas LL(1). La recherche d'un k plus grand a atteint sa limite à k = {k}.",
    "{kind} conflict in {cells}: rules {numbers}.": "Conflit {kind} en {cells} : règles {numbers}.",
    "{kind} conflict in {cells}: at {text}, line {line}, column {column}.":
        "Conflit {kind} en {cells} : sur {text}, ligne {line}, colonne {column}.",
    # Equations
    "Nullable: equations and rounds": "Annulables : équations et itérations",
    "{family}: equations and rounds": "{family} : équations et itérations",
    "nullable": "annulable",
    "true": "vrai",
    "false": "faux",
    "unknown": "inconnue",
    "equals": "vaut",
    "round": "itération",
    "becomes": "devient",
    "no change": "aucun changement",
    "Graph of {family}": "Graphe de {family}",
    "set": "ensemble",
    "holds": "contient",
    "Why {terminal} is in {set}": "Pourquoi {terminal} est dans {set}",
    "{terminal} is not in {set}.": "{terminal} n'est pas dans {set}.",
    "{symbol} is the start symbol": "{symbol} est l'axiome",
    "fact": "fait",
    "since": "car",
    # Runs
    "Trace": "Trace de l'analyse",
    "stack": "pile",
    "input": "entrée",
    "action": "action",
    "match {terminal}": "lire {terminal}",
    "accept": "accepter",
    "error: cell {cell} is empty": "erreur : la case {cell} est vide",
    "error: {expected} is not {found}": "erreur : {expected} n'est pas {found}",
    "error: cell {cell} would loop for ever": "erreur : la case {cell} bouclerait sans fin",
    "Leftmost derivation": "Dérivation gauche",
    "form": "forme",
    "cell": "case",
    "Tree": "Arbre",
    "Pushdown automaton": "Automate à pile",
    "It has one state, starts with {symbol} on its stack, and accepts by empty stack.":
        "Il a un seul état, commence avec {symbol} dans sa pile, et accepte par pile vide.",
    "read": "lire",
    "pop": "dépiler",
    "push": "empiler",
    "An accepting run": "Un calcul acceptant",
    "transition": "transition",
    # Words and trees
    "{word} has infinitely many trees: a nonterminal derives itself.":
        "{word} a une infinité d'arbres : un non-terminal se dérive en lui-même.",
    "{word} has {count} trees.": "{word} a {count} arbres.",
    "{word} has 1 tree.": "{word} a un seul arbre.",
    "{word} has no tree: it is not in the language.": "{word} n'a aucun arbre : il n'est pas dans le langage.",
    "The {count} smallest are shown; --limit sets how many.":
        "Voici les {count} plus petits ; --limit en fixe le nombre.",
    "leftmost derivation": "dérivation gauche",
    "rightmost derivation": "dérivation droite",
    "Its derivations are left out: they have more than {count} steps.":
        "Ses dérivations sont omises : elles ont plus de {count} étapes.",
    "The grammar is ambiguous, and no shorter word shows it.":
        "La grammaire est ambiguë, et aucun mot plus court ne le montre.",
    "No word up to length {length} has two trees.": "Aucun mot de longueur au plus {length} n'a deux arbres.",
    "The list stops at length {length}.": "La liste s'arrête à la longueur {length}.",
    "The search reached its limit there; --effort raises it.":
        "La recherche a atteint là sa limite ; --effort la relève.",
    "Longer words were not tried; --max-length sets how far to go.":
        "Les mots plus longs n'ont pas été essayés ; --max-length fixe la borne.",
    "The languages differ. A shortest word that {has} generates, and {lacks} does not:":
        "Les langages diffèrent. Un plus court mot que {has} engendre, mais pas {lacks} :",
    "The languages are the same up to length {length}.": "Les langages sont les mêmes jusqu'à la longueur {length}.",
    "The language is empty.": "Le langage est vide.",
    # Transforms
    "The grammar": "La grammaire",
    "Without useless symbols": "Sans symboles inutiles",
    "Without ε-rules": "Sans ε-règles",
    "Without unit rules": "Sans règles unitaires",
    "Without left recursion": "Sans récursivité gauche",
    "Without left recursion, by left corners": "Sans récursivité gauche, par les coins gauches",
    "Left-factored": "Factorisée à gauche",
    "With hidden common prefixes brought out and factored":
        "Avec les préfixes communs cachés mis au jour et factorisés",
    "With a nonterminal for each terminal": "Avec un non-terminal pour chaque terminal",
    "With two symbols in each body": "Avec deux symboles par membre droit",
    "With a terminal first in each body": "Avec un terminal en tête de chaque membre droit",
    "With a nonterminal for each later terminal": "Avec un non-terminal pour chaque terminal qui suit",
    "The grammar is still not LL(1): conflicts remain in {cells}.":
        "La grammaire n'est toujours pas LL(1) : il reste des conflits en {cells}.",
    # Scanners
    "line": "ligne",
    "pattern": "motif",
    "NFA": "Automate non déterministe",
    "DFA": "Automate déterministe",
    "Minimal DFA": "Automate minimal",
    "{title}: {count} states": "{title} : {count} états",
    "{name} starts in state {state}.": "{name} commence dans l'état {state}.",
    "At the start of a line, it is state {state}.": "En début de ligne, c'est l'état {state}.",
    "state": "état",
    "accepts": "accepte",
    "moves": "transitions",
}  # fmt: skip
