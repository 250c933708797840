"""Sets paragraphs, with formulas among their words."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal

from workbench.exporting.note.blocks import Math
from workbench.exporting.note.layout.boxes import TextBox, beside, overlaid, text_box
from workbench.exporting.note.layout.fonts import Face, printable, width_of
from workbench.exporting.note.layout.wrapping import cut_word
from workbench.exporting.note.math.formula_boxes import formula_box, formula_lines

Align = Literal["left", "centre", "justified"]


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
                boxes = [text_box(part, size, face) for part in cut_word(token, size, face, widest)]
            for at, box in enumerate(boxes):
                if word and (at or beside([*word, box]).width > widest + size):
                    yield beside(word)
                    word = []
                word.append(box)
    if word:
        yield beside(word)
