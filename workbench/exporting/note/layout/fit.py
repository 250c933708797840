"""Sizes of type, and how tables and pictures are fitted to the page, in points."""

import io
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from reportlab.lib.units import inch, mm
from reportlab.lib.utils import ImageReader

from workbench.common.cancellation import checkpoint
from workbench.exporting.note.blocks import TableBlock
from workbench.exporting.note.layout.fonts import (
    Face,
    borrowed_glyphs,
    parts_of,
    printable,
    width_of,
)

INDENT = 12.5 * mm
CONTENTS_STEP = 5 * mm  # the indent of each level
CONTENTS_NUMBER = 12 * mm  # the room for a page number
BODY_SIZE = 14
FOOTER_SIZE = 9
TABLE_SIZES = (12, 11, 10, 9, 8)
CELL_PADDING = 4
_CELL_MARGINS = 2 * CELL_PADDING + 1.5  # with a little to spare for the borders
# In type sizes: a longer word is cut rather than the table split, and a column of sentences is
# kept wide enough to read.
_LONGEST_WORD = 14
_LONGEST_HEADING_WORD = 30
_LONGEST_FIGURE = 10
_NARROWEST_PROSE = 8
_LONGEST_LINE = 40
_BORROWED_GLYPH = 0.5  # to spare, since Word takes what Times lacks from a font of its own choice


@dataclass(frozen=True)
class TableLayout:
    """Which of a table's columns are set side by side, how wide, and in what size of type."""

    columns: Sequence[int]
    widths: Sequence[float]
    size: int


def layouts_of(grid: TableBlock, width: float, width_factor: float = 1) -> list[TableLayout]:
    """One layout, or several that each repeat the leading columns if the smallest type is too wide.

    `width_factor` allows for a typeface wider than Times.
    """
    unit_widths = [_column_widths(grid, column) for column in range(len(grid.headings))]

    def widths_at(columns: Sequence[int], size: int, step: int = 0) -> list[float]:
        return [
            unit_widths[column][step] * size * width_factor + _CELL_MARGINS for column in columns
        ]

    def fits(columns: Sequence[int]) -> bool:
        return sum(widths_at(columns, TABLE_SIZES[-1])) <= width

    layouts = []
    for group in _parts(grid, fits):
        # Smaller type is better than a cut word, if it does keep every word whole.
        fitting = (
            s for step in (1, 0) for s in TABLE_SIZES if sum(widths_at(group, s, step)) <= width
        )
        size = next(fitting, TABLE_SIZES[-1])
        steps = [widths_at(group, size, step) for step in range(4)]
        layouts.append(TableLayout(group, _distributed(steps, width), size))
    return layouts


def _parts(grid: TableBlock, fits: Callable[[Sequence[int]], bool]) -> list[list[int]]:
    """The fewest that fit, of about as many columns each."""
    count = len(grid.headings)
    # A row that goes by a number is known by the name after it.
    lead = [0, 1] if count > 2 and grid.is_worded[1] and not grid.is_worded[0] else [0]
    rest = range(len(lead), count)
    groups = [lead] if count else []
    for parts in range(1, len(rest) + 1):
        ends = [math.ceil(at * len(rest) / parts) for at in range(parts + 1)]
        groups = [[*lead, *rest[start:end]] for start, end in pairwise(ends)]
        if all(map(fits, groups)):
            break
    return groups


def _column_widths(grid: TableBlock, column: int) -> tuple[float, float, float, float]:
    """The least width, then those with no word cut, no cell wrapped, and no heading wrapped."""
    least = word = full = 1.0
    for text, face in set(_cells(grid, column)):
        checkpoint()
        whole = width_of(text, 1, face)
        full = max(full, min(whole, _LONGEST_LINE))
        if whole > word:
            word = max(word, _longest_word(text, face))
        if whole > least:
            unbroken = _NARROWEST_PROSE if grid.is_worded[column] else _LONGEST_FIGURE
            least = max(least, min(whole, unbroken))
    heading = printable(grid.headings[column])
    title = min(width_of(heading, 1, "Bold"), _LONGEST_LINE)
    heading_word = _longest_word(heading, "Bold")
    least = max(least, min(word, _LONGEST_WORD), min(heading_word, _LONGEST_HEADING_WORD))
    word = max(least, word, heading_word)
    return least, word, max(word, full, title / 3), max(word, full, title)


def _cells(grid: TableBlock, column: int) -> Iterator[tuple[str, Face]]:
    bold = set(grid.bold_rows)
    for at, row in enumerate(grid.rows):
        yield printable(row[column]), "Bold" if at in bold else "Regular"


def _longest_word(text: str, face: Face) -> float:
    words = text.replace("\n", " ").split(" ")
    return max(
        width_of(part, 1, face) + _BORROWED_GLYPH * borrowed_glyphs(part, face)
        for word in words
        for part in parts_of(word)
    )


def _distributed(steps: list[list[float]], width: float) -> list[float]:
    widths = steps[0]
    for wanted in steps[1:]:
        spare, extra = width - sum(widths), sum(wanted) - sum(widths)
        if spare > 0 and extra > 0:
            share = min(1, spare / extra)
            widths = [
                current + share * (target - current)
                for current, target in zip(widths, wanted, strict=True)
            ]
    return [each * width / sum(widths) for each in widths]


def picture_size(png: bytes, width: float, height: float) -> tuple[float, float]:
    """At the picture's own resolution, unless that overruns `width` or `height`."""
    across, down = ImageReader(io.BytesIO(png)).getSize()
    resolution = png.find(b"pHYs", 0, png.find(b"IDAT"))
    per_metre = int.from_bytes(png[resolution + 4 : resolution + 8], "big")
    is_stated = resolution > 0 and png[resolution + 12] == 1 and per_metre
    scale = min(1000 * mm / per_metre if is_stated else inch / 96, width / across, height / down)
    return across * scale, down * scale
