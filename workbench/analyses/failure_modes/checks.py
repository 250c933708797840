"""What looks wrong in the rows that the engineer has typed."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from workbench.analyses.failure_modes.criticality import Line
from workbench.analyses.topology.wording import percent
from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.study.editing.mode_rows import (
    SHARE_TOLERANCE,
    ModeRow,
    folded,
    mode_name,
    unit_name,
)
from workbench.study.schema.checklist.failure_modes import SEVERITIES, FailureMode


def row_notices(
    labels: dict[str, str], modes: Sequence[ModeRow], lines: Sequence[Line]
) -> Iterator[Notice]:
    played_down = {line.mode.at for line in lines if line.is_played_down}
    for unit_id, group in groupby(modes, lambda each: each.unit_id):
        own = [each for each in group if each.at is not None and not each.row.is_blank]
        for mode, field, text in _left_over(own) if unit_id is None else _faults(own, played_down):
            where = _("“{unit}”, mode “{mode}”").format(
                unit=unit_name(labels, mode.row), mode=mode_name(mode.row)
            )
            place = ("failure_modes", "rows", mode.at or 0, field)
            yield Notice(Severity.WARNING, text, place).under(where=where)


def _left_over(own: Sequence[ModeRow]) -> Iterator[tuple[ModeRow, str, str]]:
    text = _(
        "No system has this unit, so the row is kept but not counted. Put the unit back, choose "
        "another one, or delete the row."
    )
    return ((mode, "unit", text) for mode in own)


def _faults(
    own: Sequence[ModeRow], played_down: set[int | None]
) -> Iterator[tuple[ModeRow, str, str]]:
    total, seen = math.fsum(each.share for each in own), set()
    if total > 1 + SHARE_TOLERANCE:
        text = _("The shares α of this unit's modes add up to {total}, which is over 100 %.")
        yield own[-1], "share", text.format(total=percent(total))
    for mode in own:
        row, name = mode.row, folded(mode_name(mode.row))
        if name in seen:
            yield mode, "mode", _("The unit has two modes of this name.")
        seen.add(name)
        if row.share is None and mode.share < SHARE_TOLERANCE:
            yield mode, "share", _("The other modes leave no share α for this one.")
        if mode.at in played_down:
            yield mode, "severity", _("The failure stops the system, yet is rated below critical.")
        for field, _text in row.unread:
            if field != "unit":
                text = _("“{column}” is taken as empty. {cause}")
                label = _(captions(FailureMode)[field].label)
                yield mode, field, text.format(column=label, cause=_why_unread(row, field))


def _why_unread(row: FailureMode, field: str) -> str:
    if field != "severity":
        return row.why_unread(field)
    names = ", ".join(map(_, SEVERITIES.values()))
    return _("Give the severity by its name: {names}.").format(names=names)
