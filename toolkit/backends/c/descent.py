"""An LL(1) grammar as recursive descent in C, as courses write it.

    F → ( E ) | nb        static void parse_F(void)
                          {
                              switch (yypeek()) {
                              case '(':
                                  yymatch('(');
                                  parse_E();
                                  ...

Values exist only if the grammar has actions. They are kept on a stack, as the scheme's markers expect.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from toolkit.backends.c.parser import CParser, ParserFlags
from toolkit.checks.grammar import checked_predictive
from toolkit.grammar.ebnf import Action
from toolkit.grammar.model import Rule, Symbol, terminal
from toolkit.ll.marked_grammar import Marker
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import one_of, visible


class Branch(NamedTuple):
    comment: str
    labels: list[str]
    statements: list[str]


class Function(NamedTuple):
    name: str
    branches: list[Branch]
    expected: str
    loops: bool


class DescentParser(CParser):
    template = "descent.c.j2"

    def __init__(self, spec: GrammarSpec, log: DiagnosticLog, flags: ParserFlags) -> None:
        super().__init__(spec, log, flags)
        if spec.error_token:
            raise spec_error("`error` rules need an LR parser", spec.terminals["error"], "use --method lalr")
        for each in spec.named(
            "%param", "%parse-param", "%lex-param", "%destructor", "%initial-action", "%pure-parser"
        ):
            raise spec_error(f"{each.name} needs an LR parser", each.span, "use --method lalr")
        if self.locates or self.purity != "false":
            raise spec_error("locations and api.pure need an LR parser", None, "use --method lalr")
        self._predictive = checked_predictive(spec, log)
        self._actions: dict[Action, tuple[int, Span, str]] = {}
        if spec.choice.language == "c":
            texts = self.translated_actions().items()
            self._actions = {action: (number, action.span, text) for number, (action, text) in enumerate(texts, 1)}
        elif code := next(spec.code(), None):
            log.note("Python code is left out, so the C parser only accepts or rejects", code.part(0, 1))
        log.stop_on_errors()
        self._functions: dict[str, str] = {}
        for name in self._predictive.marked.bodies:
            spelt = "parse_" + re.sub(r"\W", "_", name.replace("'", "_prime"), flags=re.ASCII)
            is_taken = spelt in self._functions.values() or re.search(rf"\b{spelt}\b", spec.document.text)
            self._functions[name] = f"yy{len(self._functions)}_{spelt}" if is_taken else spelt
        self._unnamed: dict[str, int] = {}

    def _constant(self, name: str) -> str:
        code = self.declarations.codes[name]
        if own := self.declarations.c_name(name):
            return own
        if name in self.declarations.characters and 31 < code < 127:
            return "'" + "\\" * (chr(code) in "'\\") + chr(code) + "'"
        if code < 256:
            return str(code) if code else "YYEOF"
        constant = f"T_{name}" if name.isascii() and name.isidentifier() else f"T{code}"
        self._unnamed[constant] = code
        return constant

    def _statements(self, rule: Rule, loops: bool) -> Iterator[str]:
        marked = self._predictive.marked
        for index, symbol in enumerate(rule.body, 1):
            if symbol in marked.markers:
                yield from [self._reduction(marked.markers[symbol])] if self._actions else []
            elif symbol.is_terminal:
                yield f"yymatch({self._constant(symbol.name)});"
            elif loops and symbol.name == rule.head and index == len(rule.body):
                yield "continue;"
                return
            else:
                yield f"{self._functions[symbol.name]}();"
        yield "return;"

    def _reduction(self, marker: Marker) -> str:
        number = self._actions[marker.action][0] if marker.action else 0
        return f"yyreduce({number}, {marker.size}, {marker.delay});"

    def _function(self, name: str) -> Function:
        """The toolkit's own helpers loop where they would call themselves last."""
        predictive = self._predictive
        rules = [rule for rule in predictive.table.grammar.rules_of[name] if predictive.lookaheads(rule)]
        loops = name not in predictive.marked.own and any(rule.body[-1:] == (Symbol(name, False),) for rule in rules)
        branches = []
        for rule in rules:
            body = " ".join(each.name for each in rule.body if each not in predictive.marked.markers) or "ε"
            comment = re.sub(r"\*(?=/)|/(?=\*)", r"\g<0> ", visible(f"{name} -> {body}".replace("ε", "epsilon")))
            labels = list(map(self._constant, predictive.lookaheads(rule)))
            branches.append(Branch(comment, labels, list(self._statements(rule, loops))))
        expected = predictive.table.in_order({each for rule in rules for each in predictive.lookaheads(rule)})
        wanted = self.literal(one_of([self.display(terminal(each), quoted=False) for each in expected]))
        return Function(self._functions[name], branches, wanted, loops)

    def _values(self) -> dict[str, Any]:
        spec = self.spec
        tokens = [name for name in self.declarations.codes if name in spec.terminals or name == spec.written.end]
        return {
            "functions": [self._function(name) for name in self._predictive.marked.bodies],
            "start": self._functions[spec.written.start],
            "names": [(self._constant(name), self.literal(self.display(terminal(name), False))) for name in tokens],
            "unnamed": self._unnamed,
            "cases": list(self._actions.values()),
        }
