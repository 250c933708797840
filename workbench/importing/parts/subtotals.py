"""Finds by their arithmetic the subtotals that are not called so."""

import math
from contextlib import suppress
from itertools import groupby, pairwise

from workbench.common.errors import InputError
from workbench.common.numerals import is_blank, parse_number
from workbench.importing.formats.cells import SheetRow
from workbench.importing.parts.headings import RATE_KEYS
from workbench.importing.tables.body import Body, Skip
from workbench.importing.tables.table import SheetTable

_ROUNDING = 0.02


def drop_subtotals(table: SheetTable, body: Body) -> None:
    """A row with no rate that sums up the group above or below it is no part."""
    rates = [table.columns[key] for key in RATE_KEYS if key in table.columns]
    if not rates or all(row.text(rates[0])[:1].isdecimal() for row in body.entries):
        return
    runs = [
        (is_rated, list(rows))
        for is_rated, rows in groupby(
            body.entries, lambda row: any(not is_blank(row.text(at)) for at in rates)
        )
    ]
    sizes: dict[int, int] = {}  # by a subtotal's row, how many rows it sums
    for (is_rated, upper), (_is_rated, lower) in pairwise(runs):
        row, group = (lower[0], upper[::-1]) if is_rated else (upper[-1], lower)
        if size := _rows_summed(table, row, group):
            sizes[row.number] = max(size, sizes.get(row.number, 0))
    # A row that equals one neighbour may be a second such part, unless the list has subtotals.
    if max(sizes.values(), default=0) > 1:
        for row in body.entries:
            if row.number in sizes:
                body.skip(row, Skip.TOTAL, is_checked=False)
        body.entries = [row for row in body.entries if row.number not in sizes]


def _rows_summed(table: SheetTable, row: SheetRow, group: list[SheetRow]) -> int:
    """`group` begins beside the row. One sum alone must reach a heading or an empty row."""
    columns = table.columns
    stated = {
        at: figure
        for key in ("quantity", "total_rate")
        if (at := columns.get(key)) is not None and (figure := _figure(row, at))
    }
    # A named part whose rate is missing may have any quantity, so that alone proves nothing.
    is_named = bool(row.text(columns.get("name")))
    if row.text(columns.get("designators")) or not stated:
        return 0
    if is_named and columns.get("total_rate") not in stated:
        return 0
    sums = dict.fromkeys(stated, 0.0)
    for size, member in enumerate(group, 1):
        for at in sums:
            sums[at] += _figure(member, at)
        is_end = size == len(group) or abs(group[size].number - member.number) > 1
        if (is_end or len(stated) == 2) and all(
            math.isclose(sums[at], figure, rel_tol=_ROUNDING * (at != columns.get("quantity")))
            for at, figure in stated.items()
        ):
            return size
    return 0


def _figure(row: SheetRow, column: int) -> float:
    with suppress(InputError):
        return float(parse_number(row.text(column).replace(",", "."), "."))
    return 0.0
