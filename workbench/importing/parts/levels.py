"""Finds which assembly each row of an indented list is in, by a level, a number or an indent."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.importing.formats.cells import EMPTY, SheetRow, located
from workbench.importing.parts.headings import INDENTS, LEVEL, RATE_KEYS
from workbench.importing.tables.body import Body, Skip
from workbench.importing.tables.headings import normalised
from workbench.importing.tables.questions import Answers
from workbench.importing.tables.table import NO_COLUMN, SheetTable

_LEVEL_HEADING = re.compile(
    r"(?:(?:bom|indent\w*|assembly|assy|structure|hierarchy|item) )?(?:level|lvl|lev)\W*(?:no\W*)?"
    r"|indent(?:ure)?|depth"
    r"|(?:рівень|уровень)(?: (?:вклад|влож|вход|вхож|[іи]єр|иер|розук|разук)\w+)?"
)
_ITEM_HEADING = re.compile(
    r"(?:(?:item|line|find|pos|position|поз|позиці?и?я)\W*)?(?:no|number|номер|#)?"
    r"\W*(?:[зп] ?/ ?п)?"
)
_LEVEL = re.compile(r"[.…*_+\s-]*l?(\d{1,2})(?:[.,]0+)?(?:e\+?0+)?[.\s]*", re.IGNORECASE)
_WHOLE = re.compile(r"\d+(?:[.,]0*)?")
_DEEPEST_INDENT = 60
_ITEM = re.compile(r"\d{1,5}(?:[.,]\d{1,5})*\.?")


@dataclass(frozen=True)
class Levels:
    column: int | None = None
    is_certain: bool = True  # an item number such as 5.1 may only mark an inserted row
    assemblies: dict[int, int] = field(default_factory=dict)  # by row, the row that it is in


def find_levels(table: SheetTable, body: Body, chosen: int | None, answers: Answers) -> Levels:
    """Leaves out the parts of an assembly that is not fitted, or that alone has a rate."""
    if LEVEL.topic.answer(answers) == NO_COLUMN:
        return Levels()
    headings = {
        at: normalised(text)
        for at, text in table.header.headings.items()
        if at not in table.columns.values()
    }
    named = [at for at, text in headings.items() if _LEVEL_HEADING.fullmatch(text)]
    numbered = [at for at, text in headings.items() if _ITEM_HEADING.fullmatch(text)]
    for column in [*named, *numbered] if chosen is None else [chosen]:
        is_certain = column == chosen or column in named
        has_items = any(
            _ITEM.fullmatch(text := row.text(column)) and not _WHOLE.fullmatch(text)
            for row in body.entries
        )
        if has_items or is_certain:
            path_of = partial(_path, column=column, has_items=has_items)
            above = _rows_above(table, body, column, path_of, is_certain)
            if assemblies := _among_entries(table, body, above, is_certain):
                return Levels(column, is_certain, assemblies)
            if is_certain and any(_path(row, column, has_items) for row in body.entries):
                return Levels(column)
    return _by_indents(table, body, answers)


def _by_indents(table: SheetTable, body: Body, answers: Answers) -> Levels:
    """An indent may be only for the eye, so it is asked about."""
    column = table.columns.get("name")
    if column is None or len({row.cells.get(column, EMPTY).indent for row in body.entries}) < 2:
        return Levels()

    def path_of(row: SheetRow) -> tuple[int, ...]:
        return (0,) * (min(row.cells.get(column, EMPTY).indent, _DEEPEST_INDENT) + 1)

    above = _rows_above(table, body, column, path_of, is_certain=False)
    entries = {row.number: row for row in body.entries}
    members = Counter(above.values())
    # One space before one name is a slip of the hand.
    heads = (
        entries[head]
        for number, head in above.items()
        if head in entries and number in entries
        if members[head] > 1 or len(path_of(entries[number])) > len(path_of(entries[head])) + 1
    )
    if (first := next(heads, None)) is None or (answer := INDENTS.answer(answers)) == "none":
        return Levels()
    if answer is None:
        text = _("Is “{name}” an assembly of the rows that are indented under it?")
        where = table.origin.cell(first.number, column)
        raise INDENTS.question(located(where, text.format(name=first.text(column))))
    return Levels(assemblies=_among_entries(table, body, above, is_certain=True))


def _rows_above(
    table: SheetTable,
    body: Body,
    column: int,
    path_of: Callable[[SheetRow], tuple[int, ...] | None],
    is_certain: bool,
) -> dict[int, int]:
    """By row, the row that heads it. That one may have been left out."""
    entries = {row.number: row for row in body.entries}
    heads = (Skip.REMARK, Skip.GROUP, Skip.SECTION, Skip.TOTAL, Skip.NOT_FITTED)
    others = {each.row for each in body.skipped if each.reason in heads}
    rows = entries | {row.number: row for row in table.sheet.rows if row.number in others}
    above: dict[int, int] = {}
    chain: list[tuple[tuple[int, ...], int]] = []
    has_levels = is_certain and any(map(path_of, body.entries))
    for number, row in sorted(rows.items()):
        path = path_of(row)
        if path is None and number in entries:
            if has_levels:
                text = _("The level of this row cannot be read. Give it, or read no level column.")
                raise InputError(located(table.origin.cell(number, column), text))
            chain = []
        elif path is not None:
            while chain and not (chain[-1][0] == path[: len(chain[-1][0])] != path):
                chain.pop()
            if chain:
                above[number] = chain[-1][1]
            chain.append((path, number))
    return above


def _path(row: SheetRow, column: int, has_items: bool) -> tuple[int, ...] | None:
    """A path begins with that of each assembly that holds the row."""
    text = row.text(column)
    if not has_items:
        return (0,) * (int(level[1]) + 1) if (level := _LEVEL.fullmatch(text)) else None
    if not _ITEM.fullmatch(text):
        return None
    path = tuple(map(int, re.findall(r"\d+", text)))
    return path[:1] if path[1:] == (0,) else path


def _among_entries(
    table: SheetTable, body: Body, above: dict[int, int], is_certain: bool
) -> dict[int, int]:
    entries = {row.number: row for row in body.entries}
    rated = {
        number
        for number, row in entries.items()
        if any(row.text(table.columns.get(key))[:1].isdecimal() for key in RATE_KEYS)
    }
    holds_rates: set[int] = set()
    for number in sorted(above, reverse=True):
        if number in rated or number in holds_rates:
            holds_rates.add(above[number])
    # What becomes of the rows under each of these.
    closed = {each.row: Skip.NOT_FITTED for each in body.skipped if each.reason is Skip.NOT_FITTED}
    closed |= dict.fromkeys(rated - holds_rates, Skip.IN_ASSEMBLY)
    assemblies: dict[int, int] = {}
    for number, head in above.items():
        if is_certain and head in closed:
            closed[number] = closed[head]
            if number in entries:
                body.skip(entries.pop(number), closed[head])
            if head in entries:
                text = _("The assembly has a rate and its parts have none, so it is one part.")
                notice = Notice(Severity.NOTE, located(table.origin.row(head), text))
                body.notices += [] if notice in body.notices[-1:] else [notice]
        elif head in entries or head in assemblies:
            assemblies[number] = head if head in entries else assemblies[head]
    heads = set(above.values()) if is_certain else set()
    body.skipped = [
        replace(each, reason=Skip.GROUP)
        if each.reason is Skip.REMARK and each.row in heads
        else each
        for each in body.skipped
    ]
    body.entries = list(entries.values())
    return {number: head for number, head in assemblies.items() if number in entries}
