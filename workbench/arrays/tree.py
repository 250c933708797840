"""An array as the calculations see it: levels of laws, and the criteria that are on."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from workbench.arrays.criteria import CountLike, Criterion, LevelLimits
from workbench.arrays.joint import is_exact, joint_law
from workbench.arrays.layout import HardwareLayout, HardwareTier, Path, in_series
from workbench.arrays.nested import Pair, chosen_pair, qualifying_pairs
from workbench.arrays.rules import Rule, Subarrays, essential
from workbench.common.caches import computed_once
from workbench.laws import Law, Series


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
        return in_series([law for slot, law in self.laws.items() if path.holds(slot)])


@dataclass(frozen=True)
class Tree:
    """Levels run from the top down to the channels. Vary it with `with_…` or `replace`.

    With `nested`, the sources' stand-in replaces the count-like criteria. `stand_in` is its m_G.
    """

    levels: tuple[TreeLevel, ...]
    criteria: tuple[Criterion, ...] = (LevelLimits(),)
    nested: bool = False
    stand_in: int | None = None

    @property
    def channels(self) -> int:
        return math.prod(level.count for level in self.levels)

    def with_law(self, level: int, slot: str, law: Law) -> "Tree":
        return self._with_level(
            level, replace(at := self.levels[level], laws={**at.laws, slot: law})
        )

    def with_allowed(self, level: int, allowed: int) -> "Tree":
        return self._with_level(level, replace(self.levels[level], allowed=allowed))

    def with_criteria(self, *criteria: Criterion) -> "Tree":
        return replace(self, criteria=criteria)

    def scaled(self, level: int, slot: str, factor: float) -> "Tree":
        """The same tree with that slot's hazard multiplied by `factor` at all times."""
        return self.with_law(level, slot, Series(self.levels[level].laws[slot], counts=[factor]))

    def _with_level(self, index: int, level: TreeLevel) -> "Tree":
        levels = list(self.levels)
        levels[index] = level
        return replace(self, levels=tuple(levels))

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
        return [law for at in self.levels for slot, law in at.laws.items() if path.holds(slot)]

    @computed_once
    def layout(self) -> HardwareLayout:
        """The tree with each common-cause share moved up to the parent of its group."""
        held: list[list[tuple[str, Law]]] = [[] for _tier in range(len(self.levels) + 1)]
        for index, level in enumerate(self.levels):
            for slot, law in level.laws.items():
                for tier, share in (
                    (index, level.common_cause),
                    (index + 1, 1 - level.common_cause),
                ):
                    if share:
                        held[tier].append(
                            (slot, law if share == 1 else Series(law, counts=[share]))
                        )
        counts = [1, *(level.count for level in self.levels)]
        return HardwareLayout(
            tuple(HardwareTier(n, tuple(units)) for n, units in zip(counts, held, strict=True))
        )

    @property
    def count_criteria(self) -> list[CountLike]:
        return [criterion for criterion in self.criteria if isinstance(criterion, CountLike)]

    @property
    def allowed_channels(self) -> int | None:
        """ΔN of the tightest count-like criterion."""
        return min((each.allowed_channels(self) for each in self.count_criteria), default=None)

    @computed_once
    def governing(self) -> Criterion:
        """The criterion that is met first."""
        return self.first_met(list(self.criteria))

    def first_met(self, criteria: list[Criterion]) -> Criterion:
        """By the threshold means; by the median lives where one of those does not exist."""
        if len(criteria) == 1:
            return criteria[0]
        lives = [each.threshold_life(self) for each in criteria]
        if None in lives:
            lives = [self.alone(each).law().gamma_life(0.5) for each in criteria]
        return min(zip(lives, criteria, strict=True), key=lambda each: each[0] or 0.0)[1]

    def alone(self, criterion: Criterion) -> "Tree":
        """The tree under this one criterion, with its exact curve."""
        if self.criteria == (criterion,) and not self.nested:
            return self
        return Tree(self.levels, (criterion,))

    def threshold_life(self) -> float | None:
        """The governing criterion's mean by threshold; None where it does not exist."""
        return self.governing.threshold_life(self)

    @computed_once
    def pairs(self) -> list[Pair]:
        """The nested pairs that qualify as a stand-in."""
        return qualifying_pairs(self)

    @computed_once
    def pair(self) -> Pair | None:
        """The stand-in that the law follows; None when the law is the criteria's own."""
        return chosen_pair(self) if self.nested else None

    @computed_once
    def rules(self) -> tuple[Rule, ...]:
        """What the criteria come down to, less those that another one implies."""
        kept = [each for each in self.criteria if not (self.pair and isinstance(each, CountLike))]
        rules = [each.rule(self) for each in kept]
        if self.pair:
            rules.append(Subarrays(self.pair.subarrays, self.pair.in_subarray))
        return essential(rules, self.layout)

    @property
    def is_simulated(self) -> bool:
        return not is_exact(self.rules, self.layout)

    def law(self) -> Law:
        return self._law

    @computed_once
    def _law(self) -> Law:
        return joint_law(self.rules, self.layout)
