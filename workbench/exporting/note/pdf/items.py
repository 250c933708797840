"""Each block as page-wide items: lines, table rows and pictures."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from reportlab.lib.utils import ImageReader

from workbench.common.cancellation import checkpoint
from workbench.common.i18n import _
from workbench.exporting.note.blocks import (
    Equation,
    Heading,
    Paragraph,
    Picture,
    TableBlock,
)
from workbench.exporting.note.layout import fit
from workbench.exporting.note.layout.arrangement import Arranged
from workbench.exporting.note.layout.boxes import (
    Bitmap,
    Placed,
    Stroke,
    Text,
    TextBox,
    overlaid,
    text_box,
)
from workbench.exporting.note.layout.fonts import Face, width_of
from workbench.exporting.note.layout.sheets import Sheet
from workbench.exporting.note.layout.wrapping import wrapped
from workbench.exporting.note.math.formula_boxes import formula_box, formula_lines
from workbench.exporting.note.pdf.text import Align, paragraph_lines

_SIZE = fit.BODY_SIZE
_LEADING = 20
_CELL_LEADING = 1.15
_TALLEST_ROW = 16  # lines; a taller one is set as several, so that it can run over a page
_RULE = 0.5


@dataclass(frozen=True, slots=True)
class PageItem:
    """A line, a table row or a picture, with `gap` above it.

    `repeated` is set before it if it is the first on a page.
    """

    box: TextBox
    gap: float = 0
    keeps_next: bool = False
    repeated: Sequence["PageItem"] = ()
    heading: Heading | None = None
    leads_to: int | None = None  # a line of the contents has its heading's index


def page_items(arranged: Arranged, sheet: Sheet) -> list[PageItem]:
    width = sheet.text_width
    match block := arranged.block:
        case Heading():
            first, *rest = _label(str(block) or "—", width, "Bold", fit.INDENT)
            return [
                replace(first, gap=16 if block.level == 1 else 10, heading=block),
                *rest,
                _space(4),
            ]
        case Paragraph():
            return _paragraph(block, width)
        case Equation():
            return _equation(block, width)
        case TableBlock():
            return list(_table(block, arranged.layouts, width))
        case Picture():
            across, height = fit.picture_size(block.png, width, 0.85 * sheet.text_height)
            picture = Bitmap(ImageReader(io.BytesIO(block.png)), across, height)
            box = TextBox(width, height, 4, [((width - across) / 2, 0, picture)])
            *lines, last = _label(str(block.caption), width, align="centre")
            last = PageItem(replace(last.box, descent=last.box.descent + 8))
            return [PageItem(box, 8, keeps_next=True), *lines, last]


def contents_items(
    headings: Sequence[Heading], numbers: Sequence[int], width: float
) -> list[PageItem]:
    items = [*_label(_("Contents"), width, "Bold", align="centre"), _space(10)]
    dot = width_of(".", _SIZE)
    for at, (heading, number) in enumerate(zip(headings, numbers, strict=True)):
        indent = (heading.level - 1) * fit.CONTENTS_STEP
        lines = wrapped(str(heading), _SIZE, "Regular", width - indent - fit.CONTENTS_NUMBER)
        for count, line in enumerate(lines, 1):
            text, page = text_box(line, _SIZE), text_box(str(number), _SIZE)
            placed = [(indent, 0.0, text)]
            if count == len(lines):
                end = width - page.width
                dots = text_box("." * int((end - indent - text.width - dot) / dot), _SIZE)
                placed += [(end - dots.width, 0, dots), (end, 0, page)]
            box = _with_leading(overlaid(*placed), _LEADING)
            items.append(PageItem(box, keeps_next=count < len(lines), leads_to=at))
    return items


def _space(height: float) -> PageItem:
    return PageItem(TextBox(0, height), keeps_next=True)


def _with_leading(line: TextBox, leading: float) -> TextBox:
    return TextBox(
        line.width, max(line.ascent + 2, leading - 6), max(line.descent + 2, 6), line.parts
    )


def _label(
    text: str, width: float, face: Face = "Regular", indent: float = 0, align: Align = "left"
) -> list[PageItem]:
    lines = paragraph_lines([text], _SIZE, face, width, indent, align)
    return [PageItem(_with_leading(line, 18), keeps_next=True) for line in lines]


def _paragraph(paragraph: Paragraph, width: float) -> list[PageItem]:
    is_legend = paragraph.kind == "legend"
    lines = paragraph_lines(
        ["–\N{NO-BREAK SPACE}" * (paragraph.kind == "item"), *paragraph.pieces],
        _SIZE,
        "Bold" if paragraph.is_bold else "Regular",
        width,
        0 if is_legend else fit.INDENT,
        "left" if is_legend else "justified",
    )
    # Neither the first line nor the last stands alone on a page.
    kept = {0, len(lines) - 2} if len(lines) > 1 else set()
    return [
        PageItem(_with_leading(line, _LEADING), keeps_next=at in kept)
        for at, line in enumerate(lines)
    ]


def _equation(equation: Equation, width: float) -> list[PageItem]:
    number = text_box(f"({equation.number})" if equation.number else "", _SIZE)
    available = width - number.width - 8
    lines = formula_lines(equation.source, _SIZE, available)
    items = []
    for at, terms in enumerate(lines, 1):
        size: float = _SIZE
        box = formula_box(terms, size)
        if box.width > available:  # it has no place to break
            box = formula_box(terms, size * available / box.width)
        placed = [(min((width - box.width) / 2, available - box.width), 0.0, box)]
        if at == len(lines):
            placed.append((width - number.width, 0, number))
        line = overlaid(*placed)
        items.append(PageItem(replace(line, descent=line.descent + 5), 6, at < len(lines)))
    return items


def _table(
    grid: TableBlock, layouts: Sequence[fit.TableLayout], width: float
) -> Iterator[PageItem]:
    first, *rest = _label(str(grid.caption), width)
    yield from (replace(first, gap=8), *rest)
    continued = _label(grid.caption.continued, width)
    bold = set(grid.bold_rows)
    for part, layout in enumerate(layouts):
        yield from continued if part else []
        header = [
            PageItem(box, keeps_next=True) for box in _row(grid.headings, layout, "Bold", None)
        ]
        header[0] = replace(header[0], gap=2)
        yield from header
        repeated = [*continued, *header]
        for at, row in enumerate(grid.rows):
            checkpoint()
            boxes = list(_row(row, layout, "Bold" if at in bold else "Regular", grid.is_worded))
            keeps_next = len(boxes) == 1 and grid.keeps_next(at)
            yield from (PageItem(box, keeps_next=keeps_next, repeated=repeated) for box in boxes)
        yield PageItem(TextBox(0), gap=8)


def _row(
    texts: Sequence[str], layout: fit.TableLayout, face: Face, is_worded: Sequence[bool] | None
) -> Iterator[TextBox]:
    """With no `is_worded` it is the header, which is centred both ways."""
    size, padding = layout.size, fit.CELL_PADDING
    leading = _CELL_LEADING * size
    columns = list(zip(layout.columns, layout.widths, strict=True))
    cells = [wrapped(texts[column], size, face, width - 2 * padding) for column, width in columns]
    tallest, whole = max(map(len, cells)), sum(layout.widths)
    for start in range(0, tallest, _TALLEST_ROW):
        count = min(_TALLEST_ROW, tallest - start)
        height = count * leading + 2.5  # as in Word
        outline = ((0, 0), (whole, 0), (whole, -height), (0, -height), (0, 0))
        parts: list[Placed] = [(0, 0, Stroke(outline, _RULE))]
        divider = Stroke(((0, 0), (0, -height)), _RULE)
        left = 0.0
        for (column, width), cell in zip(columns, cells, strict=True):
            lines = cell[start : start + count]
            y = -1.25 - 0.9 * size - (0 if is_worded else (count - len(lines)) * leading / 2)
            share = 0.5 if is_worded is None else 0 if is_worded[column] else 1
            for at, line in enumerate(lines):
                x = left + padding + share * (width - 2 * padding - width_of(line, size, face))
                parts.append((x, y - at * leading, Text(line, size, face)))
            parts += [(left, 0, divider)] if left else []
            left += width
        yield TextBox(whole, 0, height, parts)
