"""An array's hardware as levels of laws, whatever its failure criteria."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from workbench.arrays.layout import HardwareLayout, HardwareTier, Path, in_series
from workbench.common.caches import computed_once
from workbench.laws import Law, Series
from workbench.laws.reserved import Reserved, with_scaled_pieces, working_pieces


@dataclass(frozen=True)
class TreeLevel:
    """`laws` goes by slot. A slot named `transmit_…` or `receive_…` serves that path alone."""

    count: int
    allowed: int = 0
    common_cause: float = 0.0
    laws: Mapping[str, Law] = field(default_factory=dict)

    def __hash__(self) -> int:
        return hash((self.count, self.allowed, self.common_cause, frozenset(self.laws)))

    def law(self, path: Path = Path.EITHER) -> Law:
        """One unit's own hardware in series; with none, it never fails."""
        return in_series(self.positions(path))

    def positions(self, path: Path) -> list[Law]:
        return [self.position(slot) for slot in self.laws if path.holds(slot)]

    def position(self, slot: str) -> Law:
        """The slot's law with all that can stop it."""
        if self.common_cause and isinstance(self.laws[slot], Reserved):
            return Series(self.shared_part(slot), self.own_part(slot))
        return self.laws[slot]

    def shared_part(self, slot: str) -> Law:
        """The common cause: a share of the working pieces' failures, which no reserve bears."""
        return with_scaled_pieces(working_pieces(self.laws[slot]), self.common_cause)

    def own_part(self, slot: str) -> Law:
        return with_scaled_pieces(self.laws[slot], 1 - self.common_cause)


@dataclass(frozen=True)
class LevelTree:
    """Levels run from the top down to the channels."""

    levels: tuple[TreeLevel, ...]

    @property
    def channels(self) -> int:
        return math.prod(level.count for level in self.levels)

    @computed_once
    def channel_law(self) -> Law:
        """The bottom level's units in series."""
        return self.levels[-1].law()

    @computed_once
    def path_law(self) -> Law:
        """A channel with all above it: its Q(t) is the expected failed fraction x(t)."""
        return self.path(Path.EITHER)

    def path(self, path: Path) -> Law:
        return in_series(self.units(path))

    def units(self, path: Path) -> list[Law]:
        """The law in each slot that a channel's `path` runs through."""
        return [law for at in self.levels for law in at.positions(path)]

    @computed_once
    def layout(self) -> HardwareLayout:
        """The tree with each common-cause share moved up to the parent of its group."""
        held: list[list[tuple[str, Law]]] = [[] for _tier in range(len(self.levels) + 1)]
        for index, level in enumerate(self.levels):
            for slot in level.laws:
                if level.common_cause:
                    held[index].append((slot, level.shared_part(slot)))
                if level.common_cause < 1:
                    held[index + 1].append((slot, level.own_part(slot)))
        counts = [1, *(level.count for level in self.levels)]
        return HardwareLayout(
            tuple(HardwareTier(n, tuple(units)) for n, units in zip(counts, held, strict=True))
        )
