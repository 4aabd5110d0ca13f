"""A scanner, a grammar or a pair, and all that is made of them. It reads from top to bottom:

    read ─ language ─ actions ─ automata, LL(1) or LR table ─ checks ─ plain tables ─ Python code

Each stage is an attribute that gives an `Outcome`. C is written from the same stages, in `c_code.py`.
A stage imports what it needs itself: for a small spec, importing takes longer than all the work.
"""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import CodeType
from typing import TYPE_CHECKING

from toolkit.compile.stage import Outcome, require_all, stage
from toolkit.runtime.engine import extension
from toolkit.spec.language import Readings
from toolkit.spec.lexis import Language
from toolkit.text.diagnostics import SpecError
from toolkit.text.documents import Document, Span
from toolkit.text.log import DiagnosticLog

if TYPE_CHECKING:
    from toolkit.backends.c.parser import CParser
    from toolkit.backends.python.writer import Writer
    from toolkit.compile.program import Program, ProgramLanguage
    from toolkit.lexing.automata import Automata
    from toolkit.lexing.patterns import RuleSet
    from toolkit.ll.predictive import PredictiveParser
    from toolkit.lr.table import LrTable
    from toolkit.runtime.lexer import Lexer
    from toolkit.runtime.parser import Parser
    from toolkit.runtime.parsing.tables import ParserTables
    from toolkit.runtime.scanning.tables import ScannerTables
    from toolkit.spec.actions.parser_actions import ParserActions
    from toolkit.spec.actions.scanner_actions import ScannerActions
    from toolkit.spec.grammar_spec import Directive, GrammarSpec
    from toolkit.spec.lex.returns import Returns
    from toolkit.spec.lex_spec import LexSpec


@dataclass
class Pipeline:
    """With no `scanner_file`, the grammar implies a scanner. With no `grammar_file`, ask for none of its stages."""

    scanner_file: Document | None = None
    grammar_file: Document | None = None
    chosen_method: str | None = None
    wants_c: bool = False  # C is to be written, so code that is valid in both languages is C
    for_python_engine: bool = not extension  # it has code of its own, and is what a standalone module holds
    keeps_losers: bool = False  # the minimal DFA remembers every rule that matches, as a trace needs
    lex_flags: Mapping[str, str | bool] = field(default_factory=dict)  # a command line's, as %option
    yacc_flags: tuple[Directive, ...] = ()  # a command line's, as directives
    takes_stand_ins: bool = False  # the implied scanner reads 42 as `nb`, and x as `id`
    chosen_start: str | None = None  # it comes first among the start symbols

    # Reading

    @cached_property
    def _scanner_readings(self) -> Readings[LexSpec]:
        from toolkit.spec.lex.reader import lex_readings

        assert self.scanner_file is not None
        return lex_readings(self.scanner_file)

    @stage
    def _scanner_in_python(self, log: DiagnosticLog) -> LexSpec:
        """Unless its code is plainly C."""
        return self._scanner_readings.choose(default="python")

    @stage
    def _scanner_in_c(self, log: DiagnosticLog) -> LexSpec:
        """Unless its code is plainly Python."""
        return self._scanner_readings.choose(default="c")

    @stage
    def _python_scanner_actions(self, log: DiagnosticLog) -> ScannerActions:
        from toolkit.spec.actions.scanner_actions import read_python_actions

        spec = self._scanner_in_python.value or self._scanner_in_c.use(log)
        return read_python_actions(spec, log)

    @stage
    def returns(self, log: DiagnosticLog) -> Returns:
        """A grammar needs this before the language of the pair is settled, and either reading tells it."""
        from toolkit.spec.lex.returns import find_returns

        grammar_text = self.grammar_file.text if self.grammar_file else ""
        return find_returns(self._scanner_in_python.value or self._scanner_in_c.use(log), grammar_text)

    def _visible_kinds(self) -> set[str]:
        """Those that the scanner can be seen to return, which need no %token."""
        if self.scanner_file is None or self.returns.value is None:
            return set()
        spec, kinds = self._scanner_in_python.value, set(self.returns.value.kinds)
        if spec and spec.choice.language == "python" and (actions := self._python_scanner_actions.value):
            kinds |= actions.returned()
        return kinds

    def _default_for_grammar(self) -> Language | None:
        """Its code, where that is valid in both languages, goes with a scanner's Python."""
        if self.wants_c:
            return "c"
        scanner = None if self.scanner_file is None else self._scanner_in_python.value
        return "python" if scanner and scanner.choice.language == "python" and any(scanner.code()) else None

    @stage
    def grammar(self, log: DiagnosticLog) -> GrammarSpec:
        from toolkit.spec.grammar_reader import read_grammar

        assert self.grammar_file is not None
        spec = read_grammar(self.grammar_file, self._visible_kinds(), self._default_for_grammar())
        log.add(spec.remarks)
        if self.chosen_start is not None:
            if self.chosen_start not in spec.written.starts:
                from toolkit.runtime.arguments import unknown_start

                raise SpecError(unknown_start(self.chosen_start, spec.written.starts))
            spec = replace(spec, written=spec.written.starting_with(self.chosen_start))
        return replace(spec, directives=(*spec.directives, *self.yacc_flags))

    # Language

    @stage
    def scanner(self, log: DiagnosticLog) -> LexSpec:
        """Code that is valid in both languages is Python, unless C is wanted or the grammar has C code."""
        grammar = self.grammar.value if self.grammar_file is not None else None
        leans_to_c = self.wants_c or (grammar is not None and grammar.has_c_code)
        spec = (self._scanner_in_c if leans_to_c else self._scanner_in_python).use(log)
        log.add(spec.remarks)
        defaults = {"posix-compat": True} if "POSIXLY_CORRECT" in os.environ else {}
        # As in flex, the file has the last word.
        return replace(spec, options={**defaults, **self.lex_flags, **spec.options})

    def _written_scanner(self, log: DiagnosticLog) -> LexSpec | None:
        return None if self.scanner_file is None else self.scanner.use(log)

    @stage
    def language(self, log: DiagnosticLog) -> ProgramLanguage:
        """Of the program that the specs make."""
        from toolkit.compile.program_language import language_of_pair, language_of_scanner

        if self.grammar_file is None:
            return language_of_scanner(self.scanner.use(log))
        return language_of_pair(self._written_scanner(log), self.grammar.use(log))

    @property
    def asked_method(self) -> str | None:
        """By the caller or by %method, rather than by default."""
        from toolkit.spec.parser_options import named_method

        spec = self.grammar.value
        return self.chosen_method or (named_method(spec) if spec else None)

    @stage
    def method(self, log: DiagnosticLog) -> str:
        from toolkit.spec.parser_options import method_of

        return method_of(self.grammar.use(log), self.chosen_method)

    # Actions

    @stage
    def scanner_actions(self, log: DiagnosticLog) -> ScannerActions:
        from toolkit.checks.unheeded import warn_of_options
        from toolkit.compile.implied_scanner import implied_actions
        from toolkit.spec.actions.scanner_actions import follow_c_actions

        spec = self._written_scanner(log)
        if spec is None:
            return implied_actions(self.grammar.use(log), self.takes_stand_ins)
        if spec.choice.language == "c":
            return follow_c_actions(spec, log)
        warn_of_options(spec, log)
        return self._python_scanner_actions.use(log)

    @stage
    def parser_actions(self, log: DiagnosticLog) -> ParserActions:
        from toolkit.checks.unheeded import warn_of_directives
        from toolkit.spec.actions.parser_actions import read_parser_actions

        warn_of_directives(self.grammar.use(log), log)
        scanner = self.scanner_actions.value if self.grammar.use(log).before_inlining else None
        scanner_globals = scanner.bound if scanner else frozenset()
        return read_parser_actions(self.grammar.use(log), self.method.use(log), scanner_globals, log)

    @stage
    def has_own_yylex(self, log: DiagnosticLog) -> bool:
        from toolkit.spec.actions.feedback import has_own_yylex

        return has_own_yylex(self.parser_actions.use(log), self.scanner_file is not None, log)

    @stage
    def unread_lists(self, log: DiagnosticLog) -> frozenset[Span]:
        from toolkit.spec.actions.unread_lists import find_unread_lists

        return find_unread_lists(self.grammar.use(log), self.parser_actions.use(log))

    @stage
    def c_parser_base(self, log: DiagnosticLog) -> CParser:
        """The grammar's declarations and actions, as every C parser needs them."""
        from toolkit.backends.c.parser import prepare_c_parser

        return prepare_c_parser(self.grammar.require(log), log)

    # Automata

    @stage
    def rules(self, log: DiagnosticLog) -> RuleSet:
        """Over characters. Faulty rules are left out."""
        from toolkit.compile.implied_scanner import implied_rules
        from toolkit.spec.lex.rule_set import read_rules

        spec = self._written_scanner(log)
        return read_rules(spec, log) if spec else implied_rules(self.grammar.use(log), self.takes_stand_ins)

    @stage
    def automata(self, log: DiagnosticLog) -> Automata:
        from toolkit.lexing.automata import build_automata

        spec = self._written_scanner(log)
        return build_automata(self.rules.use(log), self.keeps_losers or bool(spec and spec.gives_losers_a_chance))

    @stage
    def byte_automata(self, log: DiagnosticLog) -> Automata:
        """A C scanner's."""
        from toolkit.lexing.automata import build_automata
        from toolkit.lexing.utf8 import in_utf8
        from toolkit.spec.lex.rule_set import read_rules

        spec = self.scanner.use(log)
        if spec.options.get("unicode"):
            return build_automata(in_utf8(self.rules.use(log)), spec.rejects)
        return build_automata(read_rules(spec, log, spec.byte_encoding), spec.rejects)

    @stage
    def sound_grammar(self, log: DiagnosticLog) -> GrammarSpec:
        """One that a table can be made of."""
        from toolkit.checks.grammar import check_symbols

        spec = self.grammar.use(log)
        check_symbols(spec, log)
        return spec

    @stage
    def predictive(self, log: DiagnosticLog) -> PredictiveParser:
        from toolkit.ll.predictive import build_predictive_parser

        return build_predictive_parser(self.sound_grammar.use(log).lowered)

    @stage
    def lr_table(self, log: DiagnosticLog) -> LrTable:
        """Under LL(1) it is LALR's, for advice and for a program in C."""
        from toolkit.lr.open_groups import lr_table_of

        method, spec = self.method.use(log), self.sound_grammar.use(log)
        if not self.asked_method and self.grammar.use(log).defines.get("lr.type") == "ielr":
            from toolkit.lr.ielr import lalr_or_canonical
            from toolkit.lr.productions import augment

            return lalr_or_canonical(augment(spec.lowered))
        return lr_table_of(spec.lowered, "lalr" if method == "ll1" else method, spec.has_c_code)

    # Checks

    @stage
    def ll_checks(self, log: DiagnosticLog) -> PredictiveParser:
        from toolkit.checks.grammar import check_ll

        predictive = self.predictive.use(log)
        check_ll(self.grammar.use(log), predictive, lambda: self.lr_table.value, log)
        return predictive

    @stage
    def lr_conflicts(self, log: DiagnosticLog) -> LrTable:
        """With nothing else among its diagnostics, since `check` takes them all for errors."""
        from toolkit.checks.grammar import check_lr_conflicts

        table, spec = self.lr_table.get(), self.grammar.get()
        if table.method != "glr" or spec.named("%expect", "%expect-rr"):
            check_lr_conflicts(spec, table, log)
        return table

    @stage
    def lr_checks(self, log: DiagnosticLog) -> LrTable:
        from toolkit.checks.grammar import check_lr_rules

        table = self.lr_table.use(log)
        log.add(self.lr_conflicts.diagnostics)
        check_lr_rules(self.grammar.use(log), table, log)
        return table

    @stage
    def brief_lr_checks(self, log: DiagnosticLog) -> LrTable:
        """The same for a build, where conflicts are counted and not explained."""
        from toolkit.checks.grammar import check_lr_rules, summarize_lr_conflicts

        table, spec = self.lr_table.use(log), self.grammar.use(log)
        summarize_lr_conflicts(spec, table, log)
        check_lr_rules(spec, table, log)
        return table

    @stage
    def decisions(self, log: DiagnosticLog) -> PredictiveParser | LrTable:
        """The checked table of the method."""
        from toolkit.checks.glr import check_preferences

        check_preferences(self.grammar.use(log), self.method.use(log), log)
        if self.method.use(log) == "ll1":
            return self.ll_checks.use(log)
        return self.lr_checks.use(log)

    @stage
    def scanner_checks(self, log: DiagnosticLog) -> Automata:
        """All that can be said of the scanner, with the automata that it is said of."""
        from toolkit.checks.scanner import check_scanner

        spec = self.scanner.use(log)
        if spec.choice.language == "python":
            log.add(self.scanner_actions.diagnostics)
        # On its own, a C scanner matches bytes.
        matches_bytes = spec.choice.language == "c" and not spec.options.get("unicode") and self.grammar_file is None
        automata = (self.byte_automata if matches_bytes else self.automata).use(log)
        check_scanner(spec, automata, self.returns.use(log).is_filter, self.grammar_file, log)
        return automata

    @stage
    def pair_checks(self, log: DiagnosticLog) -> bool:
        """Whether the two agree on the tokens. What is wrong with either alone is for its own stages to tell."""
        from toolkit.checks.pair import check_pair

        automata, grammar, returns = self.automata.value, self.grammar.value, self.returns.value
        if automata and grammar and returns:
            check_pair(self.scanner.get(), returns, automata, grammar, log)
        return not log.failed

    @stage
    def grammar_checks(self, log: DiagnosticLog) -> PredictiveParser | LrTable:
        """All that can be said of the grammar, short of its Python, with the table that it is said of."""
        if self.scanner_file is not None:
            log.add(self.pair_checks.diagnostics)
        if self.grammar.use(log).choice.language == "c":
            log.add(self.c_parser_base.diagnostics)
        return self.decisions.use(log)

    # Plain tables

    def _grammar_actions(self) -> ParserActions | None:
        """For the scanner, whose code shares their namespace, but which can do without."""
        return None if self.grammar_file is None else self.parser_actions.value

    @stage
    def kinds(self, log: DiagnosticLog) -> dict[str, list[str]]:
        """The kinds of token that each terminal matches."""
        from toolkit.runtime.scanning.indentation import LAYOUT_KINDS

        returned = self.scanner_actions.use(log).returned()
        if self.scanner_file is not None and self.scanner.use(log).indented_conditions:
            returned |= set(LAYOUT_KINDS)
        return self.grammar.use(log).kinds_by_terminal(returned)

    @stage
    def scanner_tables(self, log: DiagnosticLog) -> ScannerTables:
        from toolkit.compile.implied_scanner import input_terminals
        from toolkit.compile.scanner_tables import build_scanner_tables

        require_all(log, self.automata, self.scanner_actions)
        spec = self._written_scanner(log)
        return build_scanner_tables(
            self.automata.use(log),
            self.scanner_actions.use(log),
            spec.options if spec else {},
            self._grammar_actions(),
            terminals=() if spec else input_terminals(self.grammar.use(log)),
            indented=spec.indented_conditions if spec else (),
        )

    @stage
    def parser_tables(self, log: DiagnosticLog) -> ParserTables:
        from toolkit.checks.glr import warn_of_late_actions
        from toolkit.compile.parser_tables import build_parser_tables
        from toolkit.runtime.parsing.tables import has_splits
        from toolkit.spec.parser_options import check_for_python

        require_all(log, self.automata, self.scanner_actions, self.grammar)
        require_all(log, self.parser_actions, self.decisions)
        check_for_python(self.grammar.use(log))
        tables = build_parser_tables(
            self.grammar.use(log),
            self.decisions.use(log),
            self.kinds.use(log),
            self.parser_actions.use(log),
            self.scanner_actions.use(log),
            self.unread_lists.use(log),
            self.has_own_yylex.use(log),
        )
        if tables.feeds_back and has_splits(tables.moves):
            warn_of_late_actions(self.grammar.use(log), log)
        return tables

    # Python code

    @stage
    def scanner_source(self, log: DiagnosticLog) -> Writer:
        from toolkit.backends.python.scanner import write_scanner

        grammar = self._grammar_actions()
        document = self.scanner_file if self.scanner_file is not None else self.grammar.use(log).document
        return write_scanner(
            document, self.scanner_actions.require(log), grammar.blocks.bound if grammar else frozenset()
        )

    @stage
    def parser_source(self, log: DiagnosticLog) -> Writer:
        from toolkit.backends.python.parser import write_parser

        self.parser_tables.require(log)
        return write_parser(
            self.grammar.use(log),
            self.decisions.use(log),
            self.parser_actions.use(log),
            self.kinds.use(log),
            self.scanner_actions.use(log).bound,
            self.unread_lists.use(log),
            for_python_engine=self.for_python_engine,
        )

    @stage
    def scanner_code(self, log: DiagnosticLog) -> CodeType:
        return self.scanner_source.use(log).compile()

    @stage
    def program(self, log: DiagnosticLog) -> Program:
        """All that runs, as the cache keeps it."""
        from toolkit.compile.program import Program

        parser = None
        if self.grammar_file is not None:
            parser = self.parser_tables.use(log), self.parser_source.use(log).compile()
        scanner = self.scanner_tables.use(log), self.scanner_code.use(log)
        return Program(self.language.use(log), scanner, parser)

    @stage
    def lexer(self, log: DiagnosticLog) -> Lexer:
        """It asks nothing of the grammar's table, which may have conflicts."""
        from toolkit.compile.program import make_lexer

        tables = self.scanner_tables.use(log)
        return make_lexer(tables, self.scanner_code.use(log), self.scanner_source.use(log).document, self.grammar_file)

    @stage
    def parser(self, log: DiagnosticLog) -> Parser:
        from toolkit.compile.program import make_parser

        program = self.program.use(log)
        assert program.parser
        return make_parser(self.lexer.use(log), *program.parser, self.grammar.use(log).document)

    def take_over(self, earlier: Pipeline) -> None:
        """Keeps what a pipeline with the same options has made of a file that they share, if that still holds."""

        def keep(stages: str) -> None:
            made = vars(earlier)
            vars(self).update({name: made[name] for name in stages.split() if name in made})

        if self.scanner_file is not None and self.scanner_file is earlier.scanner_file:
            keep("_scanner_readings _scanner_in_python _scanner_in_c _python_scanner_actions")
            if "scanner" in vars(earlier) and self.scanner == earlier.scanner:
                keep("rules automata byte_automata")
        elif self.grammar_file is earlier.grammar_file and "grammar" in vars(earlier):
            mine, theirs = ((each._visible_kinds(), each._default_for_grammar()) for each in (self, earlier))
            if mine == theirs:
                keep("grammar sound_grammar c_parser_base predictive lr_table ll_checks lr_conflicts lr_checks")

    def with_stand_ins(self) -> Pipeline:
        variant = replace(self, takes_stand_ins=True)
        variant.grammar = self.grammar
        return variant

    def with_grammar(self, spec: GrammarSpec) -> Pipeline:
        """The pipeline of a variant of the grammar, with the same terminals. The scanner is not compiled again."""
        variant = replace(self)
        variant.grammar = Outcome(spec)
        variant.automata, variant.scanner_actions, variant.lexer = self.automata, self.scanner_actions, self.lexer
        if self.scanner_file is not None:
            variant.scanner = self.scanner
        return variant
