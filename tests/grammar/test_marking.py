"""`mark`, on sheets written from sets that are computed here, from the definitions."""

import json
import random
from itertools import product

import pytest

from tests.support.random_grammars import grammar_of, languages, random_rules, spec_of, text_of
from toolkit import Document, ToolkitError
from toolkit.views.exercises.marks import MarksView
from toolkit.workbench.cyk import cyk_accepts, cyk_table, is_in_chomsky_form
from toolkit.workbench.marking.marks import mark_answers
from toolkit.workbench.marking.sheet import read_answers
from toolkit.workbench.transforms.recipes import Recipe

EXPR = "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> nb | ( E )\n"
SIGNS = "S -> '{' L '}' | a\nL -> S M | ε\nM -> ',' S M | ';' | ε\n"
NAMES = {
    "FIRST": "FIRST First Premier Premiers Prem Début".split(),
    "FOLLOW": "FOLLOW Suivant Suivants Suiv".split(),
    "predict": "SD Predict Directeurs".split(),
}


def marks_of(spec, sheet):
    return mark_answers(spec, read_answers(spec, Document(sheet))[0])


def faults(grammar, sheet):
    spec = spec_of(grammar)
    answers = MarksView(spec, marks_of(spec, sheet), hints=False).json()["answers"]
    return {each["name"]: each["status"] for each in answers if each["status"] != "right"}


def solution(grammar):
    first, follow = ({name: set() for name in grammar.nonterminals} for _ in range(2))
    follow[grammar.start].add("$")
    reached = {grammar.start}

    def first_of(word):
        found = {"ε"}
        for symbol in word:
            if "ε" in found:
                found = found - {"ε"} | ({symbol.name} if symbol.is_terminal else first[symbol.name])
        return found

    def before(word, head):
        return first_of(word) - {"ε"} | (follow[head] if "ε" in first_of(word) else set())

    for _, rule in product(range(20), grammar.rules):
        first[rule.head] |= first_of(rule.body)
        for index, symbol in enumerate(rule.body):
            if rule.head in reached and not symbol.is_terminal:
                reached.add(symbol.name)
                follow[symbol.name] |= before(rule.body[index + 1 :], rule.head)
    found = {("nullable", None): {name for name in first if "ε" in first[name]}}
    found |= {("FIRST", name): each for name, each in first.items()}
    found |= {("FOLLOW", name): each for name, each in follow.items()}
    found |= {("predict", rule): before(rule.body, rule.head) for rule in grammar.rules}
    for (name, rules), each in product(grammar.rules_of.items(), grammar.terminals):
        found["table", (name, each)] = {rule for rule in rules if each in found["predict", rule]}
    return found


def typed(grammar, answers, seed):
    rng = random.Random(seed)
    spelt = {"ε": rng.choice(["ε", "eps", "epsilon", "λ"]), "$": rng.choice("$#")}

    def rule_text(rule):
        body = " ".join(each.name for each in rule.body) or spelt["ε"]
        return f"{rule.head} {rng.choice(['->', '→'])} {body}"

    def set_text(members):
        quote = rng.choice(["", "", "'", '"'])
        words = [spelt.get(each) or quote + each + quote for each in sorted(members)]
        braces = rng.choice(["{{{}}}", "{{ {} }}", "{}"][: 2 if "{" in members else 3])
        return braces.format(rng.choice([", ", ",", " "]).join(words)) or "∅"

    lines = []
    for (family, subject), members in answers.items():
        if family == "nullable" and rng.random() < 0.5:
            lines.append(f"{rng.choice(['nullable =', 'Annulables :'])} {{{', '.join(sorted(members))}}}")
        elif family == "nullable":
            lines += [f"Null({name}) = {'vrai' if name in members else 'faux'}" for name in grammar.nonterminals]
        elif family == "table":
            show = rng.choice([rule_text, lambda rule: str(rule.number)])
            if members or rng.random() < 0.3:
                lines.append(f"M[{subject[0]}, {spelt.get(subject[1], subject[1])}] = {', '.join(map(show, members))}")
        else:
            asked = rng.choice([subject.number, rule_text(subject)]) if family == "predict" else subject
            lines.append(f"{rng.choice(NAMES[family])}({asked}) = {set_text(members)}{rng.choice(['', ' // sûr'])}")
    return "\n".join(lines)


def check_sheet(text, seed, changes):
    spec = spec_of(text)
    grammar = spec.lowered.grammar
    right = solution(grammar)
    if seed % 2:
        right = {key: members - {"ε"} for key, members in right.items()}
    sheet = typed(grammar, right, seed)
    assert {mark.status for mark in marks_of(spec, sheet)} == {"right"}, sheet
    for key in right if changes else ():
        choices = {"nullable": grammar.nonterminals, "table": grammar.rules}.get(key[0], grammar.terminals)
        for member in choices:
            sheet = typed(grammar, right | {key: right[key] ^ {member}}, seed)
            marks = marks_of(spec, sheet)
            if key[0] == "table" and "M[" not in sheet:
                continue
            assert [mark.status for mark in marks if mark.status != "right"] == ["slip"], sheet
            assert list(MarksView(spec, marks, hints=False).page())


@pytest.mark.parametrize("text", [EXPR, SIGNS])
def test_each_spelling_of_a_right_sheet_is_right(text):
    for seed in range(25):
        check_sheet(text, seed, changes=False)


@pytest.mark.long
def test_every_single_change_is_one_slip():
    check_sheet(SIGNS, 0, changes=True)
    for seed in range(8):
        check_sheet(text_of(random_rules(seed)), seed, changes=True)


@pytest.mark.parametrize(
    "sheet",
    [
        "Suivants :\nE : ) $\nE' : ) #\nT = {+ ; ) ; $}\nT' = + ) $ # as T\nF = {*, +,\n  ), $}",
        "FIRST(TE') = {(,nb}; FIRST(T' E') = {*, +, ε}\r\n/* two\nlines */",
        "FIRST(E')={+,ε}, FIRST(T')={*,ε}\nFIRST(F) = ( nb\nFIRST(T) = FIRST(F)\nFIRST(E) = {(, nb} = FIRST(T)",
        "FIRST(E' T') = FIRST(E') \\ {ε} ∪ FIRST(T') = { +, * }",
        "Annulables\nE' T'\n- FIRST(E' T') = {+} U {*}\n2. FIRST(T E') = [nb, (].",
        "FIRST(+ T) = +\nFIRST(E' *) = {*} ∪ FIRST(+ T) - {ε}",
        "   Null  FIRST  FOLLOW\nE  non  ( nb  ) $\nE'  oui  +  ) $\n"
        "T  non  ( nb  + ) $\nT'  oui  *  + ) $\nF  f  ( nb  * + ) $",
        "    nb + * ( ) $\nE   1      1\nE'     2     3 3\nT   4      4\nT'     6 5   6 6\nF   7      8",
        "M;nb;+;*;(;);$\nE;TE';;;E->TE'\nE';;+TE';;;ε;ε\nT;R4;;;4\nT';;6;5;;6;6\nF;nb;;;(E)",
    ],
)
def test_other_layouts(sheet):
    assert marks_of(spec_of(EXPR), sheet)
    assert not faults(EXPR, sheet)


@pytest.mark.parametrize("grammar", ["expr_ll1.g", "xyz.g", "lisp.g", "if_fi.g"])
@pytest.mark.parametrize("form", ["text", "md"])
def test_the_tables_of_analyze_are_right(quick, grammar, form):
    lines = quick("analyze", grammar, "--format", form).stdout.splitlines()
    start, end = (next(n for n, line in enumerate(lines) if word in line) for word in ("Nullable:", "Verdict"))
    sheet = "\n".join(line.replace("\\", "") for line in lines[start:end] if "holds a conflict" not in line)
    result = quick("mark", grammar, "a", files={"a": sheet})
    assert result.returncode == 0, sheet + result.stdout + result.stderr


@pytest.mark.parametrize(
    "line",
    ["hello", "+ )", "FIRST(Z) = a", "FIRST(E) = { nb", "SD(9) = +", "SD(E -> T) = +", "M[E] = 1", "Null(E) = so"],
)
def test_a_line_that_cannot_be_read_is_located(line):
    with pytest.raises(ToolkitError) as caught:
        marks_of(spec_of(EXPR), f"FIRST(F) = nb (\n{line}\nFIRST(F) = nb")
    assert [each.line for each in caught.value.diagnostics] == [2, 3]


def test_a_mistake_is_followed_through_sets_that_are_not_given():
    assert faults("S -> A b\nA -> a | ε", "nullable = {}\nM[S, a] = 1\nM[A, a] = 2") == {
        "nullable(A)": "slip",
        "M[S, b]": "consequence",
        "M[A, b]": "slip",
    }


def test_mistakes_in_a_circle_start_somewhere():
    found = faults("S -> a A | b\nA -> c S", "FOLLOW(S) = FOLLOW(A) = $ b")
    assert found == {"FOLLOW(S)": "slip", "FOLLOW(A)": "consequence"}


def test_a_step_of_the_working_is_marked_but_begins_no_family():
    assert not faults("S -> a A\nA -> ε", "SD(1) = a\nSD(2) = Suivant(A) = {$}")
    found = faults("S -> a A\nA -> ε", "SD(1) = a\nSD(2) = Suivant(A) = {a}")
    assert found == {"FOLLOW(A)": "slip", "PREDICT(2. A → ε)": "consequence"}


def test_epsilon_is_in_every_first_or_in_none():
    assert faults("S -> A | b\nA -> ε", "FIRST(S) = b\nFIRST(A) = ε") == {"FIRST(S)": "slip"}


def test_operators_are_solved_away():
    found = faults("%ebnf\nS -> A* b\nA -> a", "FIRST(A) = ∅\nFIRST(S) = b\nSD(S -> A* b) = b *\nSD(2) = a")
    assert found == {"FIRST(A)": "slip", "FIRST(S)": "consequence", "PREDICT(1. S → A* b)": "slip"}


@pytest.mark.parametrize("sheet", ["", "// nothing", "FIRST(E) = ( nb"])
def test_an_incomplete_sheet_fails(quick, sheet):
    assert quick("mark", "expr_ll1.g", "a", files={"a": sheet}).returncode == 1


@pytest.mark.parametrize("form", ["text", "json", "md", "latex"])
def test_a_hint_keeps_the_answer_back(quick, form):
    files = {"g.g": "S -> A | other\nA -> secret", "a": "FIRST(S) = other\nFIRST(A) = secret"}
    assert "secret" in quick("mark", "g.g", "a", "--format", form, files=files).stdout
    assert "secret" not in quick("mark", "g.g", "a", "--format", form, "--hint").stdout


def test_first_of_a_string(as_json):
    found = as_json("analyze", "expr_ll1.g", "--first", "T'E' )")
    assert found == {"symbols": ["T'", "E'", ")"], "first": [")", "*", "+"], "nullable": False}


def test_cyk_agrees_with_brute_force():
    for seed in range(25):
        grammar = grammar_of(random_rules(seed))
        recipe = Recipe(grammar)
        recipe.chomsky()
        assert is_in_chomsky_form(recipe.grammar)
        words, language = languages(recipe.grammar, 4), languages(grammar, 4)[grammar.start]
        for word in (each for length in range(5) for each in product("ab", repeat=length)):
            table = cyk_table(recipe.grammar, word)
            assert cyk_accepts(recipe.grammar, table) == (word in language)
            for length, row in enumerate(table, 1):
                assert row == [{n for n in words if word[at : at + length] in words[n]} for at in range(len(row))]


def test_cyk_changes_the_grammar_only_if_it_must(quick):
    result = quick("derive", "g.g", "--cyk", "-e", "b a", "--format", "json", files={"g.g": "S -> A S | b\nA -> a"})
    found = json.loads(result.stdout)
    assert (result.returncode, found["transformed"], found["table"]) == (1, False, [[["S"], ["A"]], [[]]])
    assert "Chomsky" in quick("derive", "lisp.g", "--cyk", "-e", "(sym)").stdout
