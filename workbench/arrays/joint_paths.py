"""The exact law of the two-way range when the transmit and receive paths share no unit.

The two counts of channels out are then independent. Each probability is carried as a logarithm
with its slope in time, and every sum has positive terms only, so both tails stay accurate.
"""

from typing import NamedTuple

import numpy as np

from workbench.arrays.layout import HardwareLayout, Path
from workbench.arrays.rules import TwoWay
from workbench.laws import ChannelPool, Floats, Law, State
from workbench.laws.numerics.binomial import log_choose
from workbench.laws.numerics.state import LOG_FLOOR, batches, log_sum

# Terms for one moment of time. Beyond this a simulation is the faster by far.
_MOST_TERMS = 150_000
_STEEPEST = 1e200


class _Chance(NamedTuple):
    """ln of probabilities, with a last axis of time, and d ln/dt times min(t, 1)."""

    log: Floats
    slope: Floats

    def summed(self) -> "_Chance":
        """Over the first axis. Overwrites `log`."""
        total = log_sum(self.log)
        weighted = np.einsum("i...,i...->...", self.log, self.slope)
        return _Chance(total, np.nan_to_num(weighted / self.log.sum(axis=0)))


class _Step(NamedTuple):
    """From the units out on the tier above (rows) to those out on this one (columns)."""

    unit: Law
    total: int
    ways: Floats
    failed: Floats


def _sizes(layout: HardwareLayout, path: Path, most: int) -> list[tuple[Law, int, int]]:
    """Each tier that can fail: its unit, their total, and how many out `most` channels allow."""
    found, total = [], 1
    for tier in layout.tiers:
        total *= tier.count
        if (unit := tier.law(path)) is not None:
            found.append((unit, total, most // (layout.channels // total)))
    return found


def _limits(rule: TwoWay, layout: HardwareLayout) -> dict[Path, int]:
    most_receive = int(rule.receive_limits(layout.channels)[0])
    return {Path.TRANSMIT: rule.most_transmit, Path.RECEIVE: most_receive}


def is_affordable(rule: TwoWay, layout: HardwareLayout) -> bool:
    terms = 0
    for path, most in _limits(rule, layout).items():
        sizes = np.array([1] + [allowed + 1 for *_rest, allowed in _sizes(layout, path, most)])
        terms += int(sizes[1:] @ sizes[:-1]) + most
    return terms <= _MOST_TERMS


def _failing(state: State, scale: Floats) -> _Chance:
    slope = np.exp(np.log(state.hazard) + np.log(scale) + state.log_p - state.log_q)
    return _Chance(np.maximum(state.log_q, LOG_FLOOR), np.minimum(np.nan_to_num(slope), _STEEPEST))


class _PathCount:
    """The distribution of the channels out on one path, up to `most`."""

    def __init__(self, layout: HardwareLayout, path: Path, most: int) -> None:
        self.pool = ChannelPool(layout.levels(path), allowed=most)
        self.steps: list[_Step] = []
        above, above_allowed = 1, 0
        for unit, total, allowed in _sizes(layout, path, most):
            lost = np.arange(above_allowed + 1.0)[:, None] * (total // above)
            failed = np.arange(allowed + 1.0) - lost
            real = np.maximum(failed, 0)
            ways = np.where(failed < 0, -np.inf, log_choose(total - lost, real))
            self.steps.append(_Step(unit, total, ways[..., None], real[..., None]))
            above, above_allowed = total, allowed
        self.channels_out = np.arange(above_allowed + 1) * (layout.channels // above)

    def chances(self, t: Floats) -> tuple[_Chance, _Chance]:
        """Of each number in `channels_out`, and of more than the last."""
        scale = np.minimum(t, 1.0)
        out = _Chance(np.zeros((1, t.size)), np.zeros((1, t.size)))
        for unit, total, ways, failed in self.steps:
            state = unit._state(t)
            fails, log, slope = _failing(state, scale), *np.empty((2, ways.shape[1], t.size))
            for part in batches(t.size, ways.size // 4):
                log[:, part], slope[:, part] = _Chance(
                    failed * fails.log[part] + ways + out.log[:, None, part],
                    failed * fails.slope[part] + out.slope[:, None, part],
                ).summed()
            live = total - np.arange(ways.shape[1])[:, None]
            wear = np.minimum(np.nan_to_num(state.hazard * scale), _STEEPEST)
            out = _Chance(log + live * np.maximum(state.log_p, LOG_FLOOR), slope - live * wear)
        return out, _failing(self.pool._state(t), scale)


def _running(chance: _Chance) -> _Chance:
    """Cumulative sums over the first axis. Rising and falling terms are summed apart."""
    log = np.logaddexp.accumulate(chance.log)
    rising, falling = (
        np.exp(np.logaddexp.accumulate(chance.log + np.log(np.maximum(side, 0))) - log)
        for side in (chance.slope, -chance.slope)
    )
    return _Chance(log, np.nan_to_num(rising - falling))


def _with_row(chance: _Chance, last: _Chance) -> _Chance:
    return _Chance(*(np.vstack(pair) for pair in zip(chance, last, strict=True)))


class SeparatePaths(Law):
    def __init__(self, rule: TwoWay, layout: HardwareLayout) -> None:
        self._rule, self._layout = rule, layout
        limits = _limits(rule, layout).items()
        self._transmit, self._receive = (_PathCount(layout, *limit) for limit in limits)
        allowed = rule.receive_limits(layout.channels)[self._transmit.channels_out]
        # For each state of the transmit path, the last state of the receive path that will do.
        self._last = np.searchsorted(self._receive.channels_out, allowed, side="right") - 1

    def _state(self, t: Floats) -> State:
        parts = batches(t.size, self._receive.channels_out.size // 4)
        state = State.joined([self._batch(t[part]) for part in parts])
        if (is_end := np.isinf(t)).any():
            state.hazard[is_end] = self._rule.final_hazard(self._layout)
        return state

    def _batch(self, t: Floats) -> State:
        transmit, transmit_beyond = self._transmit.chances(t)
        receive, receive_beyond = self._receive.chances(t)
        from_the_end = _Chance(*(each[::-1] for each in _with_row(receive, receive_beyond)))

        def with_transmit(sums: _Chance, rows: np.ndarray) -> _Chance:
            return _Chance(transmit.log + sums.log[rows], transmit.slope + sums.slope[rows])

        works = with_transmit(_running(receive), self._last).summed()
        too_many = with_transmit(_running(from_the_end), -2 - self._last)
        fails = _with_row(too_many, transmit_beyond).summed()
        log_p, log_q = (np.where(x.log > LOG_FLOOR, x.log, -np.inf) for x in (works, fails))
        slope = np.where(log_q < log_p, np.exp(log_q - log_p) * fails.slope, -works.slope)
        return State.from_tails(log_p, log_q, np.maximum(slope, 0) / np.minimum(t, 1.0))
