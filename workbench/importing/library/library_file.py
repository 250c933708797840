"""The parts library's workbook, which several people read and edit."""

import io
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from importlib import resources
from pathlib import Path

from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.field_specs import captions
from workbench.common.file_versions import ABSENT, fingerprint, write_version
from workbench.common.files import read_bytes
from workbench.common.i18n import N_, _
from workbench.importing.formats.cells import Kind, Sheet, SheetRow, column_letters, located
from workbench.importing.formats.files import read_sheets, read_zipped
from workbench.importing.library.append import with_rows
from workbench.importing.parts.headings import PARTS_VOCABULARY, split_gamma
from workbench.importing.tables.body import Skip, sort_rows
from workbench.importing.tables.headings import HeadingTerm, Vocabulary
from workbench.importing.tables.numbers import CellNumber, Reading, Unreadable, read_figures
from workbench.importing.tables.questions import SHEET, QuestionError, Topic
from workbench.importing.tables.search import find_table
from workbench.importing.tables.table import SheetTable
from workbench.importing.tables.units import ONE, PERCENT, rate_unit, share_unit, time_unit
from workbench.parts.classes import PART_CLASSES
from workbench.parts.handbook.kinds import KINDS
from workbench.parts.library import (
    FIELDS,
    FIGURES,
    OF_THE_RATE,
    RATES,
    Addition,
    addition,
    has_rate,
    kind_addition,
)
from workbench.parts.names import name_key
from workbench.parts.part import DEFAULT_GAMMA, NUMBERS, Part
from workbench.parts.plausibility import unlikely_rates
from workbench.parts.recognition import guessed_class

_SHARES = ("sudden_share", "gamma", "cv")
_OTHER = ("інше", "інші", "прочее", "прочие", "другое")
_STARTER_SOURCE = N_("Kostanovskyi (2021), doctoral thesis, table 2.1")
_OWN_HEADINGS = {
    "kind": r"^(?:handbook kind|тип за довідником|тип по справочнику)",
    "reference_temperature": r"^(?:rate stated at|інтенсивність задано за)\W*°[cс]$",
    "activation_energy": r"^(?:activation energy|[еэ]нерг[іи]я активац\w+)\W*(?:ev|[еэ]в)\W*$",
    "source": "source|джерел|источник",
    "part_class": r"^(?:part )?(?:class|класс?)\W*$",
    "base_rate": r"^(?=.*(?:\bbas(?:e|ic)|базов)).*(?:rate|нтенсивн|λ)|^λ ?[bб0]",
}
_VOCABULARY = Vocabulary(
    terms=(
        *(
            HeadingTerm(key, captions(Part)[key].label, (pattern,), Topic(key, ""))
            for key, pattern in _OWN_HEADINGS.items()
        ),
        *(t for t in PARTS_VOCABULARY.terms if t.key in FIELDS and t.key not in _OWN_HEADINGS),
    ),
    is_enough=lambda keys: "name" in keys and any(key in keys for key in RATES),
    no_header=N_(
        "No header of a parts library was found. One row must head the columns "
        "“Part” and “Failure rate” or “Base rate”."
    ),
)


@dataclass(frozen=True)
class Library:
    entries: tuple[Part, ...]
    left_out: tuple[Part, ...]  # rows with a bad cell, as far as they could be read
    problems: tuple[str, ...]
    kinds: tuple[Part, ...] = ()  # the entries with a handbook kind and no rate


def read_library(path: Path) -> Library:
    return _library(_table(read_sheets(path)))


def starter_library() -> Library:
    """The nine parts that come with the program, for a user who has no library yet."""
    file = resources.files("workbench.resources") / "reference" / "starter-library.csv"
    with resources.as_file(file) as path:
        entries = read_library(path).entries
    return Library(tuple(replace(one, source=_(_STARTER_SOURCE)) for one in entries), (), ())


def create_library(path: Path) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font

    if path.exists():
        cause = _("The file exists, and a library is never replaced. Choose another name.")
        raise InputError(located(path.name, cause))
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = _("Library"), "B2"
    for at, key in enumerate(FIELDS):
        cell = sheet.cell(1, at + 1, _heading(key))
        cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True, vertical="top")
        sheet.column_dimensions[column_letters(at)].width = 16 if key in FIGURES else 32
    content = io.BytesIO()
    book.save(content)
    write_version(path, content.getvalue(), ABSENT)


def add_to_library(path: Path, parts: Iterable[Part]) -> Addition:
    """Append the parts that the file does not name now. No existing cell is changed."""
    return _append(path, lambda library: addition(parts, (*library.entries, *library.left_out)))


def remember_kinds(path: Path, parts: Iterable[Part]) -> Addition:
    """Append an entry with each part's handbook kind, and no rate."""
    return _append(path, lambda library: kind_addition(parts, library.kinds))


def _append(path: Path, wanted: Callable[[Library], Addition]) -> Addition:
    if path.suffix.lower() not in (".xlsx", ".xlsm"):
        cause = _("Rows can be added only to an .xlsx workbook. Save the library as one.")
        raise InputError(located(path.name, cause))
    before = read_bytes(path)
    table = _table(read_zipped(before, path.name))
    library = _library(table)
    added = wanted(library)
    if added.new:
        table, headings = _with_columns_for(table, added.new)
        rows = [dict(_cells(table, part)) for part in added.new]
        after = with_rows(before, table.origin.sheet, rows, table.header.rows[0].number, headings)
        _check_read_back(_library(_table(read_zipped(after, path.name))), library, added.new)
        return replace(added, warning=write_version(path, after, fingerprint(before)).warning)
    return added


def _with_columns_for(table: SheetTable, new: Sequence[Part]) -> tuple[SheetTable, dict[int, str]]:
    """The columns that the sheet lacks go to the right of all that it holds."""
    lacking = [
        key
        for key in FIELDS
        if key not in (*table.columns, "part_class")
        and any(getattr(part, key) not in (None, "") for part in new)
    ]
    first = 1 + max(max(row.cells, default=0) for row in table.sheet.rows)
    columns = {key: at for at, key in enumerate(lacking, first)}
    headings = {at: _heading(key) for key, at in columns.items()}
    header = table.header._replace(headings=table.header.headings | headings)
    return replace(table, header=header, columns=table.columns | columns), headings


def _check_read_back(after: Library, before: Library, new: Sequence[Part]) -> None:
    def values(part: Part) -> list[float]:
        return [getattr(part, key) or (DEFAULT_GAMMA if key == "gamma" else 0) for key in FIGURES]

    read = iter((*after.entries[len(before.entries) :], *after.kinds[len(before.kinds) :]))
    for part in new:
        back = next(read, None)
        if back is None or not all(map(math.isclose, values(part), values(back))):
            text = _("Nothing was added: the library's columns cannot hold “{part}” as it is.")
            raise InputError(text.format(part=part.name))


def _heading(key: str) -> str:
    return NUMBERS[key].heading if key in FIGURES else _(captions(Part)[key].label)


def _table(sheets: Sequence[Sheet]) -> SheetTable:
    """Of several sheets with such a table, the first is the library."""
    for sheet in sheets:
        try:
            return find_table([sheet], _VOCABULARY, {SHEET.key: sheet.origin.sheet})
        except QuestionError as error:
            cause = _("{question} Rename the other columns in Excel.")
            raise InputError(cause.format(question=error.text)) from error
        except InputError:
            continue
    raise InputError(located(sheets[0].origin.file, _(_VOCABULARY.no_header)))


def _scale(table: SheetTable, key: str) -> Decimal:
    heading = table.heading(key)
    if key in RATES:
        scale = rate_unit(heading)
    elif key in OF_THE_RATE:
        scale = ONE  # the heading is known only with its unit
    elif key in ("cv", "weibull_shape"):
        scale = share_unit(heading) or ONE
    else:
        scale = share_unit(heading) if key in _SHARES else time_unit(split_gamma(heading)[1])
    if scale is None:
        cause = _("The heading gives no clear unit. Write it as in “{heading}”.")
        raise InputError(located(table.heading_cell(key), cause.format(heading=_heading(key))))
    return scale


def _cells(table: SheetTable, part: Part) -> Iterator[tuple[int, str | float]]:
    for key in FIELDS:
        value = getattr(part, key)
        if value in (None, "") or key not in table.columns:
            continue
        if key in FIGURES:
            value = float(Decimal(repr(value)) / _scale(table, key))
        yield table.columns[key], _(PART_CLASSES[value]) if key == "part_class" else value


def _readings(table: SheetTable, rows: Sequence[SheetRow], key: str) -> list[Reading]:
    try:
        return read_figures(table.origin, rows, {key: table.columns[key]}, {})[key]
    except QuestionError:
        # One doubtful number must not close the library to the whole department.
        if len(rows) > 1:
            return [_readings(table, [row], key)[0] for row in rows]
        cause = _("“{text}” can be read in two ways. Store it as a number.")
        return [Unreadable(cause.format(text=rows[0].text(table.columns[key])))]


def _figure(key: str, reading: CellNumber | Unreadable, scale: Decimal) -> float | None:
    if isinstance(reading, Unreadable):
        raise InputError(reading.cause)
    if reading.is_percent and key not in _SHARES:
        raise InputError(_("A percentage has no meaning in this column."))
    return NUMBERS[key].checked(float(reading.number * (PERCENT if reading.is_percent else scale)))


def _library(table: SheetTable) -> Library:
    body = sort_rows(table, "name")
    readings = {key: _readings(table, body.entries, key) for key in FIGURES if key in table.columns}
    scales = {key: _scale(table, key) for key in readings}
    stated = split_gamma(table.heading("gamma_life"))[0] if "gamma_life" in readings else None
    gamma = float(stated.replace(",", ".")) if stated else None
    entries: list[Part] = []
    left_out: list[Part] = []
    kinds: list[Part] = []
    spellings = {name_key(text): key for key, kind in KINDS.items() for text in (kind.label, key)}
    problems = [
        located(table.origin, skipped) for skipped in body.skipped if skipped.reason is Skip.TOTAL
    ]
    for index, row in enumerate(body.entries):
        if index % 500 == 0:
            checkpoint(index / len(body.entries))
        part, faults = _named(table, row)
        for key, column in readings.items():
            if (reading := column[index]) is not None:
                try:
                    part = part.with_value(key, _figure(key, reading, scales[key]))
                except InputError as error:
                    faults[key] = str(error)
        if gamma and part.gamma is None and part.gamma_life is not None:
            part = part.with_value("gamma", gamma if gamma < 1 else gamma / 100)
        if (text := row.text(table.columns.get("kind"))) and not has_rate(part):
            if name_key(text) not in spellings:
                faults["kind"] = _("“{text}” is not a kind of the handbook.").format(text=text)
            elif not faults:
                kinds.append(Part(part.name, kind=spellings[name_key(text)]))
                continue
        if not faults and not has_rate(part):
            faults[next(key for key in RATES if key in readings)] = _("The row has no rate.")
        (left_out if faults else entries).append(part)
        text = _("{cause} The row is not used.")
        causes = {key: text.format(cause=cause) for key, cause in faults.items()}
        for key, cause in (causes or dict(_warnings(table, row, part))).items():
            problems.append(located(table.origin.cell(row.number, table.columns[key]), cause))
    return Library(tuple(entries), tuple(left_out), tuple(problems), tuple(kinds))


def _named(table: SheetTable, row: SheetRow) -> tuple[Part, dict[str, str]]:
    texts, faults = {}, {}
    for key in ("name", "source", "part_class"):
        cell = row.cells.get(table.columns.get(key, -1))
        texts[key] = " ".join(cell.text.split()) if cell else ""
        if cell and cell.kind in (Kind.ERROR, Kind.UNCOMPUTED):
            faults[key] = _("The cell holds {text} in place of a text.").format(text=cell.text)
    if not texts["name"]:
        faults["name"] = _("The row has no name.")
    word = texts["part_class"].casefold()
    spelt = (
        key
        for key, label in PART_CLASSES.items()
        if word in (label.casefold(), _(label).casefold())
    )
    found = next(spelt, None) or ("other" if word in _OTHER else guessed_class(word))
    return Part(texts["name"], source=texts["source"]).with_value("part_class", found), faults


def _warnings(table: SheetTable, row: SheetRow, part: Part) -> Iterator[tuple[str, str]]:
    for key in RATES:
        if getattr(part, key) == 0 or any(each.place == (key,) for each in unlikely_rates(part)):
            yield key, _("Such a rate is not likely. Check it against the heading's unit.")
    if part.part_class is None and (text := row.text(table.columns.get("part_class"))):
        yield "part_class", _("“{text}” is not a known class.").format(text=text)
    if not part.source:
        yield "source" if "source" in table.columns else "name", _("The rate has no source.")
