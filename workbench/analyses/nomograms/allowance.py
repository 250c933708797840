"""The governing criterion's limit, and the same array with another limit."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from workbench.analyses.core.chart import Axis, Norm
from workbench.arrays.criteria import (
    ByUnits,
    ChannelCount,
    CountLike,
    Criterion,
    DigitalSubarrays,
    SideLobes,
    TransmitRange,
    TwoWayRange,
)
from workbench.arrays.tree import Tree
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.measures import DECIBELS, PERCENT, PIECES
from workbench.common.numerals import format_quantity
from workbench.laws import Floats, Law

_LEAST_SWEPT_SHARE = 0.25


@dataclass(frozen=True)
class Allowance:
    """N units of which m may fail: the top level's units, or the channels if they are counted."""

    criterion: Criterion
    total: int
    allowed: int

    @classmethod
    def of(cls, tree: Tree) -> "Allowance":
        criterion = tree.governing
        if isinstance(criterion, ByUnits):
            return cls(criterion, tree.levels[0].count, criterion.allowed_units(tree))
        if not isinstance(criterion, CountLike):
            text = _(
                "This nomogram varies a count of failures that are allowed. The governing "
                "criterion, “{criterion}”, has no such count."
            )
            raise InputError(text.format(criterion=criterion.label))
        return cls(criterion, tree.channels, criterion.allowed_channels(tree))

    def unit(self, tree: Tree) -> Law:
        """The law of one of the N."""
        if isinstance(self.criterion, ByUnits):
            return tree.layout.under_root(self.criterion.rule(tree).unit(tree.layout))
        assert isinstance(self.criterion, CountLike)
        return tree.path(self.criterion.path)

    def alone(self, tree: Tree, allowed: int) -> Tree:
        """The tree with `allowed` of the N as its only limit."""
        if isinstance(self.criterion, DigitalSubarrays):
            return tree.alone(replace(self.criterion, allowed_subarrays=allowed))
        if isinstance(self.criterion, ByUnits):
            return tree.with_allowed(0, allowed).alone(self.criterion)
        assert isinstance(self.criterion, CountLike)
        counted = self.criterion.path.holds
        levels = tuple(
            replace(level, laws={slot: law for slot, law in level.laws.items() if counted(slot)})
            for level in tree.levels
        )
        return Tree(levels, (ChannelCount(allowed),))

    def threshold_lives(self, tree: Tree, allowed: Floats) -> Floats:
        """The means by threshold for many m in one search; NaN where there is none."""
        lives = self.unit(tree).gamma_life(np.clip(1 - (allowed + 1) / self.total, 0, 1))
        return np.where(allowed + 1 < self.total, lives, np.nan)

    def at_threshold(self, tree: Tree) -> float:
        """The m of the tree's own threshold. A range or side-lobe limit gives a fractional one."""
        life = tree.threshold_life()
        if life is None or isinstance(self.criterion, ByUnits | ChannelCount):
            return self.allowed
        return self.total * self.unit(tree).failure(life) - 1

    def sweep(self, points: int) -> NDArray[np.int64]:
        """Values of m, closer together near 0. The last has a threshold, unless it is the own."""
        last = min(max(2 * self.allowed, _LEAST_SWEPT_SHARE * self.total, 4), self.total - 2)
        grid = np.round(max(last, 0) * np.linspace(0, 1, points) ** 2)
        return np.union1d(grid, [self.allowed]).astype(np.int64)

    def axis(self) -> Axis:
        if isinstance(self.criterion, ByUnits):
            subject, label = "units", _("Top-level units that may fail (m)")
        else:
            subject, label = "channels", _("Channels that may fail (m)")
        return Axis(label, PIECES, norm=Norm("m/N", self.total), subject=subject)


def other_limits(tree: Tree) -> dict[str, Tree]:
    """The tree with its governing limit halved and doubled, by a short name of that limit."""
    if tree.governing == tree.peak:  # each other level would take a simulation of its own
        return {}
    criterion, allowance = tree.governing, Allowance.of(tree)
    found: dict[str, Tree] = {}

    def swapped(other: Criterion, base: Tree = tree) -> Tree:
        criteria = tuple(other if each == criterion else each for each in tree.criteria)
        # An approximation chosen for one limit need not qualify for another.
        return replace(base, criteria=criteria, wanted_m_g=None)

    if isinstance(criterion, TransmitRange | TwoWayRange):
        for loss in (criterion.loss / 2, criterion.loss * 2):
            if 0 < loss < 1:
                label = f"ΔD/D = {format_quantity(loss, PERCENT)}"
                found[label] = swapped(replace(criterion, loss=loss))
    elif isinstance(criterion, SideLobes):
        for rise in (criterion.rise / 2, criterion.rise * 2):
            if rise < criterion.rise_at(criterion.rises_until):
                label = f"Δ = {format_quantity(rise, DECIBELS)}"
                found[label] = swapped(replace(criterion, rise=rise))
    else:
        own = allowance.allowed
        for allowed in (own // 2, min(max(2 * own, 1), allowance.total - 2)):
            if allowed >= 0 and allowed != own:
                other = allowance.alone(tree, allowed)
                base = replace(tree, levels=other.levels)
                found[f"m = {allowed}"] = swapped(other.criteria[0], base)
    return {label: other for label, other in found.items() if _has_curve(other)}


def _has_curve(tree: Tree) -> bool:
    """False for a limit that no nested pair reaches, where the curve needs one."""
    try:
        return bool(tree.rules)
    except InputError:
        return False
