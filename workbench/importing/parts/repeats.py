"""Finds a list that gives its parts twice, singly and then grouped, and keeps one half."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate

from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.importing.formats.cells import ROWS_PER_SHEET, located
from workbench.importing.parts.headings import REPEATED_PARTS
from workbench.importing.tables.body import Body
from workbench.importing.tables.designators import looks_like_designators, positions
from workbench.importing.tables.questions import Answers
from workbench.importing.tables.skipped_rows import Skip
from workbench.importing.tables.table import SheetTable

Tally = dict[str, int]


def drop_second_listing(table: SheetTable, body: Body, answers: Answers) -> Iterator[Notice]:
    rows, columns = body.entries, table.columns
    texts = (row.text(columns.get("designators")) for row in rows)
    listed = [(text and positions(text)) or [] for text in texts]
    by_name = []
    for row, places in zip(rows, listed, strict=True):
        stated = row.text(columns.get("quantity"))
        count = int(stated) if stated.isdecimal() and len(stated) < 10 else len(places) or 1
        by_name.append({row.text(columns.get("value", columns.get("name"))).casefold(): count})
    same_places = _middle([Counter(row) for row in listed]) if any(listed) else None
    same_names = _middle(by_name)
    # Two or three rows of one name are an ordinary list.
    if len({name for tally in by_name for name in tally}) < 2:
        same_names = None
    middle = same_places or same_names
    if middle is None or (same_places is None and listed[0] and listed[-1]):
        if any(listed):
            yield from _repeated_positions(table, body, listed)
        return
    where = table.origin.row(rows[middle].number)
    answer = REPEATED_PARTS.answer(answers)
    if same_places == same_names:
        REPEATED_PARTS.guessed(answers, "once")
    elif answer is None:
        text = _("The rows from here on repeat the parts above. Is it the same list again?")
        raise REPEATED_PARTS.question(located(where, text))
    if answer == "all":
        return
    # The half that says more of each part holds; of two such, the shorter.
    kept, dropped = sorted(
        (rows[:middle], rows[middle:]),
        key=lambda half: (not any(row.text(columns.get("rate")) for row in half), len(half)),
    )
    for row in dropped:
        body.skip(row, Skip.LISTED_TWICE)
    body.entries = kept
    body.totals = [row for row in body.totals if row.number > kept[0].number][:1]
    text = _("The same parts are listed twice. Only rows {first}–{last} were counted.")
    cause = text.format(
        first=kept[0].number % ROWS_PER_SHEET, last=kept[-1].number % ROWS_PER_SHEET
    )
    yield Notice(Severity.WARNING, located(where, cause))


def _middle(tallies: Sequence[Tally]) -> int | None:
    """The index that parts the rows into two halves with the same content, if one does."""
    running = list(accumulate(sum(tally.values()) for tally in tallies))
    if not running or not running[-1] or running[-1] / 2 not in running:
        return None
    middle = running.index(running[-1] // 2) + 1
    if not any(name in tally for name in tallies[0] for tally in tallies[middle:]) and tallies[0]:
        return None
    balance: Counter[str] = Counter()
    for index, tally in enumerate(tallies):
        (balance.update if index < middle else balance.subtract)(tally)
    return None if any(balance.values()) else middle


def _repeated_positions(table: SheetTable, body: Body, listed: list[list[str]]) -> Iterator[Notice]:
    first_row: dict[str, int] = {}
    for row, places in zip(body.entries, listed, strict=True):
        again = next((place for place in places if place in first_row), None)
        if again and looks_like_designators(again):
            text = _("{designator} is also in row {row}. Both rows were counted.")
            cause = text.format(designator=again, row=first_row[again] % ROWS_PER_SHEET)
            where = table.origin.cell(row.number, table.columns["designators"])
            yield Notice(Severity.WARNING, located(where, cause))
        first_row.update((place, row.number) for place in places if place not in first_row)
