"""Renders a page as a LaTeX document. Its body needs only longtable, and for trees forest and graphicx."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator

from toolkit.runtime.trees.tree import Tree
from toolkit.text.wording import visible
from toolkit.views.blocks import Block, Grid, Heading, Listing, Paragraph
from toolkit.views.formats.text import fitted

_WIDTH = 88  # characters that fit on a line
_MOST_ROWS = 16
_MOST_LEAVES = 60  # TeX cannot hold a much wider drawing,
_MOST_DEPTH = 40  # nor a much deeper one
_MATH = {
    "↳": "hookrightarrow",
    "→": "rightarrow", "⇒": "Rightarrow", "ε": "varepsilon", "∅": "emptyset", "∪": "cup", "∈": "in", "⊆": "subseteq",
    "∨": "vee", "∧": "wedge", "¬": "neg", "×": "times", "÷": "div", "≤": "leq", "≥": "geq", "≠": "neq", "…": "ldots",
    "•": "bullet", "─": "relbar",
    "·": "cdot", "∞": "infty", "⊢": "vdash", "│": "mid", "├": "vdash", "└": "lfloor", "«": "ll", "»": "gg",
}  # fmt: skip
_GREEK = "alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega".split()
_MATH |= {unicodedata.lookup(f"GREEK SMALL LETTER {name.replace('lambda', 'lamda')}"): name for name in _GREEK}
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"', "\u0327": "c"}
_LIGATURES = {"œ": r"{\oe}", "Œ": r"{\OE}", "æ": r"{\ae}", "ß": r"{\ss}", "’": "'"}


def render_latex(blocks: Iterable[Block]) -> Iterator[str]:
    blocks = list(blocks)
    yield r"\documentclass{article}"
    if any(isinstance(each, Tree) for each in blocks):
        yield r"\usepackage{longtable,graphicx,forest}"
    else:
        yield r"\usepackage{longtable}"
    yield r"\setlength{\textwidth}{17cm}\setlength{\oddsidemargin}{-0.5cm}\setlength{\parindent}{0pt}"
    yield r"\begin{document}\mbox{}"
    for block in blocks:
        yield ""
        match block:
            case Heading(text):
                yield rf"\subsection*{{{escaped(text)}}}"
            case Paragraph(text):
                yield escaped(text)
            case Grid():
                yield from _table(block)
            case Listing(lines):
                yield from _listing(lines)
            case Tree():
                yield from _tree(block)
    yield r"\end{document}"


def escaped(text: str) -> str:
    """Signs come from the typewriter font, which has all of ASCII whatever the document's encoding."""
    return "".join(map(_character, visible(text)))


def _character(char: str) -> str:
    letter, *marks = list(unicodedata.normalize("NFD", char))
    if char in _MATH:
        return rf"$\{_MATH[char]}$"
    if char in '\\{}$&#^_%~<>|"`':
        return rf"\texttt{{\char{18 if char == '`' else ord(char)}}}"
    if char in "-[]*'":  # they could form a ligature, or be taken for an argument
        return f"{{{char}}}"
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{letter}}}"
    return char if char.isascii() else _LIGATURES.get(char, f"(U+{ord(char):04X})")


def _table(grid: Grid) -> Iterator[str]:
    (header, *rows), widths = fitted(grid, _WIDTH)
    wraps = [any(len(row[index]) > width for row in rows) for index, width in enumerate(widths)]
    columns = (
        rf"p{{{0.95 * width / _WIDTH:.2f}\linewidth}}" if wrap else "l"
        for width, wrap in zip(widths, wraps, strict=True)
    )
    # Only a long table breaks across pages. In one chunk, it is aligned after a single run of LaTeX.
    if len(rows) > _MOST_ROWS:
        opening = rf"\setcounter{{LTchunksize}}{{{len(rows) + 2}}}\begin{{longtable}}[l]"
        closing = r"\end{longtable}"
    else:
        opening, closing = r"\medskip\begin{tabular}", r"\end{tabular}\medskip"
    yield rf"{opening}{{|{'|'.join(columns)}|}}\hline"
    yield " & ".join(rf"\textbf{{{escaped(cell)}}}" for cell in header) + r" \\ \hline"
    for row in rows:
        cells = (
            rf"\raggedright {escaped(cell)}" if wrap else escaped(cell) for cell, wrap in zip(row, wraps, strict=True)
        )
        yield " & ".join(cells) + r" \tabularnewline \hline"
    yield closing


def _listing(lines: Iterable[str]) -> Iterator[str]:
    yield r"\begin{flushleft}\ttfamily"
    for line in lines:
        yield r"\mbox{}" + escaped(line).replace(" ", r"\ ") + r"\par"
    yield r"\end{flushleft}"


def _tree(tree: Tree) -> Iterator[str]:
    outline = list(tree._outline())
    depths = [depth for _, depth, _, _ in outline]
    leaves = [item for item, _, _, size in outline if size == 0]
    if len(leaves) > _MOST_LEAVES or max(depths) > _MOST_DEPTH:
        yield from _listing(tree.lines())
        return
    yield r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{\begin{forest}"
    for (item, depth, _, size), next_depth in zip(outline, [*depths[1:], 0], strict=True):
        label = escaped(item.symbol) if isinstance(item, Tree) else rf"\textbf{{{escaped(item.text)}}}"
        empty = r" [{$\varepsilon$}]" if isinstance(item, Tree) and size == 0 else ""
        closing = "]" * (depth + 1 - next_depth)
        yield f"{'  ' * depth}[{{{label}}}{empty}{closing}"
    yield r"\end{forest}}"
