"""An LL(1) grammar as recursive descent in C, as courses write it.

    F → ( E ) | nb        static void parse_F(void)
                          {
                              switch (yypeek()) {
                              case '(':
                                  yymatch('(');
                                  parse_E();
                                  ...

Values exist only if the grammar has actions. They are kept on a stack, as the grammar's markers expect.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from toolkit.backends.c.parser import CParser, ParserFile
from toolkit.backends.c.parser_actions import CActions
from toolkit.grammar.ebnf import Action
from toolkit.grammar.model import Rule, Symbol, terminal
from toolkit.ll.marked_grammar import Marker
from toolkit.ll.predictive import PredictiveParser
from toolkit.spec.lexis import blanked
from toolkit.text.catalogue import say, speaking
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


def write_descent(parser: CParser, predictive: PredictiveParser, log: DiagnosticLog) -> ParserFile:
    spec = parser.spec
    _refuse_lr_features(parser)
    if tracing := [*spec.named("%debug", "%printer"), *spec.switched_on("parse.trace")]:
        log.warning(say("recursive descent has no yydebug trace"), tracing[0].span, say("use --method lalr"))
    actions = {}
    if spec.choice.language == "c":
        actions = CActions(parser.declarations, log).of_all_rules()
    elif code := next(spec.code(), None):
        log.note(say("Python code is left out, so the C parser only accepts or rejects"), code.part(0, 1))
    log.stop_on_errors()
    cases = {action: (number, action.span, text) for number, (action, text) in enumerate(actions.items(), 1)}
    functions = _function_names(predictive.marked.bodies, spec.document.text)
    return ParserFile(parser, "descent.c.j2", _Descent(parser, predictive, cases, functions).values())


def _refuse_lr_features(parser: CParser) -> None:
    spec, help = parser.spec, say("use --method lalr")
    if spec.error_token:
        raise spec_error(say("`error` rules need an LR parser"), spec.terminals["error"], help)
    if found := spec.named("%param", "%parse-param", "%lex-param", "%destructor", "%initial-action", "%pure-parser"):
        raise spec_error(say("{name} needs an LR parser", name=found[0].name), found[0].span, help)
    if found := spec.switched_on("api.push-pull", "parse.lac"):
        raise spec_error(
            say("%define {argument} needs an LR parser", argument=found[0].arguments[0].text), found[0].span, help
        )
    if spec.defines.get("parse.error") == "custom":
        raise spec_error(say("parse.error custom needs an LR parser"), spec.switched_on("parse.error")[0].span, help)
    if spec.written.other_starts:
        raise spec_error(say("several start symbols need an LR parser"), spec.named("%start")[-1].span, help)
    for action in spec.actions():
        if spec.choice.language == "c" and re.search(r"\bYYBACKUP\b", blanked(action.span.text, "c", strings=True)):
            raise spec_error(say("YYBACKUP needs an LR parser"), action.span.part(0, 1), help)
    if parser.locates or parser.purity != "false":
        raise spec_error(say("locations and api.pure need an LR parser"), None, help)


def _function_names(nonterminals: Iterable[str], spec_text: str) -> dict[str, str]:
    functions: dict[str, str] = {}
    for name in nonterminals:
        spelt = "parse_" + re.sub(r"\W", "_", name.replace("'", "_prime"), flags=re.ASCII)
        is_taken = spelt in functions.values() or re.search(rf"\b{spelt}\b", spec_text)
        functions[name] = f"yy{len(functions)}_{spelt}" if is_taken else spelt
    return functions


class _Descent:
    def __init__(
        self,
        parser: CParser,
        predictive: PredictiveParser,
        actions: dict[Action, tuple[int, Span, str]],
        functions: dict[str, str],
    ) -> None:
        self._parser, self._predictive, self._actions, self._functions = parser, predictive, actions, functions
        self._declarations = parser.declarations
        self._unnamed: dict[str, int] = {}  # the constants that were made up, with their codes

    def _constant(self, name: str) -> str:
        code = self._declarations.codes[name]
        if own := self._declarations.c_name(name):
            return own
        if name in self._declarations.characters and 31 < code < 127:
            return f"'\\{chr(code)}'" if chr(code) in "'\\" else f"'{chr(code)}'"
        if code < 256:
            return str(code) if code else "YYEOF"
        constant = f"T_{name}" if name.isascii() and name.isidentifier() else f"T{code}"
        self._unnamed[constant] = code
        return constant

    def _statements(self, rule: Rule, loops: bool) -> Iterator[str]:
        marked = self._predictive.marked
        for index, symbol in enumerate(rule.body, 1):
            if symbol in marked.markers:
                if self._actions:
                    yield self._reduction(marked.markers[symbol])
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
        with speaking("en"):  # the C is the same in every language
            wanted = self._parser.literal(one_of([self._parser.display(terminal(each)) for each in expected]))
        return Function(self._functions[name], branches, wanted, loops)

    def values(self) -> dict[str, Any]:
        spec = self._parser.spec
        tokens = [name for name in self._declarations.codes if name in spec.terminals or name == spec.written.end]
        return {
            "functions": [self._function(name) for name in self._predictive.marked.bodies],
            "start": self._functions[spec.written.start],
            "names": [
                (self._constant(name), self._parser.literal(self._parser.display(terminal(name)))) for name in tokens
            ],
            "unnamed": self._unnamed,
            "cases": list(self._actions.values()),
        }
