"""The actions of a grammar as Python, with its blocks."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

from toolkit.grammar.ebnf import Action
from toolkit.runtime.parsing.error_rules import YACC_CONTROLS
from toolkit.runtime.scanning.controls import ASSIGNABLE
from toolkit.spec.actions.action_code import ActionCode, numbers_of
from toolkit.spec.actions.blocks import Blocks, read_blocks
from toolkit.spec.actions.joint_actions import join_actions
from toolkit.spec.actions.own_names import OwnNames, choose_own_names
from toolkit.spec.actions.python_code import PythonCode
from toolkit.spec.actions.python_reader import PythonReader, warn_if_idle
from toolkit.spec.actions.references import References
from toolkit.spec.bison.parameters import read_parameters
from toolkit.spec.grammar_fixes import using_method
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lexis import blanked, inside, is_blank
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.documents import Span
from toolkit.text.fixes import with_fixes
from toolkit.text.log import DiagnosticLog


@dataclass(frozen=True)
class ParserActions:
    own: OwnNames
    blocks: Blocks
    codes: dict[Action, ActionCode]
    initial: tuple[PythonCode, ...] = ()  # of each %initial-action

    def all_code(self) -> list[PythonCode]:
        return [*self.blocks.codes, *self.initial, *(each.code for each in self.codes.values())]

    @cached_property
    def uses_locations(self) -> bool:
        return any(code.locations for code in self.codes.values())


def read_parser_actions(
    spec: GrammarSpec, method: str, scanner_globals: frozenset[str], log: DiagnosticLog
) -> ParserActions:
    """Faulty actions are reported and left out. So is C, silently: it builds no tree."""
    own = choose_own_names(spec.document.text)
    if spec.choice.language == "c":
        return ParserActions(own, Blocks(), {})
    reader = PythonReader(spec.choice, own)
    blocks = read_blocks([*spec.prologue, spec.epilogue], reader, log)
    actions = ParserActions(own, replace(blocks, parameters=read_parameters(spec, log)), {})
    for head, alternative, before, action in spec.placed_actions():
        span = inside(action.span)
        if is_blank(span) or not blanked(span.text, "c").strip("; \t\n"):
            continue
        with log.collecting():
            if method == "ll1":
                _refuse_yacc_controls(span, spec)
            references = References(head, alternative, before)
            code = reader.read_action(span, partial(references.python_name, own))
            warn_if_idle(
                code, say("to give the rule a value, write  $$ = ...; to repeat a symbol, write x*"), "$$ = ", log
            )
            if numbers_of(own.location_number, code.bound):
                help = say("the place of a symbol is always that of its tokens; keep another one in the value")
                log.warning(say("setting a location has no effect outside this action"), action.span.part(0, 1), help)
            actions.codes[action] = ActionCode(code, own, is_midrule=action is not alternative.action)
    shared = blocks.bound | scanner_globals | ASSIGNABLE
    for action in spec.joint_actions():
        actions.codes[action] = join_actions(action, actions.codes, own, shared)
    return replace(actions, initial=tuple(_initial_actions(spec, reader, log)))


def _initial_actions(spec: GrammarSpec, reader: PythonReader, log: DiagnosticLog) -> Iterator[PythonCode]:
    """One that cannot run is no error, since stored specs must keep loading."""
    for directive in spec.named("%initial-action"):
        for braces in directive.arguments:
            try:
                yield reader.read_action(inside(braces))
            except SpecError as error:
                message = say("this %initial-action is left out: it must be Python, with no $$ or @$")
                log.warning(message, braces.part(0, 1), error.diagnostics[0].message)


def _refuse_yacc_controls(span: Span, spec: GrammarSpec) -> None:
    if found := re.search(rf"\b(?:{'|'.join(YACC_CONTROLS)})\b", blanked(span.text, "python", strings=True)):
        help = say("use --method lalr; under LL(1), yyerror(message) stops the parse")
        help = with_fixes(help, partial(using_method, spec, "lalr"))
        raise spec_error(say("{word} needs an LR parser", word=found[0]), span.part(*found.span()), help)
