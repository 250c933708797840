"""Breaks text into lines and sets paragraphs, with formulas among their words."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal

from workbench.exporting.note.blocks import Math
from workbench.exporting.note.layout.boxes import TextBox, beside, overlaid, text_box
from workbench.exporting.note.layout.fonts import Face, parts_of, printable, width_of
from workbench.exporting.note.math.formula_boxes import formula_box, formula_lines

Align = Literal["left", "centre", "justified"]


def wrapped(text: str, size: float, face: Face, width: float) -> list[str]:
    lines = []
    for part in printable(text).split("\n"):
        if width_of(part, size, face) <= width:
            lines.append(part)
            continue
        line = ""
        for word in filter(None, part.split(" ")):
            if line and width_of(f"{line} {word}", size, face) <= width:
                line += " " + word
            else:
                lines += [line] if line else []
                *whole, line = _cut(word, size, face, width)
                lines += whole
        lines.append(line)
    return lines


def _cut(word: str, size: float, face: Face, width: float) -> list[str]:
    """A word wider than the line goes on in the next one."""
    if width_of(word, size, face) <= width:
        return [word]
    if len(parts := parts_of(word)) > 1:
        return [piece for part in parts for piece in _cut(part, size, face, width)]
    pieces, used = [""], 0.0
    for character in word:
        step = width_of(character, size, face)
        if pieces[-1] and used + step > width:
            pieces.append("")
            used = 0
        pieces[-1] += character
        used += step
    return pieces


def paragraph_lines(
    pieces: Sequence[str | Math], size: float, face: Face, width: float, indent: float, align: Align
) -> list[TextBox]:
    space = width_of(" ", size, face)
    lines: list[TextBox] = []
    line: list[TextBox] = []

    def end_line(is_full: bool) -> None:
        left = 0 if lines else indent
        spare = width - left - beside(line, space).width
        is_justified = is_full and align == "justified" and len(line) > 1
        gap = space + (spare / (len(line) - 1) if is_justified else 0)
        lines.append(
            overlaid((left + (spare / 2 if align == "centre" else 0), 0, beside(line, gap)))
        )
        line.clear()

    # Leaves space for a stop or a bracket after a piece of the greatest width.
    for word in _words(pieces, size, face, width - indent - size):
        if word is None:
            end_line(is_full=False)
            continue
        used = (0 if lines else indent) + sum(box.width + space for box in line)
        if line and used + word.width > width:
            end_line(is_full=True)
        line.append(word)
    if line:
        end_line(is_full=False)
    return lines


def _words(
    pieces: Sequence[str | Math], size: float, face: Face, widest: float
) -> Iterator[TextBox | None]:
    """What may not be broken; None is the end of a line."""
    word: list[TextBox] = []
    for piece in pieces:
        for token in (
            [piece] if isinstance(piece, Math) else re.findall(r"[ \n]|[^ \n]+", printable(piece))
        ):
            if isinstance(token, Math):
                boxes = [formula_box(t, size) for t in formula_lines(token.source, size, widest)]
            elif token in " \n":
                yield from [beside(word)] if word else []
                yield from [None] if token == "\n" else []
                word, boxes = [], []
            else:
                boxes = [text_box(part, size, face) for part in _cut(token, size, face, widest)]
            for at, box in enumerate(boxes):
                if word and (at or beside([*word, box]).width > widest + size):
                    yield beside(word)
                    word = []
                word.append(box)
    if word:
        yield beside(word)
