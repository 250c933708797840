"""What a parts list's page says of the list as a whole: its totals, and the columns in use."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from workbench.analyses.units.parts_tables import filled_inputs
from workbench.common.cancellation import checkpoint
from workbench.common.i18n import _, ngettext
from workbench.common.measures import PER_MILLION_HOURS, PIECES
from workbench.common.numerals import format_quantity
from workbench.parts.library import is_own_part, lacks_rate
from workbench.parts.rates import row_rate
from workbench.study.schema.units import Unit


class ListSummary(NamedTuple):
    columns: list[str]
    totals: str
    unknown: int  # rows with neither a rate nor a kind that gives one


def list_summary(unit: Unit, rows: Sequence[int]) -> ListSummary:
    unknown = sum(
        part.quantity != 0 and is_own_part(part) and lacks_rate(part) for part in unit.parts
    )
    return ListSummary(needed_columns(unit), totals_text(unit, rows), unknown)


def needed_columns(unit: Unit) -> list[str]:
    conditions = unit.conditions
    switches = {
        "in_effect": unit.changes_rates,
        "reserve": bool(unit.inner_ids),
        "part_class": conditions.is_moved or conditions.by_quality,
        "quality": conditions.by_quality,
        "dormant_rate": conditions.duty < 1,
        "load": conditions.load_limit is not None,
        "temperature": conditions.temperature_limit is not None,
    }
    return [*filled_inputs(unit.parts), *(key for key, is_on in switches.items() if is_on)]


def totals_text(unit: Unit, rows: Sequence[int]) -> str:
    """`rows` are those that the filter lets through."""
    shown = [part for at in rows if not (part := unit.parts[at]).is_blank]
    own = []
    for part in shown:
        checkpoint()
        if part.module is None and part.quantity != 0:
            own.append((part.quantity, row_rate(part, unit.conditions).mean))
    terms = [pieces * each for pieces, each in own if pieces is not None and each is not None]
    if missing := sum(each is None for _pieces, each in own):
        rate = ngettext(
            "unknown, {count} row has no rate", "unknown, {count} rows have no rate", missing
        ).format(count=missing)
    elif len(terms) < len(own):
        rate = _("unknown until every row has a quantity and a rate")
    else:
        rate = format_quantity(math.fsum(terms) / unit.life_factor, PER_MILLION_HOURS)
        if unit.changes_rates:
            rate = _("{rate} in effect").format(rate=rate)
    if any(part.module for part in shown):
        rate = _("{rate}, not counting inner modules").format(rate=rate)
    text = (
        _("Rows shown: {rows};   their quantity: {quantity};   their rate Σnλ: {rate}")
        if len(rows) < len(unit.parts)
        else _("Rows: {rows};   total quantity: {quantity};   total rate Σnλ: {rate}")
    )
    quantity = format_quantity(sum(part.quantity or 0 for part in shown), PIECES)
    return text.format(rows=len(shown), quantity=quantity, rate=rate)
