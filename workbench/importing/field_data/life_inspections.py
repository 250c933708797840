"""Counts of items that were found failed, or still working, at inspections."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from workbench.common.i18n import N_
from workbench.importing.tables.questions import Topic
from workbench.study.schema.life_data import LifeRow

INSPECTIONS = Topic(
    "inspections",
    N_("how the items were inspected, if the table counts those found failed"),
    {
        "once": N_("Each row has its own items, inspected once: they failed at some earlier time"),
        "repeated": N_("The same items in every row: the failures are those since the row before"),
        "cumulative": N_("The same items in every row: the failures are all those so far"),
        "exact": N_("The failures came exactly at the times given"),
    },
)


class Inspection(NamedTuple):
    """`life` holds the times."""

    life: LifeRow
    total: int
    failed: int


def could_be_the_same_items(rows: Sequence[Inspection]) -> bool:
    pairs = list(pairwise(sorted(rows, key=lambda row: row.life.time or 0)))
    if not pairs or any(a.life.time == b.life.time for a, b in pairs):
        return False
    return all(b.total <= a.total - a.failed for a, b in pairs) or all(
        b.total == a.total for a, b in pairs
    )


def counted(rows: Sequence[Inspection], way: str) -> list[tuple[LifeRow, int, int]]:
    """For each row: the times of its failures, their count, and the count suspended at its end.

    A count below zero shows that the rows cannot be read in this way.
    """
    if way in ("once", "exact"):
        return [
            (
                _since(row.life, 0.0) if way == "once" else row.life,
                row.failed,
                row.total - row.failed,
            )
            for row in rows
        ]
    order = sorted(range(len(rows)), key=lambda at: rows[at].life.time or 0)
    is_one_total = len({row.total for row in rows}) == 1
    found, before, gone = {}, 0.0, 0
    for at, following in zip(order, [*order[1:], None], strict=True):
        life, total, failed = rows[at]
        if way == "cumulative":
            failed -= gone
        gone += failed
        left = total - (gone if is_one_total or way == "cumulative" else failed)
        if following is not None:
            stays = rows[following].total
            left -= stays - gone if is_one_total or way == "cumulative" else stays
        found[at] = (_since(life, before), failed, left)
        before = life.time or 0.0
    return [found[at] for at in range(len(rows))]


def _since(life: LifeRow, time: float) -> LifeRow:
    return life if life.since is not None else replace(life, since=time)
