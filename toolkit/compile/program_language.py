"""Whether specs make a program in Python or in C, once the language of each one's code is known."""

from __future__ import annotations

import re

from toolkit.compile.program import ProgramLanguage
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lex_spec import LexSpec


def language_of_pair(scanner: LexSpec | None, grammar: GrammarSpec) -> ProgramLanguage:
    """C if the grammar has C code, or is a .y file with no code whose scanner has."""
    scanner_is_c = scanner is not None and scanner.has_c_code
    return "c" if grammar.choice.language == "c" and (any(grammar.code()) or scanner_is_c) else "python"


def language_of_scanner(spec: LexSpec) -> ProgramLanguage:
    if any(spec.code()):
        return spec.choice.language
    patterns = [*(rule.pattern.text for rule in spec.rules), *(each.pattern.text for each in spec.definitions.values())]
    is_declared_python = spec.choice.language == "python" and not spec.choice.reason
    if is_declared_python or any(re.search(r"\\[upP]\{", each) for each in patterns):
        return "python"
    spells_bytes = any(re.search(r"\\x[89a-fA-F]\w|\\[23][0-7]{2}", each) for each in patterns)
    leans_on_flex = spells_bytes or spec.byte_encoding != "utf-8" or spec.options.get("main")
    return "c if possible" if leans_on_flex else "python"
