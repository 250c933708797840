"""A note as a Word document.

The body is written as XML, because python-docx takes minutes over a table of thousands of rows.
"""

import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from itertools import count, zip_longest
from pathlib import Path

from docx.document import Document
from docx.oxml.shape import CT_Inline
from docx.shared import Pt

from workbench.common.cancellation import checkpoint
from workbench.common.i18n import _, language
from workbench.exporting.note.blocks import (
    Block,
    Equation,
    Heading,
    Math,
    Note,
    NumberedCaption,
    Paragraph,
    Picture,
    TableBlock,
)
from workbench.exporting.note.docx import markup
from workbench.exporting.note.docx import styles as docx_styles
from workbench.exporting.note.docx.sections import Sections
from workbench.exporting.note.docx.styles import twips
from workbench.exporting.note.layout import fit
from workbench.exporting.note.layout.arrangement import Arranged, arranged
from workbench.exporting.note.layout.fonts import printable
from workbench.exporting.note.math.formula_boxes import formula_lines
from workbench.exporting.note.math.omml import omml_of
from workbench.exporting.note.math.terms import terms_of
from workbench.exporting.note.pdf.pages import heading_pages, pages_of

_LOCALES = {"uk": "uk-UA", "en": "en-GB"}
_NUMBER_WIDTH = 48
# Widths are measured in Times. Cambria Math is wider, and so may a template's typeface be.
_MATH_WIDTH_FACTOR = 1.15
_TEMPLATE_WIDTH_FACTOR = 1.35
_KEEP = "<w:keepNext/>"
_RIGHT = '<w:jc w:val="right"/>'
_GAP = markup.exact_height(160)
_BORDERS = "".join(
    f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="000000"/>'
    for side in ("top", "left", "bottom", "right", "insideH", "insideV")
)
_MIDDLE = '<w:vAlign w:val="center"/>'
_TALLEST_UNSPLIT_ROW = 600  # characters; Word clips a row that may not split and overruns a page


def docx_of(note: Note, template: Path | None = None) -> bytes:
    locale = _LOCALES.get(note.language, note.language)
    if template is None:
        document = docx_styles.blank_document(locale)
    else:
        document = docx_styles.template_document(template)
    with language(note.language):
        _Writer(document, note, locale, has_template=template is not None).write()
    properties = document.core_properties
    properties.title, properties.language = printable(note.title)[:255], locale
    properties.comments = printable(note.stamp)[:255]
    properties.modified = datetime.now(UTC)
    if template is None:
        properties.author, properties.created = "", datetime.now(UTC)
    output = io.BytesIO()
    document.save(output)
    return output.getvalue()


class _Writer:
    def __init__(self, document: Document, note: Note, locale: str, has_template: bool) -> None:
        self._document, self._note = document, note
        self._body = document.element.body
        self._styles = docx_styles.style_ids(document)
        self._has_template = has_template
        # A template's styles keep their own language, so each run must name the note's.
        self._language = f'<w:lang w:val="{locale}"/>' if has_template else ""
        self._counts: dict[str, int] = {}
        self._ids = count(document.part.next_id + 1000)  # clear of those in a template's frames
        self._sections = Sections(document, note, self._styles["Note Stamp"], self._ids)
        self._bookmarks = [next(self._ids) for _heading in note.headings]
        self._unwritten_bookmarks = iter(self._bookmarks)

    @property
    def _width(self) -> float:
        return self._sections.sheet.text_width

    def write(self) -> None:
        note, sections = self._note, self._sections
        paragraphs = self._body.xpath("*[not(self::w:sectPr)]")
        if len(paragraphs) == 1 and not self._body.xpath(
            "w:p/*[not(self::w:pPr)] | w:p//w:sectPr | w:tbl | w:sdt"
        ):
            self._body.remove(paragraphs[0])  # Word leaves one paragraph in an empty document
        elif paragraphs and paragraphs[-1].tag.endswith("}tbl"):
            self._add(self._paragraph("Table Text", "", _GAP))
        # Only Word knows its own pages, so the numbers start as those of the PDF.
        is_counted = note.pages.contents or note.pages.frame
        pages = pages_of(note, sections.upright, sections.may_turn) if is_counted else []
        before = note.pages.title_page + (len(self._body) > 1)  # a template's text counts as one
        sections.begin(before + len(pages))
        if note.pages.contents:
            self._contents(heading_pages(pages, before))
        width_factor = (
            1 if docx_styles.has_tables_in_times(self._document) else _TEMPLATE_WIDTH_FACTOR
        )
        blocks = arranged(note.blocks, self._width, sections.turned.text_width, width_factor)
        for at, (each, following) in enumerate(zip_longest(blocks, note.blocks[1:])):
            checkpoint()
            starts_page = note.pages.contents and at == 0
            if each.is_turned != sections.is_turned:
                sections.turn()
            elif starts_page and isinstance(each.block, Heading):
                each = Arranged(replace(each.block, starts_page=True))
            self._block(each, following)
        if sections.keeps_template_footers:
            gap = '<w:spacing w:before="240"/>'
            self._add(self._paragraph("Note Stamp", self._run(note.stamp), gap))

    def _contents(self, numbers: Sequence[int]) -> None:
        """A field that is already filled. Word is asked to renew its numbers on opening."""
        follows_text = len(self._body) > 1 and not self._body[-2].xpath(".//w:sectPr")
        title, start = self._run(_("Contents")), "<w:pageBreakBefore/>" * follows_text
        self._add(self._paragraph("Contents Heading", title, start))
        stop = f'<w:tab w:val="right" w:leader="dot" w:pos="{twips(self._width)}"/>'
        entries = list(zip(self._note.headings, self._bookmarks, numbers, strict=True))
        for at, (heading, bookmark, number) in enumerate(entries, 1):
            page = markup.field(rf"PAGEREF _Toc{bookmark} \h", str(number))
            line = self._run(str(heading)) + markup.TAB + page
            content = (
                markup.field_start(r'TOC \o "1-3" \h \z') * (at == 1)
                + f'<w:hyperlink w:anchor="_Toc{bookmark}">{line}</w:hyperlink>'
                + markup.field_mark("end") * (at == len(entries))
            )
            self._add(self._paragraph(f"toc {heading.level}", content, f"<w:tabs>{stop}</w:tabs>"))
        docx_styles.ask_to_update_fields(self._document)

    def _add(self, xml: str) -> None:
        self._body.sectPr.addprevious(markup.element(xml))

    def _block(self, each: Arranged, following: Block | None) -> None:
        match block := each.block:
            case Heading():
                properties = "<w:pageBreakBefore/>" * block.starts_page
                if self._has_template:  # its headings may number themselves
                    properties += '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="0"/></w:numPr>'
                text = self._run(str(block))
                if self._note.pages.contents:
                    mark = next(self._unwritten_bookmarks)
                    start = f'<w:bookmarkStart w:id="{mark}" w:name="_Toc{mark}"/>'
                    text = f'{start}{text}<w:bookmarkEnd w:id="{mark}"/>'
                self._add(self._paragraph(f"heading {block.level}", text, properties))
            case Paragraph():
                self._add(self._prose(block, isinstance(following, Equation)))
            case Equation():
                self._equation(block)
                if following is None:
                    self._add(self._paragraph("Table Text", "", _GAP))
            case TableBlock():
                self._add(self._caption(block.caption, _KEEP))
                for part, layout in enumerate(each.layouts):
                    if part:
                        self._add(
                            self._paragraph("caption", self._run(block.caption.continued), _KEEP)
                        )
                    self._table(layout.widths, self._rows(block, layout), is_ruled=True)
                    self._add(self._paragraph("Table Text", "", _GAP))
            case Picture():
                self._picture(block)
                self._add(self._caption(block.caption, '<w:jc w:val="center"/>'))

    def _run(self, text: str, run_format: str = "") -> str:
        return markup.run(text, run_format + self._language)

    def _paragraph(self, style: str, content: str, properties: str = "") -> str:
        return markup.paragraph(self._styles[style], content, properties)

    def _prose(self, paragraph: Paragraph, leads_to_formula: bool) -> str:
        run_format = "<w:b/>" * paragraph.is_bold
        content = self._run("–\N{NO-BREAK SPACE}", run_format) if paragraph.kind == "item" else ""
        for piece in paragraph.pieces:
            if isinstance(piece, Math):
                content += omml_of(terms_of(piece.source))
            else:
                content += self._run(piece, run_format)
        style = "Formula Legend" if paragraph.kind == "legend" else "Body Text"
        return self._paragraph(style, content, _KEEP * leads_to_formula)

    def _caption(self, caption: NumberedCaption, properties: str) -> str:
        name = re.sub(r"\W", "", caption.word)
        follows = self._counts.get(name) == caption.count - 1
        self._counts[name] = caption.count
        # Without the restart, updating the fields would renumber an appendix's tables.
        code = rf"SEQ {name} \* ARABIC" + ("" if follows else rf" \r {caption.count}")
        content = (
            self._run(f"{caption.word} {caption.prefix}")
            + markup.field(code, str(caption.count))
            + self._run(f" – {caption.title}")
        )
        return self._paragraph("caption", content, properties)

    def _equation(self, equation: Equation) -> None:
        """In a table with no borders: Word shrinks a formula that shares a paragraph with text."""
        side = _NUMBER_WIDTH if equation.number else 1
        available = self._width - side
        lines = formula_lines(equation.source, fit.BODY_SIZE * _MATH_WIDTH_FACTOR, available)
        # An indent as wide as the number centres the formula on the page, if both fit.
        is_short = (
            len(
                formula_lines(equation.source, fit.BODY_SIZE * _MATH_WIDTH_FACTOR, available - side)
            )
            == 1
        )
        properties = f'<w:ind w:left="{twips(side)}"/>' if is_short else ""
        rows = []
        for at, line in enumerate(lines, 1):
            formula = f"<m:oMathPara>{omml_of(line)}</m:oMathPara>"
            number = (
                self._run(f"({equation.number})") if equation.number and at == len(lines) else ""
            )
            keep = _KEEP * (at < len(lines))
            cells = (
                _cell(self._paragraph("Formula", formula, keep + properties), available, _MIDDLE),
                _cell(self._paragraph("Formula", number, keep + _RIGHT), side, _MIDDLE),
            )
            rows.append(_row(cells, "<w:cantSplit/>"))
        self._table((available, side), iter(rows), is_ruled=False)

    def _rows(self, grid: TableBlock, layout: fit.TableLayout) -> Iterator[str]:
        size = f'<w:sz w:val="{2 * layout.size}"/>' if layout.size != fit.TABLE_SIZES[0] else ""
        mark = size and f"<w:rPr>{size}</w:rPr>"
        columns = list(zip(layout.columns, layout.widths, strict=True))
        headings = (
            _cell(
                self._paragraph("Table Heading", self._run(grid.headings[c], size), mark),
                w,
                _MIDDLE,
            )
            for c, w in columns
        )
        yield _row(list(headings), "<w:cantSplit/><w:tblHeader/>")
        styles = ["Table Text" if is_worded else "Table Number" for is_worded in grid.is_worded]
        bold = set(grid.bold_rows)
        for at, row in enumerate(grid.rows):
            checkpoint()
            run_format = "<w:b/>" * (at in bold) + size
            properties = _KEEP * grid.keeps_next(at) + mark
            cells = [
                _cell(self._paragraph(styles[c], self._run(row[c], run_format), properties), w)
                for c, w in columns
            ]
            yield _row(cells, "<w:cantSplit/>" * (max(map(len, row)) < _TALLEST_UNSPLIT_ROW))

    def _table(self, widths: Sequence[float], rows: Iterator[str], is_ruled: bool) -> None:
        borders = f"<w:tblBorders>{_BORDERS}</w:tblBorders>" * is_ruled
        padding = f'w:w="{twips(fit.CELL_PADDING) * is_ruled}" w:type="dxa"'
        columns = "".join(f'<w:gridCol w:w="{twips(width)}"/>' for width in widths)
        table = markup.element(
            f'<w:tbl><w:tblPr><w:tblW w:w="{sum(map(twips, widths))}" w:type="dxa"/>'
            f'<w:jc w:val="center"/>{borders}<w:tblLayout w:type="fixed"/>'
            f"<w:tblCellMar><w:left {padding}/><w:right {padding}/></w:tblCellMar></w:tblPr>"
            f"<w:tblGrid>{columns}</w:tblGrid></w:tbl>"
        )
        self._body.sectPr.addprevious(table)
        # Row by row: lxml moves a large tree between documents in quadratic time.
        for row in rows:
            table.append(markup.element(row))

    def _picture(self, figure: Picture) -> None:
        width, height = fit.picture_size(
            figure.png, self._width, 0.85 * self._sections.sheet.text_height
        )
        link, image = self._document.part.get_or_add_image(io.BytesIO(figure.png))
        inline = CT_Inline.new_pic_inline(
            next(self._ids), link, image.filename, Pt(width), Pt(height)
        )
        inline.docPr.set("descr", printable(figure.caption.title))
        paragraph = markup.element(self._paragraph("Figure", "<w:r><w:drawing/></w:r>"))
        paragraph[-1][0].append(inline)
        self._body.sectPr.addprevious(paragraph)


def _cell(content: str, width: float, properties: str = "") -> str:
    size = f'<w:tcW w:w="{twips(width)}" w:type="dxa"/>'
    return f"<w:tc><w:tcPr>{size}{properties}</w:tcPr>{content}</w:tc>"


def _row(cells: Sequence[str], properties: str) -> str:
    return f"<w:tr>{properties and f'<w:trPr>{properties}</w:trPr>'}{''.join(cells)}</w:tr>"
