"""The failure criteria, as values. Each gives its mean by threshold and the rule it sets."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike

from workbench.arrays.aperture.peak_limit import Geometry, PeakLimit
from workbench.arrays.layout import Path, in_series
from workbench.arrays.levels import LevelTree
from workbench.arrays.rules import Count, Nested, Peak, Rule, Subarrays, TwoWay, whole_channels
from workbench.common.caches import computed_once
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.laws import Floats, Law, Series
from workbench.laws.redundant import threshold_life

Form = Literal["product", "additive"]
Cubic = tuple[float, float, float]

SIDE_LOBE_PRESETS: dict[str, Cubic] = {
    "preset-6400": (43.37, 221.6, 995.0),
    "preset-8000": (43.7, 233.6, 985.2),
}


class Criterion(ABC):
    key: ClassVar[str]
    """The study's switch for it is `by_<key>`."""
    _label: ClassVar[str]

    @property
    def label(self) -> str:
        return _(self._label)

    @abstractmethod
    def threshold_life(self, tree: LevelTree) -> float | None:
        """The mean by threshold; None where every unit would have to fail."""

    @abstractmethod
    def rule(self, tree: LevelTree) -> Rule: ...


class ByUnits(Criterion):
    """A limit on the failed units of the top level."""

    @abstractmethod
    def rule(self, tree: LevelTree) -> Nested | Subarrays: ...

    @abstractmethod
    def allowed_units(self, tree: LevelTree) -> int: ...

    def threshold_life(self, tree: LevelTree) -> float | None:
        unit = tree.layout.under_root(self.rule(tree).unit(tree.layout))
        return threshold_life(unit, tree.levels[0].count, self.allowed_units(tree))


@dataclass(frozen=True)
class LevelLimits(ByUnits):
    """Each level's own `allowed`."""

    key = "levels"
    _label = N_("Allowed failures typed for each level")

    def allowed_units(self, tree: LevelTree) -> int:
        return tree.levels[0].allowed

    def rule(self, tree: LevelTree) -> Nested:
        return Nested(tuple(level.allowed for level in tree.levels))


@dataclass(frozen=True)
class DigitalSubarrays(ByUnits):
    """m_S and m_G. The subarrays are the top level's units."""

    allowed_subarrays: int
    allowed_in_subarray: int
    key = "subarrays"
    _label = N_("Side lobes of digital subarrays")

    def allowed_units(self, tree: LevelTree) -> int:
        return self.allowed_subarrays

    def rule(self, tree: LevelTree) -> Subarrays:
        return Subarrays(self.allowed_subarrays, self.allowed_in_subarray)


class CountLike(Criterion):
    """A limit on the channels that are out, wherever they lie."""

    path: ClassVar[Path] = Path.EITHER

    @abstractmethod
    def fraction(self, tree: LevelTree) -> float:
        """The failed fraction x at the threshold."""

    def allowed_channels(self, tree: LevelTree) -> int:
        return whole_channels(self.fraction(tree), tree.channels)

    def threshold_life(self, tree: LevelTree) -> float | None:
        left = 1 - self.fraction(tree)
        law = tree.path_law if self.path is Path.EITHER else tree.path(self.path)
        return law.gamma_life(left) if left > 0 else None

    def rule(self, tree: LevelTree) -> Rule:
        return Count(self.allowed_channels(tree), self.path)


@dataclass(frozen=True)
class ChannelCount(CountLike):
    allowed: int
    key = "channels"
    _label = N_("Failed channels in the whole array")

    def fraction(self, tree: LevelTree) -> float:
        return (self.allowed + 1) / tree.channels

    def allowed_channels(self, tree: LevelTree) -> int:
        return self.allowed


@dataclass(frozen=True)
class TransmitRange(CountLike):
    loss: float
    key = "transmit_range"
    _label = N_("Loss of range, transmit only")
    path = Path.TRANSMIT

    def fraction(self, tree: LevelTree) -> float:
        return self.loss * (2 - self.loss)

    @staticmethod
    def loss_at(tree: LevelTree, t: Floats) -> Floats:
        return -np.expm1(tree.path(Path.TRANSMIT).log_survival(t) / 2)


@dataclass(frozen=True)
class TwoWayRange(CountLike):
    """With two paths, `fraction` and ΔN are those of equal losses on both.

    The form concerns the expected x(t) alone: the exact curve counts the channels themselves.
    """

    loss: float
    form: Form = "product"
    key = "two_way_range"
    _label = N_("Loss of range, two-way")

    def fraction(self, tree: LevelTree) -> float:
        return -math.expm1(4 / 3 * math.log1p(-self.loss))

    def rule(self, tree: LevelTree) -> Rule:
        return TwoWay(self.loss, TransmitRange(self.loss).allowed_channels(tree))

    def live(self, tree: LevelTree, path: Path, t: Floats) -> Floats:
        """The expected 1 − x of one path."""
        units = tree.units(path)
        if self.form == "product":
            return in_series(units).survival(t)
        return np.maximum(1 - sum((unit.failure(t) for unit in units), np.zeros(t.shape)), 0.0)

    def loss_at(self, tree: LevelTree, t: Floats) -> Floats:
        power = self.live(tree, Path.TRANSMIT, t) ** 2 * self.live(tree, Path.RECEIVE, t)
        return np.asarray(1 - power**0.25)

    def threshold_life(self, tree: LevelTree) -> float | None:
        both: Law = Series(tree.path(Path.TRANSMIT), tree.path(Path.RECEIVE), counts=[2, 1])
        life = both.gamma_life((1 - self.loss) ** 4)
        if self.form == "product" or life == 0 or math.isinf(life):
            return life
        # Added losses are never the smaller, so the product form's life bounds the search.
        low, high = 0.0, life
        while high - low > 1e-7 * high:
            times = np.linspace(low, high, 129)
            losses = self.loss_at(tree, times)
            above = int(np.clip(np.searchsorted(losses, self.loss), 1, times.size - 1))
            low, high = times[above - 1], times[above]
        return float(np.interp(self.loss, losses, times))


@dataclass(frozen=True)
class SideLobes(CountLike):
    """The side lobes of an analogue array may rise by `rise` dB."""

    rise: float
    coefficients: Cubic = SIDE_LOBE_PRESETS["preset-6400"]
    key = "side_lobes"
    _label = N_("Side lobes of an analogue array")

    def fraction(self, tree: LevelTree) -> float:
        return self.limit

    @computed_once
    def rises_until(self) -> float:
        """The failed fraction up to which the cubic rises."""
        s1, s2, s3 = self.coefficients
        if next((term for term in (s1, -s2, s3) if term), 0) <= 0:
            return 0.0
        turns = np.roots([3 * s3, -2 * s2, s1])
        return min([1.0, *(float(x.real) for x in turns if not x.imag and x.real > 0)])

    def rise_at(self, fraction: ArrayLike) -> Floats:
        """In decibels; NaN beyond the range in which the cubic rises."""
        (s1, s2, s3), x = self.coefficients, np.asarray(fraction, dtype=float)
        growth = np.where(x <= self.rises_until, x * (s1 - x * (s2 - x * s3)), np.nan)
        return np.asarray(20 / math.log(10) * np.log1p(growth))

    @computed_once
    def limit(self) -> float:
        """The failed fraction at which the rise is reached."""
        low, high = 0.0, self.rises_until
        most = float(self.rise_at(high))
        if most < self.rise:
            text = (
                _(
                    "The side-lobe cubic rises by only {most:.3g} dB when all channels are out, "
                    "so it never reaches {rise:g} dB."
                )
                if high == 1
                else _(
                    "The side-lobe cubic stops rising at {percent:.3g} % of failed channels "
                    "and {most:.3g} dB, short of {rise:g} dB. Check S₁, S₂ and S₃."
                )
            )
            raise InputError(text.format(most=most, rise=self.rise, percent=100 * high))
        (s1, s2, s3), growth = self.coefficients, math.expm1(self.rise / 20 * math.log(10))
        while low < (x := (low + high) / 2) < high:
            low, high = (x, high) if x * (s1 - x * (s2 - x * s3)) < growth else (low, x)
        return high


@dataclass(frozen=True)
class PeakLevel(Criterion):
    """The highest side lobe of the array's own aperture may reach `level` dB.

    With `is_cautious`, its simulated chances are taken at the bad end of their error.
    """

    level: float
    geometry: Geometry
    seed: int = 1
    is_cautious: bool = False
    key = "peak"
    _label = N_("Peak side lobe of the aperture")

    def threshold_life(self, tree: LevelTree) -> None:
        """No count of failures is its threshold."""

    def rule(self, tree: LevelTree) -> Peak:
        counts = tuple(level.count for level in tree.levels)
        tiers = tuple(at for at, tier in enumerate(tree.layout.tiers) if at and tier.units)
        limit = PeakLimit(self.level, self.geometry, counts, tiers or (1,), self.seed)
        return Peak(limit, self.is_cautious)


def initial_side_lobes(channels: int, phase_bits: int) -> float:
    """The level, in decibels, that quantised phases give with no failures."""
    return 20 * math.log10(math.pi / (2**phase_bits * math.sqrt(3 * channels)))
