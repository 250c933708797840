"""A batch of a facility's histories under several plans, on common random numbers.

A *lane* is one history under one plan. All lanes go from inspection to inspection together, so a
step is a few array operations. The n-th life of a member in a history is the same in every plan.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.laws import Floats
from workbench.simulation.facility.forecast import Smoother
from workbench.simulation.facility.model import FacilityModel, Outcome, Plans
from workbench.simulation.workers import stream

Indices = NDArray[np.intp]

MOST_INSPECTIONS = 100_000
# With γ = u under ideal monitoring, the wear is exactly at its level. Rounding must not decide.
_TIE = 1e-9
_LIVES_AT_ONCE = 32
_SHARE_WORTH_KEEPING = 0.8


class _Lives:
    """The lives of some members, flattened from (ordinal, member, history), drawn when needed."""

    def __init__(
        self, model: FacilityModel, members: Sequence[int], seed: int, batch: int, histories: int
    ) -> None:
        self._sources = [(model.members[at], stream(seed, batch, at)) for at in members]
        self._histories, self.stride = histories, len(members) * histories
        self._table: Floats = np.empty(0)

    def at(self, places: Indices) -> Floats:
        while places.size and places.max() >= self._table.size:
            shape = (max(_LIVES_AT_ONCE, self._table.size // self.stride // 2), self._histories)
            more = np.stack([member.lives(random, shape) for member, random in self._sources], 1)
            self._table = np.concatenate([self._table, more.ravel()])
        return self._table.take(places)


class _Lanes:
    """The maintained members of the lanes still running, as (member, lane) arrays."""

    def __init__(self, lives: _Lives, plans: Plans, histories: int) -> None:
        self.lives = lives
        self.ids = np.arange(len(plans.paces) * histories)
        self.paces = np.repeat(plans.paces, histories)
        self.margins = np.repeat(1 + _TIE - np.array(plans.wears).T, histories, axis=1)
        first = np.arange(lives.stride).reshape(-1, histories)
        self.places: Indices = np.tile(first, len(plans.paces))
        self.ends = lives.at(self.places)
        self.rates = 1 / self.ends
        self.failures = np.zeros(self.ends.shape)

    def run_until(self, times: Floats) -> Floats:
        """Replace what fails by then. Gives the share of its life that each member has left."""
        left = self.ends - times
        left *= self.rates
        failed = np.flatnonzero(left <= _TIE)
        while failed.size:
            self.failures.ravel()[failed] += 1
            ends, rates = self.renew(failed, self.ends.take(failed))
            left.ravel()[failed] = shares = (ends - times.take(failed % times.size)) * rates
            failed = failed[shares <= _TIE]
        return left

    def renew(self, cells: Indices, times: Floats) -> tuple[Floats, Floats]:
        self.places.ravel()[cells] = places = self.places.take(cells) + self.lives.stride
        lives = self.lives.at(places)
        self.ends.ravel()[cells] = ends = times + lives
        self.rates.ravel()[cells] = rates = 1 / lives
        return ends, rates

    def keep(self, lanes: Indices) -> None:
        for name in ("ids", "paces", "margins", "places", "ends", "rates", "failures"):
            setattr(self, name, getattr(self, name).take(lanes, axis=-1))


def _maintained_counts(
    model: FacilityModel, plans: Plans, lives: _Lives, histories: int
) -> tuple[Floats, Floats, Floats]:
    """Failures and renewals by (member, lane), and inspections by lane."""
    lanes = _Lanes(lives, plans, histories)
    failures, renewals = np.zeros((2, *lanes.ends.shape))
    inspections, times, made = np.zeros((3, lanes.ids.size))
    smoother = None
    if model.monitoring in ("holt", "winters"):
        start = np.array([1 / model.members[at].mean for at in plans.maintained])
        smoother = Smoother(model, start, lanes.ids.size)
    for _inspection in range(MOST_INSPECTIONS + 1):
        checkpoint()
        if model.monitoring == "fixed":
            times = (made + 1) * lanes.paces
        else:
            rates = lanes.rates if smoother is None else smoother.forecast()
            times = times + lanes.paces / rates.max(axis=0)
        is_running = times < model.life
        times = np.minimum(times, model.life)
        left = lanes.run_until(times)
        made += is_running
        if smoother is not None:
            smoother.observe(lanes.rates)
        worn = np.flatnonzero((left <= lanes.margins) & is_running)
        lanes.renew(worn, times.take(worn % times.size))
        if np.count_nonzero(is_running) < _SHARE_WORTH_KEEPING * times.size:
            ended, kept = np.flatnonzero(~is_running), np.flatnonzero(is_running)
            ids = lanes.ids[ended]
            inspections[ids], failures[:, ids] = made[ended], lanes.failures[:, ended]
            renewals[:, ids] = lanes.places[:, ended] // lives.stride - failures[:, ids]
            if not kept.size:
                return failures, renewals, inspections
            lanes.keep(kept)
            times, made = times[kept], made[kept]
            if smoother is not None:
                smoother.keep(kept)
    raise InputError(
        _(
            "A history needs more than {count} inspections. "
            "Raise the lead ratio, or lower the smoothing constants."
        ).format(count=MOST_INSPECTIONS)
    )


def _unmaintained_failures(
    model: FacilityModel, member: int, random: np.random.Generator, histories: int
) -> Floats:
    clock, failures = np.zeros((2, histories))
    while clock.min() <= model.life:
        checkpoint()
        ends = clock + model.members[member].lives(random, (_LIVES_AT_ONCE, histories)).cumsum(0)
        clock, failures = ends[-1], failures + (ends <= model.life).sum(axis=0)
    counts: Floats = failures
    return counts


def simulate_batch(
    model: FacilityModel, plans: Plans, seed: int, batch: int, histories: int
) -> tuple[Floats, Floats]:
    """The figures by (history, plan, figure), and all failures and renewals by (member, plan)."""
    shape = (len(plans.paces), histories)
    counts: dict[int, tuple[Floats, Floats]] = {}
    inspections: Floats = np.zeros(shape)
    if plans.maintained:
        lives = _Lives(model, plans.maintained, seed, batch, histories)
        failures, renewals, inspections = _maintained_counts(model, plans, lives, histories)
        inspections = inspections.reshape(shape)
        for at, failed, renewed in zip(plans.maintained, failures, renewals, strict=True):
            counts[at] = failed.reshape(shape), renewed.reshape(shape)
    figures = np.zeros((len(Outcome), *shape))
    totals = np.zeros((2, len(model.members), shape[0]))
    downtime, cost = inspections * model.inspection.time, inspections * model.inspection.cost
    for at, member in enumerate(model.members):
        failed, renewed = counts.get(at) or (
            _unmaintained_failures(model, at, stream(seed, batch, at), histories),
            np.zeros(1),
        )
        downtime += failed * member.failure.time + renewed * member.renewal.time
        cost += failed * member.failure.cost + renewed * member.renewal.cost
        figures[Outcome.FAILURES] += failed
        figures[Outcome.RENEWALS] += renewed
        totals[0, at], totals[1, at] = failed.sum(axis=-1), renewed.sum(axis=-1)
    figures[Outcome.COST] = cost / model.life
    figures[Outcome.AVAILABILITY] = 1 - downtime / model.life
    figures[Outcome.INSPECTIONS] = inspections
    return figures.T, totals
