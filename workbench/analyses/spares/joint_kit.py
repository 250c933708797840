"""What the list of spares says of a kit whose types are sized together."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.section import Statement, assumption, explanation, finding
from workbench.common.i18n import _
from workbench.common.measures import PERCENT, PIECES, PLAIN
from workbench.common.numerals import format_exact, format_number, format_quantity
from workbench.maintenance.in_service.kit import TypeStock, kit_availability
from workbench.maintenance.in_service.model import KitRules
from workbench.maintenance.kits.sizing import SizedKit

_MOST_POINTS = 400


def money(amount: float | None) -> str:
    return format_number(amount, digits=12)


def _reached(stocks: Sequence[TypeStock], rules: KitRules) -> float:
    if rules.is_for_availability:
        return kit_availability(stocks) or 0.0
    return math.prod(each.sufficiency for each in stocks)


def headline(sized: SizedKit, rules: KitRules) -> str:
    """Of every way of sizing but each type by itself."""
    reached = _reached(sized.stocks, rules)
    aims = {
        "sufficiency": _("The kit is chosen for the least cost at a sufficiency of {limit}."),
        "availability": _("The kit is chosen for the least cost at an availability of {limit}."),
        "budget": _("The kit is chosen for the best sufficiency within a budget of {limit}."),
        "budget_availability": _(
            "The kit is chosen for the best availability within a budget of {limit}."
        ),
    }
    limit = money(rules.limit)
    if rules.sizing == "sufficiency":
        limit = f"{format_exact(rules.limit, PERCENT)}\N{NO-BREAK SPACE}%"
    text = _("It holds {pieces} and costs {cost}, and its sufficiency is {share}.")
    share = format_quantity(round(reached, 9), PERCENT)
    if rules.is_for_availability:
        text = _("It holds {pieces} and costs {cost}, and its availability is {share}.")
        share = format_number(reached)
    pieces = format_quantity(sum(each.stock for each in sized.stocks), PIECES)
    own = math.fsum(rules.prices[each.type_id] * each.stock for each in sized.stocks)
    sentences = [
        aims[rules.sizing].format(limit=limit),
        text.format(pieces=pieces, cost=money(own), share=share),
    ]
    return " ".join(sentences)


def fleet_finding(sized: SizedKit, rules: KitRules, cost: float | None) -> Statement:
    held = sum(each.in_group for each in sized.stocks)
    text = _("Each station of the fleet has this single kit, and their group kit holds {pieces}.")
    if not held:
        text = _("Each station of the fleet has this single kit. A group kit would not pay.")
    if not any(each.supply.is_one_for_one for each in sized.stocks):
        text = _(
            "Each station of the fleet has this single kit. There is no group kit, since no type "
            "is supplied one for one."
        )
    sentences = [
        text.format(pieces=format_quantity(held, PIECES)),
        _("Stations in the fleet: {count}.").format(count=format_number(rules.stations)),
    ]
    if cost is not None:
        sentences.append(_("All the kits together cost {cost}.").format(cost=money(cost)))
    return finding(" ".join(sentences))


def how_sized(sized: SizedKit, rules: KitRules) -> Iterator[Statement]:
    if rules.sizing != "each":
        text = _(
            "The pieces are added in the order of their gain for the price (marginal analysis). A "
            "search among the nearby kits then shows that none is better."
        )
        if not sized.is_best:
            text = _(
                "The pieces are added in the order of their gain for the price (marginal "
                "analysis), and a search among the nearby kits improves the result. Not every kit "
                "was tried, so a slightly better one may exist."
            )
        yield explanation(text)
    if rules.is_for_availability and any(each.availability is None for each in sized.stocks):
        text = _(
            "The kit's availability covers the types of which one failure stops the system. Each "
            "other type is stocked to a sufficiency of at least {wanted} %."
        )
        yield assumption(text.format(wanted=format_exact(rules.sufficiency, PERCENT)))
    if any(each.group for each in sized.stocks):
        yield assumption(
            _(
                "The stations are alike and fail independently. The group kit refills their kits "
                "one for one, and its mean wait adds to the delivery time (the METRIC "
                "approximation). A type that it does not hold comes straight from the supplier."
            )
        )


def cost_chart(sized: SizedKit, rules: KitRules, cost: float) -> Chart:
    """From where the kit begins to be of use to where more money buys next to nothing."""
    reached, costs, shares = _reached(sized.stocks, rules), sized.costs, sized.shares
    shortfall = max(1 - reached, 1e-12)
    is_shown = (1 - shares <= min(30 * shortfall, 0.99)) & (1 - shares >= min(shortfall / 30, 0.01))
    at = int(np.searchsorted(costs, cost))
    is_shown[max(at - 2, 0) : at + 2] = True
    shown = np.flatnonzero(is_shown)
    shown = shown[np.unique(np.linspace(0, shown.size - 1, _MOST_POINTS).round().astype(int))]
    curves = [
        Curve(_("The best kit for each cost"), costs[shown], shares[shown]),
        Curve(_("The chosen kit"), np.array([cost]), np.array([reached]), 1, "points"),
    ]
    field, title = "sufficiency", _("Sufficiency against cost")
    up = Axis(_("Sufficiency of all types together"), PERCENT)
    if rules.is_for_availability:
        field, title = "availability", _("Availability against cost")
        up = Axis(_("Availability of the kit"), PLAIN)
    guide = Guide(_("Required"), "y", rules.limit, (*rules.place, field))
    if rules.has_budget:
        guide = Guide(_("Budget for spares"), "x", rules.limit, (*rules.place, "budget"))
    across = _("Cost of all the kits") if rules.stations > 1 else _("Cost of the kit")
    return Chart("kit_cost", title, _("Cost"), Axis(across), up, curves, [guide])
