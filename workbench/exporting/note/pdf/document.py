"""A note as a PDF: each block becomes page-wide items, which then fill the pages."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from workbench.common.cancellation import checkpoint
from workbench.common.i18n import _, language
from workbench.exporting.note.blocks import (
    Block,
    Equation,
    Heading,
    Note,
    Paragraph,
    Picture,
    TableBlock,
)
from workbench.exporting.note.layout import fit
from workbench.exporting.note.layout.boxes import (
    Bitmap,
    Placed,
    Stroke,
    Text,
    TextBox,
    draw,
    overlaid,
    text_box,
)
from workbench.exporting.note.layout.fonts import SUBSETTING, Face, font_name, printable, width_of
from workbench.exporting.note.math.formula_boxes import formula_box, formula_lines
from workbench.exporting.note.pdf.text import Align, paragraph_lines, wrapped

_WIDTH = fit.PAGE_WIDTH - fit.LEFT - fit.RIGHT
_HEIGHT = fit.PAGE_HEIGHT - fit.TOP - fit.BOTTOM
_SIZE = fit.BODY_SIZE
_LEADING = 20
_CELL_LEADING = 1.15
_TALLEST_ROW = 20  # lines; a taller one is set as several, so that it can run over a page
_RULE = 0.5


@dataclass(frozen=True, slots=True)
class _PageItem:
    """A line, a table row or a picture, with `gap` above it.

    `repeated` is set before it if it is the first on a page.
    """

    box: TextBox
    gap: float = 0
    keeps_next: bool = False
    repeated: Sequence["_PageItem"] = ()
    heading: Heading | None = None


def pdf_of(note: Note) -> bytes:
    output = io.BytesIO()
    canvas = Canvas(
        output,
        (fit.PAGE_WIDTH, fit.PAGE_HEIGHT),
        pageCompression=1,
        initialFontName=font_name("Regular"),  # type: ignore[arg-type]  # the stub is wrong
        lang=note.language,
    )
    canvas.setTitle(printable(note.title))
    canvas.setSubject(printable(note.stamp))
    canvas.setAuthor("")
    items: list[_PageItem] = []
    with language(note.language):
        for block in note.blocks:
            checkpoint()
            if (
                items
                and isinstance(block, Equation)
                and not items[-1].gap
                and not items[-1].repeated
            ):
                items[-1] = replace(items[-1], keeps_next=True)
            items += _page_items(block)
    levels: list[int] = []
    for number, page in enumerate(_pages(items), 1):
        checkpoint()
        for top, item in page:
            y = fit.PAGE_HEIGHT - fit.TOP - top
            draw(canvas, item.box, fit.LEFT, y - item.box.ascent)
            if heading := item.heading:
                # An outline may not skip a level, as headings may.
                levels = [level for level in levels if level < heading.level] + [heading.level]
                key = f"{number}-{top}"
                canvas.bookmarkHorizontalAbsolute(key, y)
                canvas.addOutlineEntry(printable(_title(heading)) or "—", key, len(levels) - 1)
        draw(canvas, _footer(note.stamp, number), fit.LEFT, fit.BOTTOM / 2 + 4)
        canvas.showPage()
    with SUBSETTING:
        canvas.save()
    return output.getvalue()


def _pages(items: Sequence[_PageItem]) -> Iterator[list[tuple[float, _PageItem]]]:
    """Each page's items, with their distances from its top margin."""
    page: list[tuple[float, _PageItem]] = []
    used = 0.0
    for at, item in enumerate(items):
        needed, end = item.gap + item.box.height, at
        if not (at and items[at - 1].keeps_next):
            while items[end].keeps_next and end + 1 < len(items) and needed < _HEIGHT:
                end += 1
                needed += items[end].gap + items[end].box.height
        is_full = used + needed > _HEIGHT and item.box.height > 0  # a bare gap opens no page
        if page and (is_full or (item.heading and item.heading.starts_page)):
            yield page
            page, used = [], 0
        for each in [item] if page else [*item.repeated, item]:
            used += each.gap if page else 0
            page.append((used, each))
            used += each.box.height
    yield page


def _footer(stamp: str, number: int) -> TextBox:
    page_number = text_box(str(number), 12)
    lines = wrapped(stamp, fit.FOOTER_SIZE, "Regular", _WIDTH - 40)
    return overlaid(
        (_WIDTH - page_number.width, 0, page_number),
        *((0, -10 * at, text_box(line, fit.FOOTER_SIZE)) for at, line in enumerate(lines)),
    )


def _title(heading: Heading) -> str:
    return f"{heading.number} {heading.text}".strip()


def _page_items(block: Block) -> list[_PageItem]:
    match block:
        case Heading():
            first, *rest = _label(_title(block) or "—", "Bold", fit.INDENT)
            return [
                replace(first, gap=16 if block.level == 1 else 10, heading=block),
                *rest,
                _space(4),
            ]
        case Paragraph():
            return _paragraph(block)
        case Equation():
            return _equation(block)
        case TableBlock():
            return list(_table(block))
        case Picture():
            width, height = fit.picture_size(block.png, _WIDTH, 0.85 * _HEIGHT)
            picture = Bitmap(ImageReader(io.BytesIO(block.png)), width, height)
            box = TextBox(_WIDTH, height, 4, [((_WIDTH - width) / 2, 0, picture)])
            *lines, last = _label(str(block.caption), align="centre")
            last = _PageItem(replace(last.box, descent=last.box.descent + 8))
            return [_PageItem(box, 8, keeps_next=True), *lines, last]


def _space(height: float) -> _PageItem:
    return _PageItem(TextBox(0, height), keeps_next=True)


def _with_leading(line: TextBox, leading: float) -> TextBox:
    return TextBox(
        line.width, max(line.ascent + 2, leading - 6), max(line.descent + 2, 6), line.parts
    )


def _label(
    text: str, face: Face = "Regular", indent: float = 0, align: Align = "left"
) -> list[_PageItem]:
    lines = paragraph_lines([text], _SIZE, face, _WIDTH, indent, align)
    return [_PageItem(_with_leading(line, 18), keeps_next=True) for line in lines]


def _paragraph(paragraph: Paragraph) -> list[_PageItem]:
    is_legend = paragraph.kind == "legend"
    lines = paragraph_lines(
        ["–\N{NO-BREAK SPACE}" * (paragraph.kind == "item"), *paragraph.pieces],
        _SIZE,
        "Bold" if paragraph.is_bold else "Regular",
        _WIDTH,
        0 if is_legend else fit.INDENT,
        "left" if is_legend else "justified",
    )
    # Neither the first line nor the last stands alone on a page.
    kept = {0, len(lines) - 2} if len(lines) > 1 else set()
    return [
        _PageItem(_with_leading(line, _LEADING), keeps_next=at in kept)
        for at, line in enumerate(lines)
    ]


def _equation(equation: Equation) -> list[_PageItem]:
    number = text_box(f"({equation.number})" if equation.number else "", _SIZE)
    available = _WIDTH - number.width - 8
    lines = formula_lines(equation.source, _SIZE, available)
    items = []
    for at, terms in enumerate(lines, 1):
        size: float = _SIZE
        box = formula_box(terms, size)
        if box.width > available:  # it has no place to break
            box = formula_box(terms, size * available / box.width)
        placed = [(min((_WIDTH - box.width) / 2, available - box.width), 0.0, box)]
        if at == len(lines):
            placed.append((_WIDTH - number.width, 0, number))
        line = overlaid(*placed)
        items.append(_PageItem(replace(line, descent=line.descent + 5), 6, at < len(lines)))
    return items


def _table(grid: TableBlock) -> Iterator[_PageItem]:
    first, *rest = _label(str(grid.caption))
    yield from (replace(first, gap=8), *rest)
    caption = grid.caption
    words = _("{table} {number}, continued").format(
        table=caption.word, number=f"{caption.prefix}{caption.count}"
    )
    continued = _label(words)
    bold = set(grid.bold_rows)
    for part, layout in enumerate(fit.layouts_of(grid, _WIDTH)):
        yield from continued if part else []
        header = [
            _PageItem(box, keeps_next=True) for box in _row(grid.headings, layout, "Bold", None)
        ]
        header[0] = replace(header[0], gap=2)
        yield from header
        repeated = [*continued, *header]
        for at, row in enumerate(grid.rows):
            checkpoint()
            boxes = list(_row(row, layout, "Bold" if at in bold else "Regular", grid.is_worded))
            keeps_next = len(boxes) == 1 and grid.keeps_next(at)
            yield from (_PageItem(box, keeps_next=keeps_next, repeated=repeated) for box in boxes)
        yield _PageItem(TextBox(0), gap=8)


def _row(
    texts: Sequence[str], layout: fit.TableLayout, face: Face, is_worded: Sequence[bool] | None
) -> Iterator[TextBox]:
    """With no `is_worded` it is the header, which is centred both ways."""
    size, padding = layout.size, fit.CELL_PADDING
    leading = _CELL_LEADING * size
    columns = list(zip(layout.columns, layout.widths, strict=True))
    cells = [wrapped(texts[column], size, face, width - 2 * padding) for column, width in columns]
    tallest = max(map(len, cells))
    for start in range(0, tallest, _TALLEST_ROW):
        count = min(_TALLEST_ROW, tallest - start)
        height = count * leading + 4
        outline = ((0, 0), (_WIDTH, 0), (_WIDTH, -height), (0, -height), (0, 0))
        parts: list[Placed] = [(0, 0, Stroke(outline, _RULE))]
        divider = Stroke(((0, 0), (0, -height)), _RULE)
        left = 0.0
        for (column, width), cell in zip(columns, cells, strict=True):
            lines = cell[start : start + count]
            y = -2 - 0.9 * size - (0 if is_worded else (count - len(lines)) * leading / 2)
            share = 0.5 if is_worded is None else 0 if is_worded[column] else 1
            for at, line in enumerate(lines):
                x = left + padding + share * (width - 2 * padding - width_of(line, size, face))
                parts.append((x, y - at * leading, Text(line, size, face)))
            parts += [(left, 0, divider)] if left else []
            left += width
        yield TextBox(_WIDTH, 0, height, parts)
