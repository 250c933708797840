"""One member of a system over its assigned life, by simulation."""

import math
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from enum import Enum
from typing import NamedTuple

import numpy as np

from workbench.common.caches import locked_cache
from workbench.common.cancellation import checkpoint
from workbench.laws import Floats
from workbench.maintenance.in_service.model import LimitedStock, ServedMember, Terms
from workbench.maintenance.in_service.outcome import (
    Demand,
    Grid,
    MemberOutcome,
    SlotOutcome,
    WithError,
)
from workbench.simulation.array.histories import new_slot_states
from workbench.simulation.array.lives import NumberedKeys
from workbench.simulation.array.model import ArrayModel, durations_of, tabulate
from workbench.simulation.array.records import KEPT_HISTORIES, RecordedHistories, Records, Total
from workbench.simulation.array.setup import Policy, Setup
from workbench.simulation.missions import mission_hazards, poisson_bound
from workbench.simulation.stoppages import stoppages
from workbench.simulation.tally import Tally

_PRECISION = 0.015
# A mission's PFO needs more failures than their mean count does.
_LEAST_FAILURES, _LEAST_HISTORIES = 5000, 40
_FIRST_UNITS, _BATCH_UNITS = 25_000, 400_000
_FIRST_HISTORIES, _BATCH_HISTORIES, _MOST_HISTORIES = (4, 256), 20_000, 1_000_000
_REGULAR_FAILURES = 100
# A station has many groups of units, and their histories are short.
_GROUP_SECONDS = 0.4


class Effort(Enum):
    """Rough seconds of work on an array. A history has the same random numbers under each."""

    QUICK = 0.1
    CHECK = 0.5  # of a formula, which gives the figures
    FULL = 1.5


def member_setup(member: ServedMember, terms: Terms, stocks: Sequence[LimitedStock] = ()) -> Setup:
    policy = Policy(terms.policy)
    if not member.is_array and policy is not Policy.PERIOD:
        policy = Policy.FAILURE
    return Setup(
        member.tree,
        {(slot.level, slot.name): slot.piece.id for slot in member.slots},
        terms.life,
        (policy,),
        terms.period,
        terms.planned_time,
        terms.repair_time,
        terms.planned_cost or 0.0,
        terms.repair_cost or 0.0,
        terms.downtime_cost,
        **asdict(member.strategy),
        served={(slot.level, slot.name): slot for slot in member.slots},
        outages={(s.level, s.name): s.outage(terms) for s in member.slots if s.is_at_once},
        is_in_turn=terms.is_in_turn,
        service_stops=terms.service_stops,
        is_repaired_singly=member.is_repaired_singly,
        supplies=tuple(stocks),
    )


def simulate_member(
    member: ServedMember,
    terms: Terms,
    grid: Grid,
    effort: Effort = Effort.FULL,
    stocks: Sequence[LimitedStock] = (),
    may_reuse: bool = False,
) -> MemberOutcome:
    """Of one copy. The `stocks` limit only the types that wait for a service.

    With `may_reuse`, recent histories serve again if only the lengths of the visits differ.
    """
    found = _outcome(member, terms, grid, effort, stocks, may_reuse)
    # A check compares two results that rest on the same table, so its error does not enter.
    if not member.tree.peak or stocks or effort is Effort.CHECK:
        return found
    cautious = replace(member, tree=member.tree.cautious())
    return found.reaching(_outcome(cautious, terms, grid, effort, stocks, may_reuse))


class _Histories(NamedTuple):
    model: ArrayModel
    records: Records
    totals: Floats
    missions: tuple[Floats, Floats]
    demands: Sequence[Demand]


def _untimed(setup: Setup) -> Setup:
    """The clock stands during a visit, so its length has no bearing on what fails and when.

    A service's work is then counted in pieces, unless it goes by the types' restoration times.
    """
    if setup.planned_time is None:
        return replace(setup, repair_time=None)
    served = {
        place: replace(slot, piece=replace(slot.piece, restoration=None))
        for place, slot in setup.served.items()
    }
    return replace(setup, planned_time=1.0, repair_time=None, served=served)


def _histories(seconds: float, seed: int, terms: Terms, setup: Setup) -> _Histories:
    model, grid = tabulate(setup), Grid(terms)
    records = Records(grid, len(model.slots))
    totals = _run(model, records, seed, seconds)
    numbers, times = (np.concatenate(each) for each in zip(*records.failures, strict=True))
    lost = np.concatenate([np.zeros(0), *records.lost])
    missions = mission_hazards(grid, numbers, times, lost, records.histories)
    return _Histories(model, records, totals, missions, list(_demands(model, records)))


# The many quick runs of a search must not push out the long ones.
_recent_histories = locked_cache(4, lambda seconds, *_rest: seconds, len(Effort) + 1)(_histories)


def _outcome(
    member: ServedMember,
    terms: Terms,
    grid: Grid,
    effort: Effort,
    stocks: Sequence[LimitedStock],
    may_reuse: bool,
) -> MemberOutcome:
    setup = member_setup(member, terms, stocks)
    # Members' errors are added as independent ones, so each has random numbers of its own.
    seed = terms.seed << 32 | zlib.crc32(member.id.encode())
    seconds = effort.value if member.is_array else min(effort.value, _GROUP_SECONDS)
    model, records, totals, missions, demands = (_recent_histories if may_reuse else _histories)(
        seconds, seed, replace(terms, planned_time=None, repair_time=None), _untimed(setup)
    )
    model, totals = replace(model, durations=durations_of(setup, model.slots)), totals.copy()
    if setup.planned_time is not None:
        totals[:, Total.SERVICE_WORK] *= setup.planned_time
    if not setup.is_repaired_singly:
        totals[:, Total.STOPPED] = totals[:, Total.WAITED] + records.repair_hours(model.durations)
    tally = Tally(1, len(Total))
    tally.add(totals[:, None])
    means = [WithError(*map(float, each)) for each in zip(*tally.mean, *tally.error, strict=True)]
    times = np.concatenate([each for _numbers, each in records.failures])
    found = stoppages(model, records, totals, seed)
    slots = {
        (slot.tier - 1, slot.name): SlotOutcome(float(cause), float(failed), demand)
        for slot, cause, failed, demand in zip(
            model.slots, found.causes, found.failed, demands, strict=True
        )
    }
    is_timed = all(map(model.durations.knows_replacing, np.flatnonzero(records.serviced).tolist()))
    return MemberOutcome(
        _failures(means[Total.FAILURES], records.histories),
        np.searchsorted(np.sort(times), grid.edges, side="right") / records.histories,
        *missions,
        stoppage=found.length,
        wait=found.wait,
        services=means[Total.SERVICES],
        service_work=means[Total.SERVICE_WORK] if is_timed else None,
        pieces=means[Total.PIECES],
        slots=[slots[slot.level, slot.name] for slot in member.slots],
        histories=records.histories,
    )


def _run(model: ArrayModel, records: Records, seed: int, seconds: float) -> Floats:
    """Each history's totals. Their number follows from counted work, and never from the clock."""
    size = int(np.clip(_FIRST_UNITS // model.size, *_FIRST_HISTORIES))
    most = max(min(_BATCH_UNITS // model.size, _BATCH_HISTORIES), size)
    tally, totals = Tally(1, 1), []
    while size > 0:
        before, keys = records.seconds, NumberedKeys(seed, records.histories)
        run = RecordedHistories(model, new_slot_states(model, size, keys), records)
        run.finish()
        totals.append(run.totals)
        tally.add(run.totals[:, None, [Total.FAILURES]])
        checkpoint(min(records.seconds / seconds, 1))
        affordable = size * (seconds - records.seconds) / (records.seconds - before)
        if affordable < size / 4:
            break
        lacking = _histories_needed(tally) - tally.count
        size = math.ceil(min(most, affordable, max(lacking, size / 2))) if lacking > 0 else 0
    return np.concatenate(totals)


def _histories_needed(tally: Tally) -> float:
    mean, error = float(tally.mean[0, 0]), float(tally.error[0, 0])
    if not mean:
        return _MOST_HISTORIES
    by_error = tally.count * (error / mean / _PRECISION) ** 2
    return min(max(by_error, _LEAST_FAILURES / mean, _LEAST_HISTORIES), _MOST_HISTORIES)


def _failures(mean: WithError, histories: int) -> WithError:
    """Only many failures, and several in a history, can be shown to be steadier than Poisson."""
    seen = round(mean.value * histories)
    if mean.value >= 1 and seen >= _REGULAR_FAILURES:
        return mean
    return WithError(mean.value, max(mean.error, poisson_bound(seen) / histories - mean.value))


def _demands(model: ArrayModel, records: Records) -> Iterator[Demand]:
    empty = (np.zeros(0, np.int64), np.zeros(0), np.zeros((0, len(model.slots))))
    numbers, times, sizes = (np.concatenate(x) for x in zip(empty, *records.batches, strict=True))
    order = np.argsort(numbers, kind="stable")
    cuts = np.searchsorted(numbers[order], np.arange(1, min(records.histories, KEPT_HISTORIES)))
    histories = np.split(order, cuts)
    for at, slot in enumerate(model.slots):
        used, visits = records.used[at] / records.histories, records.visits[at] / records.histories
        if slot.is_at_once:
            yield Demand(slot.pieces, records.grid.edges[1:], used, is_stream=True)
            continue
        own = [rows[sizes[rows, at] > 0] for rows in histories]
        yield replace(
            _batches(slot.pieces, records.grid, used, visits),
            histories=[(times[rows], sizes[rows, at]) for rows in own],
        )


def _batches(pieces: int, grid: Grid, used: Floats, visits: Floats) -> Demand:
    """Typical batches with the right total: at the services, or else spread as the visits are."""
    used_by, visits_by = np.append(0.0, used.cumsum()), np.append(0.0, visits.cumsum())
    if grid.services.size and visits_by[-1] <= 2 * grid.services.size:
        times = np.append(grid.services, grid.edges[-1])
        counts = np.diff(np.interp(times, grid.edges, used_by), prepend=0.0)
        if counts.max() <= pieces:
            return Demand(pieces, times, counts, is_stream=False)
    count = math.ceil(visits_by[-1])
    if not count:
        return Demand(pieces, np.zeros(0), np.zeros(0), is_stream=False)
    chance, marks = visits_by[-1] / count, np.linspace(0, visits_by[-1], 2 * count + 1)
    counts = np.diff(np.interp(marks[::2], visits_by, used_by)) / chance
    times = np.interp(marks[1::2], visits_by, grid.edges)
    return Demand(pieces, times, np.minimum(counts, pieces), is_stream=False, chance=float(chance))
