"""Everything that can be worked out about some specs and an input. A stage that fails leaves the later ones out."""

from __future__ import annotations

from contextlib import redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from io import StringIO
from itertools import takewhile
from typing import Any, TypeVar

from toolkit.compile.pipeline import Pipeline
from toolkit.compile.stage import Outcome
from toolkit.grammar.forest import build_forest
from toolkit.grammar.useful import reduced
from toolkit.lexing.automata import Automata
from toolkit.ll.examples import LlExample, LlExamples
from toolkit.ll.predictive import PredictiveParser
from toolkit.ll.table import LlConflict, LlTable, build_ll_table
from toolkit.lr.table import LrTable
from toolkit.runtime.input_errors import MAX_ERRORS, InputError
from toolkit.runtime.trees.tokens import INVALID, Token
from toolkit.runtime.trees.tree import Tree
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.diagnostics import Diagnostic, SpecError
from toolkit.text.documents import Document
from toolkit.text.log import DiagnosticLog
from toolkit.text.wording import quoted
from toolkit.workbench.c_trace.need import why_run_scanner
from toolkit.workbench.c_trace.parsing import RecordedParse, parse_in_c
from toolkit.workbench.equations import Equations
from toolkit.workbench.lr_classes import find_lr_classes
from toolkit.workbench.matches import follow_matches
from toolkit.workbench.regular.scanner_steps import ScannerSteps, scanner_steps
from toolkit.workbench.regular.walk import MOST_STEPS, Walk, walk_matches
from toolkit.workbench.rewritten import show_rewriting
from toolkit.workbench.traces import ll_trace, lr_trace
from toolkit.workbench.traces.guided_scan import context_for
from toolkit.workbench.traces.scanner_trace import Match, echoes, rule_label, trace
from toolkit.workbench.traces.sentence import Sentence, read_sentence, scan
from toolkit.workbench.verdict import Verdict, verdict_of

MOST_TOKENS = 5_000  # that are kept; the whole input is still checked
_MOST_STEPS = 100_000
_MOST_EXAMPLES = 30
_MOST_FOR_ANY_GRAMMAR = 150  # tokens; its time is cubic


@dataclass(frozen=True)
class GrammarStudy:
    spec: GrammarSpec
    method: str
    written: LlTable  # the LL(1) table of the grammar as it stands
    running: LlTable | LrTable  # the table that an input goes through...
    running_spec: GrammarSpec  # ...and its grammar
    runnable: Pipeline | None  # what a parser can be made of
    guesses: bool  # whether the LL(1) table that runs had conflicts

    @cached_property
    def equations(self) -> Equations:
        return Equations(self.written.sets, self.spec.lowered.written_rule)

    @cached_property
    def verdict(self) -> Verdict:
        return verdict_of(self.written, self.spec.lowered.written_rule)

    @cached_property
    def classes(self) -> dict[str, bool | None]:
        return find_lr_classes(self.spec.lowered)

    def examples(self) -> dict[tuple[str, str], tuple[LlConflict, LlExample]]:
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
    steps: list[ll_trace.LlStep] | list[lr_trace.LrStep] | None = None
    tree: Tree | None = None
    lists_matches: bool = False  # of a filter: the kind of each "token" is its rule
    matches: list[Match] | None = None  # if the scan told of them


@dataclass
class Inspection:
    specs: list[Document]
    log: DiagnosticLog
    automata: Automata | None = None
    study: GrammarStudy | None = None
    trial: Trial | None = None
    walk: Walk | None = None

    @cached_property
    def steps(self) -> ScannerSteps | None:
        with suppress(SpecError):  # one rule, too large for the textbook's constructions
            return scanner_steps(self.automata.rule_set) if self.automata else None
        return None


def inspect(pipeline: Pipeline, source: Document | None, linked: tuple[str, ...] = ()) -> Inspection:
    """A scanner's code runs only if there is a `source`."""
    found = inspect_specs(pipeline)
    return found if source is None else with_walk(with_trial(found, pipeline, source, linked), pipeline)


def inspect_specs(pipeline: Pipeline) -> Inspection:
    log = DiagnosticLog()
    found = Inspection([each for each in (pipeline.scanner_file, pipeline.grammar_file) if each is not None], log)
    if pipeline.scanner_file is not None:
        with log.collecting():
            found.automata = pipeline.scanner_checks.use(log)
    if pipeline.grammar_file is not None:
        with log.collecting():
            found.study = _study_grammar(pipeline, log)
    return found


def with_trial(specs: Inspection, pipeline: Pipeline, source: Document, linked: tuple[str, ...] = ()) -> Inspection:
    """`specs` stays as it is, so that it can serve for the next input."""
    log = DiagnosticLog()
    log.add(specs.log.diagnostics)
    found = replace(specs, log=log)
    if not log.failed:
        with log.collecting():
            if not found.study:
                found.trial = _try_scanning(pipeline, source, linked, log)
            elif recorded := parse_in_c(pipeline, lambda: source, linked, log):
                found.trial = _recorded_trial(recorded, source, found.study)
            else:
                pipeline.lexer.require(log)
                found.trial = _try_parsing(pipeline, source, found.study, log)
            log.add(found.trial.errors)
    return found


def with_walk(found: Inspection, pipeline: Pipeline) -> Inspection:
    automata, trial = found.automata, found.trial
    if not automata or not trial:
        return found
    matches = _first_matches(pipeline, trial.source) if trial.matches is None else trial.matches
    walk = walk_matches(automata, trial.source, matches, pipeline.scanner.get().byte_encoding)
    return replace(found, walk=walk) if walk.steps else found


class _Enough(BaseException):
    """Stops a scan, whatever its actions catch."""


def _first_matches(pipeline: Pipeline, source: Document) -> list[Match]:
    """As many as a walk can show. This scans again, so what the actions print is dropped, and so are the errors."""
    matches: list[Match] = []

    def keep(match: Match) -> None:
        matches.append(match)
        if len(matches) > MOST_STEPS // 2:
            raise _Enough

    with redirect_stdout(StringIO()), redirect_stderr(StringIO()), suppress(InputError, _Enough):
        trace(pipeline.lexer.get(), source, keep, echoes(pipeline), context_for(pipeline))
    return matches


def _study_grammar(pipeline: Pipeline, log: DiagnosticLog) -> GrammarStudy:
    spec = pipeline.grammar.require(own_log := DiagnosticLog())
    log.add([*own_log.diagnostics, *pipeline.parser_actions.diagnostics])  # faulty Python stops a parse
    decisions = pipeline.grammar_checks.value or pipeline.grammar_checks.use(log)
    log.add(_softened(pipeline.grammar_checks))
    written = build_ll_table(spec.lowered.grammar)
    study = GrammarStudy(
        spec=spec,
        method=pipeline.method.get(),
        written=written,
        running=written,
        running_spec=spec,
        runnable=None if pipeline.decisions.failed else pipeline,
        guesses=False,
    )
    if isinstance(decisions, LrTable):
        return replace(study, running=decisions)
    settled = _settling_all(pipeline, spec, decisions)
    predictive = settled.predictive.get()
    study = replace(study, runnable=None if predictive.conflicts else settled, guesses=bool(decisions.conflicts))
    if predictive.is_rewritten and written.conflicts() and not predictive.looping:
        running_spec, running = show_rewriting(spec, predictive)
        return replace(study, running=running, running_spec=running_spec)
    return study


def _settling_all(pipeline: Pipeline, spec: GrammarSpec, predictive: PredictiveParser) -> Pipeline:
    """As if the grammar had the %expect that settles the most."""
    if not predictive.conflicts:
        return pipeline
    written = replace(spec.written, expected_conflicts=predictive.shift_reduce_count)
    directives = tuple(each for each in spec.directives if each.name != "%expect")
    return pipeline.with_grammar(replace(spec, written=written, directives=directives))


def _try_scanning(pipeline: Pipeline, source: Document, linked: tuple[str, ...], log: DiagnosticLog) -> Trial:
    if not why_run_scanner(pipeline):
        pipeline.lexer.require(log)
        if not echoes(pipeline):
            return _trial(source, scan(pipeline, source, goes_on=True))
    matches, errors = list[Match](), []
    try:
        follow_matches(pipeline, source, linked, log, matches.append)
    except InputError as error:
        errors = error.diagnostics
    spec, is_filter = pipeline.scanner.get(), pipeline.returns.get().is_filter
    tokens = [token for match in matches for token in match.tokens]
    if is_filter:
        tokens = [Token(rule_label(match, spec), match.text, None, match.span) for match in matches]
    is_cut = len(tokens) > MOST_TOKENS
    return Trial(source, tokens[:MOST_TOKENS], is_cut, errors, lists_matches=is_filter, matches=matches)


def _recorded_trial(recorded: RecordedParse, source: Document, study: GrammarStudy) -> Trial:
    is_cut = len(recorded.tokens) > MOST_TOKENS
    trial = Trial(
        source, recorded.tokens[:MOST_TOKENS], is_cut, recorded.errors, recorded.word[:MOST_TOKENS], tree=recorded.tree
    )
    trial.matches = recorded.matches
    if isinstance(study.running, LrTable):
        trial.steps = _shown_steps(recorded.steps, trial)
    elif recorded.reads_to_the_end:
        trial.steps = _shown_steps(ll_trace.run(study.running, trial.word).steps, trial)
    return trial


def _try_parsing(pipeline: Pipeline, source: Document, study: GrammarStudy, log: DiagnosticLog) -> Trial:
    sentence = read_sentence(pipeline, source, goes_on=True)
    log.add(sentence.notes)
    trial = _trial(sentence.source, sentence.tokens)
    trial.word = [
        quoted(token.text) if token.kind == INVALID else name
        for name, token in zip(sentence.word, trial.tokens, strict=False)
    ]
    if isinstance(study.running, LrTable):
        trial.steps = _shown_steps(lr_trace.run(study.running, trial.word, study.spec.longest), trial)
    else:
        trial.steps = _shown_steps(ll_trace.run(study.running, trial.word).steps, trial)
    if study.runnable:
        try:
            trial.tree = sentence.parsed(study.runnable)
        except InputError as error:
            trial.errors, trial.tree = error.diagnostics, error.tree
    if study.guesses and (trial.errors or not trial.tree) and len(sentence.word) <= _MOST_FOR_ANY_GRAMMAR:
        _ask_any_grammar_parser(trial, sentence, study.spec)
    return trial


def _softened(checks: Outcome[Any]) -> list[Diagnostic]:
    """Here a conflict, or a token that never comes, is something to look at rather than a reason to stop."""
    return [each._replace(severity="warning") if each.severity == "error" else each for each in checks.diagnostics]


def _ask_any_grammar_parser(trial: Trial, sentence: Sentence, spec: GrammarSpec) -> None:
    """A table with conflicts may fail on a good input, so ask a parser that takes any grammar."""
    forest = build_forest(spec.lowered.grammar.without_end(), sentence.word)
    if forest.accepts:
        trial.errors, trial.tree = [], sentence.abstract_tree(next(forest.derivations()))
    elif INVALID not in sentence.word:
        trial.errors, trial.tree = [sentence.rejection(forest)], None


def _trial(source: Document, tokens: list[Token]) -> Trial:
    *tokens, _ = tokens
    faults = [token.value for token in tokens if token.kind == INVALID]
    errors = [each for fault in faults[:MAX_ERRORS] for each in fault.diagnostics]
    return Trial(source, tokens[:MOST_TOKENS], len(tokens) > MOST_TOKENS, errors)


AnyStep = TypeVar("AnyStep", ll_trace.LlStep, lr_trace.LrStep)


def _shown_steps(steps: list[AnyStep], trial: Trial) -> list[AnyStep]:
    """Where the tokens are cut, the end that the machine saw is not the real one."""
    return list(takewhile(lambda step: not trial.is_cut or step.position < MOST_TOKENS, steps[:_MOST_STEPS]))
