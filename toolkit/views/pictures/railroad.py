"""Railroad diagrams: each way from the left end to the right one spells an alternative of the nonterminal."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from toolkit.grammar.ebnf import Action, Alternative, Group, Option, Part, Repetition, Use
from toolkit.spec.grammar_spec import GrammarSpec
from toolkit.text.catalogue import say
from toolkit.views.pictures import canvas
from toolkit.views.pictures.canvas import Framing, NoSuchPart, Picture, moved, path

_MOST_DIAGRAMS = 30
_MOST_TRACKS = 40
_WIDEST = 820  # a longer row goes on below
_LINK = 12  # the track between two pieces of a row
_R = 10  # the radius of a bend, and the gap between tracks


class _Piece(NamedTuple):
    """It is entered at (0, 0) and left at (width, 0), and reaches `up` and `down` from that line."""

    width: float
    up: float = 0
    down: float = 0
    body: str = ""


def draw_railroads(spec: GrammarSpec, framing: Framing) -> Picture:
    railroads = Railroads(spec, whole=framing.whole)
    names = list(spec.heads) if framing.part is None else framing.part.split(",")
    if not set(names) <= spec.heads.keys():
        raise NoSuchPart(
            say("a part is one or more nonterminals, with commas between: {names}", names=" ".join(spec.heads))
        )
    shown = names if framing.whole else names[:_MOST_DIAGRAMS]
    pictures = [canvas.column([canvas.heading(name), railroads.of(name)], 6) for name in shown]
    if shown != names or railroads.is_cut:
        words = say("The diagrams are cut down. --part {part} draws one; --whole draws all.", part=names[-1])
        pictures.append(canvas.note(words))
    return canvas.column(pictures, 22)


class Railroads:
    """`links` gives the address that each nonterminal's box leads to."""

    def __init__(self, spec: GrammarSpec, links: Mapping[str, str] | None = None, whole: bool = False) -> None:
        self._spec, self._links, self._whole = spec, links or {}, whole
        self.is_cut = False

    def of(self, name: str) -> Picture:
        piece = self._choice(self._spec.alternatives[name])
        ends = path(f"M1 -8v16M5 -8v16m0 -8h15m{piece.width:.1f} 0h15m0 -8v16m4 -16v16")
        up = max(piece.up, 8) + 1
        return Picture(piece.width + 41, up + max(piece.down, 8) + 1, moved(0, up, ends + moved(20, 0, piece.body)))

    def _choice(self, alternatives: Sequence[Alternative]) -> _Piece:
        shown = alternatives if self._whole else alternatives[:_MOST_TRACKS]
        tracks = [_wrapped([self._item(item) for item in each.items if not isinstance(item, Action)]) for each in shown]
        if len(shown) < len(alternatives):
            self.is_cut = True
            tracks.append(_station("…", is_terminal=False))
        return _tracks(tracks)

    def _item(self, item: Part) -> _Piece:
        match item:
            case Use(symbol) if symbol.is_terminal:
                return _station(self._spec.aliases.get(symbol.name, symbol.name), is_terminal=True)
            case Use(symbol):
                piece = _station(symbol.name, is_terminal=False)
                link = self._links.get(symbol.name)
                return piece._replace(body=f'<a href="{link}">{piece.body}</a>') if link else piece
            case Group(alternatives):
                return self._choice(alternatives)
            case Option(inner):
                return _bypassed(self._item(inner))
            case Repetition(inner, at_least_one, separator):
                loop = _loop(self._item(inner), self._item(separator) if separator else _Piece(0))
                return loop if at_least_one else _bypassed(loop)
        return _Piece(0)


def _station(label: str, is_terminal: bool) -> _Piece:
    width = canvas.text_width(label) + 20
    if is_terminal:
        box = canvas.box(0, 0, width, 12, canvas.GREEN, canvas.PALE_GREEN)
    else:
        box = canvas.box(0, 0, width, 2, canvas.BLUE, canvas.PALE_BLUE)
    return _Piece(width, 12, 12, box + canvas.text(width / 2, 0, label))


def _row(pieces: Sequence[_Piece]) -> _Piece:
    x, body = 0.0, ""
    for index, piece in enumerate(pieces):
        if index > 0:
            body += path(f"M{x:.1f} 0h{_LINK}")
            x += _LINK
        body += moved(x, 0, piece.body)
        x += piece.width
    return _Piece(x, max((each.up for each in pieces), default=0), max((each.down for each in pieces), default=0), body)


def _laid(piece: _Piece, x: float, y: float, width: float) -> str:
    """The piece at the start of a stretch of track."""
    body = moved(x, y, piece.body)
    if piece.width < width:
        body += path(f"M{x + piece.width:.1f} {y}H{x + width:.1f}")
    return body


def _bend(dx: int, dy: int) -> str:
    """A quarter turn, from a level track to an upright one."""
    return f"q{dx * _R} 0 {dx * _R} {dy * _R}"


def _level(dx: int, dy: int) -> str:
    """A quarter turn, from an upright track to a level one."""
    return f"q0 {dy * _R} {dx * _R} {dy * _R}"


def _siding(piece: _Piece, y: float, width: float) -> str:
    """A track that leaves the line, runs `y` above or below it, and comes back."""
    way = 1 if y > 0 else -1
    away = f"M0 0{_bend(1, way)}V{y - way * _R}{_level(1, way)}"
    back = f"M{2 * _R + width:.1f} {y}{_bend(1, -way)}V{way * _R}{_level(1, -way)}"
    return path(away + back) + _laid(piece, 2 * _R, y, width)


def _tracks(pieces: Sequence[_Piece]) -> _Piece:
    """A choice: the first piece stays on the line, and the others are sidings below it."""
    first, *others = pieces
    if not others:
        return first
    width, down = max(each.width for each in pieces), first.down
    body = path(f"M0 0h{2 * _R}") + _laid(first, 2 * _R, 0, width + 2 * _R)
    for piece in others:
        y = max(down + _R + piece.up, 2 * _R)
        body, down = body + _siding(piece, y, width), y + piece.down
    return _Piece(width + 4 * _R, first.up, down, body)


def _bypassed(piece: _Piece) -> _Piece:
    up = max(piece.up + _R, 2 * _R)
    line = path(f"M0 0h{2 * _R}") + _laid(piece, 2 * _R, 0, piece.width + 2 * _R)
    return _Piece(piece.width + 4 * _R, up, piece.down, line + _siding(_Piece(0), -up, piece.width))


def _loop(piece: _Piece, separator: _Piece) -> _Piece:
    """The way back runs below, through the separator. An arrow shows its direction."""
    width, y = max(piece.width, separator.width + 16), max(piece.down + _R + separator.up, 2 * _R)
    start = _R + (width - separator.width) / 2
    out = f"M0 0h{_R}M{_R + width:.1f} 0{_bend(1, 1)}V{y - _R}{_level(-1, 1)}H{start + separator.width:.1f}"
    back = f"M{start:.1f} {y}H{_R}{_bend(-1, -1)}V{_R}{_level(1, -1)}"
    arrow = path(f"M{_R} {y}l6 -3v6z", canvas.LINE)
    body = path(out + back) + arrow + _laid(piece, _R, 0, width + _R) + moved(start, y, separator.body)
    return _Piece(width + 2 * _R, piece.up, y + max(separator.down, 3), body)


def _wrapped(pieces: Sequence[_Piece]) -> _Piece:
    """A row, or several of about the same width."""
    lines: list[list[_Piece]] = [[]]
    total = sum(each.width + _LINK for each in pieces)
    share = total / (total // _WIDEST + 1)
    for piece in pieces:
        if lines[-1] and sum(each.width + _LINK for each in lines[-1]) + piece.width / 2 > share:
            lines.append([])
        lines[-1].append(piece)
    rows = list(map(_row, lines))
    return rows[0] if len(rows) == 1 else _snake(rows)


def _snake(rows: Sequence[_Piece]) -> _Piece:
    """Each row leads back to the start of the one below, and the last climbs to the line."""
    width, y = max(row.width for row in rows), 0.0
    body = path(f"M0 0h{_R}") + moved(_R, 0, rows[0].body)
    for above, row in pairwise(rows):
        between = y + max(above.down + _R, 2 * _R)
        below = between + max(row.up + _R, 2 * _R)
        turn = f"M{_R + above.width:.1f} {y}{_bend(1, 1)}V{between - _R}{_level(-1, 1)}H{_R}"
        body += path(f"{turn}{_bend(-1, 1)}V{below - _R}{_level(1, 1)}") + moved(_R, below, row.body)
        y = below
    body += path(f"M{_R + rows[-1].width:.1f} {y}H{2 * _R + width:.1f}{_bend(1, -1)}V{_R}{_level(1, -1)}")
    return _Piece(width + 4 * _R, rows[0].up, y + rows[-1].down, body)
