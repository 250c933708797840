"""Seeded trials at one moment, for rules that only ask how many units have failed.

They draw counts and not units, so their cost does not grow with the array.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from workbench.arrays.layout import HardwareLayout, Path
from workbench.arrays.rules import Count, Peak, Rule, TwoWay
from workbench.common.cancellation import checkpoint
from workbench.laws import Floats

Counts = NDArray[np.int64]

TRIALS = 10_000
_SEED = 1
_OWN_PATHS = (Path.SHARED, Path.TRANSMIT_ALONE, Path.RECEIVE_ALONE)


def asks_only_counts(rule: Rule) -> bool:
    return isinstance(rule, Count | TwoWay | Peak)


def broken_by(rules: Sequence[Rule], layout: HardwareLayout, times: Floats) -> NDArray[np.bool_]:
    """Whether a rule is broken, with axes for the times, the rules and the trials."""
    chances = np.zeros((times.size, len(layout.tiers), len(_OWN_PATHS)))
    for index, tier in enumerate(layout.tiers):
        for own, path in enumerate(_OWN_PATHS):
            if (law := tier.law(path)) is not None:
                chances[:, index, own] = law.failure(times)
    moments = (_Moment(layout, each) for each in chances)
    return np.array([[moment.is_broken(rule) for rule in rules] for moment in moments])


class _Moment:
    """`chances` has a row for each tier: that its shared, transmit and receive units are failed."""

    def __init__(self, layout: HardwareLayout, chances: Floats) -> None:
        checkpoint()
        self._channels, self._random = layout.channels, np.random.default_rng(_SEED)
        # The units of a tier that still serve both paths, only one, or none.
        both = np.ones(TRIALS, np.int64)
        transmit, receive, none = np.zeros((3, TRIALS), np.int64)
        self._failed = []
        for tier, (shared, on_transmit, on_receive) in zip(layout.tiers, chances, strict=True):
            above = np.array([both, transmit, receive, none]) * tier.count
            whole = self._some(above, shared)
            lose_transmit = self._some(above - whole, on_transmit)
            lose_both = self._some(lose_transmit, on_receive)
            sound = above - whole - lose_transmit
            lose_receive = self._some(sound, on_receive)
            sound -= lose_receive
            both = sound[0]
            transmit = sound[1] + lose_receive[:2].sum(axis=0)
            receive = sound[2] + (lose_transmit - lose_both)[[0, 2]].sum(axis=0)
            none = above.sum(axis=0) - both - transmit - receive
            self._failed.append((above - sound).sum(axis=0))
        self._out = {
            Path.EITHER: layout.channels - both,
            Path.TRANSMIT: layout.channels - both - transmit,
            Path.RECEIVE: layout.channels - both - receive,
        }

    def _some(self, units: Counts, chance: float) -> Counts:
        some = np.zeros_like(units)
        for row in np.flatnonzero(units.any(axis=1)) if chance else ():
            some[row] = self._random.binomial(units[row], chance)
        return some

    def is_broken(self, rule: Rule) -> NDArray[np.bool_]:
        match rule:
            case Count():
                return self._out[rule.path] > rule.allowed
            case TwoWay():
                limits = np.append(rule.receive_limits(self._channels), -1)
                allowed = limits.take(self._out[Path.TRANSMIT], mode="clip")
                return np.asarray(self._out[Path.RECEIVE] > allowed)
            case Peak():
                passed = rule.chances.at([self._failed[tier] for tier in rule.limit.tiers])
                return np.asarray((passed > self._random.random(TRIALS)) | (self._failed[0] > 0))
        raise TypeError(rule)
