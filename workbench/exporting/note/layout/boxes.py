"""Boxes of text and strokes, measured in points from the left end of their baseline."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from workbench.exporting.note.layout.fonts import Face, runs_of, width_of

ASCENT = 0.7
DESCENT = 0.2


class Text(NamedTuple):
    text: str
    size: float
    face: Face = "Regular"
    stretch: float = 1


class Stroke(NamedTuple):
    points: Sequence[tuple[float, float]]
    thickness: float


class Bitmap(NamedTuple):
    image: ImageReader
    width: float
    height: float


@dataclass(frozen=True, slots=True)
class TextBox:
    width: float
    ascent: float = 0
    descent: float = 0
    parts: Sequence["Placed"] = ()

    @property
    def height(self) -> float:
        return self.ascent + self.descent


Placed = tuple[float, float, TextBox | Text | Stroke | Bitmap]


def text_box(text: str, size: float, face: Face = "Regular") -> TextBox:
    parts = [(0, 0, Text(text, size, face))]
    return TextBox(width_of(text, size, face), ASCENT * size, DESCENT * size, parts)


def overlaid(*placed: tuple[float, float, TextBox]) -> TextBox:
    return TextBox(
        max((x + box.width for x, _y, box in placed), default=0),
        max((box.ascent + y for _x, y, box in placed), default=0),
        max((box.descent - y for _x, y, box in placed), default=0),
        placed,
    )


def beside(boxes: Iterable[TextBox], gap: float = 0) -> TextBox:
    placed, x = [], 0.0
    for box in boxes:
        placed.append((x, 0.0, box))
        x += box.width + gap
    return overlaid(*placed)


def draw(canvas: Canvas, box: TextBox, left: float, baseline: float) -> None:
    for across, up, part in box.parts:
        x, y = left + across, baseline + up
        if isinstance(part, TextBox):
            draw(canvas, part, x, y)
        elif isinstance(part, Text):
            text = canvas.beginText()
            text.setTextTransform(1, 0, 0, part.stretch, round(x, 2), round(y, 2))
            for font, run, _width in runs_of(part.text, part.face):
                text.setFont(font, part.size)
                text.textOut(run)
            canvas.drawText(text)
        elif isinstance(part, Stroke):
            path = " l ".join(f"{x + dx:.2f} {y + dy:.2f}" for dx, dy in part.points)
            canvas.addLiteral(f"{part.thickness:.2f} w {path.replace(' l', ' m', 1)} l S")
        else:
            canvas.drawImage(part.image, x, y, part.width, part.height, mask="auto")
