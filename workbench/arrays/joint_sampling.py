"""Seeded trials of a whole array, which give the time at which each rule is first broken."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from workbench.arrays.layout import HardwareLayout, Path
from workbench.arrays.rules import Count, Nested, Peak, Rule, Subarrays, TwoWay
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.laws import Floats, Law

# In units of the horizon. A unit that outlives the horizon has an infinite time.
Times = NDArray[np.float32]

_SEED = 1
_CHANNEL_TRIALS = 20_000_000
_FEWEST_TRIALS, _MOST_TRIALS = 300, 100_000
# The peak's own table rests on a few hundred trials, so more than this would add no accuracy.
_MOST_TRIALS_WITH_PEAK = 2000
_CHANNEL_TRIALS_WITH_PEAK = 3_000_000
MOST_CHANNELS = 500_000
_BATCH = 250_000
_GRID = np.union1d(np.linspace(0, 1, 513), np.geomspace(1e-12, 1, 513))
_OWN_PATHS = (Path.SHARED, Path.TRANSMIT_ALONE, Path.RECEIVE_ALONE)


def failure_times(rules: Sequence[Rule], layout: HardwareLayout, horizon: float) -> Floats:
    """A row for each rule and a column for each trial, in hours; infinite beyond `horizon`."""
    if layout.channels > MOST_CHANNELS:
        text = _(
            "These criteria need a simulation, which takes up to {most} channels, not {channels}. "
            "Leave one criterion on, and one path."
        )
        raise InputError(text.format(most=MOST_CHANNELS, channels=layout.channels))
    work, most = _CHANNEL_TRIALS, _MOST_TRIALS
    if any(isinstance(rule, Peak) for rule in rules):
        work, most = _CHANNEL_TRIALS_WITH_PEAK, _MOST_TRIALS_WITH_PEAK
    trials = min(max(work // layout.channels, _FEWEST_TRIALS), most)
    sources = [
        {path: _Source(law, horizon) for path in _OWN_PATHS if (law := tier.law(path))}
        for tier in layout.tiers
    ]
    random, step = np.random.default_rng(_SEED), max(1, _BATCH // layout.channels)
    found = []
    for done in range(0, trials, step):
        checkpoint()
        batch = Trials(layout, sources, min(step, trials - done), random)
        found.append([batch.broken_at(rule) for rule in rules])
    return np.asarray(np.concatenate(found, axis=1).astype(float) * horizon)


class _Source:
    """Draws the failure times of one kind of unit. Only those before the horizon cost time."""

    def __init__(self, law: Law, horizon: float) -> None:
        self._failure = np.maximum.accumulate(law.failure(_GRID * horizon))

    def draw(self, shape: tuple[int, ...], random: np.random.Generator) -> Times:
        times = np.full(math.prod(shape), np.inf, dtype=np.float32)
        chances = random.random(times.size)
        early = np.flatnonzero(chances < self._failure[-1])
        # Rising chances make the table's search short; the shuffle undoes their order.
        drawn = np.interp(np.sort(chances[early]), self._failure, _GRID)
        random.shuffle(drawn)
        times[early] = drawn
        return times.reshape(shape)


def _breaking(times: Times, allowed: int) -> Times:
    """When more than `allowed` along the last axis have failed."""
    return np.partition(times, allowed, axis=-1)[..., allowed]


class Trials:
    """Each tier's times have an axis for the trials and one for each tier down to it."""

    def __init__(
        self,
        layout: HardwareLayout,
        sources: list[dict[Path, _Source]],
        trials: int,
        random: np.random.Generator,
    ) -> None:
        counts = [trials, *(tier.count for tier in layout.tiers[1:])]
        self._shapes = [tuple(counts[: index + 1]) for index in range(len(counts))]
        self._random = random
        self._drawn = [
            {path: source.draw(shape, random) for path, source in tier.items()}
            for tier, shape in zip(sources, self._shapes, strict=True)
        ]

    def _own(self, tier: int, path: Path = Path.EITHER) -> Times:
        times = np.full(self._shapes[tier], np.inf, dtype=np.float32)
        for own, drawn in self._drawn[tier].items():
            if own.value[0] in path.value:
                np.minimum(times, drawn, out=times)
        return times

    def _channels(self, path: Path, top: int = 0) -> Times:
        """When each channel is out through the tiers from `top` down."""
        times = self._own(top, path)
        for tier in range(top + 1, len(self._shapes)):
            times = np.minimum(times[..., None], self._own(tier, path))
        return times

    def broken_at(self, rule: Rule) -> Times:
        trials = self._shapes[0][0]
        match rule:
            case Count():
                return _breaking(self._channels(rule.path).reshape(trials, -1), rule.allowed)
            case Nested():
                times = self._own(len(rule.allowed))
                for tier in reversed(range(len(rule.allowed))):
                    times = np.minimum(_breaking(times, rule.allowed[tier]), self._own(tier))
                return times
            case Subarrays():
                channels = self._channels(Path.EITHER, 1).reshape(*self._shapes[1], -1)
                units = _breaking(channels, rule.in_subarray)
                return np.minimum(_breaking(units, rule.allowed), self._own(0))
            case Peak():
                own = [self._own(tier).reshape(trials, -1) for tier in rule.limit.tiers]
                passed = rule.chances.passed_at(own, self._random.random(trials))
                return np.minimum(passed.astype(np.float32), self._own(0))
            case TwoWay():
                transmit, receive = (
                    np.sort(self._channels(path).reshape(trials, -1))
                    for path in (Path.TRANSMIT, Path.RECEIVE)
                )
                limits, most = rule.receive_limits(receive.shape[1]), rule.most_transmit
                # The range is lost once k are out on transmit and more than limits[k] on receive.
                lost = receive[:, limits]
                np.maximum(lost[:, 1:], transmit[:, :most], out=lost[:, 1:])
                return np.asarray(np.minimum(lost.min(axis=1), transmit[:, most]))
