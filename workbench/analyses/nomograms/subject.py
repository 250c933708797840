"""The array that the nomograms are drawn for, and the marks that they all share."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from workbench.analyses.core.chart import Axis, Curve, Norm
from workbench.analyses.core.section import Statement, assumption
from workbench.arrays.tree import Tree
from workbench.common.caches import computed_once
from workbench.common.i18n import _
from workbench.common.measures import HOURS
from workbench.laws import Floats, Law, Series, five_laws
from workbench.study.building.array_laws import array_tree
from workbench.study.schema.arrays import Array
from workbench.study.schema.study import Study


class Subject:
    """An array under the design model."""

    def __init__(self, study: Study, array: Array) -> None:
        self.study, self.array = study, array
        self.tree = array_tree(study, array, None)
        failing = [at for at, level in enumerate(self.tree.levels) if _can_fail(level.law())]
        self.can_fail = bool(failing)
        # The channels, unless their level only counts them and has no hardware.
        self.lowest = max(failing, default=0)

    @computed_once
    def channel(self) -> Law:
        return self.tree.levels[self.lowest].law()

    @computed_once
    def channel_mean(self) -> float:
        return self.channel.mean_life()

    @computed_once
    def threshold_life(self) -> float | None:
        return self.tree.threshold_life()

    def mean_of(self, tree: Tree) -> float:
        """By threshold, as published; the exact MTTF if the study's own array has no other."""
        life = tree.law().mean_life() if self.threshold_life is None else tree.threshold_life()
        return math.nan if life is None else life

    def mean_axis(self, by_integral: bool = False) -> Axis:
        if by_integral:
            return self.life_axis(_("MTTF"), _("MTTF / channel MTTF"), "integral")
        return self.life_axis(
            _("MTTF by threshold"), _("MTTF by threshold / channel MTTF"), "threshold"
        )

    def life_axis(self, label: str, normalised: str, subject: str = "") -> Axis:
        return Axis(label, HOURS, norm=Norm(normalised, self.channel_mean), subject=subject)

    def caveats(self, trees: Iterable[Tree]) -> list[Statement]:
        if any(tree.is_simulated for tree in trees):
            return [
                assumption(
                    _("These criteria have no exact joint law, so the curves rest on simulation.")
                )
            ]
        return []

    def channels(self) -> dict[str, Law]:
        """The study's own channel, then the five laws of the same mean."""
        return {own_label(): self.channel, **five_laws(self.channel_mean)}

    def trees(self) -> dict[str, Tree]:
        """The study's own array, then the same with each of the five laws for its channels."""
        others = five_laws(self.channel_mean).items()
        return {own_label(): self.tree, **{name: self._with_channel(law) for name, law in others}}

    def _with_channel(self, law: Law) -> Tree:
        """Separate paths keep their shares of the channel's cumulative hazard at its mean life."""
        levels = list(self.tree.levels)
        wear: dict[str, float] = defaultdict(float)
        for slot, own in levels[self.lowest].laws.items():
            wear[slot.replace("supply", "module")] -= own.log_survival(self.channel_mean)
        total = sum(wear.values())
        laws = {
            slot: law if len(wear) == 1 else Series(law, counts=[part / total])
            for slot, part in wear.items()
        }
        levels[self.lowest] = replace(levels[self.lowest], laws=laws)
        return replace(self.tree, levels=tuple(levels))


def _can_fail(law: Law) -> bool:
    return law.failure(math.inf) > 0


def own_label() -> str:
    return _("This study")


def working_point(x: float, y: float, look: int = 0) -> Curve:
    """The legend names only the first look's point."""
    return Curve("" if look else _("Working point"), np.array([x]), np.array([y]), look, "points")


def including(grid: Floats, point: float) -> Floats:
    """The grid with the working point among its nodes, so that the line runs through it."""
    return np.union1d(grid[~np.isclose(grid, point, rtol=1e-9, atol=0)], [point])


def finite(label: str, x: Floats, y: Floats, look: int) -> Curve:
    kept = np.isfinite(x) & np.isfinite(y)
    return Curve(label, x[kept], y[kept], look)
