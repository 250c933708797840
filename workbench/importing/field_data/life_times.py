"""What a cell of time says beside its number: a suspension, an earlier failure, or an interval."""

import re
from typing import NamedTuple

from workbench.importing.field_data.life_headings import is_open
from workbench.importing.formats.cells import Cell, Kind

_NUMBER = r"\d(?:[\d.,\s]*\d)?"
_END = rf"{_NUMBER}|[-+]?(?:inf|infinity|∞)|na|\*"
_SPANS = (
    rf"(?:(?:from|від|от|понад|свыше|св\.)\s*)?({_NUMBER})\s*"
    rf"(?:[-–—−÷…]|\.\.\.?|to|до)\s*({_END})",
    rf"[(\[]\s*({_END})\s*(?:;|,\s|[-–—])\s*({_END})\s*[)\]]",
    r"[(\[]([^,;]+),([^,;]+)[)\]]",
)
_SPAN = [re.compile(form, re.IGNORECASE) for form in _SPANS]
_MARKS = (
    ("suspended", r"(?:>=?|≥|over|more than|понад|більше|более|свыше|св\.)\s*(\d.*)"),
    ("suspended", r"(.+?)\s*(?:\+|and (?:over|more)|or more|[іи] (?:більше|более))"),
    ("left", r"(?:<=?|≤|under|up to|less than|до|менше|менее)\s*(\d.*)"),
)
_MARK = [(state, re.compile(form, re.IGNORECASE)) for state, form in _MARKS]


class Span(NamedTuple):
    """With no `end`, the cell stands as it is."""

    start: Cell | None = None
    end: Cell | None = None
    state: str | None = None


def written_span(cell: Cell | None) -> Span:
    """450+ and >450 are suspensions, <450 is a failure before then, and 100–200 is an interval."""
    if cell is None or cell.kind is not Kind.TEXT or cell.text.isdecimal():
        return Span()
    for form in _SPAN:
        if found := form.fullmatch(cell.text):
            start, end = (Cell(each.strip()) for each in found.groups())
            if is_open(end.text):
                return Span(None, start, "suspended")
            return Span(None, end, "left") if is_open(start.text) else Span(start, end)
    for state, form in _MARK:
        if found := form.fullmatch(cell.text):
            return Span(None, Cell(found[1]), state)
    return Span()
