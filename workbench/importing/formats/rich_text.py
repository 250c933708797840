"""Text whose font carries meaning: raised digits, Greek letters, and what is struck out."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from workbench.importing.formats.cells import Cell, Kind
from workbench.importing.formats.delimited import typed_cell

# The exponent of 10⁻⁶ is often plain digits in a raised font.
_RAISED = str.maketrans("0123456789-−–‑+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁻⁺")
_SYMBOL = str.maketrans(
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ£¥³´¸¹»×å",
    "αβχδεφγηιϕκλμνοπθρστυϖωξψζΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ≤∞≥×÷≠≈·Σ",
)
# Word keeps an inserted symbol in the private area, at its code in the font plus F000.
_PRIVATE = {0xF000 + code: _SYMBOL.get(code, code) for code in range(0x20, 0x100)}
_HAS_PRIVATE = re.compile("[\uf020-\uf0ff]").search


class Font(NamedTuple):
    is_raised: bool = False
    is_struck: bool = False
    is_symbol: bool = False


PLAIN = Font()
Run = tuple[str, Font]


def is_symbol_font(name: str | None) -> bool:
    return (name or "").partition(",")[0].strip("\"' ").lower() == "symbol"


def rich_cell(runs: Iterable[Run]) -> Cell | None:
    kept, struck = "", ""
    for text, font in runs:
        shown = text.translate(_PRIVATE) if _HAS_PRIVATE(text) else text
        if font.is_symbol:
            shown = text.translate(_SYMBOL).translate(_PRIVATE)
        if font.is_raised:
            shown = shown.translate(_RAISED)
        if font.is_struck:
            struck += shown
        else:
            kept += shown
    cell, struck = typed_cell(kept), struck.strip()
    if not struck:
        return cell
    return cell._replace(struck=struck) if cell else Cell(struck, Kind.STRUCK)


def in_font(cell: Cell | None, font: Font) -> Cell | None:
    """A cell that has one font throughout."""
    if cell is None or font == PLAIN:
        return cell
    if cell.kind is Kind.TEXT:
        return rich_cell([(cell.text, font._replace(is_raised=False))])
    return Cell(cell.text, Kind.STRUCK) if font.is_struck else cell
