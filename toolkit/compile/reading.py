"""Reads a scanner."""

import re
import shutil

from toolkit.backends.c.scanner import byte_encoding
from toolkit.spec.lex.reader import lex_readings
from toolkit.spec.lex_spec import LexSpec
from toolkit.spec.lexis import Language
from toolkit.text.documents import Document


def read_lex(document: Document, default: Language = "python") -> LexSpec:
    return lex_readings(document).choose(default)


def needs_building(spec: LexSpec) -> bool:
    """C code does. So do plain actions where bytes or flex's main() matter, if there is a compiler for them."""
    if any(spec.code()):
        return spec.choice.language == "c"
    patterns = [*(rule.pattern.text for rule in spec.rules), *(each.pattern.text for each in spec.definitions.values())]
    spells_bytes = any(re.search(r"\\x[89a-fA-F]\w|\\[23][0-7]{2}", each) for each in patterns)
    leans_on_flex = spells_bytes or byte_encoding(spec) != "utf-8" or spec.options.get("main")
    is_declared_python = spec.choice.language == "python" and not spec.choice.reason
    uses_unicode = any(re.search(r"\\[upP]\{", each) for each in patterns)
    return bool(leans_on_flex and not is_declared_python and not uses_unicode and shutil.which("cc"))
