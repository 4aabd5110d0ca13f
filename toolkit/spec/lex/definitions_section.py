"""The first section of a .l file: its directives, its named patterns and its code."""

from __future__ import annotations

import re
from functools import partial

from toolkit.spec.common_fixes import removing_argument
from toolkit.spec.lex.code import SectionReader
from toolkit.spec.lex.options import read_option
from toolkit.spec.lex_spec import Condition, Definition
from toolkit.spec.lexis import Language, inside
from toolkit.spec.syntax import Leaf, Node, leaves, nodes
from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Span
from toolkit.text.fixes import offering, respelling, with_fixes
from toolkit.text.joined import in_its_file
from toolkit.text.log import DiagnosticLog

SCANNER_DIRECTIVES = ["%option", "%x", "%s", "%start", "%language", "%top", "%include", "%array", "%pointer"]
_TABLE_SIZES = ("%a", "%e", "%k", "%n", "%o", "%p", "%c", "%r")  # AT&T lex needed them


class DefinitionsReader(SectionReader):
    """`read` fills the public attributes."""

    def __init__(self, whole: Span, language: Language, log: DiagnosticLog) -> None:
        super().__init__(whole, language, log)
        self.options: dict[str, str | bool] = {}
        self.conditions = {"INITIAL": Condition(exclusive=False)}
        self.definitions: dict[str, Definition] = {}
        self.top: list[Span] = []
        self.prologue: list[Span] = []

    def read(self, section: Node) -> None:
        for node in nodes(section):
            self.warn_of_remarks(node)
            with self._log.collecting():
                self._read_line(node)

    def _read_line(self, node: Node) -> None:
        first, *others = leaves(node)
        match node.data:
            case "code":
                self.add_code(self.prologue, first)
            case "top":
                self.top.append(inside(self.span(first)))
            case "directive":
                arguments = [self.trimmed(each) for each in others if not each.lstrip().startswith(("/*", "//", "#"))]
                self._read_directive(self.span(first), arguments)
            case "definition":
                self._define(first, others[0])

    def _read_directive(self, directive: Span, arguments: list[Span]) -> None:
        match name := directive.text.lower():
            case "%option":
                for argument in arguments:
                    with self._log.collecting():
                        option, value = read_option(argument.text, argument)
                        self.options[option] = value
            case "%array" | "%pointer":
                self.options["array"] = name == "%array"
            case "%include":
                raise spec_error(say("%include must stand alone on its line"), directive)
            case "%language":
                pass  # it was read first, since the layout depends on it
            case _ if name.startswith(("%x", "%s")):  # %start and %state too
                self._declare_conditions(directive, arguments, exclusive=name.startswith("%x"))
            case _ if name.rstrip("0123456789") not in _TABLE_SIZES:
                help = say("a .l file knows {directives}", directives=", ".join(SCANNER_DIRECTIVES))
                help = respelling(directive, SCANNER_DIRECTIVES, help, word=name)
                raise spec_error(say("there is no directive {directive}", directive=directive.text), directive, help)

    def _declare_conditions(self, directive: Span, names: list[Span], exclusive: bool) -> None:
        if not names:
            raise spec_error(
                say("{directive} needs the name of a start condition", directive=directive.text), directive
            )
        for name in names:
            if not name.text.isidentifier():
                help = say("use letters, digits and _, with blanks between names")
                if re.fullmatch(r"(?:[^\W\d]\w*[,;]?)+|,", name.text):
                    help = offering(help, name, re.sub("[,;]", " ", name.text).strip())
                raise spec_error(say("'{name}' cannot name a start condition", name=name.text), name, help)
            if name.text in self.conditions:
                help = with_fixes("", partial(removing_argument, name))
                self._log.warning(say("the start condition {name} is already declared", name=name.text), name, help)
            else:
                self.conditions[name.text] = Condition(exclusive, name)

    def _define(self, name: Leaf, body: Leaf) -> None:
        if name in self.definitions:
            earlier, here = in_its_file(self.definitions[name].name), in_its_file(self.span(name))
            if earlier.document is not here.document:
                raise spec_error(say("{name} is already defined, at {place}", name=name, place=earlier), here)
            raise spec_error(say("{name} is already defined, on line {earlier}", name=name, earlier=earlier.line), here)
        pattern = self.span(body).part(len(body) - len(body.lstrip()), len(body))  # a blank at its end may be escaped
        self.definitions[str(name)] = Definition(self.span(name), pattern)
