"""The rules of a grammar in bison notation, from Lark's nodes to the alternatives of `grammar/ebnf.py`.

    list : item+ % ',' { ... } -> items ;

This alternative has one item (a repetition, with a separator), an action and a label. Throughout, `depth` counts the
groups and operators around what is being read.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial

from toolkit.grammar.ebnf import NO_PRECEDENCE, Action, Alternative, Expectation, Group, Option, Part, Repetition, Use
from toolkit.grammar.model import Symbol, nonterminal, terminal
from toolkit.spec.bison.directives import Declared, number_of
from toolkit.spec.bison.templates import Instance, Templates
from toolkit.spec.common_fixes import declaring, removing, token_line, writing_empty
from toolkit.spec.grammar_spec import check_length
from toolkit.spec.syntax import Leaf, Node, leaves, nodes, span_of, too_deep
from toolkit.text import limits
from toolkit.text.catalogue import say, to_say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.text.fixes import Fix, Offer, just_after, offering, respelling, with_fixes
from toolkit.text.joined import is_included
from toolkit.text.log import DiagnosticLog


class RuleReader:
    """`kinds` are those that the scanner returns. `read` fills the public attributes."""

    def __init__(self, declared: Declared, kinds: Collection[str], whole: Span, log: DiagnosticLog) -> None:
        self._declared = declared
        self._kinds = kinds
        self._whole = whole
        self._log = log
        self.heads: dict[str, Span] = {}
        self.inlined: dict[str, Span] = {}
        self.templates = Templates(declared.named_tokens)
        self._arguments: dict[str, Part] = {}  # by parameter, while an instance is read

    def read(self, rules: list[Node]) -> list[tuple[str, Alternative]]:
        """The heads come first, since they decide which names are nonterminals."""
        declared = self._declared
        self.inlined = {span.text: span for span in declared.inlined}
        self.inlined |= {head_name(_head(rule)): self._span(_head(rule)) for rule in rules if leaves(rule, "INLINE")}
        for name in declared.ranked_only.intersection(self.inlined):
            del declared.tokens[name]
            declared.named_tokens.remove(name)
        for rule in rules:
            self._add_head(rule)
        if not self.heads:
            raise spec_error(say("the start symbol cannot have parameters"), self._span(_head(rules[0])))
        plain = (rule for rule in rules if _head(rule) in self.heads)
        found = [(str(_head(rule)), each) for rule in plain for each in self._alternatives(rule, 0)]
        for instance in self.templates.instances:  # it grows meanwhile
            found += ((instance.name, each) for each in self._instance(instance))
        self._retire_templates()
        return found

    def _add_head(self, rule: Node) -> None:
        name, span = head_name(_head(rule)), self._span(_head(rule))
        if name == span.text:
            self.heads.setdefault(name, span)
        else:
            self.templates.define(name, span, rule)
        if name in self._declared.tokens:
            self._log.error(say("{head} is declared as a token, so it cannot have rules", head=name), span)
        if name in self.heads and name in self.templates.rules:
            raise spec_error(say("{name} has rules both with and without parameters", name=name), span)

    def _instance(self, instance: Instance) -> Iterator[Alternative]:
        """Its nodes bear the name of its template."""
        is_inlined = instance.template in self.inlined
        for head, parameters, node in self.templates.rules[instance.template]:
            self.heads.setdefault(instance.name, head)
            self._arguments = dict(zip(parameters, instance.arguments, strict=True))
            self.templates.spend(sum(len(each.children) for each in node.find_data("alternative")), instance.call)
            for each in self._alternatives(node, 0):
                yield replace(
                    each,
                    label=each.label or (None if is_inlined else instance.template),
                    result_name=each.result_name or instance.template,
                    precedence=each.precedence or self._ranked(instance.template),
                )
        if is_inlined:
            self.inlined[instance.name] = self.inlined[instance.template]

    def _ranked(self, template: str) -> str | None:
        """An inlined rule may have a precedence of its own."""
        return template if self._declared.has_precedence(template) else None

    def _retire_templates(self) -> None:
        """Only their instances are rules."""
        used = {each.template for each in self.templates.instances}
        for name, (first, *_) in self.templates.rules.items():
            self.inlined.pop(name, None)
            if name not in used and not is_included(first.head):
                self._log.warning(say("{name} is never used: no rule gives it arguments", name=name), first.head)

    def _span(self, leaf: Leaf | Node) -> Span:
        return span_of(leaf, self._whole)

    def _alternatives(self, rule_or_group: Node, depth: int) -> list[Alternative]:
        openers = leaves(rule_or_group, "COLON", "OPEN", "BAR")
        result_name = _given_name(rule_or_group)
        return [
            self._alternative(node, self._span(opener), result_name, depth)
            for node, opener in zip(nodes(rule_or_group), openers, strict=True)
        ]

    def _alternative(self, node: Node, opener: Span, result_name: str | None, depth: int) -> Alternative:
        check_length(len(node.children), opener)
        items: list[Part] = []
        names: list[str | None] = []
        expectations: list[tuple[int, Expectation]] = []  # each after so many items
        label = tag = None
        rank = 0
        precedence = None if self._declared.has_default_precedence else NO_PRECEDENCE
        for child in node.children:
            match child:
                case Leaf(type="TAG"):
                    tag = child[1:-1].strip()
                case Leaf(type="CODE"):
                    items.append(Action(self._span(child), tag))
                    names.append(None)
                    tag = None
                case Leaf(type="REFERENCE"):  # the name of the action before it
                    names[-1] = child[1:-1]
                case Leaf():  # %empty
                    pass
                case _ if child.data == "label":
                    label = self._label(leaves(child)[0], depth)
                case _ if child.data == "precedence":
                    precedence = self._precedence(leaves(child)[0])
                case _ if child.data == "rank":
                    rank = self._rank(child, rank)
                case _ if child.data == "expectation":
                    expectations.append((len(items), self._expectation(child)))
                case _:
                    items.append(self._item(child, depth))
                    names.append(_given_name(child) or self._usual_name(child))
        if any(not isinstance(item, Action) for item in items):
            for empty in leaves(node, "EMPTY"):
                message = say("{empty} stands in an alternative that is not empty", empty=empty)
                self._log.error(message, self._span(empty), with_fixes("", partial(removing, self._span(empty))))
        action = None
        if items and isinstance(items[-1], Action):
            action = items[-1]
            items.pop()
        span = self._extent(node) or opener
        expected = tuple(each._replace(action=_next_action(items, before)) for before, each in expectations)
        return Alternative(tuple(items), span, action, precedence, label, tuple(names), result_name, expected, rank)

    def _rank(self, node: Node, earlier: int) -> int:
        word, number = leaves(node)
        if earlier or not 0 < number_of(number) < 2**31:
            self._log.error(say("an alternative takes one %dprec, with a positive number"), self._span(word))
        return number_of(number)

    def _usual_name(self, item: Node) -> str | None:
        """`$X` is the value of a parameter, and `$parens` that of `parens(e)`."""
        match item.children:
            case [Leaf() as name] if name in self._arguments:
                return str(name)
            case [call] if not isinstance(call, Leaf) and call.data == "call":
                return callee(call)
        return None

    def _expectation(self, node: Node) -> Expectation:
        word, number = leaves(node)
        return Expectation(word.replace("_", "-"), number_of(number), self._span(word))

    def _extent(self, alternative: Node) -> Span | None:
        """From its first token to its last, actions aside."""
        spans = [
            self._span(leaf) for node in alternative.iter_subtrees() for leaf in leaves(node) if leaf.type != "CODE"
        ]
        if not spans:
            return None
        return Span(self._whole.document, min(each.start for each in spans), max(each.end for each in spans))

    def _label(self, name: Leaf, depth: int) -> str:
        if depth > 0:
            self._log.error(say("a group makes no node, so it takes no label"), self._span(name))
        return str(name)

    def _precedence(self, token: Leaf) -> str:
        argument = self._arguments.get(token)
        name = argument.symbol.name if isinstance(argument, Use) else self._declared.terminal_name(token)
        if not self._declared.has_precedence(name):
            self._log.warning(
                say("{token} has no precedence", token=token),
                self._span(token),
                with_fixes(say("give it one, as in %left {token}", token=token), *self._ranking(token)),
            )
        return name

    def _ranking(self, token: Leaf) -> list[Offer]:
        """A parameter or a nonterminal cannot be given a precedence."""
        if token in self._arguments or token in self.heads:
            return []
        return [partial(declaring, self._whole.document, f"%left {token}")]

    def _item(self, node: Node, depth: int) -> Part:
        """An atom, then its operators, each of which may have a `%` and a separator."""
        for reference in leaves(node, "REFERENCE"):
            self._check_reference(self._span(reference))
        operators = leaves(node, "OPERATOR")
        depth += len(operators)
        if operators and depth > limits.EBNF_NESTING.value:
            raise too_deep(
                self._span(operators[0]), limits.EBNF_NESTING, to_say("operators nest more than {limit} deep")
            )
        atom, *rest = (each for each in node.children if not (isinstance(each, Leaf) and each.type == "REFERENCE"))
        item = self._atom(atom, depth)
        while rest:
            operator = rest.pop(0)
            separator = None
            if rest and rest[0] == "%":
                percent = rest.pop(0)
                if operator == "?":
                    self._log.error(say("only * and + take a separator"), self._span(percent), say("as in expr+ % ','"))
                separator = self._atom(rest.pop(0), depth)
            if operator == "?":
                item = Option(item, self._span(operator))
            else:
                item = Repetition(item, operator == "+", separator, self._span(operator))
        return item

    def _check_reference(self, brackets: Span) -> None:
        """`a [b]`, where no action uses `$b`, was meant as another notation's optional part."""
        name, text = brackets.text[1:-1], brackets.document.text
        if text[brackets.start - 1].isspace() and not re.search(rf"[$@]\[?{re.escape(name)}\b", text):
            message = say(
                "{brackets} names the symbol before it, and does not mean that {name} is optional",
                brackets=brackets.text,
                name=name,
            )
            self._log.error(message, brackets, offering(say("write {name}?", name=name), brackets, f"{name}?"))

    def _atom(self, atom: Leaf | Node, depth: int) -> Part:
        if isinstance(atom, Leaf) and atom in self._arguments:
            self.templates.spend(self.templates.size(self._arguments[atom]), self._span(atom))
            return self._arguments[atom]
        if isinstance(atom, Leaf):
            return Use(self._symbol(atom), self._span(atom))
        opening, *_, closing = map(self._span, leaves(atom))
        if depth >= limits.EBNF_NESTING.value:
            raise too_deep(opening, limits.EBNF_NESTING, to_say("groups and operators nest more than {limit} deep"))
        if atom.data == "call":
            return self._call(atom, opening._replace(end=closing.end), depth + 1)
        return Group(tuple(self._alternatives(atom, depth + 1)), opening._replace(end=closing.end))

    def _call(self, call: Node, span: Span, depth: int) -> Use:
        name = callee(call)
        if name not in self.templates.rules:
            help = respelling(
                span.part(0, len(name)), self.templates.rules, say("for the token, quote it: '{word}'", word=",")
            )
            raise spec_error(say("{name} is no rule with parameters", name=name), span.part(0, len(name)), help)
        openers = leaves(call, "CALL", "COMMA")
        arguments = [self._argument(node, opener, depth) for node, opener in zip(nodes(call), openers, strict=True)]
        return Use(nonterminal(self.templates.instance(name, arguments, span)), span)

    def _argument(self, node: Node, opener: Leaf, depth: int) -> Part:
        """Anything but one item is a group."""
        first, *others = alternatives = [
            self._alternative(each, self._span(before), None, depth)
            for each, before in zip(nodes(node), [opener, *leaves(node, "BAR")], strict=True)
        ]
        if not others and not next(nodes(node)).children:
            help = offering(say("for the empty word, write %empty"), just_after(first.span), "%empty")
            raise spec_error(say("an argument is missing"), first.span, help)
        if not others and len(first.items) == 1 and not (first.action or first.precedence or first.rank):
            return first.items[0]
        return Group(tuple(alternatives), first.span._replace(end=alternatives[-1].span.end))

    def _symbol(self, leaf: Leaf) -> Symbol:
        declared = self._declared
        if leaf.type == "LITERAL":
            return terminal(declared.terminal_name(leaf))
        name = str(leaf)
        if name in self.heads:
            return nonterminal(name)
        if name in self.templates.rules:
            self.templates.check_count(name, 0, self._span(leaf))
        if name == "YYerror":
            name = "error"
        if name == "YYEOF":
            declared.end = declared.end or name
            name = declared.end
        if not self._is_token(name):
            self._log.error(
                say("{name} has no rule, and is not a token", name=name),
                self._span(leaf),
                self._advice(name, self._span(leaf)),
            )
        declared.named_tokens.add(name)
        return terminal(name)

    def _is_token(self, name: str) -> bool:
        declared = self._declared
        if name in declared.tokens or name in self._kinds or name in ("error", "YYUNDEF", declared.end):
            return True
        return name.isupper() and not declared.has_token_list

    def _advice(self, unknown: str, span: Span) -> str:
        from toolkit.spec.course.words import EMPTY_WORDS

        if unknown in EMPTY_WORDS:
            return with_fixes(say("for the empty word, write %empty"), partial(writing_empty, span))
        advice = say('give it a rule, declare it with %token {unknown}, or quote it: "{unknown}"', unknown=unknown)
        advice = offering(with_fixes(advice, partial(self._declaring, unknown)), span, f'"{unknown}"')
        if len(unknown) == 1 and unknown.swapcase() not in self.heads:
            return advice
        return respelling(span, [*self.heads, *self._declared.tokens, *self._kinds], advice)

    def _declaring(self, name: str) -> Iterator[Fix]:
        declared = self._declared
        implied = set() if declared.has_token_list else declared.named_tokens.difference(declared.tokens)
        return declaring(self._whole.document, token_line(name, implied))


def head_name(head: Leaf) -> str:
    """Without its parameters."""
    return head.partition("(")[0].rstrip()


def callee(call: Node) -> str:
    return leaves(call)[0][:-1]


def _head(rule: Node) -> Leaf:
    return leaves(rule, "HEAD")[0]


def _next_action(items: list[Part], before: int) -> Action | None:
    """The mid-rule action that a %expect is for: the one just before it, or else the first one after it."""
    return next((item for item in items[max(before - 1, 0) :] if isinstance(item, Action)), None)


def _given_name(node: Node) -> str | None:
    """The `left` of `expr[left]`."""
    references = leaves(node, "REFERENCE")
    return references[0][1:-1] if references else None
