"""Turns the assemblies of an indented list into inner modules."""

import math
import re
from collections import defaultdict
from dataclasses import replace

from workbench.common.i18n import _
from workbench.common.measures import PER_MILLION_HOURS
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_quantity
from workbench.importing.formats.cells import column_letters, located
from workbench.importing.parts.headings import LEVEL
from workbench.importing.parts.levels import Levels
from workbench.importing.parts.parts_import import PartsImport
from workbench.importing.tables.body import Body
from workbench.importing.tables.designators import positions
from workbench.importing.tables.table import NO_COLUMN
from workbench.parts.part import DESCRIPTIVE, Part
from workbench.parts.rates import operating_rate
from workbench.study.schema.units import Unit

_ROUNDING = 0.02
_KEPT = ("designators", "reserve", "standby", *DESCRIPTIVE)


def nested(flat: PartsImport, levels: Levels) -> PartsImport:
    """An assembly's row stands for the module of its parts, and its own rate is only a check."""
    if not levels.assemblies:
        return flat
    parts = dict(zip(flat.rows, flat.parts, strict=True))
    members: dict[int | None, list[int]] = defaultdict(list)
    for row in flat.rows:
        members[levels.assemblies.get(row)].append(row)
    rates = {row: operating_rate(part) for row, part in parts.items()}
    bare = replace(flat, unreadable=(), warnings=(), skipped=())
    modules: dict[tuple[str, tuple[Part, ...]], PartsImport] = {}
    notices = []
    # One assembly that holds all the rest is the module itself.
    first, *others = members[None]
    is_whole = not others and parts[first].quantity in (None, 1) and not parts[first].reserve
    whole = first if is_whole else None
    for row in sorted(filter(None, members), reverse=True):
        head, rows = parts[row], tuple(members[row])
        own = tuple(parts[each] for each in rows)
        stated, total = rates[row], sum((parts[at].quantity or 0) * (rates[at] or 0) for at in rows)
        rates[row] = total
        differs = stated is not None and not math.isclose(stated, total, rel_tol=_ROUNDING)
        where = flat.origin.row(row)
        if not levels.is_certain and (
            differs or (stated is None and _may_be_no_assembly(head, own))
        ):
            text = _("Is “{name}” an assembly of the rows that are numbered under it?")
            options = {
                column_letters(levels.column or 0): _("Yes: the item numbers show the assemblies"),
                NO_COLUMN: _("No: every row is a part"),
            }
            raise LEVEL.topic.question(located(where, text.format(name=head.name)), options)
        text = _("“{name}” became an inner module. Its rows' quantities are those of one assembly.")
        if row != whole:
            notices.append(Notice(Severity.NOTE, located(where, text.format(name=head.name))))
        if differs:
            text = _("The assembly's rate is {stated}, but its parts come to {total}. They hold.")
            shown = (format_quantity(each, PER_MILLION_HOURS) for each in (stated, total))
            cause = text.format(stated=next(shown), total=next(shown))
            notices.append(Notice(Severity.WARNING, located(where, cause)))
        module = replace(bare, name=head.name, parts=own, rows=rows, settings=Unit(f"row-{row}"))
        module = modules.setdefault((head.name, own), module)
        parts[row] = Part(
            head.name,
            1 if head.quantity is None and not head.unread else head.quantity,
            module=module.settings.id,
            unread=head.unread,
            **{key: getattr(head, key) for key in _KEPT},
        )
    top, inner = members[whole], [*reversed(modules.values())]
    return replace(
        flat,
        name=parts[first].name if is_whole else flat.name,
        parts=tuple(parts[row] for row in top),
        rows=tuple(top),
        inner=tuple(inner[1:] if is_whole else inner),
        unreadable=tuple(replace(each, place=()) for each in flat.unreadable),
        warnings=(*(replace(each, place=()) for each in flat.warnings), *reversed(notices)),
    )


def as_totalled(parts: list[Part], body: Body, levels: Levels) -> list[Part]:
    """The rows with the rates that they add to the whole: an assembly's is in its parts."""
    if not levels.assemblies:
        return parts
    heads = set(levels.assemblies.values())
    copies: dict[int | None, int] = {None: 1}
    totalled = []
    for row, part in zip(body.entries, parts, strict=True):
        times, rate = copies[levels.assemblies.get(row.number)], operating_rate(part)
        copies[row.number] = times * (1 if part.quantity is None else part.quantity)
        totalled.append(replace(part, rate=0.0 if row.number in heads else rate and rate * times))
    return totalled


def _may_be_no_assembly(head: Part, parts: tuple[Part, ...]) -> bool:
    """It has a part's designator, or the quantity of a group's heading."""
    if listed := positions(head.designators):
        return not re.match(r"[AE]\d", listed[0])
    return head.quantity != 1 and head.quantity == sum(part.quantity or 0 for part in parts)
