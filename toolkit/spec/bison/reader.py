"""Reads a grammar in bison notation into a GrammarSpec."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import replace
from functools import partial

from toolkit.grammar.ebnf import Alternative, EbnfGrammar
from toolkit.grammar.model import terminal
from toolkit.spec import syntax
from toolkit.spec.bison.directives import Declared, DirectiveReader, read_precedence
from toolkit.spec.bison.errors import explain_bison
from toolkit.spec.bison.literals import check_characters, twins, warn_of_twins
from toolkit.spec.bison.rules import RuleReader, callee, head_name
from toolkit.spec.bison.shaping import read_shape
from toolkit.spec.bison.slips import warn_of_slips
from toolkit.spec.common_fixes import removing_argument
from toolkit.spec.extensions import is_yacc
from toolkit.spec.grammar_spec import Directive, GrammarSpec
from toolkit.spec.inlined import with_rules_inlined
from toolkit.spec.language import LanguageChoice, Readings
from toolkit.spec.lexis import Language, code_length, inside
from toolkit.spec.parser_options import check_method, refuse_other_parsers
from toolkit.spec.syntax import Leaf, Node, leaves, nodes, span_of
from toolkit.text import limits
from toolkit.text.catalogue import say
from toolkit.text.documents import Document, Span
from toolkit.text.fixes import respelling, with_fixes
from toolkit.text.log import DiagnosticLog

_CALL = re.compile(r"(\.?[^\W\d](?>(?:[\w.]|-(?!>))*))\(")
_TAKING_TEXT = ("%define", "%name-prefix", "%file-prefix", "%output", "%defines", "%header", "%language")


def read_bison(document: Document, kinds: Collection[str] = (), default: Language | None = None) -> GrammarSpec:
    """`kinds` are those that the scanner returns, which need no %token. Most faults become remarks.

    `default` is for code that is valid in both languages; without it, the file's extension decides.
    """
    whole = Span(document, 0, len(document))
    trees = _ParseTrees(whole)

    def read(choice: LanguageChoice) -> GrammarSpec:
        return _read_tree(trees.of(choice.language), whole, choice, kinds)

    spec = Readings(document, read).choose(default or ("c" if is_yacc(document.name) else "python"))
    if spec.named("%union") and spec.choice.reason:
        choice = LanguageChoice("c", say("because of its %union"), is_sure=True)
        return replace(spec, choice=choice) if spec.choice.language == "c" else read(choice)
    return spec


def _read_tree(tree: Node, whole: Span, choice: LanguageChoice, kinds: Collection[str]) -> GrammarSpec:
    log = DiagnosticLog()
    *early_directives, section = nodes(tree)
    late_directives = [node for node in nodes(section) if node.data != "rule"]

    declared = Declared(characters_are_apart=choice.language == "c" and is_yacc(whole.document.name))
    literals = _literals(tree) if declared.characters_are_apart and _has_code(tree) else []
    declared.strings_apart = frozenset(f'"{text}"' for text in twins(literals))
    directive_reader = DirectiveReader(declared, whole, log)
    for node in [*early_directives, *late_directives]:
        directive_reader.read(node)
    refuse_other_parsers(declared.directives)
    check_method(declared.directives)

    rule_reader = RuleReader(declared, kinds, whole, log)
    rules = rule_reader.read([node for node in nodes(section) if node.data == "rule"])
    check_characters((span_of(leaf, whole) for leaf in literals), log)
    warn_of_twins(literals, declared, whole, log)
    start, *other_starts = _start_symbols(declared, rule_reader, log)
    written = EbnfGrammar(
        rules=tuple(rules),
        start=start,
        other_starts=tuple(other_starts),
        end=declared.end or _default_end(rules),
        precedence=read_precedence(declared, whole, log),
        expected_conflicts=declared.expected.get("%expect", 0),
        expected_reduce_reduce=declared.expected.get("%expect-rr", 0),
    )
    user_code = leaves(tree, "USER_CODE")
    spec = GrammarSpec(
        document=whole.document,
        notation="bison",
        written=written,
        shape=read_shape(declared, rules, rule_reader.templates.rules, whole, log),
        heads=rule_reader.heads,
        instances={each.name: each.template for each in rule_reader.templates.instances},
        choice=choice,
        named_tokens=frozenset(declared.named_tokens),
        aliases=declared.aliases,
        strings_apart=declared.strings_apart,
        directives=tuple(declared.directives),
        prologue=_prologue(tree, declared.directives, whole),
        epilogue=span_of(user_code[0], whole) if user_code else None,
        layout=tree,
    )
    warn_of_slips(spec, {*declared.tokens, *kinds}, log)
    spec = with_rules_inlined(spec, rule_reader.inlined.items(), log)
    return replace(spec, remarks=tuple(log.diagnostics))


def _literals(tree: Node) -> list[Leaf]:
    """The quoted tokens, in file order."""
    found: list[Leaf] = []
    for node in tree.iter_subtrees():
        words = leaves(node, "DIRECTIVE")
        if not words or words[0] not in _TAKING_TEXT:
            found += leaves(node, "LITERAL")
    return sorted(found, key=lambda leaf: leaf.start_pos or 0)


def _has_code(tree: Node) -> bool:
    return any(leaf.strip() for node in tree.iter_subtrees() for leaf in leaves(node, "BLOCK", "CODE", "USER_CODE"))


def _start_symbols(declared: Declared, rules: RuleReader, log: DiagnosticLog) -> list[str]:
    heads = list(rules.heads)
    found: list[str] = []
    for span in declared.starts:
        if span.text in rules.templates.rules:
            log.error(say("the start symbol cannot have parameters"), span)
        elif span.text not in heads:
            log.error(say("the start symbol {name} has no rule", name=span.text), span, respelling(span, heads))
        elif span.text in found:
            log.warning(
                say("{name} is already a start symbol", name=span.text),
                span,
                with_fixes("", partial(removing_argument, span)),
            )
        else:
            found.append(span.text)
    return found or [next((head for head in heads if head not in rules.inlined), heads[0])]


def _default_end(rules: list[tuple[str, Alternative]]) -> str:
    """The end of input is called `$`, unless that is one of the grammar's own terminals."""
    used = (item.symbol for _, each in rules for item in each.uses())
    return "$end" if terminal("$") in used else "$"


def _prologue(tree: Node, directives: list[Directive], whole: Span) -> tuple[Span, ...]:
    """The code of each `%{ %}` and `%code { }`, in file order."""
    blocks = [span_of(leaf, whole).part(2, len(leaf) - 2) for leaf in leaves(tree, "BLOCK")]
    blocks += [inside(each.arguments[-1]) for each in directives if each.name == "%code" and each.arguments]
    return tuple(sorted(blocks, key=lambda block: block.start))


class _ParseTrees:
    """Where both languages end each action at the same place, one parse serves both."""

    def __init__(self, whole: Span) -> None:
        self._whole = whole
        self._latest: Node | None = None

    def of(self, language: Language) -> Node:
        if self._latest is None or not self._has_same_actions(self._latest, language):
            tree = self._parsed(language, None)
            heads = (leaf for rule in tree.find_data("rule") for leaf in leaves(rule, "HEAD"))
            templates = {head_name(head) for head in heads if head.endswith(")")}
            calls = list(tree.find_data("call"))
            callees = templates | {callee(call) for call in calls if leaves(call, "COMMA")}
            self._latest = tree if callees.issuperset(map(callee, calls)) else self._parsed(language, callees)
        return self._latest

    def _parsed(self, language: Language, callees: Collection[str] | None) -> Node:
        """`a(b)` is a call if `a` is one of the `callees`, or if they are not known yet; or else `a`, then a group."""
        declared = {"CODE": partial(_action_length, language), "CALL": partial(_call_length, callees)}
        return syntax.parse("bison/bison.lark", self._whole, explain_bison, declared, nesting=limits.EBNF_NESTING)

    def _has_same_actions(self, tree: Node, language: Language) -> bool:
        for node in tree.iter_subtrees():
            for action in leaves(node, "CODE"):
                rest = span_of(action, self._whole)._replace(end=self._whole.end)
                if _action_length(language, rest) != len(action):
                    return False
        return True


def _call_length(callees: Collection[str] | None, rest: Span) -> int | None:
    found = _CALL.match(rest.document.text, rest.start, rest.end)
    return len(found[0]) if found and (callees is None or found[1] in callees) else None


def _action_length(language: Language, rest: Span) -> int | None:
    if rest.document.text.startswith("{", rest.start) and rest.part(0, 2).text != "{%":
        return code_length(rest, language, "brace")
    return None
