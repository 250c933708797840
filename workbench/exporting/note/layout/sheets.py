"""The size and margins of a sheet, upright and turned, in points."""

from dataclasses import dataclass

from reportlab.lib.units import mm

BINDING, EDGE = 20 * mm, 5 * mm  # from the paper's edges to the frame
FIRST_BLOCK, LATER_BLOCK = 40 * mm, 15 * mm  # the heights of the title blocks
_ABOVE_BLOCK = 7 * mm


@dataclass(frozen=True)
class Sheet:
    width: float
    height: float
    left: float
    right: float
    top: float
    bottom: float

    @property
    def text_width(self) -> float:
        return self.width - self.left - self.right

    @property
    def text_height(self) -> float:
        return self.height - self.top - self.bottom


PLAIN = Sheet(210 * mm, 297 * mm, 25 * mm, 10 * mm, 20 * mm, 20 * mm)
FRAMED = Sheet(210 * mm, 297 * mm, 25 * mm, 10 * mm, 15 * mm, EDGE + LATER_BLOCK + _ABOVE_BLOCK)


def turned(sheet: Sheet, is_framed: bool) -> Sheet:
    """A quarter turn clockwise, which brings the binding to the top.

    With no frame the footer stays below the text, and needs its margin there.
    """
    bottom = sheet.right if is_framed else sheet.bottom
    return Sheet(sheet.height, sheet.width, sheet.bottom, sheet.top, sheet.left, bottom)
