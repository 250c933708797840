"""A note as a Word document.

The body is written as XML, because python-docx takes minutes over a table of thousands of rows.
"""

import io
import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from docx.document import Document
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.oxml.shape import CT_Inline
from docx.shared import Pt

from workbench.common.cancellation import checkpoint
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
from workbench.exporting.note.docx import styles as docx_styles
from workbench.exporting.note.docx.styles import twips
from workbench.exporting.note.layout import fit
from workbench.exporting.note.layout.fonts import printable
from workbench.exporting.note.math.formula_boxes import formula_lines
from workbench.exporting.note.math.omml import omml_of
from workbench.exporting.note.math.terms import terms_of

_LOCALES = {"uk": "uk-UA", "en": "en-GB"}
_NAMESPACES = nsdecls("w", "m")
_NUMBER_WIDTH = 48
# Widths are measured in Times. Cambria Math is wider, and so may a template's typeface be.
_MATH_WIDTH_FACTOR = 1.15
_TEMPLATE_WIDTH_FACTOR = 1.15
_KEEP = "<w:keepNext/>"
_RIGHT = '<w:jc w:val="right"/>'
_GAP = '<w:spacing w:before="0" w:after="0" w:line="160" w:lineRule="exact"/>'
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
    writer = _Writer(document, locale, has_template=template is not None)
    writer.write(note)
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
    def __init__(self, document: Document, locale: str, has_template: bool) -> None:
        self._document = document
        self._body = document.element.body
        self._styles = docx_styles.style_ids(document)
        self._width, self._height = docx_styles.text_area(document)
        self._has_template = has_template
        # A template's styles keep their own language, so each run must name the note's.
        self._language = f'<w:lang w:val="{locale}"/>' if has_template else ""
        self._counts: dict[str, int] = {}
        self._picture_id = document.part.next_id + 1000  # clear of those in a template's frames

    def write(self, note: Note) -> None:
        paragraphs = self._body.xpath("*[not(self::w:sectPr)]")
        if len(paragraphs) == 1 and not self._body.xpath(
            "w:p/*[not(self::w:pPr)] | w:p//w:sectPr | w:tbl | w:sdt"
        ):
            self._body.remove(paragraphs[0])  # Word leaves one paragraph in an empty document
        elif paragraphs and paragraphs[-1].tag.endswith("}tbl"):
            self._add(self._paragraph("Table Text", "", _GAP))
        blocks: list[Block | None] = [*note.blocks, None]
        for block, following in zip(note.blocks, blocks[1:], strict=True):
            checkpoint()
            self._block(block, following)
        self._stamp(note.stamp)

    def _add(self, xml: str) -> None:
        self._body.sectPr.addprevious(_element(xml))

    def _block(self, block: Block, following: Block | None) -> None:
        match block:
            case Heading():
                properties = "<w:pageBreakBefore/>" * block.starts_page
                if self._has_template:  # its headings may number themselves
                    properties += '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="0"/></w:numPr>'
                text = self._run(f"{block.number} {block.text}".strip())
                self._add(self._paragraph(f"heading {block.level}", text, properties))
            case Paragraph():
                self._add(self._prose(block, isinstance(following, Equation)))
            case Equation():
                self._equation(block)
                if following is None:
                    self._add(self._paragraph("Table Text", "", _GAP))
            case TableBlock():
                self._add(self._caption(block.caption, _KEEP))
                width_factor = _TEMPLATE_WIDTH_FACTOR if self._has_template else 1
                for layout in fit.layouts_of(block, self._width, width_factor):
                    self._table(layout.widths, self._rows(block, layout), is_ruled=True)
                    self._add(self._paragraph("Table Text", "", _GAP))
            case Picture():
                self._picture(block)
                self._add(self._caption(block.caption, '<w:jc w:val="center"/>'))

    def _run(self, text: str, run_format: str = "") -> str:
        start = '<w:t xml:space="preserve">'
        content = escape(printable(text)).replace("\n", f"</w:t><w:br/>{start}")
        run_format += self._language
        return f"<w:r>{run_format and f'<w:rPr>{run_format}</w:rPr>'}{start}{content}</w:t></w:r>"

    def _paragraph(self, style: str, content: str, properties: str = "") -> str:
        name = quoteattr(self._styles[style])
        return f"<w:p><w:pPr><w:pStyle w:val={name}/>{properties}</w:pPr>{content}</w:p>"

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
            + self._field(code, str(caption.count))
            + self._run(f" – {caption.title}")
        )
        return self._paragraph("caption", content, properties)

    def _field(self, code: str, shown: str, run_format: str = "") -> str:
        begin, separate, end = (
            f'<w:r><w:rPr>{run_format}</w:rPr><w:fldChar w:fldCharType="{kind}"/></w:r>'
            for kind in ("begin", "separate", "end")
        )
        instruction = f'<w:instrText xml:space="preserve"> {code} </w:instrText>'
        instruction = f"<w:r><w:rPr>{run_format}</w:rPr>{instruction}</w:r>"
        return begin + instruction + separate + self._run(shown, run_format) + end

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
        table = _element(
            f'<w:tbl><w:tblPr><w:tblW w:w="{sum(map(twips, widths))}" w:type="dxa"/>'
            f'<w:jc w:val="center"/>{borders}<w:tblLayout w:type="fixed"/>'
            f"<w:tblCellMar><w:left {padding}/><w:right {padding}/></w:tblCellMar></w:tblPr>"
            f"<w:tblGrid>{columns}</w:tblGrid></w:tbl>"
        )
        self._body.sectPr.addprevious(table)
        # Row by row: lxml moves a large tree between documents in quadratic time.
        for row in rows:
            table.append(_element(row))

    def _picture(self, figure: Picture) -> None:
        width, height = fit.picture_size(figure.png, self._width, 0.85 * self._height)
        link, image = self._document.part.get_or_add_image(io.BytesIO(figure.png))
        self._picture_id += 1
        inline = CT_Inline.new_pic_inline(
            self._picture_id, link, image.filename, Pt(width), Pt(height)
        )
        inline.docPr.set("descr", printable(figure.caption.title))
        paragraph = _element(self._paragraph("Figure", "<w:r><w:drawing/></w:r>"))
        paragraph[-1][0].append(inline)
        self._body.sectPr.addprevious(paragraph)

    def _stamp(self, stamp: str) -> None:
        """A template's own footer or frame is left alone, and the stamp then ends the note."""
        if self._body.xpath("//w:footerReference | //w:headerReference"):
            gap = '<w:spacing w:before="240"/>'
            self._add(self._paragraph("Note Stamp", self._run(stamp), gap))
            return
        tabs = f'<w:tabs><w:tab w:val="right" w:pos="{twips(self._width)}"/></w:tabs>'
        page = self._field("PAGE", "1", '<w:sz w:val="24"/>')
        content = f"{self._run(stamp)}<w:r><w:tab/></w:r>{page}"
        footer = self._document.sections[-1].footer
        footer.is_linked_to_previous = False
        footer.part.element[:] = [_element(self._paragraph("Note Stamp", content, tabs))]


def _element(xml: str) -> Any:
    return parse_xml(xml.replace(">", f" {_NAMESPACES}>", 1))


def _cell(content: str, width: float, properties: str = "") -> str:
    size = f'<w:tcW w:w="{twips(width)}" w:type="dxa"/>'
    return f"<w:tc><w:tcPr>{size}{properties}</w:tcPr>{content}</w:tc>"


def _row(cells: Sequence[str], properties: str) -> str:
    return f"<w:tr>{properties and f'<w:trPr>{properties}</w:trPr>'}{''.join(cells)}</w:tr>"
