"""specs/canada.g for PLY and Lark, rule for rule, so that each builds the same tree as the toolkit."""

import re
from types import ModuleType

from ply import lex, yacc

import toolkit
from tests.benchmarks.lark_peers import lark
from toolkit.lr.productions import augment
from toolkit.spec.grammar_reader import read_grammar

SPEC = read_grammar(toolkit.read(toolkit.shipped("specs/canada.g")))
PATTERNS = {"CARACTERE": r"'.'", "ENTIER": r"[0-9]+", "IDENT": r"[a-zA-Z][a-zA-Z0-9_]*"}
COMPOUNDS = {"Ada.Text_IO": r"Ada\.Text_IO", "character'val": r"character'val"}
TOKENS = {name: name if name in PATTERNS else f"T{number}" for number, name in enumerate(SPEC.terminals)}
KEYWORDS = {name: token for name, token in TOKENS.items() if name.isalpha() and name.islower()}


def lark_grammar(peer="Lark"):
    # lark-rust takes the first string that matches, so its longer ones need a pattern and a priority.
    longer = [name for name in TOKENS if peer == "lark-rust" and len(name) > 1 and name not in PATTERNS]
    first = {name: re.escape(name).replace("/", r"\/") + r"\b" * name.isalpha() for name in longer} | COMPOUNDS

    def spelt(found):
        name = found[0][1:-1]
        return TOKENS[name] if name in first else f'"{name}"'

    lines = []
    for head in SPEC.heads:
        body = " | ".join(SPEC.shown(each) for name, each in SPEC.written.rules if name == head)
        body = re.sub(r"(\w+)\+ % ('.')", r"\1 (\2 \1)*", body)
        lines.append(f"{head}: " + re.sub(r"\"[^\"]+\"|'.'", spelt, body))
    lines += (f"{name}: /{pattern}/" for name, pattern in PATTERNS.items())
    lines += (f"{TOKENS[name]}.2: /{pattern}/" for name, pattern in first.items())
    return "\n".join([*lines, r"%ignore /[ \t\r\n]+/", r"COMMENT.2: /--[^\n]*/", "%ignore COMMENT"])


def lark_parser(peer):
    return lark(lark_grammar(peer), peer, start="fichier", keep_all_tokens=True)


def ply_module():
    """A node is a tuple: its symbol, then its children. Only names call a function, to look keywords up."""
    code = [
        f"tokens = {list(TOKENS.values())}",
        r"t_ignore = ' \t\r\n'",
        "t_ignore_COMMENT = '--.*'",
        "start = 'fichier'",
    ]
    code += (f"def t_{TOKENS[name]}(t):\n    {pattern!r}\n    return t" for name, pattern in COMPOUNDS.items())
    code.append(
        f"def t_IDENT(t):\n    {PATTERNS['IDENT']!r}\n    t.type = KEYWORDS.get(t.value.lower(), 'IDENT')\n    return t"
    )
    for name in TOKENS.keys() - KEYWORDS.keys() - COMPOUNDS.keys() - {"IDENT"}:
        code.append(f"t_{TOKENS[name]} = {PATTERNS.get(name, re.escape(name))!r}")
    for number, rule in enumerate(augment(SPEC.lowered).grammar.rules[1:]):
        names = [TOKENS[name] if is_terminal else name for name, is_terminal in rule.body]
        parts = [f"{'*' * (not ends and name not in SPEC.heads)}p[{n}]" for n, (name, ends) in enumerate(rule.body, 1)]
        action = f"p[0] = [{', '.join(parts)}]"
        if rule.head in SPEC.heads:
            action = f"p[0] = {rule.head!r}, {', '.join(parts)}"
        elif names[:1] == [rule.head]:
            action = f"p[0] = items = p[1]; items += {', '.join(parts[1:])},"
        code.append(f"def p_{number}(p):\n    '{rule.head} : {' '.join(names)}'\n    {action}")
    code += (f"def {name}_error(token):\n    raise ValueError(token)" for name in "tp")
    module = ModuleType(__name__)
    vars(module).update(KEYWORDS=KEYWORDS, __file__=__file__)
    exec(compile("\n".join(code), __file__, "exec"), vars(module))
    return module


MODULE = ply_module()
PLY_LEXER = lex.lex(module=MODULE)
PLY_PARSER = yacc.yacc(module=MODULE, debug=False, write_tables=False)


def ply_parse(text):
    return PLY_PARSER.parse(text, lexer=PLY_LEXER)


def ply_tokens(text):
    PLY_LEXER.input(text)
    return iter(PLY_LEXER.token, None)


def outline(tree):
    """Symbols with their numbers of children, and the texts of tokens, whoever built the tree."""
    found, pending = [], [tree]
    while pending:
        item = pending.pop()
        if isinstance(item, tuple) or hasattr(item, "children"):
            symbol, *children = (
                item if isinstance(item, tuple) else [getattr(item, "symbol", None) or item.data, *item.children]
            )
            found.append((str(getattr(symbol, "value", symbol)), len(children)))
            pending += children
        else:
            found.append(getattr(item, "value", item))
    return found
