"""Reads the parser rules of an ANTLR 4 grammar into a GrammarSpec, and says what it leaves out."""

from __future__ import annotations

import re
from dataclasses import replace

from toolkit.grammar.ebnf import Alternative, EbnfGrammar, Use
from toolkit.grammar.model import terminal
from toolkit.spec import syntax
from toolkit.spec.antlr.errors import explain_antlr
from toolkit.spec.antlr.precedence import rank_operators
from toolkit.spec.antlr.rules import ParserRuleReader, literal_text
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lexis import code_length
from toolkit.spec.syntax import Leaf, Node, leaves, nodes, span_of
from toolkit.text import limits
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Document, Span
from toolkit.text.log import DiagnosticLog

_EOF = "EOF"
_LEFT_OUT = {  # by the tokens that show it
    to_say("lexer rules"): ("TOKEN_HEAD",),
    to_say("lexer modes"): ("MODE",),
    to_say("labels"): ("LABEL", "ALTERNATIVE_LABEL"),
    to_say("arguments and results"): ("ARGUMENTS", "SIGNATURE"),
    to_say("options"): ("OPTIONS_BLOCK", "GROUP_OPTIONS"),
}

Rules = list[tuple[str, Alternative]]


def read_antlr(document: Document) -> GrammarSpec:
    whole, log = Span(document, 0, len(document)), DiagnosticLog()
    tree = syntax.parse("antlr/antlr.lark", whole, explain_antlr, {"CODE": _action_length}, nesting=limits.EBNF_NESTING)
    rule_nodes = [node for node in nodes(tree) if node.data == "rule"]
    if not rule_nodes:
        help = say("only parser rules are read, and their names start with a small letter")
        raise spec_error(say("this ANTLR grammar has no parser rule"), syntax.first_word(whole), help)

    heads = _heads(rule_nodes, whole, log)
    tokens = {str(leaf) for leaf in _all_leaves(tree, "NAME", "TOKEN_HEAD") if leaf not in heads}
    aliases = _aliases(tree)
    reader = ParserRuleReader(heads, tokens, aliases, whole, log)
    rules = [(str(leaves(node, "HEAD")[0]), each) for node in rule_nodes for each in reader.alternatives(node)]
    rules, precedence = rank_operators(rules, _right_associative(rule_nodes), log)
    start, rules = _choose_start(rules)

    used = {use.symbol.name for use in _uses(rules) if use.symbol.is_terminal}
    end = "$end" if "$" in used else "$"
    spec = GrammarSpec(
        document=document,
        notation="bison",  # the nearest, in which to advise and to write a transformed grammar
        written=EbnfGrammar(tuple(rules), start, end=_EOF if _EOF in used else end, precedence=precedence),
        heads=heads,
        named_tokens=frozenset(used & {*tokens, *aliases}),
        aliases={name: text for name, text in aliases.items() if name in used},
    )
    _tell_reading(spec, tree, whole, log)
    return replace(spec, remarks=tuple(log.diagnostics))


def _action_length(rest: Span) -> int | None:
    return code_length(rest, "c", "brace") if rest.document.text.startswith("{", rest.start) else None


def _all_leaves(tree: Node, *kinds: str) -> list[Leaf]:
    found = (leaf for node in tree.iter_subtrees() for leaf in leaves(node, *kinds))
    return sorted(found, key=lambda leaf: leaf.start_pos or 0)


def _uses(rules: Rules) -> list[Use]:
    return [item for _, each in rules for item in each.uses()]


def _heads(rule_nodes: list[Node], whole: Span, log: DiagnosticLog) -> dict[str, Span]:
    heads: dict[str, Span] = {}
    for node in rule_nodes:
        span = span_of(leaves(node, "HEAD")[0], whole)
        if heads.setdefault(span.text, span) != span:
            log.error(
                say("{name} is already defined, on line {earlier}", name=span.text, earlier=heads[span.text].line), span
            )
    return heads


def _aliases(tree: Node) -> dict[str, str]:
    """After `PLUS : '+' ;`, PLUS and '+' are one token."""
    names: dict[str, str] = {}
    for node in nodes(tree):
        if node.data == "lexer_rule":
            match [leaf for leaf in leaves(node) if leaf.type not in ("COLON", "COMMANDS", "CODE")]:
                case [Leaf(type="TOKEN_HEAD") as name, Leaf(type="LITERAL") as literal]:
                    names.setdefault(literal_text(literal), str(name))
    return {name: text for text, name in names.items()}


def _right_associative(rule_nodes: list[Node]) -> set[int]:
    alternatives = (each for node in rule_nodes for each in nodes(node) if each.data == "alternative")
    return {
        index
        for index, node in enumerate(alternatives)
        if any(re.search(r"assoc\s*=\s*right", options) for options in leaves(node, "OPTIONS"))
    }


def _choose_start(rules: Rules) -> tuple[str, Rules]:
    """ANTLR names none. It is the first rule that ends with EOF and that no rule uses, or else the first of all.

    Every parse ends at the end of the input, so such a last EOF is dropped.
    """
    used = {use.symbol.name for use in _uses(rules) if not use.symbol.is_terminal}

    def is_entry(head: str, alternative: Alternative) -> bool:
        return head not in used and any(
            isinstance(last, Use) and last.symbol == terminal(_EOF) for last in alternative.items[-1:]
        )

    start = next((head for head, each in rules if is_entry(head, each)), rules[0][0])
    return start, [
        (head, replace(each, items=each.items[:-1], names=each.names[:-1]) if is_entry(head, each) else each)
        for head, each in rules
    ]


def _tell_reading(spec: GrammarSpec, tree: Node, whole: Span, log: DiagnosticLog) -> None:
    """One note; and a warning for each kind of thing whose absence may change which inputs are accepted."""
    left_out = [translated(what) for what, kinds in _LEFT_OUT.items() if _all_leaves(tree, *kinds)]
    if _all_leaves(tree, "NAMED_ACTION", "HANDLER") or any(
        not leaves(each, "PREDICATE") for each in tree.find_data("action")
    ):
        left_out.append(say("actions"))
    details = [say("left out: {parts}", parts=", ".join(left_out))] if left_out else []
    if spec.written.precedence:
        details.append(say("in a left-recursive rule, an earlier alternative binds more tightly"))
    terminals = "  ".join(span.text for span in spec.terminals.values())
    message = say(
        "read as an ANTLR grammar that starts from {start}; the terminals are  {terminals}",
        start=spec.written.start,
        terminals=terminals,
    )
    log.note(message, spec.heads[spec.written.start], "\n".join(details))

    for predicate in _all_leaves(tree, "PREDICATE")[:1]:
        log.warning(say("predicates are left out, as if they always held"), span_of(predicate, whole))
    for operator in _all_leaves(tree, "NON_GREEDY")[:1]:
        message = say(
            "non-greedy operators are read as plain ones: {operator} as {plain}", operator=operator, plain=operator[0]
        )
        log.warning(
            message,
            span_of(operator, whole),
            say("the words are the same, but a choice that it settled is now a conflict"),
        )
    literals = [span for name, span in spec.terminals.items() if name not in spec.named_tokens]
    if literals and spec.named_tokens and any("tokenVocab" in code for code in _all_leaves(tree, "CODE")):
        message = say(
            "the lexer grammar is not read, so {literal} and the token that it spells are two terminals",
            literal=literals[0].text,
        )
        log.warning(message, literals[0], say("write each token in one way, or copy the lexer rules into this file"))
