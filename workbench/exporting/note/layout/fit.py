"""The dimensions of the page, and how tables and pictures are fitted to it, in points."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reportlab.lib.units import inch, mm
from reportlab.lib.utils import ImageReader

from workbench.common.cancellation import checkpoint
from workbench.exporting.note.blocks import Grid
from workbench.exporting.note.layout.fonts import Face, parts_of, printable, width_of

PAGE_WIDTH, PAGE_HEIGHT = 210 * mm, 297 * mm
LEFT, RIGHT, TOP, BOTTOM = 25 * mm, 10 * mm, 20 * mm, 20 * mm
INDENT = 12.5 * mm
BODY_SIZE = 14
FOOTER_SIZE = 9
TABLE_SIZES = (12, 11, 10, 9, 8)
CELL_PADDING = 4
_CELL_ROOM = 2 * CELL_PADDING + 1.5  # with a little to spare for the borders
# In type sizes: longer words are cut, and a column of sentences is kept wide enough to read.
_LONGEST_WORD = 14
_LONGEST_FIGURE = 10
_NARROWEST_PROSE = 8
_LONGEST_LINE = 40


@dataclass(frozen=True)
class TableLayout:
    """Which of a table's columns are set side by side, how wide, and in what size of type."""

    columns: Sequence[int]
    widths: Sequence[float]
    size: int


def layouts_of(grid: Grid, width: float, spread: float = 1) -> list[TableLayout]:
    """One layout, or several that each repeat the first column if the smallest type is too wide.

    `spread` allows for a typeface wider than Times.
    """
    needs = [_needs(grid, column) for column in range(len(grid.headings))]

    def room(columns: Sequence[int], size: int, which: int = 0) -> list[float]:
        return [needs[column][which] * size * spread + _CELL_ROOM for column in columns]

    groups = [[0]] if needs else []
    for column in range(1, len(needs)):
        if len(groups[-1]) > 1 and sum(room([*groups[-1], column], TABLE_SIZES[-1])) > width:
            groups.append([0])
        groups[-1].append(column)
    layouts = []
    for group in groups:
        size = next((s for s in TABLE_SIZES if sum(room(group, s)) <= width), TABLE_SIZES[-1])
        steps = [room(group, size, which) for which in range(3)]
        layouts.append(TableLayout(group, _shared_out(steps, width), size))
    return layouts


def _needs(grid: Grid, column: int) -> tuple[float, float, float]:
    """The least width, that with no cell wrapped, and that with the heading unwrapped too."""
    least = full = 1.0
    for text, face in set(_cells(grid, column)):
        checkpoint()
        whole = width_of(text, 1, face)
        full = max(full, min(whole, _LONGEST_LINE))
        if whole > least:
            unbroken = _NARROWEST_PROSE if grid.is_worded[column] else _LONGEST_FIGURE
            least = max(least, min(whole, unbroken), _longest_word(text, face))
    heading = printable(grid.headings[column])
    title = min(width_of(heading, 1, "Bold"), _LONGEST_LINE)
    least = max(least, _longest_word(heading, "Bold"))
    return least, max(least, full, title / 3), max(least, full, title)


def _cells(grid: Grid, column: int) -> Iterator[tuple[str, Face]]:
    bold = set(grid.bold_rows)
    for at, row in enumerate(grid.rows):
        yield printable(row[column]), "Bold" if at in bold else "Regular"


def _longest_word(text: str, face: Face) -> float:
    words = text.replace("\n", " ").split(" ")
    return min(
        max(width_of(part, 1, face) for word in words for part in parts_of(word)), _LONGEST_WORD
    )


def _shared_out(steps: list[list[float]], width: float) -> list[float]:
    widths = steps[0]
    for wanted in steps[1:]:
        spare, asked = width - sum(widths), sum(wanted) - sum(widths)
        if spare > 0 and asked > 0:
            share = min(1, spare / asked)
            widths = [has + share * (asks - has) for has, asks in zip(widths, wanted, strict=True)]
    return [each * width / sum(widths) for each in widths]


def picture_size(png: bytes, width: float, height: float) -> tuple[float, float]:
    """At the picture's own resolution, unless that overruns `width` or `height`."""
    across, down = ImageReader(io.BytesIO(png)).getSize()
    resolution = png.find(b"pHYs", 0, png.find(b"IDAT"))
    per_metre = int.from_bytes(png[resolution + 4 : resolution + 8], "big")
    is_stated = resolution > 0 and png[resolution + 12] == 1 and per_metre
    scale = min(1000 * mm / per_metre if is_stated else inch / 96, width / across, height / down)
    return across * scale, down * scale
