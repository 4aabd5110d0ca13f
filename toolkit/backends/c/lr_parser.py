"""A grammar as `y.tab.c`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from toolkit.backends.c.parser import CParser, ParserFlags
from toolkit.checks.grammar import checked_table
from toolkit.grammar.model import Rule, Symbol, nonterminal, terminal
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.parser_options import default_reductions
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog

_UNDEFINED = terminal("invalid token")


class Comb(NamedTuple):
    """Sparse rows, slid over one another: row r has column c at `values[bases[r] + c]`, if `columns` has c there.

    No two different rows share a base, and base 0 is for the empty ones.
    """

    bases: list[int]
    values: list[int]
    columns: list[int]


def combed(rows: Sequence[Mapping[int, int]], width: int) -> Comb:
    keys = [tuple(sorted(row.items())) for row in rows]
    bases: dict[tuple[tuple[int, int], ...], int] = {(): 0}
    cells: dict[int, tuple[int, int]] = {}
    occupied, taken = 0, 1  # as sets of bits
    for row in sorted(dict.fromkeys(filter(None, keys)), key=len, reverse=True):
        blocked = taken
        for column, _ in row:
            blocked |= occupied >> column
        bases[row] = base = (~blocked & (blocked + 1)).bit_length() - 1
        taken |= 1 << base
        occupied |= sum(1 << column for column, _ in row) << base
        cells.update((base + column, (value, column)) for column, value in row)
    values, columns = zip(*(cells.get(index, (0, width)) for index in range(max(bases.values()) + width)), strict=True)
    return Comb([bases[key] for key in keys], list(values), list(columns))


class LrParser(CParser):
    """In the tables, 0 is an error, a state is itself, and a rule is its index plus the number of states."""

    template = "lr_parser.c.j2"

    def __init__(self, spec: GrammarSpec, method: str, log: DiagnosticLog, flags: ParserFlags) -> None:
        if spec.choice.language == "python" and (code := next(spec.code(), None)):
            help = spec.choice.remark() or "`toolkit run` runs it as it is"
            raise spec_error("Python code cannot go into a C parser", code.part(0, 1), help)
        super().__init__(spec, log, flags)
        self.table = table = checked_table(spec, method, log)
        end, error, *others = map(terminal, self.declarations.codes)
        self._terminals = [end, error, _UNDEFINED, *others]
        self._symbols = [*self._terminals, *map(nonterminal, table.grammar.nonterminals)]
        self._numbers = {symbol: number for number, symbol in enumerate(self._symbols)}
        self._cases: list[tuple[int, Span, str]] = []
        for number, rule in enumerate(table.grammar.rules):
            role = table.productions.roles[rule]
            if role.alternative and role.action:
                head = "" if role.kind == "group" else role.owner
                text = self.actions.of_rule(head, role.alternative, role.action, role.absent)
                self._cases.append((number, role.action.span, text))
        self._destructors, self._printers = self._handlers("%destructor"), self._handlers("%printer")
        self._initial_actions = [
            (span, self.actions.of_symbol(span, None, "yylval", "yylloc"))
            for each in spec.named("%initial-action")
            for span in each.arguments
        ]
        log.stop_on_errors()

    def _handlers(self, directive: str) -> list[tuple[int, Span, str]]:
        return [
            (self._numbers[symbol], code, self.actions.of_symbol(code, symbol, "(*yyvaluep)", "(*yylocationp)"))
            for symbol, code in self.declarations.handlers(directive)
            if symbol in self._numbers
        ]

    def _values(self) -> dict[str, Any]:
        spec, table, numbers = self.spec, self.table, self._numbers
        rules, count = table.grammar.rules, len(table.states)
        reductions = {rule: count + number for number, rule in enumerate(rules)}
        rows, defaults, arrivals = [], [], [0] * count
        for state in range(count):
            cells, default = table.with_default(state, default_reductions(spec, table.method), "error")
            rows.append(
                {
                    numbers[terminal(name)]: reductions[to] if isinstance(to, Rule) else to or 0
                    for name, to in cells.items()
                }
            )
            defaults.append(reductions[default] if default else 0)
            for symbol, to in table.states[state].moves.items():
                arrivals[to] = numbers[symbol]
        gotos = [{numbers[nonterminal(name)]: to for name, to in row.items()} for row in table.gotos]
        comb = combed([*rows, *gotos], len(self._symbols))
        by_code = {code: numbers[terminal(name)] for name, code in self.declarations.codes.items()}
        style = spec.defines.get("parse.error", "verbose" if spec.named("%error-verbose") else "simple")
        passed = [each.name for each in self.parse_parameters]
        is_pure = self.purity != "false"
        tells_place = self.locates and (self.purity == "full" or (is_pure and bool(passed)))
        own = ["&yylval", "&yylloc"][: is_pure * (1 + self.locates)]
        return {
            "comb": comb,
            "state_count": count,
            "first_final": min(table.final, default=count),
            "token_count": len(self._terminals),
            "defaults": defaults,
            "arrivals": arrivals,
            "heads": [numbers[nonterminal(rule.head)] for rule in rules],
            "sizes": [len(rule.body) for rule in rules],
            "rule_numbers": [rule.number for rule in rules],
            "rule_lines": [rule.span.line if rule.span else 0 for rule in rules],
            "by_small_code": [by_code.get(code, 2) for code in range(min(max(by_code), 9999) + 1)],
            "by_large_code": {code: number for code, number in by_code.items() if code > 9999},
            "names": [self.literal(self.display(symbol, style == "verbose")) for symbol in self._symbols],
            "kinds": {name: number for symbol, number in numbers.items() if (name := self._kind(symbol))},
            "style": style,
            "cases": self._cases,
            "destructors": self._destructors,
            "printers": self._printers,
            "initial_actions": self._initial_actions,
            "lex_arguments": ", ".join([*own, *(each.name for each in self.lex_parameters)]),
            "ERROR_PASS": "".join(f"{each}, " for each in ["&yylloc"] * tells_place + passed),
            "AND_PASS": "".join(f", {name}" for name in passed),
            "AND_TAKES": "".join(f", {each.declaration}" for each in self.parse_parameters),
            "passed": passed,
        }

    def _kind(self, symbol: Symbol) -> str | None:
        """Its constant in yysymbol_kind_t."""
        name = {0: "YYEOF", 1: "YYerror", 2: "YYUNDEF"}.get(self._numbers[symbol], symbol.name)
        prefix = self.spec.defines.get("api.symbol.prefix", "YYSYMBOL_")
        is_named = name.isascii() and name.isidentifier() and symbol.name not in self.declarations.characters
        return prefix + name if is_named else None
