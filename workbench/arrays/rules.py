"""What criteria come down to: conditions on which channels are out, and which imply which."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from workbench.arrays.aperture.peak_law import PeakLaw
from workbench.arrays.aperture.peak_limit import PeakChances, PeakLimit, peak_chances
from workbench.arrays.layout import HardwareLayout, Path, exact_count, in_series
from workbench.common.caches import computed_once
from workbench.laws import Law, Redundant

# A limit that falls on a whole number of channels must not lose one to rounding.
_ROUNDING = 1e-12


def whole_channels(fraction: float, channels: int) -> int:
    """ΔN = ⌊x·N₀⌋. One channel at least must work."""
    return min(math.floor((fraction + _ROUNDING) * channels), channels - 1)


@dataclass(frozen=True)
class Count:
    """At most `allowed` channels are out on `path`."""

    allowed: int
    path: Path = Path.EITHER

    def law(self, layout: HardwareLayout) -> Law:
        if len(layout.tiers) == 2 and (unit := layout.tiers[1].law(self.path)):
            group = Redundant(unit, total=layout.channels, allowed=self.allowed)
            return in_series([*layout.tiers[0].laws(self.path), group])
        return exact_count(layout.levels(self.path), self.allowed)


@dataclass(frozen=True)
class Nested:
    """On each level, from the top down, at most so many units under one parent have failed."""

    allowed: tuple[int, ...]

    def unit(self, layout: HardwareLayout) -> Law:
        """A unit of the top level with all under it."""
        below: list[Law] = []
        for tier, allowed in zip(layout.tiers[:1:-1], self.allowed[:0:-1], strict=True):
            below = [Redundant(in_series(tier.laws() + below), total=tier.count, allowed=allowed)]
        return in_series(layout.tiers[1].laws() + below)

    def law(self, layout: HardwareLayout) -> Law:
        group = Redundant(self.unit(layout), total=layout.subarrays, allowed=self.allowed[0])
        return layout.under_root(group)


@dataclass(frozen=True)
class Subarrays:
    """At most `allowed` top units have failed or have more than `in_subarray` channels out."""

    allowed: int
    in_subarray: int

    def unit(self, layout: HardwareLayout) -> Law:
        return layout.subarray(self.in_subarray)

    def law(self, layout: HardwareLayout) -> Law:
        group = Redundant(self.unit(layout), total=layout.subarrays, allowed=self.allowed)
        return layout.under_root(group)


@dataclass(frozen=True)
class TwoWay:
    """(1 − x_tx)²·(1 − x_rx) ≥ (1 − loss)⁴, with at most `most_transmit` out on transmit."""

    loss: float
    most_transmit: int

    def balanced(self, channels: int) -> int:
        """How many may be out when the same channels are out on both paths."""
        return min(whole_channels(1 - (1 - self.loss) ** (4 / 3), channels), self.most_transmit)

    def receive_limits(self, channels: int) -> NDArray[np.int64]:
        """How many may be out on receive, with 0, 1, … `most_transmit` out on transmit."""
        live = 1 - np.arange(self.most_transmit + 1) / channels
        limits = np.floor((1 - (1 - self.loss) ** 4 / live**2 + _ROUNDING) * channels)
        return np.clip(limits, 0, channels - 1).astype(np.int64)

    def final_hazard(self, layout: HardwareLayout) -> float:
        """The hazard as t → ∞: the least that any working state has, with its fewest units."""
        transmit = np.arange(self.most_transmit + 1)
        receive = self.receive_limits(layout.channels)
        paths = {
            Path.TRANSMIT_ALONE: transmit,
            Path.RECEIVE_ALONE: receive,
            Path.SHARED: np.minimum(transmit, receive),
        }
        hazards, total = np.zeros(transmit.size), 1
        for tier in layout.tiers:
            total *= tier.count
            for path, out in paths.items():
                if (unit := tier.law(path)) is not None:
                    hazards += (total - out // (layout.channels // total)) * unit.hazard(math.inf)
        return float(hazards.min())


@dataclass(frozen=True)
class Peak:
    """The peak side lobe is within its limit. Whether it is depends on where the failures lie."""

    limit: PeakLimit
    is_cautious: bool = False

    @computed_once
    def chances(self) -> PeakChances:
        found = peak_chances(self.limit)
        return found.cautious if self.is_cautious and found.cautious else found

    def law(self, layout: HardwareLayout) -> Law:
        return PeakLaw(self.chances, layout)


Rule = Count | Nested | Subarrays | TwoWay | Peak


def essential(rules: Sequence[Rule], layout: HardwareLayout) -> tuple[Rule, ...]:
    """The fewest rules that we can prove to give the same failure times."""
    kept = list(dict.fromkeys(_plainest(rule, layout) for rule in rules))
    for rule in list(kept):
        if any(other != rule and _implies(other, rule, layout) for other in kept):
            kept.remove(rule)
    match kept:
        case [TwoWay() as both, Count(path=Path.TRANSMIT) as one] | [
            Count(path=Path.TRANSMIT) as one,
            TwoWay() as both,
        ]:
            return (TwoWay(both.loss, min(both.most_transmit, one.allowed)),)
    return tuple(kept)


def _plainest(rule: Rule, layout: HardwareLayout) -> Rule:
    match rule:
        case Nested(allowed=(allowed,)):
            return Count(allowed)
        case TwoWay() if layout.is_one_path:
            return Count(rule.balanced(layout.channels))
        case Count(path=Path.TRANSMIT) if not layout.has(Path.RECEIVE_ALONE):
            return Count(rule.allowed)
    return rule


def _implies(held: Rule, other: Rule, layout: HardwareLayout) -> bool:
    """Whether `other` is sure to hold while `held` does."""
    if isinstance(held, Nested | Subarrays) and isinstance(other, Nested | Subarrays):
        (top, _bears, worst), (other_top, bears, _worst) = _top(held, layout), _top(other, layout)
        if top <= other_top and worst <= bears:
            return True
    if isinstance(other, Count) and other.path is Path.TRANSMIT:
        if isinstance(held, TwoWay):
            return held.most_transmit <= other.allowed
        if isinstance(held, Count):
            return held.allowed <= other.allowed
    return _span(held, layout)[1] <= _span(other, layout)[0]


def _span(rule: Rule, layout: HardwareLayout) -> tuple[int, int]:
    """Channels out: the most that the rule bears wherever they lie, and in the best placement."""
    match rule:
        case Peak():
            return -1, layout.channels + 1  # no count of channels decides it
        case Count():
            return rule.allowed, rule.allowed if rule.path is Path.EITHER else layout.channels
        case TwoWay():
            limits = rule.receive_limits(layout.channels)
            return rule.balanced(layout.channels), int((limits + np.arange(limits.size)).max())
    allowed, bears, worst = _top(rule, layout)
    return _group_span(layout.subarrays, allowed, layout.in_subarray, bears, worst)


def _top(rule: Nested | Subarrays, layout: HardwareLayout) -> tuple[int, int, int]:
    """The top units that may fail, and the span of one of them."""
    if isinstance(rule, Subarrays):
        return rule.allowed, rule.in_subarray, rule.in_subarray
    size, span = 1, (0, 0)
    for tier, allowed in zip(layout.tiers[:1:-1], rule.allowed[:0:-1], strict=True):
        size, span = size * tier.count, _group_span(tier.count, allowed, size, *span)
    return rule.allowed[0], *span


def _group_span(count: int, allowed: int, size: int, bears: int, worst: int) -> tuple[int, int]:
    return (allowed + 1) * (bears + 1) - 1, allowed * size + (count - allowed) * worst
