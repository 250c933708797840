"""An array as the calculations see it: levels of laws, and the criteria that are on."""

import math
from dataclasses import dataclass, replace

from workbench.arrays.criteria import CountLike, Criterion, LevelLimits, PeakLevel
from workbench.arrays.joint import is_exact, joint_law
from workbench.arrays.levels import LevelTree, TreeLevel
from workbench.arrays.nested import Pair, chosen_pair, qualifying_pairs
from workbench.arrays.rules import Rule, Subarrays, essential
from workbench.common.caches import computed_once
from workbench.laws import Law
from workbench.laws.reserved import with_piece, with_scaled_pieces


@dataclass(frozen=True)
class Tree(LevelTree):
    """The levels with their criteria. Vary it with `with_…` or `replace`.

    With `nested`, the subarray approximation for `wanted_m_g` replaces the count-like criteria.
    """

    criteria: tuple[Criterion, ...] = (LevelLimits(),)
    nested: bool = False
    wanted_m_g: int | None = None

    def with_law(self, level: int, slot: str, law: Law) -> "Tree":
        """With `law` for the whole position, whatever reserve it had."""
        return self._with_level(
            level, replace(at := self.levels[level], laws={**at.laws, slot: law})
        )

    def with_piece(self, level: int, slot: str, law: Law) -> "Tree":
        """With `law` for each piece of the position, which keeps its reserve."""
        return self.with_law(level, slot, with_piece(self.levels[level].laws[slot], law))

    def with_allowed(self, level: int, allowed: int) -> "Tree":
        return self._with_level(level, replace(self.levels[level], allowed=allowed))

    def with_criteria(self, *criteria: Criterion) -> "Tree":
        return replace(self, criteria=criteria)

    def scaled(self, level: int, slot: str, factor: float) -> "Tree":
        """With the hazard of each piece in that slot multiplied by `factor` at all times."""
        return self.with_law(level, slot, with_scaled_pieces(self.levels[level].laws[slot], factor))

    def _with_level(self, index: int, level: TreeLevel) -> "Tree":
        levels = list(self.levels)
        levels[index] = level
        return replace(self, levels=tuple(levels))

    @property
    def count_criteria(self) -> list[CountLike]:
        return [criterion for criterion in self.criteria if isinstance(criterion, CountLike)]

    @property
    def peak(self) -> PeakLevel | None:
        return next((each for each in self.criteria if isinstance(each, PeakLevel)), None)

    def cautious(self) -> "Tree":
        """With the peak side lobe's chances at the bad end of their error."""
        return self.with_criteria(
            *(
                replace(each, is_cautious=True) if isinstance(each, PeakLevel) else each
                for each in self.criteria
            )
        )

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

    @property
    def has_approximation(self) -> bool:
        """One level is a single binomial already, so it needs none."""
        return len(self.levels) > 1 and bool(self.count_criteria)

    def target_life(self) -> float | None:
        """The least threshold MTTF of the count-like criteria, for an approximation to reach."""
        lives = (each.threshold_life(self) for each in self.count_criteria)
        return min((life for life in lives if life is not None and life < math.inf), default=None)

    @computed_once
    def pairs(self) -> list[Pair]:
        """The nested pairs that qualify as an approximation."""
        life = self.target_life()
        return [] if life is None or not self.has_approximation else qualifying_pairs(self, life)

    def approximation_pair(self) -> Pair | None:
        """The pair that the law would follow with `nested`."""
        if not self.has_approximation:
            return None
        return chosen_pair(self, self.target_life(), self.pairs, self.wanted_m_g)

    @computed_once
    def pair(self) -> Pair | None:
        """The approximation that the law follows; None when the law is the criteria's own."""
        return self.approximation_pair() if self.nested else None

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
