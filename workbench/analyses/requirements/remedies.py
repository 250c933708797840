"""The solved adjustments as offers in words, and the order in which to consider them."""

import math
from collections.abc import Sequence

from workbench.analyses.core.section import Offer
from workbench.analyses.requirements.adjustments import Adjustment, AdjustmentKind
from workbench.analyses.requirements.search import Solved
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PIECES
from workbench.common.numerals import format_number, format_quantity

_MOST_NAMED = 3


def step_text(solved: Solved) -> str:
    return _text(solved.adjustment, solved.adjustment.value(solved.answer.step))


def _text(adjustment: Adjustment, value: float) -> str:
    write = format_number if adjustment.measure is PIECES else format_quantity
    return adjustment.words.get(value) or write(value, adjustment.measure)


def loosens(solved: Solved) -> bool:
    adjustment = solved.adjustment
    return adjustment.kind is AdjustmentKind.LIMIT and (solved.needed or 0) > adjustment.now


def offer_of(solved: Solved) -> Offer:
    adjustment, step = solved.adjustment, solved.answer.step
    is_life = adjustment.kind is AdjustmentKind.LIFE
    if adjustment.is_joint and is_life:
        text = _("The MTTF of every unit type: {factor} times the present one")
    elif adjustment.is_joint:
        text = _("Every time of repair and replacement: {factor} times the present one")
    elif is_life:
        text = _("The MTTF of “{what}”: {needed} instead of {now}")
    else:
        text = _("{what} — {needed} instead of {now}")
    label = text.format(
        what=adjustment.label,
        factor=format_number(adjustment.value(step)),
        needed=step_text(solved),
        now=_text(adjustment, adjustment.now),
    )
    if 0 < len(adjustment.times) <= _MOST_NAMED:
        label = "; ".join(
            _("{what} — {needed} instead of {now}").format(
                what=what,
                needed=format_quantity(now * adjustment.value(step), HOURS, digits=3),
                now=format_quantity(now, HOURS),
            )
            for what, now in adjustment.times
        )
    if loosens(solved):
        label = _("{change}, which loosens the failure criterion").format(change=label)
    return Offer(label, adjustment.changes(step))


def remedies(offered: Sequence[Solved]) -> list[Offer]:
    """The smallest of each kind first, so that the first few are different ways out.

    One that only loosens a failure criterion improves nothing, and comes last.
    """
    ranks: dict[AdjustmentKind, int] = {}
    ranked = []
    for each in sorted(offered, key=_size):
        kind = each.adjustment.kind
        ranks[kind] = ranks.get(kind, 0) + 1
        is_looser = kind is AdjustmentKind.LIMIT
        ranked.append(((bool(each.left), is_looser, each.adjustment.is_joint, ranks[kind]), each))
    return [offer_of(each) for _rank, each in sorted(ranked, key=lambda pair: pair[0])]


def _size(solved: Solved) -> float:
    """By what factor the input moves. A step from none or from never counts as a doubling."""
    now, needed = solved.adjustment.now, solved.adjustment.value(solved.answer.step)
    if all(0 < each < math.inf for each in (now, needed)):
        return abs(math.log(needed / now))
    return math.log(2)
