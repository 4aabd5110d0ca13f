"""Says what is wrong with the layout of a .l file, in the user's terms, with the usual fix."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from functools import partial

from toolkit.spec.common_fixes import closing_comment
from toolkit.spec.patterns.pattern_fixes import ACTION_START, matching_itself
from toolkit.spec.syntax import Leaf, first_word, span_of
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.documents import Span
from toolkit.text.fixes import (
    Fix,
    adding,
    just_after,
    just_before,
    line_above,
    line_below,
    match_at,
    offering,
    rewrite,
    with_fixes,
    writing,
)
from toolkit.text.wording import quoted

_SECTIONS = to_say("a .l file has definitions, then a line with %%, then rules")
_SPLIT_MARK = re.compile(r"%[^\S\n]+[{}%]")
_ACTION_WORDS = r"return\b|ECHO\b|BEGIN\b|printf\b|print\("
_KEYWORDS = r"(?:else|do|struct|union|enum|try|static|extern|int|char|void|long|unsigned|return|if|while|for)\b"


def explain_layout(rest: Span, expected: Collection[str], before: list[Leaf]) -> SpecError:
    line = rest.text.partition("\n")[0]
    if line.strip():
        rest = rest._replace(start=rest.start + len(line) - len(line.lstrip()))
    line = line.strip()
    last = before[-1] if before else None
    if error := explain_block(rest):
        return error
    if line.startswith("%}"):
        return spec_error(
            say("this '%}}' closes nothing"), rest.part(0, 2), say("open the block with %{{ at the start of a line")
        )
    if last and last.type == "NAME":
        name = span_of(last, rest)
        return spec_error(
            say("the definition of {word} has no pattern", word=last),
            name,
            say("write the pattern after it: {word} [0-9]+", word=last),
        )
    if any(leaf.type == "_SEPARATOR" for leaf in before):
        return _explain_rule(rest, line, before)
    return _explain_declaration(rest, line, before)


def _explain_rule(rest: Span, line: str, before: list[Leaf]) -> SpecError:
    kinds = [leaf.type for leaf in before]
    last = before[-2] if kinds[-2:] == ["CONDITIONS", "_NL"] else before[-1]
    if last.type == "CONDITIONS" and (not line or rest.start != last.end_pos):
        return spec_error(
            say("a pattern must follow {word}, with no blank between them", word=last),
            span_of(last, rest),
            with_fixes(
                say('to match the text {word}, quote it: "{word}"', word=last),
                partial(_mending_conditions, span_of(last, rest)),
            ),
        )
    if kinds.count("_OPEN") > kinds.count("_CLOSE") and (not line or line.startswith("%%")):
        last_brace = max(index for index, kind in enumerate(kinds) if kind == "_OPEN")
        opening = span_of(before[last_brace - 1], rest)  # its <A,B>
        return spec_error(
            say("the scope of {opening} is never closed", opening=opening.text),
            opening,
            with_fixes(say("end it with }} on its own line"), partial(_closing_scope, opening)),
        )
    if line.startswith(("<", ">")):
        word = re.split(r"\s", line)[0]
        return spec_error(
            say("a '<' at the start of a rule opens a list of start conditions, such as <A,B>"),
            rest.part(0, 1),
            with_fixes(say('to match the text itself, quote it: "{word}"', word=word), partial(_quoting_angles, rest)),
        )
    if last.type == "PATTERN":
        return spec_error(
            say("nothing may be glued to {word}", word=last),
            first_word(rest),
            offering(say("put a blank before the action"), just_before(rest), " "),
        )
    if line.startswith("}"):
        help = say('to match a brace, quote it: "}}"')
        if re.match(r"\}[ \t]+\S", line):
            help = offering(help, rest.part(0, 1), '"}"')
        return spec_error(say("this '}}' closes nothing"), rest.part(0, 1), help)
    if line.startswith("/"):
        return spec_error(
            say("a pattern cannot start with '/'"),
            rest.part(0, 1),
            with_fixes(say('to match a slash, quote it: "/"'), partial(matching_itself, rest.part(0, 1), rest)),
        )
    return spec_error(
        say("unexpected {word} in the rules", word=quoted(first_word(rest).text)),
        first_word(rest),
        say("a rule is a pattern, blanks, then an action"),
    )


def explain_block(rest: Span) -> SpecError | None:
    """A slip with `%{` or a comment, which .l and .g files share."""
    opening = rest.part(0, 2)
    if split := _SPLIT_MARK.match(rest.text):
        return explain_split_mark(rest.part(*split.span()))
    if opening.text == "{%":
        help = with_fixes(say("write %{{ here, and %}} at its end"), partial(_unswapping, opening))
        return spec_error(say("a block of code opens with '%{{', not '{{%'"), opening, help)
    if opening.text == "%{":
        if split := re.search(r"(?m)^[ \t]*(%[ \t]+\})", rest.text):
            return explain_split_mark(rest.part(*split.span(1)))
        swapped = re.search(r"(?m)^[ \t]*\}%", rest.text)
        if swapped:
            closing = rest.part(swapped.end() - 2, swapped.end())
            return spec_error(say("a block of code ends with '%}}', not '}}%'"), closing, offering("", closing, "%}"))
        return spec_error(
            say("this '%{{' is never closed"),
            opening,
            with_fixes(say("end the block with %}} at the start of a line"), partial(_closing_block, opening)),
        )
    if opening.text == "/*" and "*/" not in rest.text:
        return spec_error(
            say("this comment is never closed"),
            opening,
            with_fixes(
                say('end it with */; to match these characters, quote them: "/*"'), partial(_mending_comment, opening)
            ),
        )
    return None


def explain_split_mark(mark: Span) -> SpecError:
    """`% {`, `% }` or `% %`, as some web pages print them."""
    meant = "%" + mark.text[-1]
    return spec_error(
        say("'{meant}' is written with no blank inside", meant=meant),
        mark,
        offering(say("remove the blank: {meant}", meant=meant), mark, meant),
    )


def _explain_declaration(rest: Span, line: str, before: list[Leaf]) -> SpecError:
    sections = with_fixes(translated(_SECTIONS), partial(_opening_rules, rest, before))
    if not line:
        return spec_error(say("the %% line is missing"), rest, sections)
    if line.startswith("#"):
        help = with_fixes("", partial(_enclosing_code, rest))
        return spec_error(say("C code must stand between %{{ and %}}"), first_word(rest.part(1, len(line))), help)
    if line.startswith("/*"):
        return spec_error(say("nothing may follow a comment on its line"), rest.part(0, 2))
    if not re.search(r"(?m)^%%", rest.text) or line[0] in '["<.\\^({':
        return spec_error(say("this looks like a rule, but no %% line comes before it"), first_word(rest), sections)
    return spec_error(
        say("unexpected {word} in the definitions", word=quoted(first_word(rest).text)),
        first_word(rest),
        say("a definition is a name, blanks, then a pattern; code goes between %{{ and %}}"),
    )


def looks_like_rule(code: str, definitions: Collection[str]) -> bool:
    """Whether what stands in the place of code starts with a pattern."""
    if re.match(r"""\[[^\s]*\]\S*(?:[ \t]+(?!=)|$)|\\\S|\^|<|\.[\s|*+]|"[^\n]*"\S*[ \t]+[\w{;|]""", code):
        return True  # a class, an escape, an anchor, a start condition, a dot or a string
    reference = re.match(r"\(*\{([\w-]+)\}\S*[ \t]+[^\s/]", code)
    if reference and reference[1] in definitions:
        return True
    word_then_action = rf"(?!{_KEYWORDS}|#|/[*/])[^\s;{{]+(?<![:)])[ \t]+(?:\{{|{_ACTION_WORDS})"
    return bool(re.match(word_then_action, code))


def _mending_conditions(conditions: Span) -> Iterator[Fix]:
    gap = match_at(just_after(conditions), r"[ \t]+(?=\S)")
    if gap and match_at(just_after(conditions), rf"[ \t]+{ACTION_START}"):
        yield rewrite(conditions, f'"{conditions.text}"')
    elif gap:
        yield rewrite(Span(conditions.document, *gap.span()), "")


def _closing_scope(opening: Span) -> Iterator[Fix]:
    """After its indented lines."""
    if lines := match_at(opening, r"[^\n]*(?>(?:\s*\n[ \t]+\S[^\n]*)+)(?!\s*\})"):
        yield adding("}", line_below(opening._replace(end=lines.end()), "}"))


def _quoting_angles(rest: Span) -> Iterator[Fix]:
    """An operator or a closing tag, but no list of conditions that has a slip."""
    if found := match_at(rest, r"(?:[<>][-<>=!/?%]*|</\w+>)(?!\S)"):
        yield rewrite(rest._replace(end=found.end()), f'"{found[0]}"')


def _unswapping(opening: Span) -> Iterator[Fix]:
    closing = match_at(opening, r"(?:(?!%\})[\s\S])*?(\}%)")
    others = [(Span(opening.document, *closing.span(1)), "%}")] if closing else []
    yield writing("%{ %}" if closing else "%{", (opening, "%{"), *others)


def _closing_block(opening: Span) -> Iterator[Fix]:
    """Before the next directive or definition, if what comes last before that is plainly code."""
    block = match_at(opening, r"""[\s\S]*?(?=\s*\n(?:%[a-z%]|[\w-]+[ \t]+[\[("{\\]\S*[ \t]*\n))""")
    if block and re.search(r"(?:[;}]|\*/|\n(?:#|import |from |[ \t]|\w+ = )[^\n]*)\Z", block[0]):
        yield adding("%}", line_below(opening._replace(end=block.end()), "%}"))


def _mending_comment(opening: Span) -> Iterator[Fix]:
    if match_at(opening, rf"/\*[ \t]+{ACTION_START}"):
        yield rewrite(opening, '"/*"')
    else:
        yield from closing_comment(opening)


def _opening_rules(rest: Span, before: list[Leaf]) -> Iterator[Fix]:
    """Above the first line that has an action. A later %% must be the one that comes before the code."""
    later = re.split(r"(?m)^%%", rest.text)[1:]
    if len(later) > 1 or (later and later[0].strip() and not re.search(r"\b(?:main|yywrap) *\(|\bdef ", later[0])):
        return
    bodies = (leaf for leaf in before if leaf.type == "DEFINITION")
    acting = [span_of(leaf, rest) for leaf in bodies if re.match(rf"\S*[ \t]+{ACTION_START}", leaf)]
    if acting or re.match(r"\S[^\n]*[ \t]\S", rest.text):
        yield adding("%%", line_above([*acting, rest][0], "%%"))
    elif not rest.text.strip() and rest.document.text.strip():
        yield adding("%%", line_below(Span(rest.document, 0, len(rest.document.text.rstrip())), "%%"))


def _enclosing_code(rest: Span) -> Iterator[Fix]:
    """The preprocessor's lines, and the declarations among them."""
    if lines := match_at(rest, r"#[^\n]*(?:\s*\n(?:#[^\n]*|\w[^\n{}]*;(?=[ \t]*\n)))*"):
        code = rest._replace(end=lines.end())
        yield adding("%{ %}", line_above(code, "%{"), line_below(code, "%}"))
