"""Rows that have figures and are no parts: a specification's documents, and summary lines."""

import re
from dataclasses import replace

from workbench.importing.formats.cells import SheetRow
from workbench.importing.parts.headings import RATE_KEYS
from workbench.importing.tables.body import Body, Skip
from workbench.importing.tables.designators import looks_like_designators
from workbench.importing.tables.drawing_form import position_column
from workbench.importing.tables.headings import normalised
from workbench.importing.tables.table import SheetTable

_DOCUMENTS = re.compile(r"\W*(?:документаці?и?я|документи|документы|documentation|documents)\W*")
_SECTION = re.compile(
    r"\W*(?:комплек[ст][иы]|(?:складальні|сборочные) (?:одиниці|единицы)|детал[іи]|матер[іи]ал[иы]"
    r"|(?:стандартн|інш|проч|покупн)\w+ (?:вироби|изделия))\W*"
)
_DOCUMENT = re.compile(
    r"схема [еэ]лектрич|(?:складальн|сборочн|габаритн|монтажн)\w+ (?:кресл|черт)|паспорт|формуляр"
    r"|перелік елементів|перечень элементов|технічні умови|технические условия|відомість|ведомость"
    r"|інструкція|инструкция|настанова|руководство|assembly drawing|schematic"
)
_COUNT = re.compile(
    r"\b(?:parts|components|items|lines|pads|pins|placements|count|number of|total)\b"
    r"|\b(?:кількість|количество|позицій|позиций|[еэ]лемент[іо]в|компонент[іо]в)\b",
    re.IGNORECASE,
)


def drop_documents(table: SheetTable, body: Body) -> None:
    """The section "Документація" ends at the next heading, or at the first row that is a part."""
    name, item = table.columns.get("name"), position_column(table.header.headings)
    wordy = {each.row for each in body.skipped if each.reason in (Skip.REMARK, Skip.GROUP)}
    if not wordy:
        return
    entries = {row.number: row for row in body.entries}
    reasons: dict[int, Skip] = {}
    is_within = False
    for row in table.sheet.rows:
        if row.number not in wordy and not (is_within and row.number in entries):
            continue
        texts = {cell.text for cell in row.cells.values()}
        text = row.text(name) or min(texts)
        words, is_alone = normalised(text), len(texts) == 1
        if is_alone and (_DOCUMENTS.fullmatch(words) or _SECTION.fullmatch(words)):
            is_within = bool(_DOCUMENTS.fullmatch(words))
            reasons[row.number] = Skip.SECTION
        elif (
            row.text(item)
            or _has_rate(table, row)
            or _has_positions(table, row)
            or (is_alone and text[:1].isupper() and not _DOCUMENT.match(words))
        ):
            is_within = False
        elif is_within:
            reasons[row.number] = Skip.DOCUMENT
    body.skipped = [
        replace(each, reason=reasons.get(each.row, each.reason)) for each in body.skipped
    ]
    for number in sorted(reasons.keys() & entries.keys()):
        body.skip(entries.pop(number), reasons[number])
    body.entries = list(entries.values())


def drop_summary(table: SheetTable, body: Body) -> None:
    """The last rows, if they begin with a label such as "Surface parts:" and name no position."""
    rows = body.entries
    first = len(rows)
    while first > 1 and _may_sum_up(table, rows[first - 1]):
        first -= 1
    is_below_gap = False
    for at in range(first, len(rows)):
        is_below_gap |= rows[at].number > rows[at - 1].number + 1
        label = rows[at].text(min(rows[at].cells))
        # "Other parts, 20" may well be an entry whose rate is missing.
        has_quantity = rows[at].text(table.columns.get("quantity"))[:1].isdecimal()
        is_entry = has_quantity and bool(rows[at].text(table.columns.get("name")))
        if label.endswith(":") or (is_below_gap and not is_entry):
            for row in rows[at:]:
                body.skip(row, Skip.SUMMARY)
            body.entries = rows[:at]
            return


def _may_sum_up(table: SheetTable, row: SheetRow) -> bool:
    label = row.text(min(row.cells))
    if _has_positions(table, row) or not label[:1].isalpha():
        return False
    if sum(cell.text.endswith(":") for cell in row.cells.values()) > 1:
        return True
    return not _has_rate(table, row) and (label.endswith(":") or bool(_COUNT.search(label)))


def _has_rate(table: SheetTable, row: SheetRow) -> bool:
    return any(row.text(table.columns.get(key))[:1].isdecimal() for key in RATE_KEYS)


def _has_positions(table: SheetTable, row: SheetRow) -> bool:
    return looks_like_designators(row.text(table.columns.get("designators")))
