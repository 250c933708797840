"""The solved adjustments as offers in words, and the order in which to consider them."""

import math
from collections.abc import Sequence

from workbench.analyses.core.requirement_words import value_text
from workbench.analyses.core.section import Offer, Value
from workbench.analyses.requirements.adjustments import Adjustment, AdjustmentKind
from workbench.analyses.requirements.search import Solved
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PIECES
from workbench.common.numerals import format_number, format_quantity

_MOST_NAMED = 3
# A change by a greater factor than this may well be out of the designer's reach.
_MODERATE = 5


def step_text(solved: Solved) -> str:
    return _text(solved.adjustment, solved.adjustment.value(solved.answer.step))


def _text(adjustment: Adjustment, value: float) -> str:
    write = format_number if adjustment.measure is PIECES else format_quantity
    return adjustment.words.get(value) or write(value, adjustment.measure)


def reached_text(value: Value) -> str:
    return value.text if value.is_lower_bound else value_text(value)


def loosens(solved: Solved) -> bool:
    adjustment = solved.adjustment
    return adjustment.kind is AdjustmentKind.LIMIT and (solved.needed or 0) > adjustment.now


def offer_of(solved: Solved) -> Offer:
    adjustment, step = solved.adjustment, solved.answer.step
    is_life = adjustment.kind is AdjustmentKind.LIFE
    if adjustment.is_joint and is_life:
        text = _("The MTTF of every unit type: {factor} times the present one")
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
    if adjustment.times:
        label = _times_text(adjustment.times, adjustment.value(step))
    if loosens(solved):
        label = _("{change}, which loosens the failure criterion").format(change=label)
    if reached := solved.reached:
        text = _("{change}. {figure} becomes {value}")
        label = text.format(change=label, figure=reached.label, value=reached_text(reached))
    if (factor := math.exp(_size(solved))) > _MODERATE:
        text = _("May be out of reach, as it is a change by a factor of {factor}. {change}")
        label = text.format(change=label, factor=format_number(factor, digits=2))
    return Offer(label, adjustment.changes(step))


def _times_text(times: Sequence[tuple[str, float]], factor: float) -> str:
    named = [
        _("{what} — {needed} instead of {now}").format(
            what=what,
            needed=format_quantity(now * factor, HOURS, digits=3),
            now=format_quantity(now, HOURS),
        )
        for what, now in times[:_MOST_NAMED]
    ]
    if len(times) > _MOST_NAMED:
        named.append(_("the other restoration times in the same proportion"))
    return "; ".join(named)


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
