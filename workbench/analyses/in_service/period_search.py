"""The best service period: the life in equal intervals, with survivors that keep their age."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from workbench.analyses.in_service.assessment import Assessment, assess
from workbench.analyses.in_service.other_plans import ArrayCase
from workbench.common.cancellation import checkpoint
from workbench.common.errors import Place
from workbench.maintenance.in_service.formula import by_formula
from workbench.maintenance.in_service.model import ServedSystem
from workbench.maintenance.in_service.outcome import Grid
from workbench.maintenance.in_service.positions import has_formula
from workbench.simulation.in_service import Effort
from workbench.study.schema.requirements import Requirements

MOST_INTERVALS = 2000
# A simulation takes time with its services, and is needed at every count where there is no formula.
_MOST_SIMULATED = 120

_STEP = 1.3
# More services are of no use once a step takes less than this share off the failures.
_LEAST_GAIN = 0.01
_NO_FAILURES = 1e-12
# Where even the best count falls this far short, counts this close to it will not meet either.
_FAR_OFF, _CLOSE = 0.5, 1.35


def rounded_period(life: float, intervals: int) -> float:
    """Rounded down, the period would leave room for one more service."""
    period = life / intervals
    step = 10.0 ** min(math.floor(math.log10(period)) - 5, 0)
    return float(f"{math.ceil(period / step * (1 - 1e-13)) * step:.12g}")


def period_changes(plan: Place, life: float, intervals: int) -> list[tuple[Place, Any]]:
    if intervals == 1:
        return [((*plan, "policy"), "failure")]
    return [((*plan, "policy"), "period"), ((*plan, "period"), rounded_period(life, intervals))]


class PeriodSearch:
    """By the least cost if the costs are given, else by the best utilisation, else the longest.

    One interval is running to failure. `tried` goes by the number of intervals.
    """

    def __init__(
        self,
        system: ServedSystem,
        required: Requirements,
        arrays: Sequence[tuple[ArrayCase, ServedSystem]] = (),
    ) -> None:
        """The `arrays` of a station have requirements of their own."""
        self._system, self._required, self._arrays = system, required, arrays
        self.tried: dict[int, Assessment] = {}
        self._first = self._fewest_by_formula()
        indices = self.at(self._first).indices
        self.aim = "cost_per_hour" if indices.cost_per_hour else "utilisation"
        if not indices.cost_per_hour and not (indices.utilisation and system.terms.service_stops):
            self.aim = "services"

    def serviced(self, intervals: int, part: ServedSystem | None = None) -> ServedSystem:
        system, period = part or self._system, self._system.terms.life / intervals
        # One interval is no service at all, also over an array's longer life.
        period = period if intervals > 1 else system.terms.life
        return replace(system, terms=replace(system.terms, policy="period", period=period))

    def assessed(self, intervals: int, effort: Effort) -> Assessment:
        found = assess(self.serviced(intervals), self._required, effort)
        values = list(found.values)
        for case, served in self._arrays:
            own = assess(self.serviced(intervals, served), case.array.requirements, effort)
            values += (case.named(each) for each in own.values if each.requirement)
        return replace(found, values=values)

    def at(self, intervals: int) -> Assessment:
        if intervals not in self.tried:
            checkpoint()
            self.tried[intervals] = self.assessed(intervals, Effort.QUICK)
        return self.tried[intervals]

    def loss(self, intervals: int) -> float:
        number = self.at(intervals).value(self.aim).number
        if number is None:
            return math.inf
        return 1 - number if self.aim == "utilisation" else number

    def shortfall(self, intervals: int) -> float:
        """0 if every requirement in service is confirmed. It leads the search towards those."""
        unmet = (
            each for each in self.at(intervals).values if each.requirement and not each.is_confirmed
        )
        return sum(1e-9 + math.log1p(max(-(each.margin or 0), 0)) for each in unmet)

    def best(self) -> int:
        """Among the periods that meet every requirement; if none does, among all."""
        self._go_shorter()
        self._go_longer()
        meeting = self._refined(lambda count: (self.shortfall(count), self.loss(count)))
        return (
            self._refined(lambda count: (0, self.loss(count)))
            if self.shortfall(meeting)
            else meeting
        )

    def _fewest_by_formula(self) -> int:
        def holds(intervals: int) -> bool:
            system = self.serviced(intervals)
            terms, grid = system.terms, Grid(system.terms)
            members = (m for m in system.members if all(has_formula(s, terms) for s in m.slots))
            return all(by_formula(member, terms, grid) is not None for member in members)

        low, high = 0, 1
        while high < MOST_INTERVALS and not holds(high):
            low, high = high, min(2 * high, MOST_INTERVALS)
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if holds(middle) else (middle, high)
        return high

    def _go_shorter(self) -> None:
        count, terms = self._first, self._system.terms
        slots = (slot for member in self._system.members for slot in member.slots)
        most = (
            MOST_INTERVALS if all(has_formula(each, terms) for each in slots) else _MOST_SIMULATED
        )
        while count < most:
            before, count = count, min(math.ceil(count * _STEP), most)
            was, now = (self.at(each).indices.failures.value for each in (before, count))
            is_spent = now < _NO_FAILURES or now > (1 - _LEAST_GAIN) * was
            if self.loss(count) >= self.loss(before) and (is_spent or not self.shortfall(before)):
                return

    def _go_longer(self) -> None:
        """These are simulated. The loss may dip again towards running to failure."""
        count = self._first
        while count > 1 and self.loss(count) <= min(map(self.loss, self.tried)):
            count = math.floor(count / _STEP)
            self.at(count := max(count, 1))
        self.at(1)

    def _refined(self, rank: Callable[[int], tuple[float, float]]) -> int:
        """Halves the gaps on both sides of the best count so far."""
        while True:
            counts = sorted(self.tried)
            best = min(counts, key=rank)
            at = counts.index(best)
            between = {(best + other) // 2 for other in counts[max(at - 1, 0) : at + 2]}
            is_out_of_reach = rank(best)[0] > _FAR_OFF and max(between) < _CLOSE * min(between)
            if is_out_of_reach or not between - set(counts):
                return best
            for count in between:
                self.at(count)
