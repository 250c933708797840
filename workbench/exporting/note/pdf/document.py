"""A note as a PDF."""

import io

from reportlab import rl_config
from reportlab.pdfgen.canvas import Canvas

from workbench.common.cancellation import checkpoint
from workbench.common.i18n import language
from workbench.exporting.note.blocks import Note
from workbench.exporting.note.layout import fit, sheets
from workbench.exporting.note.layout.boxes import TextBox, draw, overlaid, text_box
from workbench.exporting.note.layout.fonts import SUBSETTING, font_name, printable
from workbench.exporting.note.layout.frame import BORDER, frame_of
from workbench.exporting.note.layout.labels import INSET, LEADING, Form
from workbench.exporting.note.layout.title_page import title_page_of
from workbench.exporting.note.layout.wrapping import wrapped
from workbench.exporting.note.pdf.pages import Page, pages_of

# Pictures as ASCII would take several times as long to write, and a quarter more room.
rl_config.useA85 = 0


def pdf_of(note: Note) -> bytes:
    output = io.BytesIO()
    upright = sheets.FRAMED if note.pages.frame else sheets.PLAIN
    canvas = Canvas(
        output,
        (upright.width, upright.height),
        pageCompression=1,
        initialFontName=font_name("Regular"),  # type: ignore[arg-type]  # the stub is wrong
        lang=note.language,
    )
    canvas.setTitle(printable(note.title))
    canvas.setSubject(printable(note.stamp))
    canvas.setAuthor("")
    with language(note.language):
        if note.pages.title_page:
            _draw_form(canvas, title_page_of(note, upright))
            _draw_form(canvas, BORDER if note.pages.frame else Form())
            canvas.showPage()
        pages, outline = pages_of(note, upright), _Outline(canvas)
        for at, page in enumerate(pages):
            checkpoint()
            sheet, number = page.sheet, canvas.getPageNumber()
            canvas.setPageSize((sheet.width, sheet.height))
            for top, item in page.items:
                draw(canvas, item.box, sheet.left, sheet.height - sheet.top - top - item.box.ascent)
            outline.add(page)
            if note.pages.frame:
                if page.is_turned:
                    canvas.transform(0, -1, 1, 0, 0, sheet.height)
                count = len(pages) + note.pages.title_page
                _draw_form(canvas, frame_of(note, at == 0, number, count))
            else:
                footer = _footer(note.stamp, number, sheet.text_width)
                draw(canvas, footer, sheet.left, sheet.bottom / 2 + 4)
            canvas.showPage()
    with SUBSETTING:
        canvas.save()
    return output.getvalue()


class _Outline:
    """The bookmarks of the headings, and the links to them from the contents."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas, self._count = canvas, 0
        self._levels: list[int] = []

    def add(self, page: Page) -> None:
        sheet = page.sheet
        for top, item in page.items:
            y = sheet.height - sheet.top - top
            if item.leads_to is not None:
                line = sheet.left, y - item.box.height, sheet.width - sheet.right, y
                self._canvas.linkAbsolute("", str(item.leads_to), line)
            if heading := item.heading:
                # An outline may not skip a level, as headings may.
                self._levels = [each for each in self._levels if each < heading.level]
                key, title = str(self._count), printable(str(heading)) or "—"
                self._canvas.bookmarkHorizontalAbsolute(key, y)
                self._canvas.addOutlineEntry(title, key, len(self._levels))
                self._levels.append(heading.level)
                self._count += 1


def _draw_form(canvas: Canvas, form: Form) -> None:
    height = sheets.PLAIN.height
    canvas.setLineCap(2)
    for left, top, right, bottom, thickness in form.rules:
        canvas.setLineWidth(thickness)
        canvas.line(left, height - top, right, height - bottom)
    for label in form.labels:
        area, leading = label.area, LEADING * label.size
        first = area.top + label.space_above + 0.84 * label.size
        for at, line in enumerate(label.lines):
            box = text_box(line, label.size, label.face)
            indent = (area.width - box.width) / 2 if label.is_centred else INSET
            draw(canvas, box, area.left + indent, height - first - at * leading)


def _footer(stamp: str, number: int, width: float) -> TextBox:
    page_number = text_box(str(number), 12)
    lines = wrapped(stamp, fit.FOOTER_SIZE, "Regular", width - 40)
    return overlaid(
        (width - page_number.width, 0, page_number),
        *((0, -10 * at, text_box(line, fit.FOOTER_SIZE)) for at, line in enumerate(lines)),
    )
