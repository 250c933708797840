"""The independent hardware of an array, tier by tier, and the paths that it serves."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.limits import MOST_COUNT_TERMS
from workbench.laws import ChannelPool, Law, Level, Series
from workbench.laws.pool import terms_of


class Path(Enum):
    """Which units count, as the prefixes of their slots; "" stands for the shared ones."""

    EITHER = ("", "transmit", "receive")
    TRANSMIT = ("", "transmit")
    RECEIVE = ("", "receive")
    SHARED = ("",)
    TRANSMIT_ALONE = ("transmit",)
    RECEIVE_ALONE = ("receive",)

    def holds(self, slot: str) -> bool:
        return slot.rpartition("_")[0] in self.value


def in_series(laws: Sequence[Law]) -> Law:
    return laws[0] if len(laws) == 1 else Series(*laws)


def exact_count(levels: Sequence[Level], allowed: int) -> ChannelPool:
    pool = ChannelPool(levels, allowed=allowed)
    if terms_of(levels, allowed) > MOST_COUNT_TERMS:
        text = _(
            "An exact count of {allowed} failed channels out of {channels} would take too long "
            "with these levels. Merge the lowest levels, or type the allowed failures for each."
        )
        raise InputError(text.format(allowed=allowed, channels=pool.channels))
    return pool


@dataclass(frozen=True)
class HardwareTier:
    """`count` units under each parent, each made of these slots' laws."""

    count: int
    units: tuple[tuple[str, Law], ...]

    def laws(self, path: Path = Path.EITHER) -> list[Law]:
        return [law for slot, law in self.units if path.holds(slot)]

    def law(self, path: Path = Path.EITHER) -> Law | None:
        laws = self.laws(path)
        return in_series(laws) if laws else None


@dataclass(frozen=True)
class HardwareLayout:
    """The first tier is the array itself, which holds the top level's common cause."""

    tiers: tuple[HardwareTier, ...]

    @property
    def channels(self) -> int:
        return math.prod(tier.count for tier in self.tiers)

    @property
    def subarrays(self) -> int:
        return self.tiers[1].count

    @property
    def in_subarray(self) -> int:
        return self.channels // self.subarrays

    def has(self, path: Path) -> bool:
        return any(tier.laws(path) for tier in self.tiers)

    @property
    def is_one_path(self) -> bool:
        return not (self.has(Path.TRANSMIT_ALONE) or self.has(Path.RECEIVE_ALONE))

    def levels(self, path: Path = Path.EITHER, start: int = 0) -> list[Level]:
        return [Level(count=tier.count, unit=tier.law(path)) for tier in self.tiers[start:]]

    def subarray(self, allowed: int) -> Law:
        """A top unit that works while at most `allowed` of all the channels under it are out."""
        return in_series([*self.tiers[1].laws(), exact_count(self.levels(start=2), allowed)])

    @property
    def subarray_terms(self) -> int:
        """The work of `subarray` at its greatest, with all channels but one allowed out."""
        return terms_of(self.levels(start=2), self.in_subarray - 1)

    def under_root(self, group: Law) -> Law:
        return in_series([*self.tiers[0].laws(), group])
