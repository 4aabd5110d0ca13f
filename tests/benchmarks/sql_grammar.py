"""A grammar of about 3,000 rules and 6,000 states, shaped like that of an SQL server.

It has hundreds of keywords, most of which are also names; expressions with precedence; and C actions.
"""

from random import Random

NAME_KEYWORDS = [f"WORD{n}" for n in range(380)]
RESERVED = [f"KEY{n}" for n in range(110)]
OPERATORS = [f"OP{n}" for n in range(24)]
STATEMENTS = 125
FUNCTIONS = 45


def expressions():
    yield "name", ["IDENT", "unreserved"]
    yield "label", ["IDENT", "unreserved", "reserved"]
    yield "unreserved", NAME_KEYWORDS
    yield "reserved", RESERVED
    yield "bare_label", ["IDENT", *NAME_KEYWORDS]
    yield "path", ["name", "path '.' label"]
    yield "names", ["path", "names ',' path"]
    yield "exprs", ["expr", "exprs ',' expr"]
    yield "target", ["expr", "expr AS label", "expr ':' bare_label"]
    for head, operators in ("expr", OPERATORS), ("simple_expr", OPERATORS[::2]):
        binary = [f"{head} {operator} {head}" for operator in operators]
        yield head, ["primary", f"{OPERATORS[-2]} {head}", *binary]
    calls = [f"FUNCTION{n} '(' {('exprs', 'expr AS name', 'simple_expr AS expr')[n % 3]} ')'" for n in range(FUNCTIONS)]
    yield "primary", ["path", "NUMBER", "STRING", "'(' expr ')'", "path '(' exprs ')'", "'[' statement ']'", *calls]


def statement(n, random):
    """Each alternative opens with a keyword of its own, and a keyword follows each operand, so there is no conflict."""

    def phrases(count, operands):
        for first in random.sample(NAME_KEYWORDS, count):
            words = [first]
            if random.random() < 0.75:
                words += [random.choice(operands), random.choice(RESERVED)]
            yield " ".join(words + random.sample(RESERVED, random.choice([0, 0, 0, 1])))

    operands = ["name", "path", "names", "NUMBER", "STRING", "NUMBER", "STRING"]
    clauses = [f"options{n}", f"optional{n}", "expr", "target", *operands]
    yield "statement", [f"{NAME_KEYWORDS[n]} statement{n}"]
    yield f"statement{n}", [f"'(' options{n} ')' optional{n}", *phrases(4, clauses)]
    yield f"optional{n}", ["%empty", *phrases(1, operands)]
    yield f"options{n}", [f"option{n}", f"options{n} ',' option{n}"]
    yield f"option{n}", list(phrases(5, operands))


def sql_grammar():
    random = Random(1)
    rules = [("script", ["statement", "script ';' statement"]), *expressions()]
    rules += [rule for n in range(STATEMENTS) for rule in statement(n, random)]
    heads = list(dict.fromkeys(head for head, _ in rules))
    tokens = ["IDENT", "NUMBER", "STRING", "AS", *NAME_KEYWORDS, *RESERVED, *(f"FUNCTION{n}" for n in range(FUNCTIONS))]
    lines = ["%{\n#include <stddef.h>\nint yylex(void);\nvoid yyerror(const char *);\nvoid *node(int, void *);\n%}"]
    lines += ["%union { void *node; }", f"%token <node> {' '.join(tokens)}", f"%type <node> {' '.join(heads)}"]
    lines += [f"%left {first} {second}" for first, second in zip(OPERATORS[::2], OPERATORS[1::2], strict=True)]
    lines.append("%%")
    for head, bodies in rules:
        lines += [f"{head}:", "\n  |".join(f" {body} {action(body)}" for body in bodies), "  ;"]
    return "\n".join(lines) + "\n"


def action(body):
    words = body.split()
    if len(words) == 1:
        return "{ $$ = NULL; }"
    values = [f"${n}" for n, word in enumerate(words, 1) if word[0].islower()]
    steps = "".join(f"      made = node({n}, {value}); /* a child */\n" for n, value in enumerate(values))
    return f"\n    {{\n      void *made = node(0, NULL);\n{steps}      $$ = made;\n    }}"
