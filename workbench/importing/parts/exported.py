"""What our own exported parts sheets add to a list: conditions, and links to inner modules."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from workbench.common.errors import InputError
from workbench.common.field_specs import Caption, Choice, Number, captions
from workbench.common.i18n import LANGUAGES, _, language
from workbench.common.notices import Notice, Severity
from workbench.importing.formats.cells import Kind, Sheet, SheetRow, located
from workbench.importing.parts.headings import PARTS_VOCABULARY
from workbench.importing.parts.parts_import import BARE, PartsImport
from workbench.importing.tables.questions import SHEET, Answers
from workbench.parts.conditions import Conditions
from workbench.parts.names import name_key
from workbench.parts.part import Part
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage.unit_settings import (
    CONDITIONS_TITLE,
    LAW_TITLE,
    TICKS,
    heading_of,
    settings_of,
)

_ROWS_ABOVE_OUR_HEADER = 6
_DEFAULT_SHEET_NAME = re.compile(
    r"(sheet|лист|аркуш|tabelle|data|parts|деталі|елементи)?\s*\d*", re.IGNORECASE
)
Read = Callable[[Sequence[Sheet], Answers], PartsImport]


def without_our_results(sheets: Sequence[Sheet]) -> Sequence[Sheet]:
    """In a workbook that we exported, many result tables have a name and a quantity too."""

    def top(sheet: Sheet) -> list[dict[int, str]]:
        rows = sheet.rows[:_ROWS_ABOVE_OUR_HEADER]
        return [{at: cell.text for at, cell in row.cells.items()} for row in rows]

    if not any("APAA Workbench" in text for row in top(sheets[0]) for text in row.values()):
        return sheets
    lists = [
        sheet
        for sheet in sheets
        if any(
            {"name", "gradual_share"} <= PARTS_VOCABULARY.columns(row).keys() for row in top(sheet)
        )
    ]
    return lists or sheets


def module_name(sheet: Sheet) -> str:
    # An exported sheet "2 Parts list" has its module in the title: "2. Transceiver".
    titled = re.fullmatch(r"(\d+)\. (.+)", sheet.rows[0].text(0)) if sheet.rows else None
    if titled and sheet.origin.sheet.startswith(f"{titled[1]} "):
        return titled[2]
    return "" if _DEFAULT_SHEET_NAME.fullmatch(sheet.origin.sheet) else sheet.origin.sheet


def read_linked(sheets: Sequence[Sheet], answers: Answers, read: Read) -> PartsImport:
    """The chosen list with its conditions, and every module that its rows name."""
    ends = [_end_of_list(sheet) for sheet in sheets]
    lists = [replace(sheet, rows=sheet.rows[:end]) for sheet, end in zip(sheets, ends, strict=True)]
    found = [read(lists if SHEET.key in answers else _outermost(lists), answers)]
    at_sheet = {sheet.origin: at for at, sheet in enumerate(sheets)}
    known: dict[str, str] = {}
    errors = []
    for index, module in enumerate(found):  # grows as inner modules are met
        if module.settings.law is not None:
            continue
        own = at_sheet.get(module.origin)
        blocks = {} if own is None else _blocks(sheets[own], ends[own])
        parts = list(module.parts)
        linked = {each.settings.id for each in module.inner}
        for row, part in enumerate(module.parts):
            if (name := part.module) is None or name in linked:
                continue
            key = name_key(name)
            same = [each for each in lists if name_key(module_name(each)) == key]
            if key not in known and (key in blocks or len(same) == 1):
                known[key] = f"inner-{len(found)}"
                if key in blocks:
                    inner = PartsImport(name, (), (), (), (), module.origin, (), {})
                    law = TypedLaw(**_values(TypedLaw, module, blocks[key]))
                else:
                    inner, law = read(same, {}), None  # the answers are about the chosen sheet
                found.append(replace(inner, settings=Unit(known[key], law=law)))
            if key in known:
                parts[row] = replace(part, module=known[key])
            else:
                parts[row] = part.with_unread("module", name)
                text = _("The file must have one sheet with the parts of the module “{name}”.")
                where = module.where((row, "module"))
                errors.append(Notice(Severity.ERROR, located(where, text.format(name=name))))
        values = _values(Conditions, module, blocks.get("", ()))
        of_unit = {key: values.pop(key) for key in list(values) if key in captions(Unit)}
        settings = replace(module.settings, conditions=Conditions(**values), **of_unit)
        found[index] = replace(module, parts=tuple(parts), settings=settings)
    top, *others = found
    return replace(
        top,
        inner=(*top.inner, *others),
        unreadable=(*(notice for each in found for notice in each.unreadable), *errors),
        warnings=tuple(notice for each in found for notice in each.warnings),
    )


def _outermost(lists: Sequence[Sheet]) -> Sequence[Sheet]:
    """The one list that holds all the others, if there is one."""
    named: set[str] = set()
    for sheet in lists if len(lists) > 1 else ():
        for row in sheet.rows[:_ROWS_ABOVE_OUR_HEADER]:
            for at, cell in row.cells.items():
                if cell.text in _in_every_language(captions(Part)["module"].label):
                    named.update(map(name_key, {each.text(at) for each in sheet.rows} - {""}))
    outer = [sheet for sheet in lists if name_key(module_name(sheet)) not in named]
    return outer if len(outer) == 1 else lists


@cache
def _in_every_language(text: str) -> tuple[str, ...]:
    found = []
    for code in LANGUAGES:
        with language(code):
            found.append(_(text))
    return tuple(found)


def _subject(row: SheetRow) -> str | None:
    """If the row heads a block: the inner module that it is about, or "" for the list's own."""
    if len(row.cells) == 1:
        text = row.text(min(row.cells))
        if text in _in_every_language(CONDITIONS_TITLE):
            return ""
        for title in _in_every_language(LAW_TITLE):
            if text.startswith(start := title.format(name="")):
                return name_key(text.removeprefix(start))
    return None


def _end_of_list(sheet: Sheet) -> int:
    starts = (at for at, row in enumerate(sheet.rows) if at and _subject(row) is not None)
    return next(starts, len(sheet.rows))


def _blocks(sheet: Sheet, start: int) -> dict[str, list[SheetRow]]:
    """The rows of each block under the list, without its title and header."""
    blocks: dict[str, list[SheetRow]] = {}
    rows: list[SheetRow] = []
    for row in sheet.rows[start:]:
        if (subject := _subject(row)) is not None:
            rows = blocks[subject] = []
        else:
            rows.append(row)
    return {subject: rows[1:] for subject, rows in blocks.items()}


def _values(owner: type, module: PartsImport, rows: Sequence[SheetRow]) -> dict[str, Any]:
    fields: dict[str, tuple[str, Caption]] = {}
    for code in LANGUAGES if rows else ():
        with language(code):
            fields |= {name_key(heading_of(c)): (key, c) for key, c in settings_of(owner).items()}
    values = {}
    for row in rows:
        if name_key(row.text(1)) not in fields:
            text = _("“{text}” is no setting of a module.").format(text=row.text(1))
            raise InputError(located(module.origin.cell(row.number, 1), text))
        key, caption = fields[name_key(row.text(1))]
        try:
            values[key] = _value(key, caption, row)
        except InputError as error:
            raise InputError(located(module.origin.cell(row.number, 2), error)) from None
    return values


def _value(key: str, caption: Caption, row: SheetRow) -> Any:
    text = row.text(2)
    if isinstance(caption, Number):
        return caption.parse(text, "." if text and row.cells[2].kind is Kind.NUMBER else None)
    options: Mapping[Any, str] = caption.options if isinstance(caption, Choice) else TICKS
    if not isinstance(caption, Choice) and not isinstance(getattr(BARE.conditions, key, ""), bool):
        return text
    for value, label in options.items():
        if name_key(text) in map(name_key, (str(value), *_in_every_language(label))):
            return value
    raise InputError(_("“{text}” cannot be used here. Type it again.").format(text=text))
