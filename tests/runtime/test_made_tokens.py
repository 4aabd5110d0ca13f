"""`yield`, `%option indent` and `Token.leading`."""

import io
import pickle
import random
import runpy
import sysconfig
import tokenize
from pathlib import Path

import pytest

import toolkit
from toolkit import InputError, Token, ToolkitError

PYTHON = r"""%option indent
%language python
SHORT   \"([^"\\\n]|\\(.|\n))*\"|'([^'\\\n]|\\(.|\n))*'
LONG    \"\"\"(\"{0,2}([^"\\]|\\(.|\n)))*\"\"\"|'''('{0,2}([^'\\]|\\(.|\n)))*'''
%%
{SHORT}|{LONG}         return STRING
[^ \t\f\n#\\"'()\[\]{}]+   return WORD
[()\[\]{}]             return yytext
"""
STYLES = {
    "skipped": "[ \\t\\f]+ ;\n#.* ;\n\\\\\\n ;\n\\n ;\n",
    "with blanks": "([ \\t\\f\\n]|\\\\\\n)+ ;\n#.*\\n? ;\n",
    "unmatched": "#.* ;\n\\\\\\n ;\n",
    "returned": "[ \\t\\f]+ ;\n#.* ;\n\\\\\\n ;\n\\n return NEWLINE\n",
    "yielded": "[ \\t\\f]+ ;\n#.* ;\n\\\\\\n ;\n\\n yield NEWLINE\n",
    "as its text": "[ \\t\\f]+ ;\n#.* ;\n\\\\\\n ;\n\\n return yytext\n",
}
BLOCKS = "file : line* ;\nline : WORD+ NEWLINE (INDENT line+ DEDENT)? ;"
LAYOUT = ("NEWLINE", "INDENT", "DEDENT")


def lexer_of(spec):
    return toolkit.load_lexer(spec, quiet=True)


def kinds(lexer, text):
    return " ".join(token.kind for token in lexer.tokens(text))


def rebuilt(tokens):
    return "".join(span.text for token in tokens for span in (*token.leading, token.span))


def test_yielded_tokens_share_out_the_match():
    lexer = lexer_of("""%%
">>"       { yield '>'; yield '>' }
"}"        { yield ';'; yield '}' }
[0-9]+px   { number = yytext[:-2]; yytext, yylval = number, int(number); yield NUM; yield UNIT }
[a-z]+     { yield OPEN; return WORD }
<<EOF>>    { yield A; yield B }
""")
    assert [(each.kind, each.text, each.value, each.span.start) for each in lexer.tokens(">>}12pxab")] == [
        (">", ">", ">", 0),
        (">", ">", ">", 1),
        (";", "", "}", 2),
        ("}", "}", "}", 2),
        ("NUM", "12", 12, 3),
        ("UNIT", "px", "px", 5),
        ("OPEN", "", "ab", 7),
        ("WORD", "ab", "ab", 7),
        ("A", "", "", 9),
        ("B", "", "", 9),
    ]


@pytest.mark.parametrize("method", ["ll1", "lalr"])
def test_an_action_goes_on_when_the_next_token_is_needed(method, capsys):
    scanner = "%%\nx { print(1); yield A; print(3); yield B; print(5) }\n"
    toolkit.load_parser("s : A { print(2) } B { print(4) } ;", scanner, method, quiet=True).run("x")
    assert capsys.readouterr().out.split() == list("12345")


def test_reject_after_yield_is_an_error():
    with pytest.raises(InputError, match="REJECT"):
        kinds(lexer_of("%%\nx { yield A; REJECT }\n"), "x")


def test_check_believes_computed_and_yielded_kinds(quick, tmp_path):
    (tmp_path / "s.g").write_text("s : A B ;")
    (tmp_path / "queue.l").write_text(
        "%{\nlater = []\n%}\n%%\n    if later: return later.pop()\na { later.append(B); return A }\n.|\\n ;\n"
    )
    (tmp_path / "both.l").write_text("%%\na { yield A; yield B }\n.|\\n ;\n")
    (tmp_path / "one.l").write_text("%%\na { yield A; yield A }\n.|\\n ;\n")
    assert [quick("check", name, "s.g").returncode == 0 for name in ("queue.l", "both.l", "one.l")] == [
        True,
        True,
        False,
    ]


def layout_by_python(text):
    tokens = tokenize.generate_tokens(io.StringIO(text).readline)
    return [(tokenize.tok_name[each.type], each.start[0]) for each in tokens if tokenize.tok_name[each.type] in LAYOUT]


def agrees_with_python(lexer, text):
    text = text.removesuffix("\n") + "\n"
    tokens = list(lexer.tokens(text, with_end=True))
    assert [(each.kind, each.line) for each in tokens if each.kind in LAYOUT] == layout_by_python(text)
    return tokens


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("count", [2, pytest.param(20, marks=pytest.mark.long)])
def test_indentation_agrees_with_tokenize(style, count):
    lexer = lexer_of(PYTHON + STYLES[style])
    odd = "\n# c \\\na\n\tb (1,\n2)\n\n  # c\n\f\tc \\\n d\n\t\te # \\\nf\n  g"
    assert rebuilt(agrees_with_python(lexer, odd)) == odd + "\n"
    assert kinds(lexer, "a\n b") == "WORD NEWLINE INDENT WORD NEWLINE DEDENT"
    assert kinds(lexer, "") == kinds(lexer, "\n  # c") == ""
    files = sorted(Path(sysconfig.get_path("stdlib")).glob("*.py"))
    for path in random.Random(style).sample(files, count):
        agrees_with_python(lexer, path.read_text("utf-8"))


@pytest.mark.parametrize("method", ["ll1", "lalr"])
def test_faulty_margins_are_located_and_reported_once(method):
    parser = toolkit.load_parser(BLOCKS, PYTHON + STYLES["skipped"], method, quiet=True)
    assert len(parser.parse(io.StringIO("a\n  b\nc")).children) == 2
    with pytest.raises(InputError) as caught:
        parser.parse("a\n    b\n  c\n  d\ne\n\tf\n        g\n")
    assert [(each.line, each.column) for each in caught.value.diagnostics] == [(3, 3), (7, 9)]


def test_a_continuation_in_the_first_column_leaves_the_margin_to_the_next_line():
    lexer = lexer_of("%option indent\n%%\n[a-z] return W\n\\\\\\n ;\n")
    assert kinds(lexer, "a\n\\\n b\n \\\n   c") == "W NEWLINE INDENT W NEWLINE W NEWLINE DEDENT"


def test_the_tokens_of_an_end_rule_follow_the_last_dedent():
    lexer = lexer_of("%option indent\n%%\n[a-z] return W\n<<EOF>> return STOP\n")
    assert kinds(lexer, "a\n b") == kinds(lexer, "a\n b\n") == "W NEWLINE INDENT W NEWLINE DEDENT STOP"


def test_commands_and_standalone_modules_indent(quick, tmp_path):
    (tmp_path / "s.l").write_text('%option indent\n%%\n[a-z]+ return WORD\n"+" { yield WORD; yield WORD }\n')
    (tmp_path / "s.g").write_text(BLOCKS)
    assert quick("check", "s.l", "s.g").returncode == 0
    trace = quick("tokens", "s.l", "--trace", "-e", "a\n b +").stdout
    assert "→ INDENT WORD" in trace and "→ WORD WORD NEWLINE DEDENT" in trace
    assert "%option indent" in quick("lex", "s.l").stderr
    quick("generate", "s.l", "s.g", "-o", "blocks.py")
    tokens = runpy.run_path(str(tmp_path / "blocks.py"))["tokens"]
    assert rebuilt(tokens("a\n  b +\n\n", with_end=True)) == "a\n  b +\n\n"


COMMON = '[a-c]+ return W\n[ \\n]+ ;\n"#"[a-c]* ;\n'
SKIPPING = {
    "plain": "%%\n" + COMMON + ". return yytext\n",
    "acting": "%{\nn = 0\n%}\n%%\n" + COMMON + ". {\n  n += 1\n  if n % 2: return yytext\n}\n",
    "conditions": "%x C\n%%\n" + COMMON + '"(" BEGIN C\n<C>")" BEGIN INITIAL\n<C>.|\\n ;\n. return yytext\n',
    "controls": "%%\n" + COMMON + '"(" yymore()\n")"a+ { yyless(1); return W }\n"," input()\n. return W\n',
    "yield": "%%\n" + COMMON + "\"(\"[a-c]*,a* { yield ','; yield from [W] }\n\")\"a+ yield ')'\n. return yytext\n",
    "indent": "%option indent\n%%\n[a-c]+ return W\n#.* ;\n\\n[ ]* len(yytext)\n[,()] return yytext\n",
}


@pytest.mark.parametrize("name", SKIPPING)
def test_tokens_and_gaps_rebuild_the_input(name):
    lexer, chance = lexer_of(SKIPPING[name]), random.Random(name)
    more = " | NEWLINE | INDENT | DEDENT" if name == "indent" else ""
    grammar = f"%drop ',' ')'\n%%\ns : (W | ',' | '(' | ')'{more})* ;"
    parser = toolkit.load_parser(grammar, SKIPPING[name], quiet=True)
    words = ["a", "bc", " ", "\n", "#", "(", ")", ","]
    for size in [*range(40), 300, 20_000]:
        text = "".join(chance.choices(words, k=size))
        text = text.replace("\n ", "\n,") if name == "indent" else text
        assert rebuilt(lexer.tokens(text, with_end=True)) == text
        assert rebuilt(lexer.tokens(io.StringIO(text), with_end=True)) == text
        tree = parser.parse(text)
        leaves = [each for each in tree.walk() if isinstance(each, Token)]
        assert rebuilt(leaves) + "".join(span.text for span in tree.trailing) == text


def test_leading_has_each_match_and_runs_no_action_again(capsys):
    _, token = lexer_of("%%\n[a-z]+ return W\n[ \\n] ;\n#.* print(yytext)\n").tokens("a  #c\nb")
    assert [span.text for span in token.leading] == [" ", " ", "#c", "\n"]
    assert capsys.readouterr().out == "#c\n"
    with pytest.raises(ToolkitError, match="not known"):
        _ = pickle.loads(pickle.dumps(token)).leading
