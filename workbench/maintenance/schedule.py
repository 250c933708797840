"""Visits at a fixed period. Each replaces the failed modules; the survivors keep their age."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from workbench.arrays.renewal import has_constant_rate
from workbench.arrays.tree import Tree
from workbench.common.cancellation import checkpoint
from workbench.laws import Floats, Law, State

_POINTS = 13


@dataclass(frozen=True)
class ServiceInterval:
    """The period before one visit: the PFO counted from its start, and the modules that fail."""

    times: Floats
    survival: Floats
    replaced: float


@dataclass(frozen=True)
class _InService(Law):
    """The life left in a place whose module has one of `ages`, with the chances `shares`."""

    law: Law
    ages: tuple[float, ...]
    shares: tuple[float, ...]

    def lost(self, t: Floats) -> tuple[Floats, Floats]:
        """For each age and time: the chance of having failed, and the hazard."""
        ages = np.array(self.ages)[:, None]
        later = self.law._state((ages + t).ravel())
        change = later.log_p.reshape(ages.size, -1) - self.law.log_survival(ages)
        return -np.expm1(np.minimum(change, 0)), later.hazard.reshape(change.shape)

    def _state(self, t: Floats) -> State:
        lost, hazard = self.lost(t)
        shares = np.array(self.shares)[:, None]
        failure = np.minimum((shares * lost).sum(axis=0), 1)
        density = (shares * np.where(lost < 1, (1 - lost) * hazard, 0)).sum(axis=0)
        mixed = np.where(failure < 1, density / (1 - failure), hazard.min(axis=0))
        return State(np.log1p(-failure), np.log(failure), mixed)

    def after_visit(self, period: float) -> "_InService":
        """The newest age comes first, and its share is the chance of a replacement."""
        with np.errstate(all="ignore"):
            lost = self.lost(np.array([period]))[0][:, 0]
        shares, ages = np.array(self.shares), np.array(self.ages) + period
        left = shares * (1 - lost)
        kept = left > 1e-14
        return _InService(self.law, (0.0, *ages[kept]), (float(shares @ lost), *left[kept]))


def has_no_wear(tree: Tree, time: float) -> bool:
    return all(has_constant_rate(law, time) for at in tree.levels for law in at.laws.values())


def cycles(tree: Tree, period: float, count: int) -> Iterator[ServiceInterval]:
    """Places renew independently, so each period's law is the tree's own over aged modules."""
    offsets = np.linspace(0, period, _POINTS)
    is_steady = has_no_wear(tree, count * period)
    places = [
        {slot: _InService(law, (0.0,), (1.0,)) for slot, law in at.laws.items()}
        for at in tree.levels
    ]
    pieces = [math.prod(at.count for at in tree.levels[: i + 1]) for i in range(len(places))]
    survival, replaced = tree.law().survival(offsets), 0.0
    for visit in range(count):
        checkpoint()
        if visit and not is_steady:
            levels = (replace(at, laws=laws) for at, laws in zip(tree.levels, places, strict=True))
            survival = replace(tree, levels=tuple(levels)).law().survival(offsets)
        if not (visit and is_steady):
            places = [{slot: law.after_visit(period) for slot, law in at.items()} for at in places]
            replaced = sum(
                n * law.shares[0]
                for n, at in zip(pieces, places, strict=True)
                for law in at.values()
            )
        yield ServiceInterval(visit * period + offsets, survival, replaced)
