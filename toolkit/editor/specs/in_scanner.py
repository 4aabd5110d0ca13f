"""The names and colours of a .l file, from the layout that its reader has kept."""

from __future__ import annotations

import re

from toolkit.editor.specs.findings import Entity, Findings, matches
from toolkit.editor.specs.in_code import CodeSurveyor
from toolkit.spec.lex_spec import LexRule, LexSpec
from toolkit.spec.patterns.extent import pattern_extent, pattern_pieces
from toolkit.spec.spans import stripped
from toolkit.spec.syntax import Node, leaves
from toolkit.text.documents import Span

_COMMENTS = ("COMMENT", "HASH_COMMENT", "INDENTED_HASH_COMMENT", "REMARK")


def survey_scanner(spec: LexSpec, found: Findings, code: CodeSurveyor) -> None:
    assert spec.layout
    for node in spec.layout.iter_subtrees():
        for leaf in leaves(node, *_COMMENTS):
            found.paint(stripped(found.span(leaf)), "comment")
        for leaf in leaves(node, "CONDITIONS"):
            for name in matches(r"[\w-]+", found.span(leaf)):
                found.mention(Entity("condition", name.text), name)
        for leaf in leaves(node, "BLOCK"):
            for mark in matches(r"^\s*%\{|%\}$", found.span(leaf)):
                found.paint(stripped(mark), "keyword")
        if node.data == "directive":
            _directive(node, found)
    for definition in spec.definitions.values():
        body = definition.pattern._replace(end=pattern_extent(definition.pattern)[0])
        found.mention(Entity("definition", definition.name.text), definition.name, "declaration")
        found.list_in_outline(definition.name, body.end, "macro", body.text)
        _pattern(body, found)
        found.paint(stripped(definition.pattern._replace(start=body.end)), "comment")
    for rule in spec.rules:
        is_written = rule.action.document is spec.document  # unlike that of a last rule with a |
        end = rule.action.end if is_written else rule.pattern.end
        found.list_in_outline(rule.pattern, end, "regexp", written_conditions(rule))
        _pattern(rule.pattern, found)
        if is_written:
            code.read(rule.action, gives_tokens=True)
    for block in spec.blocks():
        code.read(block, gives_tokens=block in spec.on_entry)


def _directive(node: Node, found: Findings) -> None:
    word, *arguments = (stripped(found.span(leaf)) for leaf in leaves(node))
    found.paint(word, "keyword")
    for argument in arguments:
        if argument.text.startswith(("/*", "//", "#")):
            found.paint(argument, "comment")
        elif word.text.lower().startswith(("%x", "%s")):
            found.mention(Entity("condition", argument.text), argument, "declaration")
            found.list_in_outline(argument, argument.end, "namespace", word.text)
        else:
            found.paint(argument, "property")


def _pattern(pattern: Span, found: Findings) -> None:
    if pattern.text.upper() == "<<EOF>>":
        found.paint(pattern, "keyword")
        return
    start = pattern.start
    for piece in pattern_pieces(pattern):
        if name := defined_name(piece.text):
            found.paint(piece._replace(start=start, end=piece.start), "regexp")
            found.mention(Entity("definition", name), piece.part(1, len(name) + 1), whole=piece)
            start = piece.end
    found.paint(pattern._replace(start=start), "regexp")


def defined_name(piece: str) -> str | None:
    """The NAME of a `{NAME}`."""
    return piece[1:-1] if re.fullmatch(r"\{.+\}", piece) else None


def written_conditions(rule: LexRule) -> str:
    """`<A,B>`, or nothing."""
    names = ",".join(each.text for each in rule.conditions)
    return f"<{names}>" if names else ""
