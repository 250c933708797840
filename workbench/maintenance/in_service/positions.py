"""One position under the plan: its chance of being failed, and its failure intensity.

Arrays here have a row for each interval between services, and a column for each time within one.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import exprel

from workbench.arrays.renewal import has_constant_rate
from workbench.common.caches import locked_cache
from workbench.common.cancellation import checkpoint
from workbench.laws import Floats, Law, Redundant, Series, State
from workbench.maintenance.in_service.model import Reserve, ServedSlot, Terms
from workbench.maintenance.in_service.outcome import Demand, Grid
from workbench.maintenance.in_service.repaired_groups import repaired_group

_RENEWAL_CELLS, _MOST_MEAN_LIVES = 1500, 60
# Early failures: the mean hazard of the life's start is steeply higher in its first sixteenth.
_EARLY_SHARE, _EARLIER, _STEEP = 1 / 120, 16, 1.2
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


@dataclass(frozen=True, eq=False)
class ListedLaw(Law):
    """States by their index, so that any structure's law can be evaluated on them."""

    listed: State

    def _state(self, t: Floats) -> State:
        at = t.astype(np.int64)
        return State(*(column[at] for column in self.listed))


def state_of(law: Law, size: int) -> State:
    """Of a structure that is made of listed laws."""
    with np.errstate(all="ignore"):
        return law._state(np.arange(float(size)))


class PositionStates(NamedTuple):
    """At each time: the position's `state`, and its mean pieces `out`, failed itself or not."""

    state: State
    out: Floats
    out_when_failed: float
    demand: Demand


def has_formula(slot: ServedSlot, terms: Terms) -> bool:
    """Copies that depend on each other have one only if their rate is constant."""
    if slot.is_at_once and slot.pieces > 1 and _fails_early(slot.piece.law, terms.life):
        return False
    return _is_independent(slot, terms) or has_constant_rate(slot.piece.law, terms.life)


def _fails_early(law: Law, life: float) -> bool:
    """Such failures come in bursts, so the outages overlap as no steady state has them."""
    first = life * _EARLY_SHARE
    return bool(-law.log_survival(first / _EARLIER) * _EARLIER > -law.log_survival(first) * _STEEP)


def _is_independent(slot: ServedSlot, terms: Terms) -> bool:
    group, shares_crew = slot.reserve, slot.is_at_once and terms.is_in_turn
    return not group.spare or (group.ageing == group.switch == 1 and not shares_crew)


def position_of(
    slot: ServedSlot, own: Law, terms: Terms, grid: Grid, times: Floats
) -> PositionStates:
    """`own` is the whole position's law from new. `times` rise, and end with the period."""
    if slot.is_at_once:
        return _replaced_at_once(slot, terms, grid, times)
    if _is_independent(slot, terms):
        return _waiting(slot, grid, times)
    return _waiting_in_standby(slot, own, grid, times)


def renewals(law: Law, times: Floats) -> Floats:
    """M(t), the expected failures of a piece that is always replaced at once."""
    end = float(times.max())
    if has_constant_rate(law, end):
        return law.hazard(end) * times
    knots, later = _later_renewals(end, law)
    # The first failure is known exactly, even where the density has a pole.
    total: Floats = law.failure(times) + np.interp(times, knots, later)
    return total


@locked_cache(64)
def _later_renewals(end: float, law: Law) -> tuple[Floats, Floats]:
    """M − Q at knots up to `end`, from the renewal equation by the midpoint rule."""
    reach = min(end, _MOST_MEAN_LIVES * law.mean_life())
    knots = np.linspace(0, reach, _RENEWAL_CELLS + 1)
    first, halves = law.failure(knots), law.failure(knots[1:] - knots[1] / 2)
    backwards, gained, total = halves[::-1].copy(), np.zeros(_RENEWAL_CELLS), 0.0
    for at in range(_RENEWAL_CELLS):
        earlier = gained[:at] @ backwards[_RENEWAL_CELLS - at - 1 : -1]
        gained[at] = (first[at + 1] + earlier - total) / (1 - halves[0])
        total += gained[at]
    later = np.maximum.accumulate(np.append(0.0, gained.cumsum()) - first)
    # A long-tailed law may still be above its long-run rate here.
    slope = max(1 / law.mean_life(), 2 * gained[_RENEWAL_CELLS // 2 :].sum() / reach)
    return np.append(knots, reach + end), np.append(later, later[-1] + slope * end)


def cell_rates(law: Law, grid: Grid) -> Floats:
    """The renewal density, as its mean over each cell."""
    counted = renewals(law, _starts(grid) + grid.offsets)
    rates: Floats = np.diff(counted).clip(0) / np.diff(grid.offsets)
    return rates


def stream_demand(slot: ServedSlot, grid: Grid, rates: Floats) -> Demand:
    counts = (
        slot.positions
        * _pieces_at_risk(slot.reserve)
        * grid.within_life(rates)
        * np.diff(grid.edges)
    )
    return Demand(slot.pieces, grid.edges[1:], counts, is_stream=True)


def _pieces_at_risk(group: Reserve) -> float:
    """A whole group's loss of pieces, over one piece's rate. A common cause takes all."""
    ageing = group.needed + group.spare * group.ageing
    return ageing + group.common_cause * (group.total - ageing)


def _starts(grid: Grid) -> Floats:
    return np.append(0.0, grid.services)[:, None]


def _state(works: Floats, failed: Floats, hazard: Floats) -> State:
    with np.errstate(all="ignore"):
        return State.from_tails(np.log(works).ravel(), np.log(failed).ravel(), hazard.ravel())


def _replaced_at_once(slot: ServedSlot, terms: Terms, grid: Grid, times: Floats) -> PositionStates:
    rates, outage = cell_rates(slot.piece.law, grid), slot.outage(terms) or 0.0
    cells = (np.searchsorted(grid.offsets, times) - 1).clip(0, rates.shape[1] - 1)
    group = repaired_group(slot.reserve, rates[:, cells], outage, terms.is_in_turn)
    failed, demand = group.unavailability, stream_demand(slot, grid, rates)
    down = rates[:, cells].ravel() * outage
    out = (slot.reserve.needed + slot.reserve.spare * slot.reserve.ageing) * down / (1 + down)
    state = _state(1 - failed, failed, group.hazard)
    return PositionStates(state, out, max(float(group.failed.max()), 1.0), demand)


def _waiting(slot: ServedSlot, grid: Grid, times: Floats) -> PositionStates:
    starts, group = _starts(grid), slot.reserve
    at = slot.piece.law.curves(starts + np.append(0.0, times))
    # Of a piece that was new k periods ago: the difference is taken in the smaller tail.
    by_failure, by_survival = at.failure - at.failure[:, :1], at.survival[:, :1] - at.survival
    fails = np.where(at.failure < 0.5, by_failure, by_survival).clip(0)[:, 1:]
    fitted = _fitted(fails[:, -1])

    def over_ages(by_age: Floats) -> Floats:
        checkpoint()
        return np.array([np.convolve(fitted, each)[: fitted.size] for each in by_age.T]).T

    failed, works = over_ages(fails), over_ages(at.survival[:, 1:])
    piece = ListedLaw(_state(works, failed, over_ages(at.density[:, 1:]) / works.clip(1e-300)))
    share = group.common_cause
    own = Series(piece, counts=[1 - share])
    whole = Series(Redundant(own, total=group.total, allowed=group.spare), piece, counts=[1, share])
    state = piece.listed if group.total == 1 else state_of(whole, failed.size)
    demand = Demand(slot.pieces, grid.services, slot.pieces * fitted[1:], is_stream=False)
    return PositionStates(state, group.total * failed.ravel(), group.spare + 1, demand)


def _fitted(fails: Floats) -> Floats:
    """The chance that the position gets a new piece at each service, and 1 at the start."""
    fitted, backwards = np.ones(fails.size), fails[::-1].copy()
    for at in range(1, fails.size):
        fitted[at] = fitted[:at] @ backwards[fails.size - at :]
    return fitted


def _waiting_in_standby(slot: ServedSlot, own: Law, grid: Grid, times: Floats) -> PositionStates:
    """The rate is constant, so each service leaves the group as good as new."""
    group, count = slot.reserve, grid.services.size + 1
    at = own.curves(times)
    worked = own.survival(times[:, None] * (_NODES + 1) / 2) @ _WEIGHTS * times / 2
    rate = slot.piece.law.hazard(grid.period)
    # The other working copies go on after the position has failed.
    at_risk = _pieces_at_risk(group) * worked + (group.needed - 1) * (times - worked)
    out = np.minimum(rate * at_risk, group.total)
    state = _state(*(np.tile(each, count) for each in (at.survival, at.failure, at.hazard)))
    counts = np.full(count - 1, slot.positions * out[-1])
    demand = Demand(slot.pieces, grid.services, counts, is_stream=False)
    return PositionStates(
        state, np.tile(out, count), _out_at_failure(group, rate * grid.period), demand
    )


def _out_at_failure(group: Reserve, wear: float) -> float:
    """The mean copies out when a group fails within an interval, in which one's hazard is `wear`.

    Copies behind a switch that has failed are still sound, and a common cause leaves none.
    """
    own, shock = (1 - group.common_cause) * wear, group.common_cause * wear
    out = np.arange(group.spare + 1.0)
    waiting = (group.spare - out) * group.ageing
    fatal = group.needed * own * np.where(out < group.spare, 1 - group.switch, 1)
    # The chance of each count of copies out, in a pure birth chain, at shares of the interval.
    shares = (_NODES[:, None] + 1) / 2
    aged = shares * exprel(-group.ageing * own * shares)
    with np.errstate(divide="ignore"):
        births = np.log((group.needed * group.switch + waiting[:-1]) * own / out[1:]).cumsum()
    logs = (
        np.append(0.0, births)
        + out * np.log(aged)
        - ((group.needed + waiting) * own + shock) * shares
    )
    stays = _WEIGHTS @ np.exp(logs - logs.max())
    failures = float(stays @ (fatal + shock))
    pieces = float(stays @ (fatal * (out + 1) + shock * group.total))
    return pieces / failures if failures else group.spare + 1.0
