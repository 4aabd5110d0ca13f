"""Seeded pairs of specs whose actions have side effects, and inputs for them."""

import random
from typing import NamedTuple

PROLOGUE = "from tests.runtime.in_step.symbols import declare, is_type\ncount = 0\n"
HELPERS = "def raw_mode():\n    BEGIN(RAW)\n"

# Patterns mean the same to `re`, but for the / of trailing context. None leaves the rule out.
SCANNER_CHOICES = {
    "^#[a-c]*": [None, "pass", "print('directive', yytext)"],
    "[a-c]+": [
        "return 'WORD'",
        "return 'TYPE' if is_type(yytext) else 'WORD'",
        "print('word', yytext); return 'WORD'",
        "yyless(1); return 'TYPE' if is_type(yytext) else 'WORD'",
        "count += 1; yylval = count; return 'WORD'",
    ],
    "[0-9]+/;": [None, None, "yylval = -int(yytext); return 'NUM'"],
    "[0-9]+": ["return 'NUM'", "yylval = int(yytext); return 'NUM'", "declare('a'); return 'NUM'"],
    "[#é€𝔸]": ["return 'WORD'", "yylval = yytext * 2; return 'WORD'"],
    "[;!=()]": ["return yytext", "return yytext", "print('mark', yytext); return yytext"],
    "[ \\n]": ["pass", "pass", "count += 1"],
}
RAW_RULES = [("[^;]+", "BEGIN(INITIAL); return 'TEXT'"), (";", "BEGIN(INITIAL); return yytext")]

RULES = {
    "top": [["statement*"]],
    "statement": [["'='", "word", "rest"], ["'!'", "rest"], ["word", "rest"], ["'('", "statement*", "')'"]],
    "rest": [["word*", "mark", "';'"]],
    "mark": [["'!'"], []],
    "word": [["WORD"], ["TYPE"], ["NUM"], ["TEXT"]],
}
EFFECTS = ["print('parsed')", "declare('a')", "declare('b')"]
STEERING = ["print(count)", "count += 10", "print(yytext)"]


class Action(NamedTuple):
    code: str


class Pair(NamedTuple):
    scanner_rules: dict  # by start condition: patterns with their code
    rules: dict  # by nonterminal: alternatives of symbols and actions
    helpers: str

    @property
    def scanner(self):
        lines = [
            f"<{condition}>{pattern} {{ {code} }}\n"
            for condition, rules in self.scanner_rules.items()
            for pattern, code in rules
        ]
        return f"%language python\n%x RAW\n%{{\n{PROLOGUE}%}}\n%%\n{''.join(lines)}%%\n{self.helpers}"

    @property
    def grammar(self):
        def written(items):
            return " ".join(f"{{ {each.code} }}" if isinstance(each, Action) else each for each in items)

        rules = "".join(f"{name} : {' | '.join(map(written, each))} ;\n" for name, each in self.rules.items())
        return f"%language python\n%token WORD TYPE NUM TEXT\n%%\n{rules}"


def draw_pair(rng):
    """Half of them never steer the scanner by name, which leaves the engines their shortcuts."""
    steers = rng.random() < 0.5
    effects = EFFECTS + STEERING * steers
    initial = [(pattern, code) for pattern, codes in SCANNER_CHOICES.items() if (code := rng.choice(codes))]
    begin = rng.choice(["raw_mode()", "BEGIN(RAW)"])

    def with_actions(name, symbols):
        items = []
        for symbol in symbols:
            items.append(symbol)
            if steers and name == "statement" and symbol == "'!'":
                items.append(Action(begin))
            elif rng.random() < 0.3:
                items.append(Action(rng.choice(effects)))
        used = "".join(f"${at}, " for at, item in enumerate(items, 1) if not isinstance(item, Action))
        return [*items, Action(f"{rng.choice([*effects, 'pass', 'pass'])}; $$ = ('{name}', {used})")]

    rules = {name: [with_actions(name, each) for each in alternatives] for name, alternatives in RULES.items()}
    scanner_rules = {"INITIAL": initial, "RAW": RAW_RULES} if steers else {"INITIAL": initial}
    return Pair(scanner_rules, rules, HELPERS if steers and begin == "raw_mode()" else "")


def draw_text(rng, statements):
    words = ["a", "b", "ab", "abc", "7", "42", *rng.choice([[], ["é"], ["€"], ["𝔸"]])]

    def statement():
        if rng.random() < 0.1:
            return f"({statement()}{statement()})"
        body = " ".join(rng.choices(words, k=rng.randint(1, 3)))
        return rng.choice(["", "", "= ", "! "]) + body + rng.choice([";", ";", "; ", "!;", ";\n", ";\n#a\nb;"])

    text = "".join(statement() for _ in range(statements))
    slip = rng.randrange(len(text))
    return text[:slip] + rng.choice(")=?") + text[slip:] if rng.random() < 0.25 else text


def draw(seed):
    rng = random.Random(seed)
    return draw_pair(rng), [draw_text(rng, statements) for statements in (1, 5, 500 if seed % 3 == 0 else 40)]
