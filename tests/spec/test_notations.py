"""Grammars as textbooks write them are read as their authors meant, or else with a warning."""

import random

import pytest

from toolkit.grammar.ebnf import Group, Option, Repetition
from toolkit.spec.grammar_reader import read_grammar
from toolkit.text.diagnostics import SpecError
from toolkit.text.documents import Document
from toolkit.views.grammar_file import grammar_lines


def read(text):
    return read_grammar(Document(text))


def shown(part):
    if isinstance(part, Group):
        return "(" + " | ".join(" ".join(map(shown, each.items)) for each in part.alternatives) + ")"
    if isinstance(part, Option):
        return shown(part.item) + "?"
    if isinstance(part, Repetition):
        return shown(part.item) + "*+"[part.at_least_one] + (f"%{shown(part.separator)}" if part.separator else "")
    return f"'{part.symbol.name}'" if part.symbol.is_terminal else part.symbol.name


def bodies(spec):
    return " / ".join(" ".join(map(shown, each.items)) or "ε" for _, each in spec.written.rules)


def warnings(spec):
    return [f"{each.message} {each.help}" for each in spec.remarks if each.severity == "warning"]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("E -> E + T | T * F | ( E )\nT -> id\nF -> nb", "E '+' T / T '*' F / '(' E ')' / 'id' / 'nb'"),
        ("<e> ::= <t>+<e> | <t>\n<t> ::= x", "t '+' e / t / 'x'"),
        ("S -> SS+ | SS* | a", "S S '+' / S S '*' / 'a'"),
        ("R -> R+R | RR | R* | (R) | a", "R '+' R / R R / R '*' / '(' R ')' / 'a'"),
        ("block -> { stmts }\nstmts -> stmts id ; | ε", "'{' stmts '}' / stmts 'id' ';' / ε"),
        ("S -> [ S ] S | { S } | ε", "'[' S ']' S / '{' S '}' / ε"),
        ("⟨EXPR⟩ → ⟨EXPR⟩+⟨TERM⟩ | ⟨TERM⟩\n⟨TERM⟩ → (⟨EXPR⟩) | a", "EXPR '+' TERM / TERM / '(' EXPR ')' / 'a'"),
        ("<d> ::= type id : <type>\n<type> ::= id", "'type' 'id' ':' type / 'id'"),
        ("< n > ::= < a digit > < n > | 0\n< a digit > ::= 1", "a digit n / '0' / '1'"),
        ("<p> ::= (<q>;+) <q> ? end record;\n<q> ::= ^ | x", "'(' q+%';' ')' q? 'end' 'record' ';' / ε / 'x'"),
        ('e = ["+"|"-"] t {"*" t}.\nt = id | "(" e ")".', "('+' | '-')? t ('*' t)* / 'id' / '(' e ')'"),
        ('a list = "[", [ x, { ",", x } ], "]" ; (* ISO *)\nx = a list ;', "'[' (x (',' x)*)? ']' / a_list"),
        ("exp -> term { op term }\nterm -> ( exp ) | n", "term ('op' term)* / '(' exp ')' / 'n'"),
        ("E -> T (+ T)*\nT -> (E) | n", "T ('+' T)* / '(' E ')' / 'n'"),
        ('Grammar:\nx = "a" y ; y = "b" ;', "'a' y / 'b'"),
        ("```yacc\ns : 'a' s | ;\n```", "'a' s / ε"),
        ("%ebnf\nS -> a (b | ) c", "'a' ('b' | ) 'c'"),
        ("%ebnf\nS -> a { b } [ c ]", "'a' 'b'* 'c'?"),
        ("%bnf\nS -> a* b .\nS -> c .", "'a' '*' 'b' '.' / 'c' '.'"),
        ("%epsilon e\nS -> a S | e", "'a' S / ε"),
        ("Op -> + | - | ^", "'+' / '-' / '^'"),
        ("S -> a S b | A\nA -> a", "'a' S 'b' / A / 'a'"),
        ("S -> NP VP\nNP -> n\nVP -> v NP", "NP VP / 'n' / 'v' NP"),
        ("My answer:\n\n```\nS -> a S | vide\n```\nIt is LL(1).", "'a' S / ε"),
        ("\\begin{align*}\nS &\\to aSb \\mid T \\\\\nT &\\to \\varepsilon\n\\end{align*}", "'a' S 'b' / T / ε"),
    ],
)
def test_read_as_meant(text, meant):
    spec = read(text)
    assert (bodies(spec), warnings(spec)) == (meant, [])
    assert sum("the terminals are" in each.message for each in spec.remarks) <= 1


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("<s> ::= if c then <s> [ else <s> ] | x", "%ebnf"),
        ("program -> { stmt }\nstmt -> x", "%ebnf"),
        ("S -> A*\nA -> a", "%ebnf"),
        ("S -> a (b | ) c", "%ebnf"),
        ("S -> A +\nA -> a", "%ebnf"),
        ("S -> a S | e", "%epsilon e"),
        ("Op -> + | ^", "%epsilon ^"),
        ("Expr -> n Reste\nReste -> + n reste | ε", "only by case"),
        ('n = d {d} .\nd = "0" .. "9" .', "terminal"),
        ("n ::= [0-9]+", "terminal"),
    ],
)
def test_a_doubt_is_told(text, advice):
    assert advice in " ".join(warnings(read(text)))


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("S → aSB | c\naB → ab", "not context-free"),
        ("S → 0S1 | 1A\n1A → 11", "not context-free"),
        ("S → aSBC | c\nCB → BC", "not context-free"),
        ("<s> ::= <a><b>\n<a><b> ::= x", "not context-free"),
        ('num = 1*DIGIT / "x"', "ABNF"),
        ("Sum <- Num ('+' Num)*", "PEG"),
        ('?start: NUM "+" NUM\n%import common.NUM', "Lark"),
        ("PARSER_BEGIN(A)\nPARSER_END(A)", "JavaCC"),
        ("%token <int> N\n%start <int> main\n%%\nmain:\n| n = N { n }", "Menhir"),
        ("terminal N;\nnon terminal e;\ne ::= N ;", "CUP"),
        ("Tokens\n n = 'n';\nProductions\n e = {one} n;", "SableCC"),
        ("module.exports = grammar({\n rules: { e: $ => 'x' } })", "tree-sitter"),
    ],
)
def test_refused_in_one_message(text, named):
    with pytest.raises(SpecError) as caught:
        read(text)
    (only,) = caught.value.diagnostics
    assert named in only.message


HEADS = ["expr", "term", "rest"]
SIGNS = ["a", "id", "+", "*", "(", ")", ",", ";"]
# The form of a rule, of a nonterminal and of a terminal; what joins symbols; the bar; the empty word.
PLAIN = {
    "arrow": ("{0} -> {1}", "{}", "{}", " ", " | ", "€"),
    "bnf": ("{0} ::= {1}", "< {} >", "{}", " ", " | ", "^"),
    "dots": ("{0} -> {1} .", "{}", "{}", " ", " | ", ""),
    "numbers": ("{0} → {1}  ({2})", "{}", "{}", " ", " | ", "vide"),
    "latex": ("${0} \\rightarrow {1}$ \\\\", "{}", "\\texttt{{{}}}", " \\; ", " \\mid ", "\\varepsilon"),
}
EXTENDED = {
    "wirth": ("{0} = {1}.", "{}", '"{}"', " ", " | ", "ε"),
    "iso": ("{0} = {1} ;", "{}", "'{}'", ", ", " | ", ""),
    "w3c": ("{0} ::= {1}", "<{}>", "'{}'", " ", "|", "''"),
}


@pytest.mark.parametrize("name", [*PLAIN, *EXTENDED])
@pytest.mark.long
def test_random_grammars_read_back(name):
    rule, nonterminal, terminal, joint, bar, empty = (PLAIN | EXTENDED)[name]
    chance = random.Random(name)

    def part(depth):
        """As it is typed, and as `shown` shows it."""
        if name in EXTENDED and depth and chance.random() < 0.4:
            typed, meant = zip(*(sequence(depth - 1) for _ in range(2)), strict=True)
            sign = chance.choice(["*", "?", ""])
            brackets = {"*": "{{ {} }}", "?": "[{}]", "": "({})"}
            form = "({})" + sign if name == "w3c" else brackets[sign]
            return form.format(bar.join(typed)), f"({' | '.join(meant)}){sign}"
        symbol = chance.choice(HEADS + SIGNS)
        return (nonterminal.format(symbol), symbol) if symbol in HEADS else (terminal.format(symbol), f"'{symbol}'")

    def sequence(depth):
        typed, meant = zip(*(part(depth) for _ in range(chance.randint(1, 3))), strict=True)
        return joint.join(typed), " ".join(meant)

    for _ in range(40):
        lines, expected = [], []
        for number, head in enumerate(HEADS, 1):
            typed, meant = sequence(2)
            first = terminal.format("a") + joint + nonterminal.format(head)
            lines.append(rule.format(nonterminal.format(head), bar.join([first, typed, empty]), number))
            expected += [f"'a' {head}", meant, "ε"]
        text = "\n".join(lines)
        spec = read(text)
        assert bodies(spec) == " / ".join(expected), text
        grammar = spec.lowered.grammar
        again = read("\n".join(grammar_lines(grammar, spec))).lowered.grammar
        assert sorted((r.head, r.body) for r in again.rules) == sorted((r.head, r.body) for r in grammar.rules), text


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("e ::= ‘{’ [e] ‘}’ | e ‘|’ e | “nil”", "'{' e? '}' / e '|' e / 'nil'"),
        ("chunk ::= {stat [`;´]}\nstat ::= Name `=´ Name", "(stat ';'?)* / 'Name' '=' 'Name'"),
        ("- **E** → **E** `+` **id** | `(` **E** `)`", "E '+' 'id' / '(' E ')'"),
        ("- `S -> a S`\n- `S -> b`", "'a' S / 'b'"),
        ("S -> aS_1b\nS_1 -> cS₂\nS₂ -> d", "'a' S_1 'b' / 'c' S₂ / 'd'"),
        ("E -> character'val ( E ) | id", "'character'val' '(' E ')' / 'id'"),
        ("0 Goal → Expr\n1 Expr → Expr + num\n2      | num", "Expr / Expr '+' 'num' / 'num'"),
    ],
)
def test_grammars_copied_from_manuals(text, meant):
    spec = read(text)
    assert (bodies(spec), warnings(spec)) == (meant, [])


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("<d> ::= <ident>+, : <ident> ;", "write ',+'"),
        ("<d> ::= (<ident>+;)", "write ';+'"),
        ("E->TE'\nE'->+TE'|#\nT->id", "%epsilon #"),
        ("S → aSb / ab", "separated by |"),
        ("S → aSb + ab", "separated by |"),
        ("D -> is id | id -- facultatif", "a comment"),
    ],
)
def test_habits_of_other_courses_get_a_warning(text, advice):
    assert any(advice in each for each in warnings(read(text)))


def test_brackets_are_shown_as_postfix_operators():
    spec = read('s = {a} [a] "x" .\na = "y" .')
    assert spec.shown(spec.alternatives["s"][0]) == 'a* a? "x"'


@pytest.mark.parametrize(
    ("name", "text", "warns"),
    [
        ("p.g", "%left '+'\n%%\ne : e '+' e | 'n' ;", True),
        ("p.y", "%left '+'\n%%\ne : e '+' e | 'n' ;", True),
        ("p.g4", "grammar p;\ne : e '+' e | 'n' ;", True),
        ("p.g4", "grammar p;\ne : e '+' 'n' | 'n' ;", False),
    ],
)
def test_transform_warns_that_precedence_is_lost(quick, name, text, warns):
    result = quick("transform", "--left-recursion", name, files={name: text})
    assert ("warning: precedence is left out" in result.stderr) == warns


def test_the_usage_error_lists_every_kind_of_grammar(quick):
    assert "(.g, .y, .g4)" in quick("transform", "notes.txt").stderr
