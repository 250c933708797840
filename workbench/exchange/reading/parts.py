"""A parts list from a spreadsheet or pasted text."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from types import MappingProxyType
from typing import Any

from workbench.cancellation import checkpoint
from workbench.errors import InputError, Place
from workbench.exchange.reading.body import Body, Skipped, sort_rows
from workbench.exchange.reading.cells import Origin, Row, Sheet, located
from workbench.exchange.reading.figures import Figure, Reading, Unreadable, read_figures
from workbench.exchange.reading.files import Source, pasted_sheets, read_sheets
from workbench.exchange.reading.parts_doubts import (
    check_totals,
    doubts_about_row,
    doubts_about_table,
    drop_unlabelled_totals,
)
from workbench.exchange.reading.parts_headings import PARTS_VOCABULARY, split_gamma
from workbench.exchange.reading.parts_units import SHARES, ColumnUnits
from workbench.exchange.reading.questions import Answers
from workbench.exchange.reading.table import Table, find_table
from workbench.exchange.reading.units import PERCENT
from workbench.i18n import _
from workbench.notices import Notice, Severity
from workbench.parts.part import NUMBERS, Part

_NO_ANSWERS: Answers = MappingProxyType({})
_MAY_HAVE_PERCENT_SIGN = (*SHARES, "gamma", "cv")
# Shares printed to a tenth of a percent, such as 33.3 and 66.6, may fall that much short.
_ROUNDING_OF_SHARES = 1.0001e-3
_DEFAULT_SHEET_NAME = re.compile(r"(sheet|лист|аркуш|tabelle|data|parts)?\s*\d*", re.IGNORECASE)


@dataclass(frozen=True)
class PartsImport:
    """Each notice's text names its file and cell. Its place is (index of the part, field) or ()."""

    name: str
    parts: tuple[Part, ...]
    unreadable: tuple[Notice, ...]  # one error for each cell kept in a part's `unread`
    warnings: tuple[Notice, ...]
    skipped: tuple[Skipped, ...]
    origin: Origin
    rows: tuple[int, ...]  # the sheet's row of each part
    columns: Mapping[str, int]

    @property
    def cells(self) -> tuple[str, ...]:
        """Where each part stands: the file, the sheet and the cell of its name."""
        return tuple(self.where((index, "name")) for index in range(len(self.parts)))

    def where(self, place: Place) -> str:
        """The source of a part, (index,), or of one of its fields, (index, field)."""
        if not place or not isinstance(place[0], int):
            return str(self.origin)
        column = self.columns.get(str(place[1])) if len(place) > 1 else None
        row = self.rows[place[0]]
        return self.origin.row(row) if column is None else self.origin.cell(row, column)


def read_parts(path: Source | str, answers: Answers = _NO_ANSWERS) -> PartsImport:
    """Raises QuestionError for what only the user can settle, and InputError for a refusal."""
    source = Path(path) if isinstance(path, str) else path
    return _read(read_sheets(source), source.stem or _("Module"), answers)


def read_pasted_parts(text: str, answers: Answers = _NO_ANSWERS) -> PartsImport:
    """As `read_parts`, for a block that was copied together with its header."""
    return _read(pasted_sheets(text), _("Module"), answers)


def _read(sheets: Sequence[Sheet], name: str, answers: Answers) -> PartsImport:
    table = find_table(sheets, PARTS_VOCABULARY, answers)
    body = sort_rows(table, "name")
    drop_unlabelled_totals(table, body)
    if not body.entries:
        cause = _("There are no parts under the header.")
        raise InputError(located(table.origin.row(table.header.rows[0].number), cause))
    numeric = {key: column for key, column in table.columns.items() if key in NUMBERS}
    figures = read_figures(table.origin, body.entries, numeric, answers)
    units = ColumnUnits(table, figures, answers)
    parts, notices = _parts(table, body, figures, units.scales)
    return PartsImport(
        name=_module_name(table.sheet) or name,
        parts=tuple(parts),
        unreadable=tuple(notice for notice in notices if notice.severity is Severity.ERROR),
        warnings=(
            *doubts_about_table(table, body),
            *units.notices,
            *body.notices,
            *(notice for notice in notices if notice.severity is not Severity.ERROR),
            *check_totals(table, body, parts),
        ),
        skipped=tuple(sorted(body.skipped, key=lambda skipped: skipped.row)),
        origin=table.origin,
        rows=tuple(row.number for row in body.entries),
        columns=table.columns,
    )


def _module_name(sheet: Sheet) -> str:
    # An exported sheet "2 Parts list" has its module in the title: "2. Transceiver".
    titled = re.fullmatch(r"(\d+)\. (.+)", sheet.rows[0].text(0))
    if titled and sheet.origin.sheet.startswith(f"{titled[1]} "):
        return titled[2]
    return "" if _DEFAULT_SHEET_NAME.fullmatch(sheet.origin.sheet) else sheet.origin.sheet


def _parts(
    table: Table, body: Body, figures: dict[str, list[Reading]], scales: dict[str, Decimal]
) -> tuple[list[Part], list[Notice]]:
    values = {key: list(_stored(key, column, scales[key])) for key, column in figures.items()}
    gamma = _gamma_in_heading(table)
    parts, notices = [], []
    for index, row in enumerate(body.entries):
        if index % 1000 == 0:
            checkpoint(index / len(body.entries))
        read = {key: column[index] for key, column in values.items()}
        part, causes = _part(table, row, read, gamma)
        parts.append(part)
        for severity, found in (
            (Severity.ERROR, causes.items()),
            (Severity.WARNING, doubts_about_row(table, row, part)),
        ):
            for key, cause in found:
                where = table.origin.cell(row.number, table.columns[key])
                notices.append(Notice(severity, located(where, cause), (index, key)))
    return parts, notices


def _stored(key: str, column: list[Reading], scale: Decimal) -> Iterator[float | Unreadable | None]:
    for reading in column:
        if not isinstance(reading, Figure):
            yield reading
        elif reading.is_percent and key not in _MAY_HAVE_PERCENT_SIGN:
            yield Unreadable(_("A percentage has no meaning in this column."))
        else:
            value = reading.number * (PERCENT if reading.is_percent else scale)
            try:
                yield NUMBERS[key].checked(float(value))
            except InputError as error:
                yield Unreadable(str(error))


def _part(
    table: Table, row: Row, read: dict[str, float | Unreadable | None], gamma: float | None
) -> tuple[Part, dict[str, str]]:
    """The part, and why each of its unread cells is so."""
    causes = {key: value.cause for key, value in read.items() if isinstance(value, Unreadable)}
    values: dict[str, Any] = {key: value for key, value in read.items() if key not in causes}
    gradual = values.pop("gradual_share", None)
    if values.get("gamma") is None and values.get("gamma_life") is not None:
        values["gamma"] = gamma
    for key in ("name", "designators"):
        values[key] = " ".join(row.text(table.columns.get(key)).split())
    part = Part(**values)
    if gradual is not None:
        if part.sudden_share is None:
            part = part.with_value("gradual_share", gradual)
        elif abs(part.sudden_share + gradual - 1) > _ROUNDING_OF_SHARES:
            causes["gradual_share"] = _("The sudden and gradual shares do not add up to 100 %.")
    for key in causes:
        part = part.with_unread(key, row.text(table.columns[key]))
    return part, causes


def _gamma_in_heading(table: Table) -> float | None:
    written = split_gamma(table.heading("gamma_life"))[0] if "gamma_life" in table.columns else None
    number = Decimal(written.replace(",", ".")) if written else 0
    return float(number if number < 1 else number * PERCENT) or None
