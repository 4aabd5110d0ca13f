"""Reads a grammar in bison notation into a GrammarSpec."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import replace

from toolkit.grammar.ebnf import Action, Alternative, EbnfGrammar, Group, Option, Part, Precedence, Repetition, Use
from toolkit.grammar.model import Symbol, nonterminal, terminal
from toolkit.spec import syntax
from toolkit.spec.bison.errors import explain_bison
from toolkit.spec.bison.shaping import read_shape
from toolkit.spec.course.words import EMPTY_WORDS
from toolkit.spec.escapes import unescape
from toolkit.spec.extensions import is_yacc
from toolkit.spec.grammar_spec import Directive, GrammarSpec, check_length
from toolkit.spec.language import LanguageChoice, Readings
from toolkit.spec.lexis import Language, code_length, inside
from toolkit.spec.parser_options import refuse_other_parsers
from toolkit.spec.syntax import Leaf, Node, leaves, nodes
from toolkit.text import limits
from toolkit.text.documents import Document, Span
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import did_you_mean

_DECLARING = ["%token", "%left", "%right", "%nonassoc", "%precedence"]
_SYNONYMS = {
    "%fixed-output-files": "%yacc",
    "%nondeterministic-parser": "%glr-parser",
    "%term": "%token",
    "%binary": "%nonassoc",
}
_OTHERS = """
    %drop %collapse %start %language %type %nterm %union %code %define %expect %expect-rr
    %locations %param %parse-param %lex-param
    %destructor %printer %initial-action %debug %verbose %defines %header %output %file-prefix %name-prefix
    %pure-parser %error-verbose %token-table %no-lines %require %yacc %skeleton %glr-parser
""".split()


def read_bison(document: Document, kinds: Collection[str] = (), prefers_c: bool = False) -> GrammarSpec:
    """`kinds` are those that the scanner returns, which need no %token. Most faults become remarks."""
    trees = _Trees(Span(document, 0, len(document)))

    def read(choice: LanguageChoice) -> GrammarSpec:
        return _Reader(document, choice, kinds).read(trees.of(choice.language))

    spec = Readings(document, read).choose("c" if prefers_c or is_yacc(document.name) else "python")
    if spec.named("%union") and spec.choice.reason:
        return read(LanguageChoice("c", "because of its %union"))
    return spec


class _Trees:
    """Where both languages end each action at the same place, one parse serves both."""

    def __init__(self, whole: Span) -> None:
        self._whole = whole
        self._first: Node | None = None

    def of(self, language: Language) -> Node:
        def length(rest: Span) -> int | None:
            opens = rest.document.text.startswith("{", rest.start) and rest.part(0, 2).text != "{%"
            return code_length(rest, language, "brace") if opens else None

        if self._first:
            actions = (leaf for node in self._first.iter_subtrees() for leaf in leaves(node, "CODE"))
            if all(
                length(syntax.span_of(leaf, self._whole)._replace(end=self._whole.end)) == len(leaf) for leaf in actions
            ):
                return self._first
        self._first = syntax.parse(
            "bison/bison.lark", self._whole, explain_bison, {"CODE": length}, nesting=limits.EBNF_NESTING
        )
        return self._first


def _literal(leaf: Leaf) -> str:
    return unescape(leaf[3:-2] if leaf.startswith("_") else leaf[1:-1])


def _reference(node: Node) -> str | None:
    return next((leaf[1:-1] for leaf in leaves(node, "REFERENCE")), None)


class _Reader:
    def __init__(self, document: Document, choice: LanguageChoice, kinds: Collection[str]) -> None:
        self.whole = Span(document, 0, len(document))
        self.choice = choice
        self.kinds = kinds
        self.is_yacc = choice.language == "c" and is_yacc(document.name)
        self.log = DiagnosticLog()
        self.heads: dict[str, Span] = {}
        self.declared: dict[str, Span] = {}
        self.named_tokens: set[str] = set()
        self.aliases: dict[str, str] = {}
        self.by_alias: dict[str, str] = {}
        self.start: Span | None = None
        self.end: str | None = None
        self.has_token_list = False
        self.has_default_precedence = True
        self.levels: list[tuple[str, list[Leaf]]] = []
        self.shaping: list[tuple[Leaf, list[Leaf]]] = []
        self.expected = {"%expect": 0, "%expect-rr": 0}

    def read(self, tree: Node) -> GrammarSpec:
        *declarations, section = nodes(tree)
        rule_nodes = [node for node in nodes(section) if node.data == "rule"]
        declarations += (node for node in nodes(section) if node.data != "rule")
        directives = [self._directive(node) for node in declarations]
        refuse_other_parsers(directives)
        for node in rule_nodes:
            head = leaves(node)[0]
            self.heads.setdefault(str(head), self._span(head))
            if head in self.declared:
                self.log.error(f"{head} is declared as a token, so it cannot have rules", self._span(head))
        rules = [(str(leaves(node)[0]), each) for node in rule_nodes for each in self._alternatives(node, 0)]
        if self.start and self.start.text not in self.heads:
            help = did_you_mean(self.start.text, self.heads)
            self.log.error(f"the start symbol {self.start.text} has no rule", self.start, help)
            self.start = None
        uses_dollar = any(
            isinstance(item, Use) and item.symbol == terminal("$") for _, each in rules for item in each.walk()
        )
        start = self.start.text if self.start else rules[0][0]
        blocks = [self._span(leaf).part(2, len(leaf) - 2) for leaf in leaves(tree, "BLOCK")]
        blocks += [inside(braces) for each in directives if each.name == "%code" for braces in each.arguments[-1:]]
        end = self.end or ("$end" if uses_dollar else "$")
        return GrammarSpec(
            document=self.whole.document,
            notation="bison",
            written=EbnfGrammar(tuple(rules), start, end, False, self._precedence(), *self.expected.values()),
            shape=read_shape(self.shaping, rules, self._terminal_name, self.whole, self.log),
            heads=self.heads,
            choice=self.choice,
            named_tokens=frozenset(self.named_tokens),
            aliases=self.aliases,
            directives=tuple(directives),
            prologue=tuple(sorted(blocks, key=lambda block: block.start)),
            epilogue=next(map(self._span, leaves(tree, "USER_CODE")), None),
            remarks=tuple(self.log.diagnostics),
        )

    def _span(self, leaf: Leaf | Node) -> Span:
        return syntax.span_of(leaf, self.whole)

    def _directive(self, node: Node) -> Directive:
        word, *arguments = leaves(node)
        name = _SYNONYMS.get(word, word.replace("_", "-"))
        if name in _DECLARING:
            self.has_token_list |= name == "%token"
            self._declare(arguments, takes_aliases=name == "%token")
            self.levels += [(name[1:], arguments)] * (name != "%token")
        elif name in ("%default-prec", "%no-default-prec"):
            self.has_default_precedence = name == "%default-prec"
        elif name in ("%drop", "%collapse"):
            self.shaping.append((word, arguments))
        elif name in self.expected and len(arguments) == 1 and arguments[0].isdigit():
            self.expected[name] = int(arguments[0])
        elif name in self.expected:
            self.log.error(f"{name} takes the number of conflicts", self._span(word), f"as in {name} 1")
        elif name == "%start" and [each.type for each in arguments] == ["NAME"]:
            self.start = self._span(arguments[0])
        elif name == "%start":
            self.log.error("%start takes the name of one nonterminal", self._span(word))
        elif name not in _OTHERS:
            self.log.error(f"there is no directive {word}", self._span(word), did_you_mean(name, _DECLARING + _OTHERS))
        return Directive(name, tuple(map(self._span, arguments)), self._span(word))

    def _declare(self, arguments: list[Leaf], takes_aliases: bool) -> None:
        name = None
        for leaf in arguments:
            if leaf.type == "NAME":
                name = str(leaf)
                self.declared.setdefault(name, self._span(leaf))
                self.named_tokens.add(name)
            elif leaf.type == "NUMBER" and name and not leaf.strip("0xX"):
                self.end = name
            elif leaf.type == "LITERAL" and name and takes_aliases and not leaf.startswith("'"):
                self.aliases[name] = _literal(leaf)
                self.by_alias[_literal(leaf)] = name
                name = None
            elif leaf.type == "CODE":
                self.log.error("a declaration of tokens takes no code", self._span(leaf).part(0, 1))

    def _terminal_name(self, leaf: Leaf) -> str:
        if leaf.type != "LITERAL":
            return str(leaf)
        text = _literal(leaf)
        if leaf.startswith("'") and self.is_yacc and (text in self.declared or text in self.by_alias):
            return f"'{text}'"  # in C, 'X' is not the token X
        return self.by_alias.get(text, text)

    def _precedence(self) -> dict[str, Precedence]:
        found: dict[str, Precedence] = {}
        for level, (associativity, arguments) in enumerate(self.levels):
            for leaf in (each for each in arguments if each.type in ("NAME", "LITERAL")):
                if found.setdefault(self._terminal_name(leaf), Precedence(level, associativity)).level != level:
                    self.log.error(f"{leaf} already has a precedence", self._span(leaf))
        return found

    def _alternatives(self, parent: Node, depth: int) -> list[Alternative]:
        openers, name = leaves(parent, "COLON", "OPEN", "BAR"), _reference(parent)
        return [
            replace(self._alternative(node, self._span(opener), depth), result_name=name)
            for node, opener in zip(nodes(parent), openers, strict=True)
        ]

    def _alternative(self, node: Node, opener: Span, depth: int) -> Alternative:
        check_length(len(node.children), opener)
        items: list[Part] = []
        names: list[str | None] = []
        label = tag = None
        precedence = None if self.has_default_precedence else "%no-default-prec"  # which no token is called
        for child in node.children:
            if isinstance(child, Leaf):
                if child.type == "CODE":
                    items.append(Action(self._span(child), tag))
                    names.append(tag := None)
                elif child.type == "TAG":
                    tag = child[1:-1].strip()
                elif child.type == "REFERENCE":
                    names[-1] = child[1:-1]
            elif child.data == "label":
                label = str(leaves(child)[0])
                if depth:
                    self.log.error("a group makes no node, so it takes no label", self._span(leaves(child)[0]))
            elif child.data == "precedence":
                leaf = leaves(child)[0]
                precedence = self._terminal_name(leaf)
                if not any(self._terminal_name(each) == precedence for _, tokens in self.levels for each in tokens):
                    self.log.warning(f"{leaf} has no precedence", self._span(leaf), f"give it one, as in %left {leaf}")
            else:
                items.append(self._item(child, depth))
                names.append(_reference(child))
        action = items.pop() if items and isinstance(items[-1], Action) else None
        assert action is None or isinstance(action, Action)
        tokens = (leaf for part in node.iter_subtrees() for leaf in leaves(part) if leaf.type != "CODE")
        written = sorted(map(self._span, tokens), key=lambda span: span.start)
        for empty in leaves(node, "EMPTY"):
            if any(not isinstance(item, Action) for item in items):
                self.log.error(f"{empty} stands in an alternative that is not empty", self._span(empty))
        return Alternative(
            tuple(items),
            written[0]._replace(end=written[-1].end) if written else opener,
            action,
            precedence,
            label,
            tuple(names),
        )

    def _item(self, node: Node, depth: int) -> Part:
        atom, *rest = (each for each in node.children if not (isinstance(each, Leaf) and each.type == "REFERENCE"))
        operators = leaves(node, "OPERATOR")
        for span in map(self._span, leaves(node, "REFERENCE")):
            name, text = span.text[1:-1], span.document.text
            if text[span.start - 1].isspace() and not re.search(rf"[$@]\[?{re.escape(name)}\b", text):
                message = f"{span.text} names the symbol before it, and does not mean that {name} is optional"
                self.log.error(message, span, f"write {name}?")
        depth += len(operators)
        if operators and depth > limits.EBNF_NESTING.value:
            raise syntax.too_deep(self._span(operators[0]), limits.EBNF_NESTING, "operators nest")
        item = self._atom(atom, depth)
        while rest:
            operator, separator = rest.pop(0), None
            if rest and rest[0] == "%":
                if operator == "?":
                    self.log.error("only * and + take a separator", self._span(rest[0]), "as in expr+ % ','")
                separator, rest = self._atom(rest[1], depth), rest[2:]
            span = self._span(operator)
            item = Option(item, span) if operator == "?" else Repetition(item, operator == "+", separator, span)
        return item

    def _atom(self, atom: Leaf | Node, depth: int) -> Part:
        if isinstance(atom, Leaf):
            return Use(self._symbol(atom), self._span(atom))
        span = self._span(leaves(atom)[0])._replace(end=self._span(leaves(atom)[-1]).end)
        if depth >= limits.EBNF_NESTING.value:
            raise syntax.too_deep(span.part(0, 1), limits.EBNF_NESTING, "groups and operators nest")
        return Group(tuple(self._alternatives(atom, depth + 1)), span)

    def _symbol(self, leaf: Leaf) -> Symbol:
        if leaf.type == "LITERAL":
            return terminal(self._terminal_name(leaf))
        name = str(leaf)
        if name in self.heads:
            return nonterminal(name)
        if name == "YYEOF":
            self.end = name = self.end or name
        is_implied = name in self.kinds or name in ("error", self.end) or (name.isupper() and not self.has_token_list)
        if name not in self.declared and not is_implied:
            otherwise = f'give it a rule, declare it with %token {name}, or quote it: "{name}"'
            known = [each for each in [*self.heads, *self.declared, *self.kinds] if len(name) > 1]
            help = "for the empty word, write %empty" if name in EMPTY_WORDS else did_you_mean(name, known, otherwise)
            self.log.error(f"{name} has no rule, and is not a token", self._span(leaf), help)
        self.named_tokens.add(name)
        return terminal(name)
