"""The stock of each type that a system needs under its plan, and the waits that it leaves."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workbench.arrays.drivers import is_single_point
from workbench.arrays.spares import FailureCount
from workbench.maintenance.in_service.model import (
    LimitedStock,
    Reserve,
    ServedMember,
    ServedSlot,
    ServedSystem,
    Terms,
)
from workbench.maintenance.in_service.outcome import Demand, MemberOutcome
from workbench.maintenance.in_service.positions import renewals
from workbench.maintenance.in_service.supply import Supply, availability, mean_wait
from workbench.maintenance.in_service.worst_demand import SpareUse, life_totals, worst_demand

_CELLS = 480
# A stock's own sufficiency must lead back to that stock, however it rounds.
_ROUNDING = 1e-13


class GroupStock(NamedTuple):
    """Of one type in the group kit. `wait` is the mean that a single kit's order spends there."""

    stock: int
    wait: float
    sufficiency: float


@dataclass(frozen=True, eq=False)
class TypeStock:
    """`demand` is that of the supply's span at its worst, and `used` is expected over the life.

    Only a type that is replaced at once has a `wait`, and only if what it lacks can be had. If one
    such piece stops the system, the type has an `availability` too. `stream` is the part of the
    demand that may wait.
    """

    type_id: str
    supply: Supply
    fitted: int
    is_at_once: bool
    is_at_service: bool
    used: float
    demand: FailureCount
    stock: int
    wait: float | None
    availability: float | None
    is_single_point: bool
    is_simulated: bool
    stream: FailureCount | None = None
    group: GroupStock | None = None

    @property
    def in_group(self) -> int:
        return self.group.stock if self.group else 0

    @property
    def sufficiency(self) -> float:
        return self.demand.sufficiency(self.stock)


def own_stocks(found: TypeStock, stocks: NDArray[np.intp]) -> NDArray[np.intp]:
    """What gives the pieces that are replaced at once, alone, the sufficiency of each stock."""
    if found.stream is None or not found.is_at_service:
        return stocks
    chances = found.demand.sufficiencies(stocks) - _ROUNDING
    own = found.stream.least + np.searchsorted(found.stream.chances.cumsum(), chances)
    return np.asarray(np.minimum(own, stocks))


def with_stock(found: TypeStock, stock: int, life: float) -> TypeStock:
    if found.stream is None:
        return replace(found, stock=stock)
    given = found.supply, life, found.stream, int(own_stocks(found, np.array([stock]))[0])
    share = availability(*given) if found.is_single_point else None
    return replace(found, stock=stock, wait=mean_wait(*given), availability=share)


def waits_of(
    system: ServedSystem,
    supplies: Mapping[str, Supply],
    sufficiency: float,
    stocked_for: ServedSystem | None = None,
) -> dict[str, float | None]:
    """Of the types in `supplies`, which are all replaced at once somewhere in the system.

    `stocked_for` is the same system with the rates that its stock was chosen by, if they differ.
    """
    life, waits = system.terms.life, {}

    def demand_in(each: ServedSystem, type_id: str) -> FailureCount:
        slots = [pair for pair in _slots_by_type(each)[type_id] if pair[1].is_at_once]
        return _stream(slots, supplies[type_id], life)

    for type_id, supply in supplies.items():
        if not supply.is_never_refilled:
            demand = demand_in(system, type_id)
            planned = demand if stocked_for is None else demand_in(stocked_for, type_id)
            waits[type_id] = mean_wait(supply, life, demand, planned.stock(sufficiency))
    return waits


def with_waits(system: ServedSystem, waits: Mapping[str, float | None]) -> ServedSystem:
    def waiting(slot: ServedSlot) -> ServedSlot:
        wait = waits.get(slot.piece.id) if slot.is_at_once else None
        return replace(slot, piece=replace(slot.piece, wait=wait)) if wait else slot

    members = (replace(each, slots=tuple(map(waiting, each.slots))) for each in system.members)
    return replace(system, members=tuple(members)) if waits else system


def kit(
    system: ServedSystem,
    outcomes: Sequence[MemberOutcome | None],
    supplies: Mapping[str, Supply],
    sufficiency: float,
) -> list[TypeStock]:
    """One stock of each type serves all its slots, members and copies."""
    life, uses = system.terms.life, _uses(system, outcomes)
    simulated = {
        slot.piece.id
        for member, outcome in zip(system.members, outcomes, strict=True)
        for slot in member.slots
        if outcome and outcome.histories and not slot.is_at_once
    }
    stocks = []
    for type_id, slots in _slots_by_type(system).items():
        supply, at_once = supplies[type_id], [each for each in slots if each[1].is_at_once]
        demand = worst_demand(uses[type_id], supply.span(life), life, slots[0][1].piece.law)
        stock, wait, share, stream = demand.stock(sufficiency), None, None, None
        is_single = any(_stops(*each) for each in at_once)
        if at_once and not supply.is_never_refilled:
            stream = demand if len(at_once) == len(slots) else _stream(at_once, supply, life)
            stock = max(stock, its_own := stream.stock(sufficiency))
            wait = mean_wait(supply, life, stream, its_own)
            share = availability(supply, life, stream, its_own) if is_single else None
        stocks.append(
            TypeStock(
                type_id,
                supply,
                sum(member.copies.total * slot.pieces for member, slot in slots),
                bool(at_once),
                len(at_once) < len(slots),
                sum(use.total for use in uses[type_id]),
                demand,
                stock,
                wait,
                share,
                is_single,
                type_id in simulated,
                stream,
            )
        )
    return stocks


def limited_stocks(
    member: ServedMember,
    outcome: MemberOutcome,
    terms: Terms,
    supplies: Mapping[str, Supply],
    sufficiency: float,
) -> tuple[LimitedStock, ...]:
    """The stocks that are refilled and are drawn on in batches, for a simulation of one copy.

    It runs alone, so it gets the stock that gives it alone the same sufficiency.
    """
    alone = ServedSystem(terms, (replace(member, copies=Reserve()),))
    return tuple(
        LimitedStock(each.type_id, each.stock, each.supply.delivery or 0.0, each.supply.top_up)
        for each in kit(alone, [outcome], supplies, sufficiency)
        if each.is_at_service and not each.supply.is_bought_once
    )


def shares_of_stocks(
    member: ServedMember, outcome: MemberOutcome, terms: Terms, chosen: Sequence[TypeStock]
) -> tuple[LimitedStock, ...]:
    """As `limited_stocks`, of a kit that is already chosen."""
    alone = ServedSystem(terms, (replace(member, copies=Reserve()),))
    whole, stocks = {each.type_id: each for each in chosen}, []
    for own in kit(alone, [outcome], {each.type_id: each.supply for each in chosen}, 0.5):
        supply, count = own.supply, whole[own.type_id].stock
        if own.fitted < whole[own.type_id].fitted:
            count = min(count, own.demand.stock(whole[own.type_id].sufficiency - _ROUNDING))
        if own.is_at_service and not supply.is_bought_once:
            stocks.append(LimitedStock(own.type_id, count, supply.delivery or 0.0, supply.top_up))
    return tuple(stocks)


def stopping_types(system: ServedSystem) -> list[str]:
    """Those of which one failure stops the system."""
    slots = _slots_by_type(system)
    return [type_id for type_id in slots if any(_stops(*each) for each in slots[type_id])]


def simulated_sufficiencies(
    system: ServedSystem, simulated: Sequence[MemberOutcome], stocks: Sequence[TypeStock]
) -> dict[str, float]:
    """The share of simulated lives that each stock lasts, of the batch types bought once."""
    uses = _uses(system, simulated)
    return {
        each.type_id: float(np.mean(life_totals(uses[each.type_id]) <= each.stock))
        for each in stocks
        if each.supply.is_bought_once and not each.is_at_once
    }


def kit_availability(stocks: Sequence[TypeStock]) -> float | None:
    """None if no type stops the system for a wait that is known."""
    shares = [each.availability for each in stocks if each.availability is not None]
    return math.prod(shares) if shares else None


def _uses(
    system: ServedSystem, outcomes: Sequence[MemberOutcome | None]
) -> dict[str, list[SpareUse]]:
    life, uses = system.terms.life, defaultdict(list)
    for member, outcome in zip(system.members, outcomes, strict=True):
        own: dict[str, list[Demand]] = defaultdict(list)
        for at, slot in enumerate(member.slots):
            if slot.is_at_once:
                # A stream is the very one that gave the wait, and has no simulation's noise.
                own[slot.piece.id].append(_renewals(slot, life))
            else:
                assert outcome is not None
                own[slot.piece.id].append(outcome.slots[at].demand)
        for type_id, demands in own.items():
            uses[type_id].append(SpareUse(demands, _ageing(member.copies)))
    return uses


def _slots_by_type(system: ServedSystem) -> dict[str, list[tuple[ServedMember, ServedSlot]]]:
    slots = defaultdict(list)
    for member in system.members:
        for slot in member.slots:
            slots[slot.piece.id].append((member, slot))
    return slots


def _ageing(reserve: Reserve) -> float:
    return reserve.needed + reserve.ageing * reserve.spare


def _stops(member: ServedMember, slot: ServedSlot) -> bool:
    if any(each.spare and each.switch for each in (member.copies, slot.reserve)):
        return False
    return not member.is_array or is_single_point(member.tree, slot.level, slot.name)


def _stream(
    slots: Sequence[tuple[ServedMember, ServedSlot]], supply: Supply, life: float
) -> FailureCount:
    uses = [SpareUse([_renewals(slot, life)], _ageing(member.copies)) for member, slot in slots]
    return worst_demand(uses, supply.span(life), life, slots[0][1].piece.law)


def _renewals(slot: ServedSlot, life: float) -> Demand:
    """The time that a piece is out is left aside, which overstates the demand a little."""
    edges, reserve = np.linspace(0, life, _CELLS + 1), slot.reserve
    by_pace = [(1.0, _ageing(reserve))]
    if 0 < reserve.ageing < 1:
        by_pace = [(1.0, reserve.needed), (reserve.ageing, reserve.spare)]
    totals = sum(count * renewals(slot.piece.law, pace * edges) for pace, count in by_pace)
    return Demand(slot.pieces, edges[1:], slot.positions * np.diff(totals).clip(0), is_stream=True)
