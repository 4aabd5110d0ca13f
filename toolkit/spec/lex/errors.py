"""Says what is wrong with the layout of a .l file, in the user's terms, with the usual fix."""

from __future__ import annotations

import re
from collections.abc import Collection

from toolkit.spec.syntax import Leaf, first_word, span_of
from toolkit.text.catalogue import say, to_say, translated
from toolkit.text.diagnostics import SpecError, spec_error
from toolkit.text.documents import Span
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
    return _explain_declaration(rest, line)


def _explain_rule(rest: Span, line: str, before: list[Leaf]) -> SpecError:
    kinds = [leaf.type for leaf in before]
    last = before[-2] if kinds[-2:] == ["CONDITIONS", "_NL"] else before[-1]
    if last.type == "CONDITIONS" and (not line or rest.start != last.end_pos):
        return spec_error(
            say("a pattern must follow {word}, with no blank between them", word=last),
            span_of(last, rest),
            say('to match the text {word}, quote it: "{word}"', word=last),
        )
    if kinds.count("_OPEN") > kinds.count("_CLOSE") and (not line or line.startswith("%%")):
        last_brace = max(index for index, kind in enumerate(kinds) if kind == "_OPEN")
        opening = span_of(before[last_brace - 1], rest)  # its <A,B>
        return spec_error(
            say("the scope of {opening} is never closed", opening=opening.text),
            opening,
            say("end it with }} on its own line"),
        )
    if line.startswith(("<", ">")):
        word = re.split(r"\s", line)[0]
        return spec_error(
            say("a '<' at the start of a rule opens a list of start conditions, such as <A,B>"),
            rest.part(0, 1),
            say('to match the text itself, quote it: "{word}"', word=word),
        )
    if last.type == "PATTERN":
        return spec_error(
            say("nothing may be glued to {word}", word=last), first_word(rest), say("put a blank before the action")
        )
    if line.startswith("}"):
        return spec_error(say("this '}}' closes nothing"), rest.part(0, 1), say('to match a brace, quote it: "}}"'))
    if line.startswith("/"):
        return spec_error(
            say("a pattern cannot start with '/'"), rest.part(0, 1), say('to match a slash, quote it: "/"')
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
        return spec_error(
            say("a block of code opens with '%{{', not '{{%'"), opening, say("write %{{ here, and %}} at its end")
        )
    if opening.text == "%{":
        if split := re.search(r"(?m)^[ \t]*(%[ \t]+\})", rest.text):
            return explain_split_mark(rest.part(*split.span(1)))
        swapped = re.search(r"(?m)^[ \t]*\}%", rest.text)
        if swapped:
            return spec_error(
                say("a block of code ends with '%}}', not '}}%'"), rest.part(swapped.end() - 2, swapped.end())
            )
        return spec_error(
            say("this '%{{' is never closed"), opening, say("end the block with %}} at the start of a line")
        )
    if opening.text == "/*" and "*/" not in rest.text:
        return spec_error(
            say("this comment is never closed"),
            opening,
            say('end it with */; to match these characters, quote them: "/*"'),
        )
    return None


def explain_split_mark(mark: Span) -> SpecError:
    """`% {`, `% }` or `% %`, as some web pages print them."""
    meant = "%" + mark.text[-1]
    return spec_error(
        say("'{meant}' is written with no blank inside", meant=meant),
        mark,
        say("remove the blank: {meant}", meant=meant),
    )


def _explain_declaration(rest: Span, line: str) -> SpecError:
    if not line:
        return spec_error(say("the %% line is missing"), rest, translated(_SECTIONS))
    if line.startswith("#"):
        return spec_error(say("C code must stand between %{{ and %}}"), first_word(rest.part(1, len(line))))
    if line.startswith("/*"):
        return spec_error(say("nothing may follow a comment on its line"), rest.part(0, 2))
    if not re.search(r"(?m)^%%", rest.text) or line[0] in '["<.\\^({':
        return spec_error(
            say("this looks like a rule, but no %% line comes before it"), first_word(rest), translated(_SECTIONS)
        )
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
