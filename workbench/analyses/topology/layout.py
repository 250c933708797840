"""Pieces of a block diagram, and the ways of joining them. Lengths are in text-line heights."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from workbench.analyses.core.chart import Box
from workbench.common.errors import Place

Wire = Sequence[tuple[float, float]]

LETTER = 0.6
_INSET, _GAP, _ROW_GAP = 0.4, 0.8, 0.4
_MOST_LINES = 4
_SHORTEST_CAPTION = 36


@dataclass
class Piece:
    """The wire enters on the left and leaves on the right, both at the height `axis`."""

    width: float
    height: float
    axis: float
    boxes: list[Box] = field(default_factory=list)
    wires: list[Wire] = field(default_factory=list)

    def put(self, piece: "Piece", x: float, y: float) -> None:
        self.boxes += [replace(box, x=box.x + x, y=box.y + y) for box in piece.boxes]
        self.wires += [[(a + x, b + y) for a, b in wire] for wire in piece.wires]


def wrapped(text: str, letters: int) -> list[str]:
    """A word is broken only if it is far too long for a line, and a very long text is cut."""
    longest = max(map(len, text.replace("-", "- ").split()), default=0)
    width = max(letters, min(longest, letters + 6))
    return textwrap.wrap(text, width, max_lines=_MOST_LINES, placeholder="…")


def _width_of(lines: Sequence[str]) -> float:
    return LETTER * max(map(len, lines), default=0) + 2 * _INSET


def block(lines: Sequence[str], place: Place, is_critical: bool = False) -> Piece:
    width, height = _width_of(lines), max(len(lines), 1) + 0.4
    box = Box(0, 0, width, height, tuple(lines), place, "critical" if is_critical else "block")
    return Piece(width, height, height / 2, [box])


def series(pieces: Sequence[Piece]) -> Piece:
    axis = max(piece.axis for piece in pieces)
    whole = Piece(-_GAP, axis + max(piece.height - piece.axis for piece in pieces), axis)
    for piece in pieces:
        if whole.width >= 0:
            whole.wires.append([(whole.width, axis), (whole.width + _GAP, axis)])
        whole.put(piece, whole.width + _GAP, axis - piece.axis)
        whole.width += _GAP + piece.width
    return whole


def folded(rows: Sequence[Piece]) -> Piece:
    """Rows in series, one under another: the wire runs back between them."""
    if len(rows) == 1:
        return rows[0]
    turn = _GAP / 2
    right = 2 * turn + max(row.width for row in rows) + turn
    whole = Piece(right + 2 * turn, -2 * _ROW_GAP, rows[0].axis)
    wire = [(0.0, whole.axis)]
    for row in rows:
        top = whole.height + 2 * _ROW_GAP
        axis = top + row.axis
        if top:
            back = top - _ROW_GAP
            wire += [(right, wire[-1][1]), (right, back), (turn, back), (turn, axis)]
        whole.wires.append([*wire, (2 * turn, axis)])
        whole.put(row, 2 * turn, top)
        wire = [(2 * turn + row.width, axis)]
        whole.height = top + row.height
    rise = right + turn
    whole.wires.append([*wire, (rise, wire[0][1]), (rise, whole.axis), (whole.width, whole.axis)])
    return whole


def flowed(pieces: Sequence[Piece], width: float) -> Piece:
    """A series, folded into as few rows as keep it within `width`."""
    rows: list[list[Piece]] = []
    for piece in pieces:
        if rows and sum(each.width + _GAP for each in rows[-1]) + piece.width <= width:
            rows[-1].append(piece)
        else:
            rows.append([piece])
    return folded([series(row) for row in rows])


def parallel(branches: Sequence[Piece]) -> Piece:
    inner = max(branch.width for branch in branches)
    whole = Piece(inner + _GAP * 1.5, -_ROW_GAP, branches[0].axis)
    for branch in branches:
        x, top = (whole.width - branch.width) / 2, whole.height + _ROW_GAP
        axis = top + branch.axis
        whole.put(branch, x, top)
        whole.wires += [
            [(0, whole.axis), (0, axis), (x, axis)],
            [(x + branch.width, axis), (whole.width, axis), (whole.width, whole.axis)],
        ]
        whole.height = top + branch.height
    return whole


def leads(inner: Piece, width: float, above: float = 0.0, below: float = 0.0) -> Piece:
    """The piece in the middle of a wider one, with its wire drawn out to both sides."""
    x, axis = (width - inner.width) / 2, above + inner.axis
    whole = Piece(width, above + inner.height + below, axis)
    whole.put(inner, x, above)
    whole.wires += [[(0, axis), (x, axis)], [(x + inner.width, axis), (width, axis)]]
    return whole


def framed(inner: Piece, captions: Sequence[str], place: Place) -> Piece:
    """A frame comes before the boxes in it, so the last box under a point is the innermost."""
    letters = max(int(inner.width / LETTER), _SHORTEST_CAPTION)
    lines = tuple(line for caption in captions for line in wrapped(caption, letters))
    width = max(inner.width + 2 * _INSET, _width_of(lines))
    whole = leads(inner, width, len(lines) + 0.5, _INSET)
    whole.boxes.insert(0, Box(0, 0, width, whole.height, lines, place, "frame"))
    return whole
