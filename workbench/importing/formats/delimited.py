"""Delimited text, from a file or the clipboard, as a sheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.importing.formats.cells import (
    Cell,
    Kind,
    Origin,
    Sheet,
    SheetRow,
    SizeCounter,
    located,
)

# On a tie the earlier wins: commas also stand in names and decimal numbers.
_SEPARATORS = "\t;|,"
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_NUMERIC = re.compile(r"\s*[-+]?\d[\d\s.,]*(?:[eE][-+]?\d+)?\s*%?\s*")
_SPREADSHEET_ERROR = re.compile(r"#(?:[^\W\d]+(?:/0)?[!?]|N/A|Н/Д|#+)")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\u202a\u202c"))
_SAMPLED_ROWS = 300


def typed_cell(text: str) -> Cell | None:
    """A cell of text without its padding, or None if nothing else is in it."""
    text = (text if text.isascii() else text.translate(_INVISIBLE)).strip()
    if text.startswith('="') and text.endswith('"'):
        # The way to keep Excel from turning a value into a date.
        text = text[2:-1]
    if not text:
        return None
    if text[0] == "#" and _SPREADSHEET_ERROR.fullmatch(text):
        return Cell(text, Kind.ERROR)
    return Cell(text)


def split_text(text: str, file: str, guessed_encoding: str = "") -> Sheet:
    origin = Origin(file)
    line_ends = max(text.count("\n"), text.count("\r"))
    SizeCounter(file).add(cells=line_ends)
    lines = io.StringIO(text, newline=None).readlines()
    declared = _DECLARED_SEPARATOR.fullmatch(lines[0]) if lines else None
    if declared:
        lines[0] = "\n"
    separator = declared[1] if declared else _likeliest_separator(lines)
    tally = SizeCounter(file)
    tally.add(cells=text.count(separator) + len(lines))
    rows = []
    for number, fields in enumerate(_records(lines, separator, origin), 1):
        if number % 1000 == 0:
            checkpoint()
        cells = {at: cell for at, field in enumerate(fields) if (cell := typed_cell(field))}
        if cells:
            tally.add(rows=1)
            rows.append(SheetRow(number, cells, len(fields)))
    return Sheet(origin, tuple(rows), separator, guessed_encoding)


def _records(lines: list[str], separator: str, origin: Origin) -> Iterator[list[str]]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    done = 0
    try:
        for fields in reader:
            # Stray quotes within a line are harmless, but an unclosed one joins rows into one.
            if reader.line_num > done + 1 or any("\n" in field for field in fields[-1:]):
                spanned = lines[done : reader.line_num]
                next(csv.reader(spanned, delimiter=separator, skipinitialspace=True, strict=True))
            done = reader.line_num
            yield fields
    except csv.Error as error:
        cause = _("A quotation mark on line {line} is not closed, or a cell there is too long.")
        raise InputError(located(origin, cause.format(line=done + 1))) from error


def _likeliest_separator(lines: list[str]) -> str:
    filled = list(islice((line[:10_000] for line in lines if line.strip()), _SAMPLED_ROWS))
    if all(_NUMERIC.fullmatch(line) for line in filled[1:]) and not any(
        separator in line for line in filled[:1] for separator in _SEPARATORS
    ):
        return _SEPARATORS[0]  # one column, whose commas are decimal

    def score(separator: str) -> tuple[int, int]:
        split = [next(csv.reader([line], delimiter=separator)) for line in filled]
        widths = Counter(len(fields) for fields in split if len(fields) > 1)
        with_numbers = sum(len(row) > 1 and any(map(_NUMERIC.fullmatch, row)) for row in split)
        return with_numbers, max(widths.values(), default=0)

    scores = {separator: score(separator) for separator in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    if best == ",":
        # A decimal comma at the end of each line splits off a number too.
        rivals = (mark for mark in _SEPARATORS if scores[mark][0] >= 0.8 * scores[best][0] > 0)
        return next(rivals, best)
    return best
