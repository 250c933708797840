"""The in-service indices of a system, from the outcomes of its members in series."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from workbench.common.durations import HOURS_IN_YEAR
from workbench.laws import Floats
from workbench.maintenance.in_service.model import Reserve, ServedMember, ServedSystem, Terms
from workbench.maintenance.in_service.outcome import Grid, MemberOutcome, WithError
from workbench.maintenance.in_service.repaired_groups import repaired_group

_MOST_LOG_GAIN = 20.0  # against overflow


@dataclass(frozen=True, eq=False)
class Indices:
    """Over the assigned life. One is None where the times or the costs for it are lacking."""

    terms: Terms
    grid: Grid
    groups: Sequence[MemberOutcome]  # each member with all its copies
    failures: WithError
    failures_by: Floats
    restoration: WithError | None
    wait: float
    repair_downtime: WithError | None
    service_downtime: WithError | None
    services: WithError
    pieces: WithError
    cost_per_hour: WithError | None
    mission_hazard: Floats
    mission_error: Floats

    @property
    def is_bound(self) -> bool:
        """Whether the failures are so poorly known that only their upper end means anything."""
        return self.failures.error > self.failures.value / 2

    @property
    def mtbf(self) -> WithError:
        """If `is_bound`, a lower bound."""
        life, (failures, error) = self.terms.life, self.failures
        if self.is_bound:
            return WithError(life / (failures + error))
        if not failures:
            return WithError(math.inf)
        return WithError(life / failures, life / (failures - error) - life / failures)

    @property
    def worst_year_mtbf(self) -> WithError:
        span = min(self.terms.hours_a_year, self.terms.life)
        edges = self.grid.edges
        starts = np.append(edges, edges - span).clip(0, self.terms.life - span)
        ends, begins = (np.interp(at, edges, self.failures_by) for at in (starts + span, starts))
        most = float((ends - begins).max())
        if not most:
            return WithError(math.inf)
        # A simulation has seen only this share of its failures in that year.
        share = self.failures.error / math.sqrt(self.failures.value) / math.sqrt(most)
        is_simulated = any(each.histories for each in self.groups)
        return WithError(span / most, span / most * share * is_simulated)

    @property
    def availability(self) -> WithError | None:
        return self._share_up(self.repair_downtime)

    @property
    def utilisation(self) -> WithError | None:
        return self._share_up(_added(self.repair_downtime, self.service_downtime))

    def _share_up(self, down: WithError | None) -> WithError | None:
        if down is None:
            return None
        share = self.terms.life / (self.terms.life + down.value)
        return WithError(share, share**2 * down.error / self.terms.life)

    @property
    def survival(self) -> WithError | None:
        """The PFO over a mission, at the worst moment. None if the life is shorter than one."""
        if self.terms.mission > self.terms.life:
            return None
        worst = math.exp(-self.mission_hazard.max())
        return WithError(worst, worst - math.exp(-(self.mission_hazard + self.mission_error).max()))

    @property
    def mean_survival(self) -> WithError | None:
        if self.terms.mission > self.terms.life:
            return None
        mean = self._mean_failure(self.mission_hazard)
        # The missions' errors are mostly independent, so the mean's is that of all the failures.
        count, error = self.failures
        by_count = mean * error / count if mean and count else math.inf
        by_mission = self._mean_failure(self.mission_hazard + self.mission_error) - mean
        return WithError(1 - mean, min(by_mission, max(by_count, by_mission * self._overlap)))

    @property
    def _overlap(self) -> float:
        return math.sqrt(self.grid.mission / self.terms.life)

    def _mean_failure(self, hazard: Floats) -> float:
        failure, starts = -np.expm1(-hazard), self.grid.starts
        return float(np.trapezoid(failure, starts) / starts[-1] if starts[-1] else failure[0])

    @property
    def readiness(self) -> WithError | None:
        ready, lasts = self.availability, self.mean_survival
        if ready is None or lasts is None:
            return None
        return WithError(ready.value * lasts.value, ready.error + lasts.error)


def indices_of(system: ServedSystem, grid: Grid, outcomes: Sequence[MemberOutcome]) -> Indices:
    """A member with copies in reserve must have its `stoppage`."""
    terms, pairs = system.terms, list(zip(system.members, outcomes, strict=True))
    pairs = [(member, _with_running_services(member, one, terms)) for member, one in pairs]
    groups = [_on_calendar(_with_copies(member, one, terms, grid), terms) for member, one in pairs]
    failures = _total(each.failures for each in groups)
    services = WithError(grid.services.size)
    if terms.policy != "period":
        services = _total(each.services for each in groups)
    pieces = _total(each.pieces for each in groups)
    repairs = _total(_times(each.failures, ageing_copies(member)) for member, each in pairs)
    repair_downtime = _total_if_known(_downtime(each) for each in groups)
    service_downtime: WithError | None = WithError(0.0)
    if terms.service_stops:
        work = _total_if_known(each.service_work for each in groups)
        service_downtime = _added(work, _times(services, terms.planned_time or 0.0))
    down = _added(repair_downtime, service_downtime) if terms.downtime_cost else WithError(0.0)
    cost = None
    if terms.planned_cost is not None and terms.repair_cost is not None and down is not None:
        priced = (terms.planned_cost, terms.planned_cost, terms.repair_cost, terms.downtime_cost)
        parts = np.array([services, pieces, repairs, down]).T @ priced
        cost = WithError(*map(float, parts / terms.life))
    return Indices(
        terms,
        grid,
        groups,
        failures,
        np.sum([each.failures_by for each in groups], axis=0),
        _restoration(groups, failures.value),
        sum(each.wait * each.failures.value for each in groups) / (failures.value or 1),
        repair_downtime,
        service_downtime,
        services,
        pieces,
        cost,
        np.sum([each.mission_hazard for each in groups], axis=0),
        np.sqrt(np.sum([each.mission_error**2 for each in groups], axis=0)),
    )


def ageing_copies(member: ServedMember) -> float:
    """How many copies of the member wear, and so call for services and spares."""
    return member.copies.needed + member.copies.spare * member.copies.ageing


def _with_running_services(member: ServedMember, one: MemberOutcome, terms: Terms) -> MemberOutcome:
    """Adds the failures during services that do not stop the system, at their upper estimate.

    The formula and the simulation both end a service at the moment that it begins.
    """
    waiting = [pair for pair in zip(member.slots, one.slots, strict=True) if not pair[0].is_at_once]
    if terms.service_stops or not waiting or not one.services.value:
        return one
    longest = max(slot.piece.restoration or 0.0 for slot, _own in waiting)
    delay = longest if terms.planned_time is None else 2 * terms.planned_time
    failures, error = one.failures
    if terms.policy != "period":
        # A strategy calls near the edge, where any piece that fails meanwhile may be the last.
        most = one.services.value * min(one.pieces.value / terms.life * delay, 1.0)
        hazard = most * min(terms.mission / terms.life, 1.0)
        return replace(
            one,
            failures=WithError(failures, error + most),
            mission_error=one.mission_error + hazard,
        )
    assert terms.period is not None
    # A failure that takes n pieces grows at most as the n-th power of the time that they gather in.
    order = sum(own.failed for _slot, own in waiting)
    redundancy = min(max(sum(own.failed for own in one.slots) - 1, 0.0), 1.0)
    gain = redundancy * math.expm1(min(order * math.log1p(delay / terms.period), _MOST_LOG_GAIN))
    return replace(
        one,
        failures=WithError(failures * (1 + gain), error * (1 + gain) + failures * gain),
        failures_by=one.failures_by * (1 + gain),
        mission_hazard=one.mission_hazard * (1 + gain),
        mission_error=one.mission_error * (1 + gain) + one.mission_hazard * gain,
    )


def _on_calendar(group: MemberOutcome, terms: Terms) -> MemberOutcome:
    """A stoppage is told in calendar hours, but its wait was found on the operating clock."""
    if group.stoppage is None or not group.wait:
        return group
    wait = group.wait * HOURS_IN_YEAR / terms.hours_a_year
    scale = 1 + (wait - group.wait) / group.stoppage.value
    return replace(group, stoppage=_times(group.stoppage, scale), wait=wait)


def _with_copies(
    member: ServedMember, one: MemberOutcome, terms: Terms, grid: Grid
) -> MemberOutcome:
    copies, count = member.copies, ageing_copies(member)
    if copies == Reserve():
        return one
    work = one.service_work and _times(one.service_work, count)
    whole = replace(
        one,
        services=_times(one.services, count),
        service_work=work,
        pieces=_times(one.pieces, count),
    )
    if not copies.spare:
        return replace(
            whole,
            failures=_times(one.failures, count),
            failures_by=one.failures_by * count,
            mission_hazard=one.mission_hazard * count,
            mission_error=one.mission_error * count,
        )
    # A copy that has failed is repaired while a reserve one works.
    assert one.stoppage is not None
    widths, (failures, error), (outage, outage_error) = (
        np.diff(grid.edges),
        one.failures,
        one.stoppage,
    )
    rate = np.diff(one.failures_by) / widths
    most = rate * (1 + error / failures) if failures else rate + error / terms.life
    group = repaired_group(copies, rate, outage, terms.is_in_turn)
    worst = repaired_group(copies, most, outage + outage_error, terms.is_in_turn)
    by_edge, upper = (np.append(0.0, (each.hazard * widths).cumsum()) for each in (group, worst))
    weights = worst.hazard * widths / (upper[-1] or 1)
    stoppage, share = float(worst.stoppage @ weights), outage / ((outage + outage_error) or 1)
    return replace(
        whole,
        failures=WithError(float(by_edge[-1]), float(upper[-1] - by_edge[-1])),
        failures_by=by_edge,
        mission_hazard=grid.over_missions(by_edge),
        mission_error=grid.over_missions(upper - by_edge),
        stoppage=WithError(stoppage * share, stoppage * (1 - share)),
        wait=one.wait * stoppage * share / (outage or 1),
    )


def _downtime(group: MemberOutcome) -> WithError | None:
    (failures, error), stoppage = group.failures, group.stoppage
    if stoppage is None:
        return None if failures or error else WithError(0.0)
    most = (failures + error) * (stoppage.value + stoppage.error)
    return WithError(failures * stoppage.value, most - failures * stoppage.value)


def _restoration(groups: Sequence[MemberOutcome], failures: float) -> WithError | None:
    failing = [each for each in groups if any(each.failures)]
    stoppages = [each.stoppage for each in failing if each.stoppage is not None]
    if len(stoppages) < len(failing):
        return None
    if not failures:
        return max(stoppages, default=WithError(0.0))
    counts, count_errors = np.array([each.failures for each in failing]).T / failures
    times, time_errors = np.array(stoppages).T
    mean = float(counts @ times)
    return WithError(mean, math.hypot(*(counts * time_errors + count_errors * abs(times - mean))))


def _times(figure: WithError, factor: float) -> WithError:
    return WithError(figure.value * factor, figure.error * factor)


def _added(first: WithError | None, second: WithError | None) -> WithError | None:
    """Of figures that may err together."""
    if first is None or second is None:
        return None
    return WithError(first.value + second.value, first.error + second.error)


def _total(independent: Iterable[WithError]) -> WithError:
    values, errors = zip(*independent, strict=True)
    return WithError(math.fsum(values), math.hypot(*errors))


def _total_if_known(independent: Iterable[WithError | None]) -> WithError | None:
    given = list(independent)
    known = [each for each in given if each is not None]
    return _total(known) if len(known) == len(given) else None
