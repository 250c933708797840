"""A tree of units whose channels count together: the exact channel-count criterion."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, overload

import numpy as np

from workbench.common.caches import computed_once, plain_cache
from workbench.common.errors import InputError
from workbench.common.i18n import _

from . import checks
from .law import Law, Many, checked_law
from .numerics.state import Floats, State, batches
from .numerics.tiers import Tier, tree_state
from .redundant import Redundant, threshold_life
from .series import Series

# The work holds a few arrays of this length at the least.
_MOST_ALLOWED = 2_000_000
# A tier's coefficients depend on its counts alone, so all models and most edits share them.
_shared_tier = plain_cache(16)(Tier)


@dataclass(frozen=True, kw_only=True)
class Level:
    """One level of a `ChannelPool`, whose channels = Π count over its levels.

    Args:
        count: The number of units under each unit of the level above.
        unit: The law of one of them. None is a level with no hardware.

    Example:
        >>> from workbench.laws import Exponential
        >>> subarrays = Level(count=8, unit=None)
        >>> modules = Level(count=16, unit=Exponential(rate=1e-5))
        >>> ChannelPool([subarrays, modules], allowed=12).channels  # 8·16
        128
    """

    count: int
    unit: Law | None

    def __post_init__(self) -> None:
        if self.unit is not None:
            checked_law(self.unit)
        vars(self).update(count=checks.unit_count(self.count))


@dataclass(frozen=True, init=False)
class ChannelPool(Law):
    """A tree of independent units, whose channels are counted together.

    A channel is out when it or any unit above it has failed, and P = Pr(channels out ≤ allowed).
    That is the sum of the coefficients of z⁰ to z^allowed in G₀, built from the channels up:

        G_(i-1)(z) = (Q_i·z^c_i + P_i·G_i(z))^count_i,

    where one unit of level i serves c_i channels, and G = 1 for the last level.

    Args:
        levels: From the top down to the channels.
        allowed: How many channels may be out in all: fewer than there are.

    Example:
        Two supplies feed two channels each, and one channel may be out. So both supplies must
        work, and at least three of the four channels.

        >>> from workbench.laws import Exponential
        >>> unit = Exponential(rate=-math.log(0.9) / 1000)  # P(1000) = 0.9
        >>> pool = ChannelPool([Level(count=2, unit=unit), Level(count=2, unit=unit)], allowed=1)
        >>> round(pool.survival(1000), 6)  # 0.9²·(0.9⁴ + 4·0.9³·0.1)
        0.767637
    """

    levels: tuple[Level, ...]
    allowed: int

    def __init__(self, levels: Iterable[Level], *, allowed: int) -> None:
        vars(self).update(levels=tuple(levels))
        if not self.levels:
            raise InputError(_("An array needs at least one level."))
        for level in self.levels:
            if not isinstance(level, Level):
                raise InputError(
                    _("A level is needed here, not {value}.").format(value=repr(level))
                )
        checks.unit_count(self.channels)
        vars(self).update(allowed=checks.allowed_failures(allowed, self.channels))
        _units, tiers = self._tree
        if len(tiers) > 1 and tiers[-1].allowed > _MOST_ALLOWED:
            raise InputError(
                _(
                    "The exact count takes up to {most} channels that may fail, not {allowed}."
                ).format(most=_MOST_ALLOWED, allowed=self.allowed)
            )

    @property
    def channels(self) -> int:
        return math.prod(level.count for level in self.levels)

    @overload
    def expected_failed_fraction(self, t: float) -> float: ...
    @overload
    def expected_failed_fraction(self, t: Many) -> Floats: ...
    def expected_failed_fraction(self, t: float | Many) -> Any:
        """x(t), which is also the probability that any one channel is out."""
        return self._path.failure(t)

    def threshold_life(self) -> float | None:
        """The mean by threshold: when allowed + 1 channels are expected to be out.

        None when that is all of them.
        """
        return threshold_life(self._path, self.channels, self.allowed)

    @computed_once
    def _path(self) -> Law:
        """One channel with everything above it."""
        return Series(*(level.unit for level in self.levels if level.unit is not None))

    @computed_once
    def _tree(self) -> tuple[list[Law], list[Tier]]:
        kept = _merged(self.levels, self.allowed)
        return [unit for unit, _sizes in kept], [_shared_tier(*sizes) for _unit, sizes in kept]

    @computed_once
    def _one_level(self) -> Law | None:
        units, tiers = self._tree
        if len(units) == 1:
            return Redundant(units[0], total=tiers[0].total, allowed=tiers[0].allowed)
        return None if units else self._path

    def _state(self, t: Floats) -> State:
        if self._one_level is not None:
            return self._one_level._state(t)
        units, tiers = self._tree
        states = np.array([unit._state(t) for unit in units])
        # A batch holds several times the usual size: the tree has much overhead for each.
        parts = batches(t.size, tiers[-1].allowed // 4)
        return State.joined(
            [tree_state(tiers, [State(*unit[:, part]) for unit in states]) for part in parts]
        )


def terms_of(levels: Sequence[Level], allowed: int) -> int:
    """About how many terms a pool sums at one time. They go as the square of `allowed`."""
    tiers = [Tier(*sizes) for _units, sizes in _merged(levels, allowed)]
    return sum(tier.terms for tier in tiers[:-1]) + tiers[-1].allowed if tiers[1:] else 0


def _merged(levels: Sequence[Level], allowed: int) -> list[tuple[Law, tuple[int, int, int]]]:
    """The levels that both branch and can fail, with the others merged into their neighbours.

    Each comes as its unit, and the arguments of its `Tier`.
    """
    kept: list[tuple[Law, tuple[int, int, int]]] = []
    channels, total, count = math.prod(level.count for level in levels), 1, 1
    for level in levels:
        total, count = total * level.count, count * level.count
        if level.unit is None:
            continue
        if count == 1 and kept:
            kept[-1] = Series(kept[-1][0], level.unit), kept[-1][1]
        else:
            kept.append((level.unit, (count, total, allowed // (channels // total))))
        count = 1
    return kept
