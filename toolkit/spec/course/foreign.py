"""Names the notations of other tools, so that a file in one of them gets one message and not one for each line."""

from __future__ import annotations

import re

from toolkit.text.catalogue import say
from toolkit.text.diagnostics import spec_error
from toolkit.text.documents import Document, Span

# No grammar that is read here has one of these.
UNMISTAKABLE = {
    "JavaCC": r"^PARSER_BEGIN\(|^(?:TOKEN|SKIP)\s*:\s*\{\s*[<\"]|^void \w+\(\)\s*:\s*\{",
    "tree-sitter": r"^(?:module\.exports\s*=|export default)\s*grammar\(|^\s*\w+: \$ =>",
    "SableCC": r"^Tokens\s*$(?=[\s\S]*^Productions\s*$)(?=[\s\S]*=[^\n]*;)",
    "CUP": r"^(?:non ?terminal [^\n;:=>→]+;|import java_cup)",
    "Coco/R": r"^COMPILER \w+(?=[\s\S]*^PRODUCTIONS)",
    "PEG": r"\A\s*\w+[ \t]*(?:<-|←)|\A\s*\w+\s*=\s*[_@$]?\{[^\n]*[\"\w)] ~ [\"\w(]",
    "ABNF": r"^[\w-]+[ \t]*=(?:/ |[^\n\"']*(?:%[xdb][0-9A-F]+\b| \d\*\d*[A-Za-z(]| \*\())",
}
# These count only among rules with = and no bar.
WITH_SLASHES = {
    "PEG": r"^\s*(?:\w+\s*=|/)[^\n]*(?:\w:[A-Za-z(\[\"]|\[\w-\w)",
    "ABNF": r"^[\w-]+[ \t]*=[^\n]*(?:\" / | / \"| \*[A-Za-z\"])",
}
# These only in a file that could not be read.
AFTER_FAILURE = {
    "Menhir / ocamlyacc": r"^%start\s*<|^%public |^\s*\| *\w+ = \w+[^\n]*\{|^%(?:token|type)\s*<\w+ list>",
    "Lark": r"^%(?:import \w*\.|ignore )|^\?[a-z_]+\s*:|^[A-Z_]+(?:\.\d)?\s*: */[^*/]",
}


def refuse_foreign(document: Document, text: str, signs: dict[str, str]) -> None:
    """`text` is the document's, with its comments blanked."""
    for name, sign in signs.items():
        if found := re.search(sign, text, re.M):
            start = found.end() - len(found[0].lstrip())
            message = say("this looks like {notation} notation, which the toolkit does not read", notation=name)
            help = say("write the rules as in a course,  S -> a S b | ε,  in BNF or EBNF, or in bison notation")
            raise spec_error(message, Span(document, start, found.end()), help)
