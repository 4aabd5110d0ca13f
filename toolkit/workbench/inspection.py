"""Everything that can be worked out about some specs and an input. A stage that fails leaves the later ones out."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from itertools import takewhile
from typing import TypeVar

from toolkit.checks.grammar import check_symbols, checked_predictive, checked_table
from toolkit.checks.pair import check_pair
from toolkit.compile.checks import ExaminedScanner, examine_grammar, examine_scanner
from toolkit.compile.compiler import read_scanner, scanner_and_grammar
from toolkit.grammar.forest import build_forest
from toolkit.grammar.lowering import lower
from toolkit.grammar.useful import reduced
from toolkit.lexing.automata import Automata
from toolkit.ll import table as ll
from toolkit.ll.examples import LlExample, LlExamples
from toolkit.ll.predictive import build_predictive_parser
from toolkit.ll.table import build_ll_table
from toolkit.lr import table as lr
from toolkit.runtime.input_errors import MAX_ERRORS, InputError
from toolkit.runtime.trees.tokens import INVALID, Token, TokenColumns
from toolkit.runtime.trees.tree import Tree
from toolkit.spec.grammar_reader import read_grammar
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.parser_options import method_of
from toolkit.text.diagnostics import Diagnostic
from toolkit.text.documents import Document
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import quoted
from toolkit.workbench import ll_trace as ll_machine
from toolkit.workbench import lr_trace as lr_machine
from toolkit.workbench.equations import Equations
from toolkit.workbench.lr_classes import classes
from toolkit.workbench.rewritten import rewritten
from toolkit.workbench.sentence import Sentence, scanned
from toolkit.workbench.verdict import verdict_of

MOST_TOKENS = 5_000  # that are kept; the whole input is still checked
_MOST_STEPS = 100_000
_MOST_EXAMPLES = 30
_MOST_FOR_ANY_GRAMMAR = 150  # tokens; its time is cubic


class GrammarStudy:
    """`written` is the LL(1) table of the grammar as it stands. `running` is the table that an input goes through."""

    def __init__(self, spec: GrammarSpec, method: str | None, log: DiagnosticLog) -> None:
        check_symbols(spec, log)
        self.spec = self.running_spec = spec
        self.method = method_of(spec, method)
        self.written = build_ll_table(spec.lowered.grammar)
        self.equations = Equations(self.written.sets, spec.lowered.written_rule)
        self.verdict = verdict_of(self.written, spec.lowered.written_rule)
        self.classes = classes(spec.lowered)
        self.running: ll.LlTable | lr.LrTable = self.written
        self.runnable: GrammarSpec | None = spec  # what a parser can be made of
        self.guesses = False  # whether the LL(1) table that runs had conflicts
        checks = DiagnosticLog()
        if self.method != "ll1":
            self.running = checked_table(spec, self.method, checks)
            self.runnable = None if checks.failed else spec
        else:
            predictive = checked_predictive(spec, checks)
            if predictive.conflicts:  # settle all that %expect could
                written = replace(spec.written, expected_conflicts=predictive.shift_reduce_count)
                directives = tuple(each for each in spec.directives if each.name != "%expect")
                predictive, self.guesses = build_predictive_parser(lower(written)), True
                self.runnable = None if predictive.conflicts else replace(spec, written=written, directives=directives)
            if predictive.is_rewritten and self.verdict.conflicts and not predictive.looping:
                self.running_spec, self.running = rewritten(spec, predictive)
        log.add(_softened(checks))

    def examples(self) -> dict[tuple[str, str], tuple[ll.LlConflict, LlExample]]:
        """For cells of the written table, an input that leads there. Useless rules have none."""
        table = build_ll_table(reduced(self.written.grammar))
        examples = LlExamples(table)
        return {
            (each.head, each.terminals[0]): (each, examples.of(each, each.terminals[0]))
            for each in table.conflicts()[:_MOST_EXAMPLES]
        }


@dataclass
class Trial:
    """An input, and what became of it. `word` has the terminal of each of the `tokens`."""

    source: Document
    tokens: list[Token]
    is_cut: bool
    errors: list[Diagnostic]
    word: list[str] = field(default_factory=list)
    steps: list[ll_machine.LlStep] | list[lr_machine.LrStep] | None = None
    tree: Tree | None = None


class Inspection:
    """A scanner's code runs only if there is a `source`."""

    def __init__(
        self, scanner: Document | None, grammar: Document | None, source: Document | None, method: str | None
    ) -> None:
        self.specs = [each for each in (scanner, grammar) if each is not None]
        self.scanner, self.grammar = scanner, grammar
        self.log = DiagnosticLog()
        self.automata: Automata | None = None
        self.study: GrammarStudy | None = None
        self.trial: Trial | None = None
        examined = None
        with self.log.collecting():
            if scanner is not None:
                examined = examine_scanner(scanner, self.specs[1:], self.log)
                self.automata = examined.automata
        with self.log.collecting():
            self.study = None if grammar is None else self._study(grammar, examined, method)
        if source is not None and not self.log.failed:
            with self.log.collecting():
                self.trial = self._parsed(source, self.study) if self.study else self._scanned(source)
                self.log.add(self.trial.errors)

    def _study(self, document: Document, scanner: ExaminedScanner | None, method: str | None) -> GrammarStudy:
        spec, checks = read_grammar(document, scanner.kinds if scanner else ()), DiagnosticLog()
        checks.add(spec.remarks)
        checks.stop_on_errors()
        with checks.collecting():  # faulty Python stops a parse, but C is left out of one
            examine_grammar(spec, None, method_of(spec, method), checks if spec.choice.language == "c" else self.log)
        if scanner:
            check_pair(scanner.spec, scanner.automata, spec, checks)
        self.log.add(_softened(checks))
        return GrammarStudy(spec, method, self.log)

    def _scanned(self, source: Document) -> Trial:
        assert self.scanner is not None
        return _trial(source, scanned(read_scanner(self.scanner, self.log), self.scanner, source, goes_on=True))

    def _parsed(self, source: Document, study: GrammarStudy) -> Trial:
        scanner, spec = scanner_and_grammar(study.spec.document, self.scanner, self.log)
        sentence = Sentence(scanner, spec, source, goes_on=True)
        trial = _trial(source, sentence.tokens)
        trial.word = [
            quoted(token.text) if token.kind == INVALID else name
            for name, token in zip(sentence.word, trial.tokens, strict=False)
        ]
        if isinstance(study.running, lr.LrTable):
            trial.steps = _within(lr_machine.run(study.running, trial.word), trial)
        else:
            trial.steps = _within(ll_machine.run(study.running, trial.word).steps, trial)
        if study.runnable:
            try:
                trial.tree = sentence.parsed(study.runnable, study.method)
            except InputError as error:
                trial.errors, trial.tree = error.diagnostics, error.tree
        if study.guesses and (trial.errors or not trial.tree) and len(sentence.word) <= _MOST_FOR_ANY_GRAMMAR:
            _judge(trial, sentence, spec)
        return trial


def _softened(checks: DiagnosticLog) -> list[Diagnostic]:
    """Here a conflict, or a token that never comes, is something to look at rather than a reason to stop."""
    return [each._replace(severity="warning") if each.severity == "error" else each for each in checks.diagnostics]


def _judge(trial: Trial, sentence: Sentence, spec: GrammarSpec) -> None:
    """A table with conflicts may fail on a good input, so ask a parser that takes any grammar."""
    forest = build_forest(spec.lowered.grammar.without_end(), sentence.word)
    if forest.accepts:
        trial.errors, trial.tree = [], sentence.abstract_tree(next(forest.derivations()))
    elif INVALID not in sentence.word:
        trial.errors, trial.tree = [sentence.rejection(forest)], None


def _trial(source: Document, table: TokenColumns) -> Trial:
    count = len(table.kinds) - 1
    faults = [value for kind, value in zip(table.kinds, table.values, strict=True) if kind == INVALID]
    errors = [each for fault in faults[:MAX_ERRORS] for each in fault.diagnostics]
    return Trial(source, list(map(table.token, range(min(count, MOST_TOKENS)))), count > MOST_TOKENS, errors)


Step = TypeVar("Step", ll_machine.LlStep, lr_machine.LrStep)


def _within(steps: list[Step], trial: Trial) -> list[Step]:
    """Where the tokens are cut, the end that the machine saw is not the real one."""
    return list(takewhile(lambda step: not trial.is_cut or step.position < MOST_TOKENS, steps[:_MOST_STEPS]))
