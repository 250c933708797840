"""The kit that the engineer's rule chooses, from each type's own demand and way of supply."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.numerals import format_exact
from workbench.laws import Floats
from workbench.maintenance.in_service.kit import TypeStock, kit, own_stocks, with_stock
from workbench.maintenance.in_service.model import KitRules, ServedSystem
from workbench.maintenance.in_service.outcome import MemberOutcome
from workbench.maintenance.in_service.supply import Supply, availabilities
from workbench.maintenance.kits.group import behind_group, fleet_loop, levels
from workbench.maintenance.kits.marginal import Choice, Indexes, Margins, Options, undominated

# The demands are known no closer than this to 0 and 1.
_LEAST_CHANCE = 1e-12
_MOST_HOPELESS = 500
# A budget buys no more of a type that falls short of 1 by less than this.
_NEGLIGIBLE = 1e-7
# Below this sufficiency a type is never taken to be always in stock, whatever is required.
_LEAST_TRUSTED = 0.9


@dataclass(frozen=True, eq=False)
class SizedKit:
    """`shares` are the sufficiency or the availability of the best kit for each of the `costs`.

    The types that are `lacking` have no wait in the indices, yet suffice less than `trusted`.
    """

    stocks: Sequence[TypeStock]
    costs: Floats
    shares: Floats
    is_best: bool
    trusted: float

    @property
    def waits(self) -> dict[str, float | None]:
        return {each.type_id: each.wait for each in self.stocks}

    @property
    def lacking(self) -> list[TypeStock]:
        unseen = (each for each in self.stocks if each.wait is None or each.is_at_service)
        return [each for each in unseen if each.sufficiency < self.trusted - _LEAST_CHANCE]


class _Candidates(NamedTuple):
    """Option i of a type is `stocks[i]` pieces in a single kit, supplied as `ways[way[i]]`."""

    options: Options
    ways: Sequence[TypeStock]
    way: Indexes
    stocks: Indexes


def sized_kit(
    system: ServedSystem, outcomes: Sequence[MemberOutcome | None], rules: KitRules
) -> SizedKit:
    """`outcomes` are with no waits. A member whose pieces are all replaced at once needs none."""
    ways = [
        [direct, *(_behind_groups(direct, near, rules.stations) if near else ())]
        for direct, near in _direct_and_near(system, outcomes, rules)
    ]
    return best_kit(ways, system.terms.life, rules)


def best_kit(ways: Sequence[Sequence[TypeStock]], life: float, rules: KitRules) -> SizedKit:
    """`ways` has each type under each stock of the group kit that is to be tried."""
    if rules.is_for_availability and all(each[0].availability is None for each in ways):
        text = _(
            "No single piece stops this system, so its kit has no availability. Size the kit by "
            "its sufficiency."
        )
        raise InputError(text, (*rules.place, "sizing"))
    types = [_candidates(each, life, rules) for each in ways]
    margins = Margins([each.options for each in types])
    choice = _choice(margins, rules)
    picked = [*zip(types, choice.picks, strict=True)]
    others = [at for at, each in enumerate(ways) if not _is_traded(each[0], rules)]
    if rules.has_budget and others:
        # What the availability has no use for raises the sufficiency of the other types.
        spent = (picked[at] for at in range(len(ways)) if at not in others)
        left = rules.limit - math.fsum(each.options.costs[at] for each, at in spent)
        by_sufficiency = replace(rules, sizing="budget")
        types = [_candidates(ways[at], life, by_sufficiency, rules.sufficiency) for at in others]
        if more := Margins([each.options for each in types]).best_within(left):
            for at, each, pick in zip(others, types, more.picks, strict=True):
                picked[at] = each, pick
    stocks = [
        with_stock(each.ways[each.way[at]], int(each.stocks[at]), life) for each, at in picked
    ]
    is_best = choice.is_best and all(map(_has_every_level, ways))
    trusted = max(rules.sufficiency, _LEAST_TRUSTED)
    return SizedKit(stocks, margins.costs, np.exp(-margins.losses), is_best, trusted)


def waits_under(system: ServedSystem, rules: KitRules, sized: SizedKit) -> dict[str, float | None]:
    """Of a kit that was sized for other rates than this system's."""
    members = (
        replace(each, slots=tuple(slot for slot in each.slots if slot.is_at_once))
        for each in system.members
    )
    streams = replace(system, members=tuple(members))
    chosen, waits = {each.type_id: each for each in sized.stocks}, {}
    for direct, near in _direct_and_near(streams, [None] * len(streams.members), rules):
        was, way = chosen[direct.type_id], direct
        stock = int(own_stocks(was, np.array([was.stock]))[0])
        if near and was.group:
            # The pieces that wait for a service draw on the group kit too, at their stated rates.
            others = max(was.used - direct.used, 0.0) / (direct.used or 1) * was.is_at_service
            loop = fleet_loop(direct.demand, math.ceil(rules.stations * (1 + others)))
            way = behind_group(direct, near, loop, was.group.stock)
        waits[direct.type_id] = with_stock(way, stock, system.terms.life).wait
    return waits


def _direct_and_near(
    system: ServedSystem, outcomes: Sequence[MemberOutcome | None], rules: KitRules
) -> Iterator[tuple[TypeStock, TypeStock | None]]:
    """Each type as its supplier serves it, and as an ample group kit would if it can hold it."""
    near = {}
    if rules.stations > 1:
        supplies = dict.fromkeys(rules.supplies, Supply(rules.transfer, is_one_for_one=True))
        near = {each.type_id: each for each in kit(system, outcomes, supplies, rules.sufficiency)}
    for each in kit(system, outcomes, rules.supplies, rules.sufficiency):
        is_held = each.supply.is_one_for_one and (each.supply.delivery or 0) > rules.transfer
        yield each, near.get(each.type_id) if is_held else None


def _behind_groups(direct: TypeStock, near: TypeStock, stations: int) -> Iterator[TypeStock]:
    checkpoint()
    loop = fleet_loop(direct.demand, stations)
    return (behind_group(direct, near, loop, stock) for stock in levels(loop))


def _has_every_level(ways: Sequence[TypeStock]) -> bool:
    return [each.in_group for each in ways] == list(range(len(ways)))


def _candidates(
    ways: Sequence[TypeStock], life: float, rules: KitRules, least: float = 0.0
) -> _Candidates:
    """With a sufficiency of at least `least`."""
    own = [_stocks_and_losses(each, life, rules, least) for each in ways]
    stocks, losses = (np.concatenate(each) for each in zip(*own, strict=True))
    way = np.repeat(np.arange(len(ways)), [each.size for each, _losses in own])
    pieces = rules.stations * stocks + np.array([each.in_group for each in ways])[way]
    kept = undominated(pieces, losses)
    if not _is_traded(ways[0], rules):
        kept, losses = kept[:1], np.zeros_like(losses)
    elif rules.has_budget:
        kept = kept[: np.count_nonzero(losses[kept] > _NEGLIGIBLE) + 1]
    costs = rules.prices.get(ways[0].type_id, 1.0) * pieces[kept]
    return _Candidates(Options(costs, losses[kept]), ways, way[kept], stocks[kept])


def _is_traded(way: TypeStock, rules: KitRules) -> bool:
    """A type that the aim does not depend on is stocked to the sufficiency instead."""
    return way.availability is not None if rules.is_for_availability else rules.sizing != "each"


def _stocks_and_losses(
    way: TypeStock, life: float, rules: KitRules, least: float
) -> tuple[Indexes, Floats]:
    demand = way.demand
    if not _is_traded(way, rules):
        stock = demand.stock(rules.sufficiency)
        return np.array([stock]), np.array([1 - demand.sufficiency(stock)])
    stocks = np.arange(demand.stock(least), demand.stock(1 - _LEAST_CHANCE) + 1)
    if demand.least and not least:
        fewer = np.arange(0, demand.least, math.ceil(demand.least / _MOST_HOPELESS))
        stocks = np.append(fewer, stocks)
    if rules.is_for_availability:
        assert way.stream is not None
        shares = availabilities(way.supply, life, way.stream, own_stocks(way, stocks))
    else:
        shares = demand.sufficiencies(stocks)
    # A stock that is sure to run out still meets one more demand with each piece.
    is_hopeless = shares < _LEAST_CHANCE
    short = (stocks[is_hopeless].max(initial=0) - stocks) * is_hopeless
    return stocks, short - np.log(shares.clip(_LEAST_CHANCE, 1))


def _choice(margins: Margins, rules: KitRules) -> Choice:
    if rules.has_budget:
        if choice := margins.best_within(rules.limit):
            return choice
        text = _(
            "The types that do not stop the system are stocked to the sufficiency first, and they "
            "alone cost {cost}. Raise the budget, or lower the sufficiency."
        )
        cost = format_exact(round(float(margins.costs[0]), 9))
        raise InputError(text.format(cost=cost), (*rules.place, "budget"))
    if choice := margins.cheapest_for(-math.log(rules.limit)):
        return choice
    field = "availability" if rules.is_for_availability else "sufficiency"
    raise InputError(_("No kit reaches this figure. Lower it."), (*rules.place, field))
