import pytest

import toolkit

MANY = 20_000
# With the limit at its first value the command is refused, at that line; with the second it works.
CASES = {
    "SPEC_SIZE": (10, 30, 3, ["check", "s.l"], "%%\na ;\nbbbbbbbb ;"),
    "PATTERN_NESTING": (100, 600, 3, ["tokens", "s.l", "-e", "x"], "%%\nx ;\n" + "(a" * 250 + ")*" * 250 + "/b ;"),
    "REPEAT_COUNT": (9, 10, 3, ["check", "s.l"], "%%\nx ;\na{2,10} ;"),
    "NFA_STATES": (50, 500, 3, ["check", "s.l"], "%%\nx ;\na{40} ;"),
    "DFA_STATES": (50, 500, 2, ["check", "s.l"], "%%\n(a|b)*a(a|b){6} ;\nx ;"),
    "EBNF_NESTING": (
        16,
        150,
        2,
        ["parse", "s.g", "-e", "c"],
        "s : t ;\nt : " + "".join(f"('a{n}' " for n in range(70)) + " ')')*" * 70 + " 'c' ;",
    ),
    "RULE_LENGTH": (3, 4, 2, ["check", "s.g"], "S -> A\nA -> aAbb | c"),
    "TRANSFORMED_RULES": (20, 500, 1, ["transform", "s.g", "--cnf"], "S -> A B A B A B A B\nA -> a | ε\nB -> b | ε"),
    "LR_STATES": (5, 50, 1, ["check", "s.g", "--method", "lr1"], "S -> a S b | c"),
    "STUDIED_TOKENS": (2, 3, 1, ["derive", "s.g", "-e", "acb"], "S -> a S b | c"),
    "INPUT_NESTING": (2000, 9000, 1, ["parse", "s.g", "-e", "(" * 5000 + ")" * 5000], "S -> ( S ) | ε"),
}


@pytest.mark.parametrize("name", CASES)
def test_a_limit_blames_a_place_and_can_be_moved(name, quick, monkeypatch):
    low, high, line, arguments, spec = CASES[name]
    monkeypatch.setenv(f"TOOLKIT_MAX_{name}", str(high))
    result = quick(*arguments, files={arguments[1]: spec})
    assert result.returncode == 0, result.stderr
    monkeypatch.setenv(f"TOOLKIT_MAX_{name}", str(low))
    result = quick(*arguments)
    assert result.returncode == 1 and f"TOOLKIT_MAX_{name}" in result.stderr and f"{line:>5} | " in result.stderr


@pytest.mark.parametrize("value", ["many", "0", "-1", "9" * 5000])
def test_a_limit_must_be_a_number(value, monkeypatch):
    monkeypatch.setenv("TOOLKIT_MAX_DFA_STATES", value)
    with pytest.raises(toolkit.ToolkitError, match="TOOLKIT_MAX_DFA_STATES must be a number"):
        toolkit.load_lexer("%%\na ;")


@pytest.mark.parametrize(
    ("name", "spec", "message"),
    [
        ("s.l", "%%\n" + "(" * MANY + " ;", "nests more than 100"),
        ("s.l", "%x A\n%%\n" + "<A>{\n" * MANY, "nests more than 100"),
        ("s.l", "%%\na { x = " + "(" * MANY + " }", "this code nests"),
        ("s.l", 'D0 ""\n' + "".join(f"D{n + 1} {{D{n}}}{{D{n}}}\n" for n in range(60)) + "%%\n{D60}a ;", "NFA"),
        ("s.g", "s : " + "(" * MANY, "nests more than 16"),
        ("s.g", "S -> " + "(" * (MANY + 1), "more than 20,000 symbols"),
    ],
    ids=["pattern", "scopes", "action", "empty definitions", "groups", "course"],
)
def test_a_monstrous_spec_is_refused(name, spec, message, quick, monkeypatch):
    monkeypatch.setenv("TOOLKIT_MAX_NFA_STATES", "10000")
    assert message in quick("check", name, files={name: spec}).stderr
