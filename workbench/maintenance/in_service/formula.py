"""A member's outcome by formula: its structure's law, on positions that are serviced.

It leaves out that an emergency repair also replaces pieces early. Its relative bias is taken as the
largest chance of a failure within one interval, and it does not hold where that passes 0.1.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from workbench.arrays.renewal import has_constant_rate
from workbench.common.caches import locked_cache
from workbench.laws import Floats
from workbench.maintenance.in_service.model import ServedMember, ServedSlot, Terms
from workbench.maintenance.in_service.outcome import (
    Demand,
    Grid,
    MemberOutcome,
    SlotOutcome,
    WithError,
)
from workbench.maintenance.in_service.positions import (
    PositionStates,
    cell_rates,
    has_formula,
    position_of,
    stream_demand,
)
from workbench.maintenance.in_service.repaired_groups import repaired_group
from workbench.maintenance.in_service.structure import AtStoppage, Indexes, at_stoppage, rule_states

LARGEST_Q = 0.1

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
# A stoppage is worked out at this many quantiles of the failure times.
_STOPPAGES = 48


class _Course(NamedTuple):
    """By cell. `nodes` index the positions' times, and `lower` is a least count of failures."""

    failures: Floats
    hazard: Floats
    nodes: Indexes
    worst: float
    lower: float


class _Failures(NamedTuple):
    """When the member fails, and what is out at the `nodes`, which are typical times of failure."""

    course: _Course
    nodes: Indexes
    found: AtStoppage


def by_formula(member: ServedMember, terms: Terms, grid: Grid) -> MemberOutcome | None:
    """None where there is no formula, or where it does not hold."""
    is_scheduled = terms.policy in ("failure", "period") or not member.is_array
    if not is_scheduled or not all(has_formula(slot, terms) for slot in member.slots):
        return None
    if member.is_repaired_singly:
        return _repaired_singly(member, terms, grid)
    slots = member.slots
    order = sorted(range(len(slots)), key=lambda at: -(slots[at].piece.restoration or 0))
    if (known := _failures(order, *_untimed(terms, member))) is None:
        return None
    positions, failures = known
    found, *cautious = (_outcome(member, terms, grid, positions, order, each) for each in failures)
    return found.reaching(*cautious) if cautious else found


def _untimed(terms: Terms, member: ServedMember) -> tuple[Terms, ServedMember]:
    """Costs have no bearing on the failures. Nor have times, unless a piece is out for them."""
    terms = replace(terms, planned_cost=None, repair_cost=None, downtime_cost=0.0)
    if any(slot.is_at_once for slot in member.slots):
        return terms, member
    slots = (replace(slot, piece=replace(slot.piece, restoration=None)) for slot in member.slots)
    return replace(terms, planned_time=None, repair_time=None), replace(member, slots=tuple(slots))


@locked_cache(4)
def _failures(
    order: Sequence[int], terms: Terms, member: ServedMember
) -> tuple[Sequence[PositionStates], Sequence[_Failures]] | None:
    """A criterion on the peak side lobe adds the failures at the bad end of its own error."""
    grid, is_mixed = Grid(terms), any(slot.is_at_once for slot in member.slots)
    times = _quadrature_times(grid) if is_mixed else grid.offsets[1:]
    positions = [
        position_of(slot, member.tree.levels[slot.level].laws[slot.name], terms, grid, times)
        for slot in member.slots
    ]
    with np.errstate(invalid="ignore"):  # where failure is certain, and the formula does not hold
        course = _course(member, positions, grid, is_mixed)
    if not course.worst <= LARGEST_Q:
        return None
    found = [_with_stoppages(member, positions, order, course)]
    if member.tree.peak:
        member = replace(member, tree=member.tree.cautious())
        course = _course(member, positions, grid, is_mixed)
        found.append(_with_stoppages(member, positions, order, course))
    return positions, found


def _repaired_singly(member: ServedMember, terms: Terms, grid: Grid) -> MemberOutcome:
    (slot,) = member.slots
    rates, outage = cell_rates(slot.piece.law, grid), slot.outage(terms)
    group = repaired_group(slot.reserve, grid.within_life(rates), outage or 0.0, terms.is_in_turn)
    failures, demand = group.hazard * np.diff(grid.edges), stream_demand(slot, grid, rates)
    total = float(failures.sum())
    stoppage, out = (float(each @ failures / (total or 1)) for each in group[1:])
    by_edge = np.append(0.0, failures.cumsum())
    missions = grid.over_missions(by_edge)
    bias = _unsteadiness(slot, terms, float(grid.within_life(rates) @ failures) / (total or 1))
    return MemberOutcome(
        WithError(total, total * bias),
        by_edge,
        missions,
        missions * bias,
        None if outage is None else WithError(stoppage),
        stoppage * slot.piece.wait / outage if outage else 0.0,
        WithError(grid.services.size),
        WithError(0.0),
        WithError(demand.total, _unworn(slot, terms, demand)),
        [SlotOutcome(1.0, out, demand)],
    )


def _unsteadiness(slot: ServedSlot, terms: Terms, rate: float) -> float:
    """The bias of a group's steady state. It starts whole, and no piece ages while it is out."""
    ageing = 0.0 if has_constant_rate(slot.piece.law, terms.life) else rate
    return slot.reserve.spare * (slot.outage(terms) or 0.0) * (1 / terms.life + ageing)


def _unworn(slot: ServedSlot, terms: Terms, demand: Demand) -> float:
    """The most by which a stream is overstated, since no piece wears while it is being replaced."""
    out = (slot.outage(terms) or 0.0) * demand.total / (slot.positions * terms.life)
    return demand.total * min(out, 1.0) * demand.is_stream


def _quadrature_times(grid: Grid) -> Floats:
    """The Gauss nodes of each cell, and then the period's end."""
    nodes = grid.offsets[:-1, None] + np.diff(grid.offsets)[:, None] * (_NODES + 1) / 2
    return np.append(nodes, grid.period)


def _course(
    member: ServedMember, positions: Sequence[PositionStates], grid: Grid, is_mixed: bool
) -> _Course:
    count, states = grid.services.size + 1, [each.state for each in positions]
    failures, hazard, lower = np.zeros(1), np.zeros(1), 0.0
    worst = np.zeros(1)
    for state, is_exact in rule_states(member, states):
        log_p, log_q, rate = (column.reshape(count, -1) for column in state)
        if is_mixed:
            # Nothing ages while a piece that is replaced at once stops the system.
            own = _integrals(np.exp(log_p - log_p[:, :1]) * rate, grid)
            gained, ends = _integrals(rate, grid), np.exp(log_q[:, :-1]).reshape(*own.shape, -1)
            ends = ends[..., -1]
        else:
            ends = np.exp(log_q)
            own, gained = (np.diff(each, prepend=0.0).clip(0) for each in (ends, -log_p))
        if is_mixed and not all(slot.is_at_once for slot in member.slots):
            # Any failure has the waiting pieces replaced early.
            ends = np.maximum(ends, own.cumsum(axis=1))
        own = grid.within_life(own)
        failures, hazard = failures + own, hazard + grid.within_life(gained)
        worst = worst + grid.within_life(ends)
        lower = max(lower, float(own.sum()) * is_exact)
    nodes = np.arange(states[0].hazard.size).reshape(count, -1)
    if is_mixed:
        nodes = nodes[:, :-1][:, 2 :: _NODES.size]
    return _Course(failures, hazard, grid.within_life(nodes), float(worst.max()), lower)


def _integrals(values: Floats, grid: Grid) -> Floats:
    by_cell = values[:, :-1].reshape(len(values), -1, _NODES.size)
    integrals: Floats = by_cell @ _WEIGHTS * np.diff(grid.offsets) / 2
    return integrals


def _with_stoppages(
    member: ServedMember, positions: Sequence[PositionStates], order: Sequence[int], course: _Course
) -> _Failures:
    if not course.failures.sum():
        none = np.zeros((len(positions), _STOPPAGES))
        return _Failures(course, course.nodes[-1:], AtStoppage(none, none, none + 1))
    by_edge = course.failures.cumsum()
    wanted = (np.arange(_STOPPAGES) + 0.5) / _STOPPAGES * by_edge[-1]
    nodes = course.nodes[np.searchsorted(by_edge, wanted)]
    return _Failures(course, nodes, at_stoppage(member, positions, nodes, order))


def _outcome(
    member: ServedMember,
    terms: Terms,
    grid: Grid,
    positions: Sequence[PositionStates],
    order: Sequence[int],
    failures: _Failures,
) -> MemberOutcome:
    course, nodes, found = failures
    # With several rules, the failures lie between those of the likeliest one and those of all.
    upper = float(course.failures.sum())
    total = (upper + course.lower) / 2
    scale = total / upper if upper else 1.0
    by_edge = np.append(0.0, course.failures.cumsum()) * scale
    cause, out = found.cause.mean(axis=1), found.out.mean(axis=1)
    wait = float(cause @ [slot.piece.wait * slot.is_at_once for slot in member.slots])
    bias = course.worst + _crowding(member, positions, nodes, float(out.sum()))
    bias += (upper - total) / total if total else 0.0

    demands = [each.demand for each in positions]
    waiting = [i for i, slot in enumerate(member.slots) if not slot.is_at_once]
    early = total * float(out[waiting].sum())
    if not grid.services.size:
        for i in waiting:
            demands[i] = Demand(demands[i].pieces, grid.edges[-1:], out[i : i + 1], False, total)
    work = _service_work(member, terms, positions, order)
    # These pieces are among the services' too, and their time is in the stoppage.
    times = [terms.planned_time or member.slots[i].piece.restoration or 0.0 for i in waiting]
    early_work = total * float(out[waiting] @ times) if grid.services.size else 0.0
    if work is not None and (terms.planned_time is not None or terms.is_in_turn):
        work, early_work = max(work - early_work, 0.0), early_work * bias
    pieces = sum(each.total for each in demands)
    pieces_error = min(early * course.worst + early / max(grid.services.size, 1), pieces)
    unworn = sum(_unworn(s, terms, d) for s, d in zip(member.slots, demands, strict=True))
    missions = grid.over_missions(np.append(0.0, course.hazard.cumsum())) * scale
    return MemberOutcome(
        WithError(total, total * bias),
        by_edge,
        missions,
        missions * bias,
        _stoppage(member, terms, found, order, wait, bias),
        wait,
        WithError(grid.services.size),
        None if work is None else WithError(work, early_work + work * pieces_error / (pieces or 1)),
        WithError(pieces, unworn + (pieces_error if grid.services.size else early * bias)),
        [SlotOutcome(float(c), float(n), d) for c, n, d in zip(cause, out, demands, strict=True)],
        course.worst,
    )


def _crowding(
    member: ServedMember, positions: Sequence[PositionStates], nodes: Indexes, at_failure: float
) -> float:
    """The usual count out for repair, as a share of the count at a failure.

    The formula lets the array fail again while it is near the edge, which an emergency repair ends.
    """
    usual = sum(
        slot.positions * float(position.out[nodes].mean())
        for slot, position in zip(member.slots, positions, strict=True)
        if slot.is_at_once
    )
    return usual / at_failure if at_failure else 0.0


def _stoppage(
    member: ServedMember,
    terms: Terms,
    found: AtStoppage,
    order: Sequence[int],
    wait: float,
    bias: float,
) -> WithError | None:
    times = [slot.piece.restoration for slot in member.slots]
    if None in times and terms.repair_time is None:
        return None
    known, planned = np.array([time or 0.0 for time in times]), terms.planned_time or 0.0
    if terms.is_in_turn:
        replacing, unsure = np.maximum(known, planned) @ found.out, 0.0
    else:
        replacing, unsure = _in_parallel(known[list(order)], planned, found)
    # Every other quantile gives the same mean, but for the error of taking so few.
    mean = float(replacing.mean())
    error = abs(float(replacing[::2].mean()) - mean) + bias * float(replacing.std()) + unsure
    return WithError((terms.repair_time or 0.0) + mean + wait, error)


def _in_parallel(times: Floats, planned: float, found: AtStoppage) -> tuple[Floats, float]:
    """The longer of p·n and the longest restoration time, and the error of taking n at its mean."""
    count, chances = found.out.sum(axis=0), _longest_chances(found.none_out)

    def at(pieces: Floats) -> Floats:
        return np.asarray((chances * np.maximum(times[:, None], planned * pieces)).sum(axis=0))

    others = (count - 1).clip(0)
    spread = np.minimum(others, 2 * np.sqrt(count))
    by_spread = (at(count - spread) + at(count + spread)) / 2 - at(count)
    # The failures that find a slow piece out may be those that find few pieces out.
    slow = (chances * (times[:, None] > planned * count)).sum(axis=0)
    return at(count), float((by_spread + slow * (1 - slow) * planned * others).clip(0).mean())


def _longest_chances(none_out: Floats) -> Floats:
    """That each slot is the first with a piece out, when they go by falling restoration time."""
    return -np.diff(none_out, axis=0, prepend=1.0)


def _service_work(
    member: ServedMember, terms: Terms, positions: Sequence[PositionStates], order: Sequence[int]
) -> float | None:
    slots, demands = member.slots, [each.demand for each in positions]
    order = [i for i in order if not slots[i].is_at_once]
    if not order or not demands[order[0]].counts.size:
        return 0.0
    out = np.array([demands[i].counts for i in order])
    if terms.planned_time is not None:
        return terms.planned_time * float(out.sum())
    times = [slots[i].piece.restoration for i in order]
    if None in times:
        return None
    if terms.is_in_turn:
        return float((np.array(times) @ out).sum())
    pieces = np.array([[slots[i].pieces] for i in order])
    none_out = np.exp((pieces * np.log1p(-(out / pieces).clip(0, 1 - 1e-16))).cumsum(axis=0))
    return float((np.array(times) @ _longest_chances(none_out)).sum())
