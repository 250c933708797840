"""The density of a standby group whose units have no constant rate, by numerical convolution."""

from functools import partial

import numpy as np

from .law import Law
from .numerics.log_density import DEPTH, LogDensity, convolved
from .numerics.state import Floats, log_complement, log_sum

_UNIT_CUMULATIVE_HAZARDS = np.array([np.exp(-DEPTH), 1e-13, 3e-4, 0.1, 2, 15, DEPTH])


def group_density(unit: Law, needed: int, reserve: int, ageing: float, switch: float) -> LogDensity:
    """Either `needed` is 1 or `ageing` is 0. The mass differs from one by the method's error."""

    def phi(u: Floats) -> Floats:
        state = unit._state(np.exp(u))
        return u + state.log_p + np.log(state.hazard)

    times = unit._hazard_table.times_at(unit._state, _UNIT_CUMULATIVE_HAZARDS)
    table = LogDensity(phi, np.log(np.clip(times, 1e-150, 1e150)))
    if needed == 1:
        return _one_working(table, reserve, ageing, switch)
    return _many_working(table, needed, reserve, switch)


def _stage_densities(
    unit: LogDensity, reserve: int, ageing: float, switch: float
) -> list[LogDensity]:
    """The time at which the first 1, 2… units are spent, with no switch-over failed so far."""

    def phi(earlier: LogDensity, u: Floats) -> Floats:
        taken_over: Floats = np.log(switch) + convolved(earlier, unit, ageing, u)
        if ageing:
            passed_over = earlier(u) + unit.state(u + np.log(ageing)).log_q
            np.logaddexp(taken_over, passed_over, out=taken_over)
        return taken_over

    stages = [unit]
    for _spare in range(reserve):
        before = stages[-1].coarse_quantiles
        later = np.logaddexp(before + np.log1p(-ageing), unit.coarse_quantiles)
        later = np.maximum(later, before)
        stages.append(LogDensity(partial(phi, stages[-1]), np.append(before[0], later[1:])))
    return stages


def _one_working(unit: LogDensity, reserve: int, ageing: float, switch: float) -> LogDensity:
    *earlier, last = _stage_densities(unit, reserve, ageing, switch)
    if switch == 1:
        return last

    def phi(u: Floats) -> Floats:
        # A switch-over is tried only on a spare that has survived its wait.
        tried = log_sum(np.array([stage(u) for stage in earlier]))
        if ageing:
            tried += unit.state(u + np.log(ageing)).log_p
        result: Floats = np.logaddexp(last(u), np.log1p(-switch) + tried)
        return result

    return LogDensity(phi, _span([*earlier, last]))


def _many_working(unit: LogDensity, needed: int, reserve: int, switch: float) -> LogDensity:
    """Each working position is a renewal process of its own, and they share the spares."""
    stages = _stage_densities(unit, reserve, 0.0, 1.0)
    # The probability that the group lasts through j failures and not through the next one.
    fatal = np.arange(reserve + 1) * np.log(switch)
    fatal[:-1] += np.log1p(-switch)

    def phi(u: Floats) -> Floats:
        states = [stage.state(u) for stage in stages]
        log_p, log_q = np.array([s.log_p for s in states]), np.array([s.log_q for s in states])
        # Exactly j failures in one position: a difference, taken between the smaller tails.
        early = log_q[:-1] < log_p[1:]
        larger = np.where(early, log_q[:-1], log_p[1:])
        smaller = np.where(early, log_q[1:], log_p[:-1])
        exactly = np.vstack([log_p[:1], larger + log_complement(np.fmin(smaller - larger, 0))])
        flow = np.array([stage(u) for stage in stages])
        others = needed - 1
        while others:
            if others % 2:
                flow = _product(flow, exactly)
            others //= 2
            exactly = _product(exactly, exactly) if others else exactly
        result: Floats = np.log(needed) + log_sum(flow + fatal[:, None])
        return result

    return LogDensity(phi, _span(stages))


def _product(first: Floats, second: Floats) -> Floats:
    """Two power series multiplied, as far as they go. Each row is the logarithm of one term."""
    return np.array([log_sum(first[: j + 1] + second[j::-1]) for j in range(len(first))])


def _span(stages: list[LogDensity]) -> Floats:
    """First edges for a mixture of the stages, so that the peak of none is overlooked."""
    return np.array(
        [
            *stages[0].coarse_quantiles[:3],
            *(stage.coarse_quantiles[3] for stage in stages),
            *stages[-1].coarse_quantiles[4:],
        ]
    )
