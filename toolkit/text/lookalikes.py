"""Characters that word processors and PDFs put in place of the keyboard's, and ways back to plain ones."""

from __future__ import annotations

import codecs
import re
import unicodedata

from toolkit.text.catalogue import say

_PLAIN = {"’‘′´ʼ": "'", "“”„″": '"', "−–—‐‑": "-", "∗": "*", "ˆ": "^", "˜": "~", "∣": "|", "…": "..."}
_KEYBOARD = {char: plain for chars, plain in _PLAIN.items() for char in chars}
_DRAWING = {"│": "|", "├": "+", "└": "`", "─": "-", "═": "=", "→": "->", "⇒": "=>", "ε": "eps", "•": ".", "∅": "{}"}
_DRAWING |= {"↳": ">"}
_DRAWING |= {"∈": "in", "⊆": "<=", "∪": "U", "∨": "or", "∧": "and"}


def keyboard_text(char: str) -> str | None:
    """What to type for it, which is nothing if it is invisible."""
    category, folded = unicodedata.category(char), unicodedata.normalize("NFKC", char)
    if category == "Zs":
        return " "
    if category in ("Cf", "Zl", "Zp"):
        return ""
    return _KEYBOARD.get(char) or (folded if folded.isascii() and ord(char) > 0xFA00 else None)


def lookalike(text: str) -> tuple[int, str] | None:
    """The offset of the first such character, and what to say of it."""
    for found in re.finditer(r"[^\0-\x7f]", text):
        char, plain = found[0], keyboard_text(found[0])
        official_name = unicodedata.name(char, "").lower() or say("a sign of a private font")
        name = f"U+{ord(char):04X}, {official_name}"
        if plain == " ":
            return found.start(), say("{name}: type a plain space instead", name=name)
        if plain == "":
            return found.start(), say("{name}, which is invisible: delete it", name=name)
        if unicodedata.category(char) in ("Mn", "Co"):
            return found.start(), say("{name}: type it again", name=name)
        if plain:
            return found.start(), say("{name}: type {plain} instead", name=name, plain=plain)
    return None


def _plainly(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    chars = error.object[error.start : error.end]
    return "".join(_DRAWING.get(char) or _KEYBOARD.get(char) or ascii(char)[1:-1] for char in chars), error.end


codecs.register_error("toolkit", _plainly)  # for an output whose code page lacks our signs
