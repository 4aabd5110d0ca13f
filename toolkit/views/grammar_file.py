"""A plain grammar as JSON, or as the text of a .g file, which reads back as the same grammar."""

from __future__ import annotations

import re
from typing import Any

from toolkit.grammar.model import Grammar, Rule, Symbol, nonterminal, terminal
from toolkit.grammar.naming import HelperNames
from toolkit.spec.course.marks import ARROW
from toolkit.spec.course.reader import needs_bnf_directive
from toolkit.spec.course.words import EMPTY_ALONE, EMPTY_LIKELY, EMPTY_WORDS, Splitter
from toolkit.spec.grammar_spec import GrammarSpec

_WIDTH = 100


def grammar_json(grammar: Grammar) -> dict[str, Any]:
    rules = [{"head": rule.head, "body": [each.name for each in rule.body]} for rule in grammar.rules]
    return {"start": grammar.start, "rules": rules}


def grammar_lines(grammar: Grammar, like: GrammarSpec) -> list[str]:
    """In the notation of `like`, whose declarations of tokens it keeps."""
    if like.notation == "course":
        return course_lines(grammar)
    grammar = _with_a_rule(grammar)
    rules = _rule_lines(grammar, _bison_spelling(grammar, like), arrow=":", empty="%empty", end=" ;")
    return [*_declarations(grammar, like), "%%", *rules]


def course_lines(grammar: Grammar) -> list[str]:
    grammar = _with_a_rule(grammar)
    rules = _rule_lines(grammar, _course_spelling(grammar), arrow="->", empty="ε", end="")
    return ["%bnf", *rules] if needs_bnf_directive("\n".join(rules)) else rules


def _with_a_rule(grammar: Grammar) -> Grammar:
    """A file needs one, and this one derives nothing."""
    return grammar if grammar.rules else grammar.keeping([Rule(1, grammar.start, (nonterminal(grammar.start),))])


def _rule_lines(grammar: Grammar, spelling: dict[Symbol, str], arrow: str, empty: str, end: str) -> list[str]:
    """The start symbol comes first. A nonterminal takes one line if it fits, or else one for each rule."""
    heads = sorted(grammar.rules_of, key=lambda name: name != grammar.start)
    width = max(len(spelling[nonterminal(name)]) for name in heads)
    lines = []
    for head in heads:
        bodies = [" ".join(spelling[symbol] for symbol in rule.body) or empty for rule in grammar.rules_of[head]]
        opening = f"{spelling[nonterminal(head)]:<{width}} {arrow} "
        one_line = opening + " | ".join(bodies)
        if len(one_line) <= _WIDTH:
            lines.append(one_line)
        else:
            lines.append(opening + bodies[0])
            lines += ["| ".rjust(len(opening)) + body for body in bodies[1:]]
        lines[-1] += end
    return lines


def _quoted(text: str, as_string: bool = False) -> str:
    quote = "'" if len(text) == 1 and not as_string else '"'
    escapes = {"\n": "\\n", "\t": "\\t", "\\": "\\\\", quote: "\\" + quote}
    inner = (
        escapes.get(char) or (char if char.isprintable() and char != " " else f"\\u{{{ord(char):X}}}") for char in text
    )
    return quote + "".join(inner) + quote


def _course_spelling(grammar: Grammar) -> dict[Symbol, str]:
    splitter = Splitter(grammar.nonterminals, by_letter=False)
    spelling = {nonterminal(name): f"<{name}>" if " " in name else name for name in grammar.nonterminals}
    for name in grammar.terminals:
        is_bare = (
            name not in (*grammar.nonterminals, *EMPTY_WORDS, *EMPTY_ALONE, *EMPTY_LIKELY)
            and not re.search(rf"""[\s|∣'’′´ʼ"\\]|<\w|/[*/]|{ARROW}|^[$#]$|^[A-Z]\d*$""", name)
            and name.isprintable()
            and len(splitter.split(name)) == 1
        )
        is_end_marker = name == grammar.end and grammar.explicit_end
        spelling[terminal(name)] = name if is_bare or is_end_marker else _quoted(name)
    return spelling


def _bison_spelling(grammar: Grammar, like: GrammarSpec) -> dict[Symbol, str]:
    spelling = {nonterminal(name): name for name in grammar.nonterminals}
    names = HelperNames([*grammar.nonterminals, *grammar.terminals])
    for name in (each for each in grammar.nonterminals if "(" in each):  # parens(e) becomes parens_e
        template, *words = re.findall(r"\w+", name)
        spelling[nonterminal(name)] = names.suffixed(template, "_".join(words) or "of")
    return spelling | {
        terminal(name): name if name in like.named_tokens else _quoted(name) for name in grammar.terminals
    }


def _declarations(grammar: Grammar, like: GrammarSpec) -> list[str]:
    names = [name for name in grammar.terminals[:-1] if name in like.named_tokens]
    plain = [name for name in names if name not in like.aliases]
    lines = ["%token " + " ".join(plain)] if plain else []
    lines += [f"%token {name} {_quoted(like.aliases[name], as_string=True)}" for name in names if name in like.aliases]
    return lines
