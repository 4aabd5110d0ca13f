"""The actions of a .g file as Python. `$$` is `_0` in them, `$1` is `_1`, and `@1` is `yyat1`."""

from __future__ import annotations

import ast
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

from toolkit.grammar.ebnf import Action
from toolkit.runtime.parsing.shift_reduce import CONTROLS
from toolkit.runtime.scanning.controls import FLEX_NAMES
from toolkit.spec.actions.blocks import Blocks, with_calls
from toolkit.spec.actions.python_code import PythonCode, read_python, warn_if_idle
from toolkit.spec.actions.references import References
from toolkit.spec.actions.scanner_actions import ScannerActions
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lexis import blanked, inside, is_blank, pieces
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.text.log import DiagnosticLog

_NEEDS_OWN_FUNCTION = (ast.Lambda, ast.FunctionDef, ast.ClassDef, ast.GeneratorExp, ast.Return, ast.Global, ast.For,
                       ast.While, ast.Try, ast.With)  # fmt: skip
_OUTPUT = {"print", "ECHO", "yyout", "sys", "os", "exit", "quit", "input", "yyerror", "logging", "open"}
_VALUE = re.compile(r"(?<![\w.])_(\d+)\b")


@dataclass(frozen=True)
class ActionCode:
    code: PythonCode

    def _numbers(self, stem: str) -> list[int]:
        return sorted(int(found[1]) for name in self.code.names if (found := re.fullmatch(stem + r"(\d+)", name)))

    @cached_property
    def values(self) -> list[int]:
        """The n of each `$n`."""
        return [number for number in self._numbers("_") if number]

    @cached_property
    def locations(self) -> list[int]:
        """The n of each `@n`, with 0 for `@$`."""
        return self._numbers("yyat")

    @cached_property
    def sets_result(self) -> bool:
        """Whether it starts by setting `$$`, so that `$$ = $1` need not come first."""
        match self.code.tree.body:
            case [ast.Assign([ast.Name("_0")], value), *_]:
                return not any(isinstance(node, ast.Name) and node.id == "_0" for node in ast.walk(value))
        return False

    @cached_property
    def may_share_result(self) -> bool:
        """Whether `$$` and `$1` can be one variable."""
        return (
            1 not in self.values
            or (self.sets_result and len(self.code.tree.body) == 1)
            or not {"_0", "_1"} & self.code.bound
        )

    @cached_property
    def can_be_inlined(self) -> bool:
        """Not if it has variables of its own, or a closure that would see a later value of `$n`."""
        nodes = list(ast.walk(self.code.tree))
        has_scope = any(isinstance(node, _NEEDS_OWN_FUNCTION) for node in nodes)
        # `renumbered` cannot tell the text of an f-string from its fields.
        in_f_strings = (each for node in nodes if isinstance(node, ast.JoinedStr) for each in ast.walk(node))
        looks_like_value = any(isinstance(each, ast.Constant) and "_" in str(each.value) for each in in_f_strings)
        return not has_scope and not looks_like_value and all(map(_VALUE.fullmatch, self.code.bound))

    def renumbered(self, new: Callable[[int], int]) -> PythonCode:
        text, parts, position = "\n".join(line.text for line in self.code.lines), list[str](), 0
        for piece in pieces(text, "python"):
            if piece["word"] or (piece["string"] and re.match(r"[rR]?[fF]", piece[0])):
                parts += text[position : piece.start()], _VALUE.sub(lambda each: f"_{new(int(each[1]))}", piece[0])
                position = piece.end()
        texts = ("".join(parts) + text[position:]).split("\n")
        return replace(
            self.code, lines=tuple(line._replace(text=each) for line, each in zip(self.code.lines, texts, strict=True))
        )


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
        stops_early = self.names & {"YYACCEPT", "YYABORT"}
        return self.steers_scanner or bool(stops_early or shared or scanner.names & _OUTPUT)


def read_parser_actions(spec: GrammarSpec, method: str, log: DiagnosticLog) -> ParserActions:
    """C code is left out: it builds no tree."""
    actions = ParserActions()
    if spec.choice.language == "python":
        actions.blocks.read([*spec.prologue, spec.epilogue], spec.choice, log)
        for head, alternative, before, action in spec.placed_actions():
            span = inside(action.span)
            if not is_blank(span) and blanked(span.text, "c").strip("; \t\n"):
                with log.collecting():
                    if method == "ll1":
                        _refuse_lr_controls(span)
                    spelling = References(head, alternative, before).spelling
                    code = with_calls(read_python(span, spec.choice, is_action=True, spelling=spelling), "_0")
                    fix = "to give the rule a value, write  $$ = ...; to repeat a symbol, write x*"
                    warn_if_idle(code, fix, log)
                    actions.codes[action] = ActionCode(code)
    return actions


def _refuse_lr_controls(span: Span) -> None:
    if found := re.search(rf"\b(?:{'|'.join(CONTROLS)})\b", blanked(span.text, "python", strings=True)):
        help = "use --method lalr; under LL(1), yyerror(message) stops the parse"
        raise spec_error(f"{found[0]} needs an LR parser", span.part(*found.span()), help)
