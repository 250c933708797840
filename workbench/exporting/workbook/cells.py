"""What goes into one cell of a workbook: text that stays text, and numbers with their formats."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from workbench.analyses.core.section import Cell
from workbench.common.i18n import _
from workbench.common.measures import Measure
from workbench.common.numerals import format_number

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Excel reads _x0805_ as one character. XlsxWriter escapes that, but not in a sheet's name, nor
# where two such codes share an underscore.
_NOT_IN_NAMES = re.compile(r"(?:[\s\\/*?:\[\]]|_(?=x[0-9A-Fa-f]{4}))+")
_BETWEEN_CODES = re.compile(r"(?<=_x[0-9A-Fa-f]{4})(?=_x[0-9A-Fa-f]{4}_)")
INVISIBLE = "\N{WORD JOINER}"
_CONTROL_PICTURES = 0x2400
_LONGEST_NAME = 31
_DIGITS = 4
_EXTREMES_CHECKED = 20
_MOST_ALIGNED_DIGITS = 8


@dataclass(frozen=True, slots=True)
class Live:
    """A formula. Nothing else becomes one, whatever it starts with.

    `value` is what the formula gives, for viewers that do not calculate. NaN stands for #N/A,
    infinity for #DIV/0!, and None for an empty text.
    """

    formula: str
    value: float | None
    pattern: str = "General"

    @property
    def stored(self) -> float | str:
        if self.value is None:
            return ""
        if math.isfinite(self.value):
            return float(self.value)
        return "#N/A" if math.isnan(self.value) else "#DIV/0!"


@dataclass(frozen=True, slots=True)
class InputCell:
    """A figure that formulas read, and that a checker may change."""

    value: Cell


Entry = Cell | Live | InputCell


def storable(text: str) -> str:
    """The text with a visible sign in place of each character that a workbook cannot hold."""
    text = _BETWEEN_CODES.sub(INVISIBLE, text) if "_x" in text else text
    return _NOT_IN_XML.sub(
        lambda found: chr(_CONTROL_PICTURES + ord(found[0])) if found[0] < " " else "\ufffd", text
    )


def chart_text(text: str) -> str:
    """XlsxWriter would take a title such as Fault!A1 for a reference to a cell."""
    return re.sub(r"!(?=[$A-Z])", f"!{INVISIBLE}", storable(text))


def sheet_name(wanted: str, taken: Iterable[str]) -> str:
    """The nearest name that Excel accepts: short, free of its forbidden characters, and new."""
    used = {name.casefold() for name in taken} | {"history"}  # Excel keeps that one for itself
    stem = _NOT_IN_NAMES.sub(" ", storable(wanted).replace(INVISIBLE, "")).strip(" '") or _("Sheet")
    ending, number = "", 1
    while True:
        # Excel counts UTF-16 units, not characters.
        units = stem.encode("utf-16-le")[: 2 * (_LONGEST_NAME - len(ending))]
        name = units.decode("utf-16-le", "ignore").rstrip(" '") + ending
        if name.casefold() not in used:
            return name
        number += 1
        ending = f" ({number})"


def shown(cell: Cell, measure: Measure) -> Cell:
    """A number in the unit that its header names. A cell can hold neither NaN nor infinity."""
    if cell is None or isinstance(cell, str):
        return cell
    if math.isnan(cell):
        return None
    return format_number(cell) if math.isinf(cell) else measure.shown(float(cell))


def number_format(number: float) -> str:
    decimals = _decimals(number)
    return "0.000E+00" if decimals is None else _fixed(decimals, abs(number))


def column_format(cells: Sequence[Entry]) -> str | None:
    """One format that lines a column's numbers up, unless their sizes differ too much."""
    numbers = [cell for cell in cells if isinstance(cell, int | float)]
    if not numbers:
        return None
    largest, decimals = max(map(abs, numbers)), 0
    # The smallest numbers need the most decimals, so a long column is judged by its ends.
    ranked = sorted(set(numbers), key=abs)
    for number in {*ranked[:_EXTREMES_CHECKED], *ranked[-_EXTREMES_CHECKED:]}:
        need = _decimals(number)
        if need is None or len(str(int(largest))) + need > _MOST_ALIGNED_DIGITS:
            return None
        decimals = max(decimals, need)
    return _fixed(decimals, largest)


def printed_length(number: float, pattern: str) -> int:
    if "E" in pattern:
        return len(f"{number:.3E}")
    return len(f"{number:,.{len(pattern.partition('.')[2])}f}")


def _decimals(number: float) -> int | None:
    """How many decimals the window shows of this number; None if it uses a power of ten."""
    text = format_number(number, digits=_DIGITS)
    return None if "·" in text else len(text.replace(",", ".").partition(".")[2])


def _fixed(decimals: int, largest: float) -> str:
    return ("#,##0" if largest >= 1e4 else "0") + ("." + "0" * decimals if decimals else "")
