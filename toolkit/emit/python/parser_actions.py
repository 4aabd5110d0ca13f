"""The actions of a .g file as Python. `$$` is `_0` in them, `$1` is `_1`, and so on."""

from __future__ import annotations

import ast
import re
import sys
from dataclasses import dataclass, field

from toolkit.emit.python.blocks import Blocks, with_calls
from toolkit.emit.python.scanner_actions import ScannerActions
from toolkit.grammar.ebnf import Action, Alternative, Group
from toolkit.meta.code import blanked, is_blank
from toolkit.meta.grammar_spec import GrammarSpec
from toolkit.meta.python_code import PythonCode, read_python, warn_if_idle
from toolkit.runtime.controls import FLEX_NAMES
from toolkit.source.report import Report, spec_error

_NEEDS_OWN_FUNCTION = (ast.Lambda, ast.FunctionDef, ast.ClassDef, ast.GeneratorExp, ast.Return, ast.Global, ast.For,
                       ast.While, ast.Try, ast.With)  # fmt: skip
_OUTPUT = {"print", "ECHO", "yyout", "sys", "os", "exit", "quit", "input", "yyerror", "logging", "open"}


@dataclass(frozen=True)
class ActionCode:
    code: PythonCode

    @property
    def uses(self) -> set[int]:
        """The n of each `$n`."""
        return {int(name[1:]) for name in self.code.names if re.fullmatch(r"_\d+", name)} - {0}

    @property
    def sets_result(self) -> bool:
        """Whether it starts by setting `$$`, so that `$$ = $1` need not come first."""
        match self.code.tree.body:
            case [ast.Assign([ast.Name("_0")], value), *_]:
                return not any(isinstance(node, ast.Name) and node.id == "_0" for node in ast.walk(value))
        return False

    @property
    def can_be_inlined(self) -> bool:
        """Not if it has variables of its own, or a closure that would see a later value of `$n`."""
        has_scope = any(isinstance(node, _NEEDS_OWN_FUNCTION) for node in ast.walk(self.code.tree))
        return not has_scope and all(re.fullmatch(r"_\d+", name) for name in self.code.bound)


@dataclass
class ParserActions:
    codes: dict[Action, ActionCode] = field(default_factory=dict)
    blocks: Blocks = field(default_factory=Blocks)

    @property
    def names(self) -> frozenset[str]:
        codes = [*self.blocks.codes, *(each.code for each in self.codes.values())]
        return frozenset().union(*(code.names for code in codes))

    @property
    def steers_scanner(self) -> bool:
        return bool(self.names & FLEX_NAMES - {"yyparse", "yyerror"})

    def interleaves_with(self, scanner: ScannerActions) -> bool:
        """Whether a program could tell if all the scanning were done before the parsing."""
        codes = [*scanner.prologue.codes, *scanner.epilogue.codes]
        imports = (node for code in codes for node in code.tree.body if isinstance(node, ast.Import))
        library = {each.name for node in imports for each in node.names if each.name in sys.stdlib_module_names}
        shared = (scanner.names & self.blocks.bound | self.names & scanner.bound) - library - {"main"}
        return self.steers_scanner or bool(shared or scanner.names & _OUTPUT)


def read_parser_actions(spec: GrammarSpec, report: Report) -> ParserActions:
    """C code is left out: it builds no tree."""
    actions = ParserActions()
    if spec.choice.language == "python":
        actions.blocks.read([*spec.prologue, spec.epilogue], spec.choice, report)
        for _, rule in spec.written.rules:
            groups = (item for item in rule.walk() if isinstance(item, Group))
            for alternative in [rule, *(each for group in groups for each in group.alternatives)]:
                _read_alternative(alternative, spec, actions, report)
    return actions


def _read_alternative(alternative: Alternative, spec: GrammarSpec, actions: ParserActions, report: Report) -> None:
    for before, item in enumerate([*alternative.items, alternative.action]):
        if isinstance(item, Action):
            with report.collecting():
                span = item.span.part(1, len(item.span.text) - 1)
                if is_blank(span) or not blanked(span.text, "c").strip("; \t\n"):
                    continue
                if other := re.search(
                    r"\$[^\W\d]\w*|\$<|@[$\d]|\bYY(?:ABORT|ACCEPT|ERROR)\b|\byy(?:errok|clearin)\b",
                    blanked(span.text, "python", strings=True),
                ):
                    message = f"{other[0]} is not supported in a Python action"
                    raise spec_error(message, span.part(*other.span()), "use $$, $1, $2... and yyerror(message)")
                code = with_calls(read_python(span, spec.choice, is_action=True, dollars=True))
                _check_numbers(code, before)
                warn_if_idle(code, "to give the rule a value, write  $$ = ...; to repeat a symbol, write x*", report)
                actions.codes[item] = ActionCode(code)


def _check_numbers(code: PythonCode, before: int) -> None:
    for node in ast.walk(code.tree):
        if isinstance(node, ast.Name) and re.fullmatch(r"_(00|[1-9]\d*)", node.id):
            number = int(node.id[1:])
            if not 1 <= number <= before:
                count = {0: "no symbol comes", 1: "only one symbol comes"}.get(before, f"only {before} symbols come")
                help = "$1 is the first symbol; a group or a repetition counts as one"
                raise spec_error(
                    f"there is no ${number}: {count} before this action", code.span_of(node).part(0, 2), help
                )
