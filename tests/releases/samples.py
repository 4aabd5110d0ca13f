"""The objects that are pickled, and a whole check of each. Run by the release, this writes `pickles/`:

    PYTHONPATH=RELEASE:RELEASE/examples python tests/releases/samples.py

RELEASE is a checkout of 3cebea1.
"""

import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

import toolkit
from toolkit import Document, Span, Token, Tree

INPUTS = Path(__file__).with_name("inputs")
PICKLES = Path(__file__).with_name("pickles")
LINES = 300  # of two tokens each: after 500 matches, the scanner turns from its tables to regexes
LONG = "+\n".join(f" {number}" for number in range(LINES))
SHAPED = """%token NUM
%drop '(' ')' '+'
%collapse term
%%
sum  : term '+' term -> add ;
term : NUM | '(' sum ')' ;
"""


def spec(name):
    """With its bare name, so that a pickle holds no path."""
    return Document((INPUTS / name).read_text("utf-8"), name)


def error_of(call, argument):
    try:
        call(argument)
    except toolkit.ToolkitError as error:
        return error
    raise AssertionError("no error")


def write_standalone(folder):
    command = [sys.executable, "-m", "toolkit", "generate", "sum.l", "sum.g", "-o", Path(folder, "sums.py")]
    subprocess.run(command, cwd=INPUTS, check=True)


def library_objects():
    lexer = toolkit.load_lexer(spec("sum.l"))
    parser = toolkit.load_parser(spec("sum.g"), lexer)
    shaping = toolkit.load_parser(Document(SHAPED, "shaped.g"), lexer)
    document = Document("one\ntwo é\nthree", "notes.txt")
    long_tokens = list(lexer.tokens(Document(LONG, "long.txt")))
    return {
        "long_tree": parser.parse(Document(LONG, "long.txt")),
        "shaped_tree": shaping.parse("1 +\n(2 + 3)"),
        "subtree": parser.parse("1 +\n(2)").children[2],
        "tree_by_hand": Tree("pair", [Token("NUM", "7", 7), Tree("empty")]),
        "tokens": [long_tokens[0], long_tokens[-3], Token("NAME", "x")],
        "span": Span(document, 8, 12),
        "document": document,
        "input_error": error_of(parser.parse, Document("1 +\n2 + + 3", "wrong.txt")),
        "spec_error": error_of(toolkit.load_lexer, Document("%%\n{DIGIT} ;\n", "wrong.l")),
        "lexer": lexer,
        "implied_lexer": toolkit.load_parser(spec("pairs.g")).lexer,
        "ll1_parser": parser,
        "lalr_parser": toolkit.load_parser(spec("sum.g"), lexer, "lalr"),
        "ll1_parser_alone": toolkit.load_parser(spec("pairs.g")),
        "lalr_parser_alone": toolkit.load_parser(
            Document("S -> A | B\nA -> a A b | c\nB -> a B d | e", "lr.g"), None, "lalr"
        ),
    }


def facts(token):
    return token.kind, token.text, token.value, token.line, token.column


def leaves(tree):
    return [item for item in tree.walk() if not hasattr(item, "children")]


def check_long_tree(tree, module=toolkit):
    assert isinstance(tree, module.Tree) and all(isinstance(leaf, module.Token) for leaf in leaves(tree))
    assert tree.span.document.name == "long.txt" and tree.span.document.text == LONG
    for number in reversed(range(LINES)):
        line, digits = number + 1, str(number)
        assert (tree.symbol, tree.span.start, tree.span.end_line) == ("sum", 1, line)
        *before, term = tree.children
        assert (term.symbol, term.span.text, term.span.line) == ("term", digits, line)
        assert list(map(facts, term.children)) == [("NUM", digits, number, line, 2)]
        if number:
            tree, plus = before
            assert facts(plus) == ("+", "+", "+", line - 1, len(str(number - 1)) + 2)
    assert not before


def check_standalone_tree(tree):
    module = sys.modules["sums"]
    assert tree == module.parse(LONG)
    check_long_tree(tree, module)


def check_shaped_tree(tree):
    one, two, three = (Token("NUM", text) for text in "123")
    assert tree == Tree("add", [one, Tree("add", [two, three])])
    assert list(map(facts, leaves(tree))) == [("NUM", "1", 1, 1, 1), ("NUM", "2", 2, 2, 2), ("NUM", "3", 3, 2, 6)]
    assert (tree.span.text, tree.children[1].span.text) == ("1 +\n(2 + 3)", "2 + 3")  # dropped tokens count


def check_subtree(tree):
    assert tree == Tree("term", [Token("(", "("), Tree("sum", [Tree("term", [Token("NUM", "2")])]), Token(")", ")")])
    assert (tree.span.text, tree.span.start, tree.span.line) == ("(2)", 4, 2)
    assert facts(leaves(tree)[1]) == ("NUM", "2", 2, 2, 2)


def check_tree_by_hand(tree):
    assert tree == Tree("pair", [Token("NUM", "7"), Tree("empty")])
    assert facts(tree.children[0]) == ("NUM", "7", 7, 1, 1)
    assert tree.span.text == "7" and tree.children[1].span is None


def check_tokens(tokens):
    assert all(isinstance(token, Token) for token in tokens)
    assert list(map(facts, tokens)) == [("NUM", "0", 0, 1, 2), ("NUM", "298", 298, 299, 2), ("NAME", "x", None, 1, 1)]
    assert [token.span.text for token in tokens] == ["0", "298", "x"]
    assert tokens[1].span.document.name == "long.txt" and tokens[1].span.start == LONG.index("298")


def check_span(span):
    assert isinstance(span, Span) and (span.start, span.end, span.text) == (8, 12, "é\nth")
    assert (span.line, span.column, span.end_line, span.end_column) == (2, 5, 3, 3)
    check_document(span.document)


def check_document(document):
    assert isinstance(document, Document) and (document.name, document.text) == ("notes.txt", "one\ntwo é\nthree")
    assert Span(document, 10, 11).line == 3


def check_input_error(error):
    (diagnostic,) = error.diagnostics
    assert isinstance(error, toolkit.InputError) and isinstance(diagnostic, toolkit.Diagnostic)
    assert (diagnostic.line, diagnostic.column, diagnostic.span.text, diagnostic.severity) == (2, 5, "+", "error")
    assert diagnostic.expected == ("NUM", "(")
    assert str(error).startswith(f"wrong.txt:2:5: error: {diagnostic.message}\n    2 | 2 + + 3")
    assert error.tree.symbol == "sum" and error.tree.span.text == "1 +\n2 + + 3"
    assert error.tree.children[0].children[2] == Tree("term", [Tree("error")])
    assert [facts(leaf) for leaf in leaves(error.tree) if leaf.kind == "NUM"] == [
        ("NUM", "1", 1, 1, 1),
        ("NUM", "2", 2, 2, 1),
        ("NUM", "3", 3, 2, 7),
    ]


def check_spec_error(error):
    (diagnostic,) = error.diagnostics
    assert isinstance(error, toolkit.SpecError) and "DIGIT" in diagnostic.message and "DIGIT" in diagnostic.span.text
    assert str(error).startswith("wrong.l:2:")


def check_lexer(lexer):
    assert isinstance(lexer, toolkit.Lexer)
    assert list(map(facts, lexer.tokens("1\n+"))) == [("NUM", "1", 1, 1, 1), ("+", "+", "+", 2, 1)]
    assert toolkit.load_parser(spec("sum.g"), lexer).run("1 + 2") == 3


def check_implied_lexer(lexer):
    assert isinstance(lexer, toolkit.Lexer)
    assert list(map(facts, lexer.tokens("a b"))) == [("a", "a", "a", 1, 1), ("b", "b", "b", 1, 3)]


def check_parser(parser):
    assert isinstance(parser, toolkit.Parser) and parser.run("1 + (2 + 3)") == 6
    check_long_tree(parser.parse(Document(LONG, "long.txt")))
    check_lexer(parser.lexer)


def check_ll1_parser_alone(parser):
    assert parser.parse("ab") == Tree("S", [Token("a", "a"), Tree("S"), Token("b", "b")])
    assert error_of(parser.parse, "aab").diagnostics[0].expected == ("b",)


def check_lalr_parser_alone(parser):
    """No LL parser takes its grammar, so the method has come through."""
    assert [parser.parse(text).children[0].symbol for text in ("aacbb", "aaedd")] == ["A", "B"]


CHECKS = {
    "long_tree": check_long_tree,
    "shaped_tree": check_shaped_tree,
    "subtree": check_subtree,
    "tree_by_hand": check_tree_by_hand,
    "standalone_tree": check_standalone_tree,
    "tokens": check_tokens,
    "span": check_span,
    "document": check_document,
    "input_error": check_input_error,
    "spec_error": check_spec_error,
    "lexer": check_lexer,
    "implied_lexer": check_implied_lexer,
    "ll1_parser": check_parser,
    "lalr_parser": check_parser,
    "ll1_parser_alone": check_ll1_parser_alone,
    "lalr_parser_alone": check_lalr_parser_alone,
}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        write_standalone(folder)
        sys.path.insert(0, folder)
        import sums
    objects = library_objects() | {"standalone_tree": sums.parse(sums.Document(LONG, "long.txt"))}
    for name, each in objects.items():
        (PICKLES / f"{name}.pickle").write_bytes(pickle.dumps(each))
