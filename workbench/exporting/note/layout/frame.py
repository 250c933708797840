"""The drawing-office frame of an upright A4 sheet, and its title blocks, 185 mm wide."""

from dataclasses import replace
from typing import Literal

from reportlab.lib.units import mm

from workbench.common.i18n import _
from workbench.exporting.note.blocks import Note
from workbench.exporting.note.layout.labels import Area, Form, Label, Rule, fitted
from workbench.exporting.note.layout.sheets import BINDING, EDGE, FIRST_BLOCK, FRAMED, LATER_BLOCK

_THICK, _THIN = 1.4, 0.5
_RIGHT, _BOTTOM = FRAMED.width - EDGE, FRAMED.height - EDGE
_SMALL = 9

BORDER = Form(
    (
        Rule(BINDING, EDGE, _RIGHT, EDGE, _THICK),
        Rule(BINDING, _BOTTOM, _RIGHT, _BOTTOM, _THICK),
        Rule(BINDING, EDGE, BINDING, _BOTTOM, _THICK),
        Rule(_RIGHT, EDGE, _RIGHT, _BOTTOM, _THICK),
    )
)

# Left, top, width and height, in millimetres from the title block's top left corner.
_Cell = tuple[float, float, float, float]


class _TitleBlock:
    def __init__(self, note: Note, height: float) -> None:
        self._top = _BOTTOM - height
        self.rules = list(BORDER.rules)
        below = Area(BINDING, _BOTTOM, _RIGHT - BINDING, 3.5 * mm)
        self.labels = [fitted(below, note.stamp, 7, is_centred=False)]

    def across(self, top: float, left: float, right: float, thickness: float = _THICK) -> None:
        y = self._top + top * mm
        self.rules.append(Rule(BINDING + left * mm, y, BINDING + right * mm, y, thickness))

    def down(self, left: float, top: float, bottom: float, thickness: float = _THICK) -> None:
        x = BINDING + left * mm
        self.rules.append(Rule(x, self._top + top * mm, x, self._top + bottom * mm, thickness))

    def write(
        self, cell: _Cell, text: str, size: float = _SMALL, field: str = "", is_centred: bool = True
    ) -> Label:
        left, top, width, height = (each * mm for each in cell)
        area = Area(BINDING + left, self._top + top, width, height)
        self.labels.append(fitted(area, text, size, "Regular", is_centred, field))
        return self.labels[-1]

    def count(self, cell: _Cell, number: int, counts: Literal["sheet", "sheets"]) -> None:
        self.labels[-1:] = [replace(self.write(cell, str(number), 10), counts=counts)]


def frame_of(note: Note, is_first: bool, sheet: int = 1, sheets: int = 1) -> Form:
    block = _TitleBlock(note, FIRST_BLOCK if is_first else LATER_BLOCK)
    _changes(block, 40 if is_first else 15)
    if is_first:
        _signatures(block, note)
        _names(block, note)
        block.count((150, 20, 15, 5), sheet, "sheet")
        block.count((165, 20, 20, 5), sheets, "sheets")
    else:
        block.write((65, 0, 110, 15), note.pages.code, 18, "code")
        block.down(175, 0, 15)
        block.across(7, 175, 185)
        block.write((175, 0, 10, 7), _("Sheet"))
        block.count((175, 7, 10, 8), sheet, "sheet")
    return Form(block.rules, block.labels)


def _changes(block: _TitleBlock, height: float) -> None:
    """The table of changes, which is filled in by hand."""
    block.across(0, 0, 185)
    block.across(5, 0, 65, _THIN)
    block.across(10, 0, 65)
    left = 0
    headings = _("Rev."), _("Sheet"), _("Doc. No."), _("Sign."), _("Date")
    for width, heading in zip((7, 10, 23, 15, 10), headings, strict=True):
        block.write((left, 10, width, 5), heading, 8)
        block.down(left + width, 0, height if left else 15)
        left += width


def _signatures(block: _TitleBlock, note: Note) -> None:
    block.across(15, 0, 185)
    for top in 20, 25, 30, 35:
        block.across(top, 0, 65, _THIN)
    for top, role, field in (
        (15, _("Developed"), "developed"),
        (20, _("Checked"), "checked"),
        (30, _("Norm ctrl"), "norm_control"),
        (35, _("Approved"), "approved"),
    ):
        block.write((0, top, 17, 5), role, is_centred=False)
        block.write((17, top, 23, 5), getattr(note.pages, field), field=field, is_centred=False)


def _names(block: _TitleBlock, note: Note) -> None:
    block.write((65, 0, 120, 15), note.pages.code, 18, "code")
    product, document = note.names
    block.write((65, 15.5, 70, 16 if document else 24), product, 13, "product")
    block.write((65, 31.5, 70, 8), document, 10, "document")
    block.down(135, 15, 40)
    block.across(20, 135, 185)
    block.across(25, 135, 185)
    for left, width, heading in (
        (135, 15, _("Letter")),
        (150, 15, _("Sheet")),
        (165, 20, _("Sheets")),
    ):
        block.write((left, 15, width, 5), heading)
        block.down(left, 15, 25)
    letters = [*note.pages.letter.split(maxsplit=2), "", "", ""]
    for left, letter in zip((135, 140, 145), letters, strict=False):
        block.write((left, 20, 5, 5), letter, field="letter")
        block.down(left + 5, 20, 25, _THIN)
    block.write((135, 25, 50, 15), note.pages.organisation, 12, "organisation")
