"""The published side figures for a nested array: the rate-sum estimate and the gains."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from workbench.arrays.criteria import ByUnits, LevelLimits
from workbench.arrays.tree import Tree
from workbench.laws import Law, Series


class RateSumGroup(NamedTuple):
    total: int
    allowed: int
    mean_life: float


def rate_sum_life(groups: Iterable[RateSumGroup]) -> float:
    """1/Σ(N/(m·T))."""
    rate = sum(group.total / (group.allowed * group.mean_life) for group in groups)
    return 1 / rate if rate else math.inf


def rate_sum_groups(tree: Tree) -> list[RateSumGroup]:
    """Each level with hardware; none unless the typed limits govern and each allows a failure.

    N and m are both taken under one parent; over the whole array their ratio is the same.
    """
    levels = [level for level in tree.levels if level.laws]
    if not isinstance(tree.governing, LevelLimits) or not all(at.allowed for at in levels):
        return []
    return [RateSumGroup(at.count, at.allowed, at.law().mean_life()) for at in levels]


class Gain(NamedTuple):
    """An array against `needed` of its units with no spares."""

    unit: Law
    needed: int

    def in_life(self, threshold_life: float) -> float:
        return self.needed * threshold_life / self.unit.mean_life()

    def bare_failure(self, t: float) -> float:
        return Series(self.unit, counts=[self.needed]).failure(t)

    def in_failure(self, array: Law, t: float) -> float | None:
        """None where Q is zero, or the gain too large to write."""
        bare = Series(self.unit, counts=[self.needed])
        log_gain = bare.log_failure(t) - array.log_failure(t)
        return math.exp(log_gain) if log_gain < 700 else None


def gain_of(tree: Tree) -> Gain | None:
    """Defined for one redundant group: the top level under a typed limit, or a single level."""
    governing, top = tree.governing, tree.levels[0]
    if isinstance(governing, ByUnits):
        unit = tree.layout.under_root(governing.rule(tree).unit(tree.layout))
        allowed = governing.allowed_units(tree)
    elif len(tree.levels) == 1 and tree.layout.is_one_path and governing != tree.peak:
        unit, allowed = tree.channel_law, tree.allowed_channels or 0
    else:
        return None
    return Gain(unit, top.count - allowed) if allowed else None
