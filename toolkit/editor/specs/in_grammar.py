"""The names and colours of a grammar, from the layout that its reader has kept."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from toolkit.editor.service import ColourKind
from toolkit.editor.specs.findings import Entity, Findings, Usage, matches
from toolkit.editor.specs.in_code import CodeSurveyor, Vocabulary
from toolkit.spec.bison.rules import head_name
from toolkit.spec.course.words import EMPTY_ALONE, EMPTY_WORDS, symbol_name
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.spec.lexis import inside
from toolkit.spec.syntax import Leaf, Node, leaves, nodes
from toolkit.text.documents import Span

DECLARING = ("%token", "%term", "%left", "%right", "%nonassoc", "%binary", "%precedence")
_NAMING = (*DECLARING, *"%type %nterm %start %drop %collapse %destructor %printer %longest %inline".split())
_COLOURS: dict[str, ColourKind] = {
    **dict.fromkeys(["DIRECTIVE", "LATE_DIRECTIVE", "INLINE", "EMPTY", "DPREC", "EXPECT"], "keyword"),
    **dict.fromkeys(["COLON", "BAR", "OPERATOR", "PERCENT", "ARROW", "LONE_ARROW"], "operator"),
    "NUMBER": "number",
    "TAG": "type",
}
_QUOTES = r"""(?:_\()?['"‘“`](.+?)['"’”`´]\)?"""


def nonterminals_of(spec: GrammarSpec) -> set[str]:
    """As they are written: a rule with parameters counts once, used or not."""
    rules = spec.layout.find_data("rule") if spec.layout and spec.notation == "bison" else ()
    heads = {head_name(head) for rule in rules for head in leaves(rule, "HEAD")}
    return heads or {head for head, _ in spec.typed_rules}


def survey_grammar(spec: GrammarSpec, found: Findings, code: CodeSurveyor) -> None:
    for leaf in _all_leaves(spec.layout) if spec.layout else ():
        if leaf.type in _COLOURS:
            found.paint(found.span(leaf), _COLOURS[leaf.type])
    if spec.layout and spec.notation == "bison":
        _BisonSurveyor(found, code, code.vocabulary).read(spec.layout)
    else:
        _survey_course(spec, found, code.vocabulary)
    if spec.layout:
        _paint_gaps(spec.layout, found)


def _all_leaves(node: Node) -> list[Leaf]:
    return sorted((leaf for each in node.iter_subtrees() for leaf in leaves(each)), key=lambda at: at.start_pos or 0)


def _paint_gaps(layout: Node, found: Findings) -> None:
    """The layout has neither comments nor the words that only separate."""
    words = [found.span(leaf) for leaf in _all_leaves(layout)]
    starts, ends = [0, *(each.end for each in words)], [*(each.start for each in words), len(found.mended)]
    for start, end in zip(starts, ends, strict=True):
        for word in matches(r"/\*[\s\S]*?\*/|(?://|#).*|%prec|%inline", Span(found.mended, start, end)):
            found.paint(word, "keyword" if word.text.startswith("%") else "comment")


def _without_marks(whole: Span) -> Span:
    """Its quotes or its brackets."""
    marked = re.fullmatch(_QUOTES, whole.text) or re.fullmatch(r"<([^\W\d].*)>", whole.text)
    return whole.part(*marked.span(1)) if marked else whole


def _survey_course(spec: GrammarSpec, found: Findings, vocabulary: Vocabulary) -> None:
    def mention(entity: Entity, whole: Span, usage: Usage = "use") -> None:
        found.mention(entity, _without_marks(whole), usage, whole)

    uses = {use.span: use.symbol for _, rule in spec.typed_rules for use in rule.uses()}
    for span, symbol in uses.items():
        if span.document is spec.document and symbol.name not in spec.instances:
            mention(Entity("token" if symbol.is_terminal else "nonterminal", symbol.name), span)
    rules = [] if spec.layout else [(head, head.end) for head in spec.heads.values()]
    for node in nodes(spec.layout) if spec.layout else ():
        first, *others = words = [found.span(leaf) for leaf in leaves(node)]
        if node.data == "rule":
            rules.append((first, words[-1].end))
        elif node.data == "continuation" and rules:
            rules[-1] = rules[-1][0], words[-1].end
        for word in others:
            if first.text in _NAMING and symbol_name(word.text) in vocabulary.nonterminals:
                mention(Entity("nonterminal", symbol_name(word.text)), word)
            elif first.text in _NAMING:
                mention(Entity("token", _without_marks(word).text), word)
            elif word.text in (*EMPTY_WORDS, *EMPTY_ALONE):
                found.paint(word, "keyword")
    for head, end in rules:
        mention(Entity("nonterminal", symbol_name(head.text)), head, "declaration")
        found.list_in_outline(head, end, "function")


@dataclass
class _BisonSurveyor:
    found: Findings
    code: CodeSurveyor
    vocabulary: Vocabulary

    def read(self, layout: Node) -> None:
        for leaf in leaves(layout, "BLOCK"):
            block = self.found.span(leaf)
            self.found.paint(block.part(0, 2), "keyword")
            self.found.paint(block._replace(start=block.end - 2), "keyword")
            self.code.read(block.part(2, len(leaf) - 2))
        for leaf in leaves(layout, "USER_CODE"):
            self.code.read(self.found.span(leaf))
        *directives, section = nodes(layout)
        lines = (leaves(node) for node in [*directives, *nodes(section)] if node.data != "rule")
        declared = {str(name) for word, *names in lines if word in DECLARING[:2] for name in names}
        for node in [*directives, *nodes(section)]:
            if node.data == "rule":
                self._rule(node)
            else:
                self._directive(node, declared)

    def _directive(self, node: Node, declared: set[str]) -> None:
        """A precedence declares the names that no %token has `declared`."""
        word, *arguments = leaves(node)
        for leaf in arguments:
            span = self.found.span(leaf)
            if leaf.type == "CODE":
                self.code.read(inside(span))
            elif leaf.type in ("NAME", "LITERAL") and word in _NAMING:
                declares = word in DECLARING[:2] and (leaf.type == "NAME" or leaf.startswith("'"))
                if word in DECLARING[2:] and leaf.type == "NAME":
                    declares = leaf not in declared and leaf not in self.vocabulary.nonterminals
                self._symbol(leaf, {}, "declaration" if declares else "use")
                if declares:
                    self.found.list_in_outline(span, span.end, "enumMember", str(word))
            elif leaf.type in ("NAME", "LITERAL"):
                self.found.paint(span, "property" if leaf.type == "NAME" else "string")

    def _rule(self, rule: Node) -> None:
        head = self.found.span(leaves(rule, "HEAD")[0])
        name = head.part(0, len(head_name(leaves(rule, "HEAD")[0])))
        result = Entity("nonterminal", name.text)
        self.found.mention(result, name, "declaration")
        self.found.list_in_outline(name, _all_leaves(rule)[-1].end_pos or 0, "function", head.text[len(name.text) :])
        parameters = {}
        for each in matches(r"[\w.-]+", head._replace(start=name.end)):
            parameters[each.text] = Entity("parameter", each.text, head.start)
            self.found.mention(parameters[each.text], each, "declaration")
        results = {each.name: each for each in self._parts(leaves(rule, "REFERENCE"), head.start)}
        for alternative in nodes(rule):
            self._alternative(alternative, parameters, {result.name: result} | results)

    def _parts(self, references: list[Leaf], scope: int) -> Iterator[Entity]:
        for leaf in references:
            part = Entity("part", leaf[1:-1], scope)
            self.found.mention(part, inside(self.found.span(leaf)), "declaration")
            yield part

    def _alternative(self, alternative: Node, parameters: dict[str, Entity], results: dict[str, Entity]) -> None:
        """What a `$name` may mean is gathered first, since an action may come before it."""
        named = dict(results)
        for node in alternative.iter_subtrees():
            for leaf in leaves(node, "NAME", "LITERAL", "CALL"):
                if node.data == "label":
                    self.found.paint(self.found.span(leaf), "property")
                    continue
                entity = self._symbol(leaf, parameters)
                if leaf.type != "LITERAL" or entity.name not in named:
                    named[entity.name] = entity
        words = _all_leaves(alternative)
        references = [leaf for leaf in words if leaf.type == "REFERENCE"]
        named |= {each.name: each for each in self._parts(references, (words[0].start_pos or 0) if words else 0)}
        for leaf in words:
            if leaf.type == "CODE":
                self.code.read(inside(self.found.span(leaf)), named=named)

    def _symbol(self, leaf: Leaf, parameters: dict[str, Entity], usage: Usage = "use") -> Entity:
        whole = self.found.span(leaf)
        if leaf.type == "LITERAL":
            entity = self.vocabulary.literal(leaf[2:-1] if leaf.startswith("_") else leaf)
            self.found.mention(entity, _without_marks(whole), usage, whole)
            return entity
        name = leaf.removesuffix("(")
        entity = parameters.get(name) or Entity(
            "nonterminal" if name in self.vocabulary.nonterminals else "token", name
        )
        self.found.mention(entity, whole.part(0, len(name)), usage)
        return entity
