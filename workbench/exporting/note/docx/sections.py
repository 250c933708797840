"""Word's sections: the title page, and upright and turned sheets with their frames or footers."""

import copy
from collections.abc import Iterator
from typing import Any

from docx.document import Document
from docx.enum.section import WD_HEADER_FOOTER, WD_ORIENTATION, WD_SECTION_START
from docx.oxml.ns import qn
from docx.shared import Pt

from workbench.exporting.note.blocks import Note
from workbench.exporting.note.docx import markup, styles
from workbench.exporting.note.docx.shapes import shapes_of
from workbench.exporting.note.docx.styles import twips
from workbench.exporting.note.layout import sheets
from workbench.exporting.note.layout.frame import BORDER, frame_of
from workbench.exporting.note.layout.labels import Form
from workbench.exporting.note.layout.sheets import Sheet
from workbench.exporting.note.layout.title_page import title_page_of

_FIRST, _LATER, _EVEN = (
    WD_HEADER_FOOTER.FIRST_PAGE,
    WD_HEADER_FOOTER.PRIMARY,
    WD_HEADER_FOOTER.EVEN_PAGE,
)
_REFERENCES = "w:headerReference | w:footerReference"
_HAIRLINE = markup.exact_height(20)


class Sections:
    """The body's last `sectPr` is always that of the section being written."""

    def __init__(self, document: Document, note: Note, style_id: str, ids: Iterator[int]) -> None:
        self._document, self._note, self._style_id, self._ids = document, note, style_id, ids
        self._body = document.element.body
        self._part: Any = document.part
        self._is_framed = note.pages.frame
        self._has_even_pages = document.settings.odd_and_even_pages_header_footer
        own = self._body.xpath("//w:footerReference | //w:headerReference")
        self.keeps_template_footers = bool(own) and not self._is_framed
        self.upright = sheets.FRAMED if self._is_framed else styles.sheet_of(document)
        # A template's headers may hold a frame that fits only its own sheet.
        self.may_turn = not self.keeps_template_footers and self.upright.width < self.upright.height
        self.turned = (
            sheets.turned(self.upright, self._is_framed) if self.may_turn else self.upright
        )
        self.is_turned = False

    @property
    def sheet(self) -> Sheet:
        return self.turned if self.is_turned else self.upright

    def begin(self, sheet_count: int) -> None:
        """After the template's own text, if it has any. Word recounts the sheets by itself."""
        pages, section = self._note.pages, self._body.sectPr
        if len(self._body) > 1 and (pages.frame or pages.title_page):
            self._break()
        if self._is_framed:
            for own in section.xpath(f"{_REFERENCES} | w:pgBorders | w:cols"):
                section.remove(own)
            self._set_up(self.upright)
        if pages.title_page:
            self._title_page()
        if self._is_framed:
            self._first_sheet(frame_of(self._note, True, 1 + pages.title_page, sheet_count))
        self._later_pages()

    def turn(self) -> None:
        self._break()
        self.is_turned = not self.is_turned
        self._set_up(self.sheet)
        self._later_pages()

    def _title_page(self) -> None:
        """It has no header or footer. Those of a template start again after it."""
        section = self._body.sectPr
        had_first_page = section.titlePg_val
        in_force = {
            (each.tag, each.type_): copy.deepcopy(each)
            for each in self._body.xpath("//w:footerReference | //w:headerReference")
        }
        for reference in section.xpath(_REFERENCES):
            section.remove(reference)
        section.titlePg_val = False
        self._header(_LATER, BORDER if self._is_framed else Form())
        self._footer(_LATER, "", _HAIRLINE)
        shapes = shapes_of(title_page_of(self._note, self.upright), self._style_id, self._ids)
        section.addprevious(markup.element(markup.paragraph(self._style_id, shapes)))
        self._break()
        if self.keeps_template_footers:
            section.titlePg_val = had_first_page
            section[:0] = in_force.values()

    def _break(self) -> None:
        """The new section has the old one's page, and inherits its headers and footers."""
        section = self._body.sectPr
        last = section.getprevious()
        if last is None or last.tag != qn("w:p") or last.xpath("w:pPr/w:sectPr"):
            last = markup.element(markup.paragraph(self._style_id, "", _HAIRLINE))
            section.addprevious(last)
        last.set_sectPr(copy.deepcopy(section))
        for reference in section.xpath(_REFERENCES):
            section.remove(reference)
        for numbering in section.xpath("w:pgNumType"):
            numbering.attrib.pop(qn("w:start"), None)
        section.titlePg_val, section.start_type = False, WD_SECTION_START.NEW_PAGE

    def _set_up(self, sheet: Sheet) -> None:
        page = self._document.sections[-1]
        styles.set_sheet(page, sheet)
        page.orientation = WD_ORIENTATION.LANDSCAPE if self.is_turned else WD_ORIENTATION.PORTRAIT
        if self._is_framed:
            page.header_distance = page.footer_distance = Pt(sheets.EDGE)

    def _first_sheet(self, frame: Form) -> None:
        self._body.sectPr.titlePg_val = True
        self._header(_FIRST, frame)
        # A taller footer keeps the text clear of the large title block.
        height = self.upright.bottom + sheets.FIRST_BLOCK - sheets.LATER_BLOCK - sheets.EDGE
        self._footer(_FIRST, "", markup.exact_height(twips(height)))

    def _later_pages(self) -> None:
        for kind in (_LATER, _EVEN) if self._has_even_pages else (_LATER,):
            if self._is_framed:
                self._header(kind, frame_of(self._note, False))
                self._footer(kind, "", _HAIRLINE)
            elif not self.keeps_template_footers:
                right = twips(self.sheet.text_width)
                tabs = f'<w:tabs><w:tab w:val="right" w:pos="{right}"/></w:tabs>'
                number = markup.field("PAGE", "1", '<w:sz w:val="24"/>')
                self._footer(kind, markup.run(self._note.stamp) + markup.TAB + number, tabs)

    def _header(self, kind: WD_HEADER_FOOTER, form: Form) -> None:
        part, link = self._part.add_header_part()
        self._body.sectPr.add_headerReference(kind, link)
        turned_width = self.sheet.width if self.is_turned else 0
        self._fill(part, shapes_of(form, self._style_id, self._ids, turned_width), _HAIRLINE)

    def _footer(self, kind: WD_HEADER_FOOTER, content: str, properties: str) -> None:
        part, link = self._part.add_footer_part()
        self._body.sectPr.add_footerReference(kind, link)
        self._fill(part, content, properties)

    def _fill(self, part: Any, content: str, properties: str) -> None:
        part.element[:] = [markup.element(markup.paragraph(self._style_id, content, properties))]
