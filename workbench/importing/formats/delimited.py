"""Delimited text, from a file or the clipboard, as a sheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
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
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\u202a\u202c]")
_SPACES = " \N{NO-BREAK SPACE}"
_SAMPLED_ROWS = 300
_ROWS_OF_TITLES = 10
_LONGEST_LINE = 10_000


def typed_cell(padded: str) -> Cell | None:
    """A cell of text without its padding, or None if nothing else is in it."""
    text = (padded if padded.isascii() else _INVISIBLE.sub("", padded)).strip()
    if text.startswith('="') and text.endswith('"'):
        # The way to keep Excel from turning a value into a date.
        text = text[2:-1]
    if not text:
        return None
    if text[0] == "#" and _SPREADSHEET_ERROR.fullmatch(text):
        return Cell(text, Kind.ERROR)
    if padded[0] in _SPACES:
        return Cell(text, indent=len(padded) - len(padded.lstrip(_SPACES)))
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


def split_column(sheet: Sheet) -> Sheet:
    """A CSV file that Excel opened with another separator has each line in one cell."""
    if sheet.separator or len(sheet.rows) < 2 or any(0 not in row.cells for row in sheet.rows):
        return sheet
    lines = [row.text(0)[:_LONGEST_LINE] for row in sheet.rows[:_SAMPLED_ROWS]]
    if not any(mark in line for line in lines[:_ROWS_OF_TITLES] for mark in _SEPARATORS):
        return sheet
    lines = [" ".join(line.splitlines()) for line in lines]
    separator = _likeliest_separator(lines)
    if not _is_delimited(lines, separator):
        return sheet
    if any(len(row.cells) > 1 for row in sheet.rows):
        # Excel has cut the lines at their commas, unless this is an ordinary table.
        if separator != ";" or any(
            len(row.cells) > 1 and ";" not in row.text(0) for row in sheet.rows
        ):
            return sheet
        cause = _(
            "This is a CSV file that Excel has split at the commas instead of the semicolons. "
            "Import the CSV file itself."
        )
        raise InputError(located(sheet.origin, cause))
    tally, rows = SizeCounter(sheet.origin.file), []
    for row in sheet.rows:
        whole = row.cells[0]
        tally.add(cells=whole.text.count(separator) + 1)
        fields = next(_records([" ".join(whole.text.splitlines())], separator, sheet.origin))
        cells = {at: cell for at, field in enumerate(fields) if (cell := typed_cell(field))}
        if whole.kind is Kind.STRUCK:
            cells = {at: Cell(cell.text, Kind.STRUCK) for at, cell in cells.items()}
        if cells:
            rows.append(row._replace(cells=cells, width=len(fields)))
    return replace(sheet, rows=tuple(rows), separator=separator)


def _is_delimited(lines: list[str], separator: str) -> bool:
    """Whether there is a header, and most lines have as many fields as it has."""
    split = [next(csv.reader([line], delimiter=separator)) for line in lines]
    width, count = Counter(map(len, split)).most_common(1)[0]
    if width < 2 or count < max(2, 0.6 * len(lines)):
        return False
    header = next(fields for fields in split if len(fields) == width)
    if separator == "," and (
        any(field.startswith(" ") for field in header)
        or (width == 2 and all(map(_NUMERIC.fullmatch, lines[1:])))
    ):
        return False  # the commas of words, or decimal ones
    return not any(map(_NUMERIC.fullmatch, header))


def _records(lines: list[str], separator: str, origin: Origin) -> Iterator[list[str]]:
    # Leading spaces may be an indent, but a quotation mark behind them must still open its cell.
    padded_quote = re.compile(rf'(?:^|{re.escape(separator)}) +"')
    skips_spaces = any(' "' in line and padded_quote.search(line) for line in lines)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=skips_spaces)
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
    filled = list(islice((line[:_LONGEST_LINE] for line in lines if line.strip()), _SAMPLED_ROWS))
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
        # In a short list, one line such as "Total: 11,64" must not decide it.
        enough = min(0.8 * scores[best][0], max(2, scores[best][0] - 1))
        rivals = (mark for mark in _SEPARATORS if scores[mark][0] >= enough > 0)
        return next(rivals, best)
    return best
