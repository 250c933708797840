"""The share of time that an array works when each failed unit is out for a mean time τ.

A unit's utilisation T/(T + τ) falls from 1 to 0 as τ grows, like a PFO. So utilisation is written
as a `Law` of τ: `survival(τ)` is K, and `gamma_life(K)` is the longest service time for that K.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from workbench.arrays.criteria import ByUnits
from workbench.arrays.joint import joint_law
from workbench.arrays.layout import HardwareLayout, HardwareTier
from workbench.arrays.rules import Nested, Subarrays
from workbench.arrays.tree import Tree
from workbench.common.errors import InputError
from workbench.laws import Exponential, Floats, Law, Redundant, State
from workbench.laws.formula_law import scaled_time


@dataclass(frozen=True)
class Serviced(Law):
    """K(τ) = T/(T + τ). In the long run only the mean life T counts, whatever the life law."""

    mean: float

    def _state(self, t: Floats) -> State:
        odds = scaled_time(t, np.array(self.mean))
        return State(-np.log1p(odds), -np.log1p(1 / odds), 1 / (self.mean + t))


def _by_mean_lives(tree: Tree) -> HardwareLayout:
    """Constant rates 1/T, so that a common-cause share is a share of the long-run failures."""
    levels = [
        replace(at, laws={slot: Exponential(rate=_rate(law)) for slot, law in at.laws.items()})
        for at in tree.levels
    ]
    return Tree(tuple(levels)).layout


def _rate(law: Law) -> float:
    return 1 / law.mean_life()


def direct_utilisation(tree: Tree) -> Law:
    """The array's own criteria, applied to units that are each out independently."""
    tiers = [
        HardwareTier(
            tier.count, tuple((slot, Serviced(law.mean_life())) for slot, law in tier.units)
        )
        for tier in _by_mean_lives(tree).tiers
    ]
    return joint_law(tree.rules, HardwareLayout(tuple(tiers)))


@dataclass(frozen=True)
class Subarrayed:
    """The published view: `count` subarrays of mean life `life`, of which `allowed` may fail."""

    count: int
    allowed: int
    life: float

    @property
    def law(self) -> Law:
        return Redundant(Serviced(self.life), total=self.count, allowed=self.allowed)


def subarray_view(tree: Tree) -> Subarrayed | None:
    """None for one level, where the two ways are one, and where a threshold mean does not exist."""
    rule = _nested_rule(tree) if len(tree.levels) > 1 else None
    if rule is None:
        return None
    rates = [sum(map(_rate, level.laws.values())) for level in tree.levels]
    if isinstance(rule, Subarrays):
        top, steps = rule.allowed, [(tree.layout.in_subarray, rule.in_subarray, sum(rates[:-1]))]
    else:
        counts = [level.count for level in tree.levels[1:]]
        top, steps = rule.allowed[0], list(zip(counts, rule.allowed[1:], rates, strict=False))
    rate = rates[-1]
    for count, allowed, own in reversed(steps):
        if allowed + 1 >= count:
            return None
        rate = (rate + own) / -math.log1p(-(allowed + 1) / count)
    return Subarrayed(tree.levels[0].count, top, 1 / rate) if rate else None


def _nested_rule(tree: Tree) -> Nested | Subarrays | None:
    if isinstance(criterion := tree.governing, ByUnits):
        return criterion.rule(tree)
    try:
        pair = (tree if tree.nested else replace(tree, nested=True)).pair
    except InputError:
        return None
    return Subarrays(pair.subarrays, pair.in_subarray) if pair else None
