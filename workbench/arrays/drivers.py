"""Which parts of a system drive its failure, and which can stop it alone."""

import math
from collections.abc import Callable, Collection, Sequence
from typing import Generic, TypeVar

from workbench.arrays.criteria import CountLike, DigitalSubarrays
from workbench.arrays.layout import Path
from workbench.arrays.rules import Count, Nested, Peak, Rule, Subarrays, TwoWay
from workbench.arrays.tree import Tree
from workbench.common.cancellation import checkpoint
from workbench.laws import Law, Series

Part = TypeVar("Part")

EXACT_STEP = 0.002
# A simulated law answers a small step with its noise.
SIMULATED_STEP = 0.1


def scaled(law: Law, factor: float) -> Law:
    """The law whose hazard is `factor` times as high at every age."""
    return law if factor == 1 else Series(law, counts=[factor])


def with_fixed_pair(tree: Tree) -> Tree:
    """The same law, whose subarray approximation keeps its pair when a unit changes."""
    if tree.pair is None:
        return tree
    others = [each for each in tree.criteria if not isinstance(each, CountLike)]
    fixed = DigitalSubarrays(tree.pair.subarrays, tree.pair.in_subarray)
    return Tree(tree.levels, (*others, fixed))


class Drivers(Generic[Part]):
    """`law_with(parts, factor)` is the system's law with the hazards of those parts scaled."""

    def __init__(
        self,
        law_with: Callable[[Collection[Part], float], Law],
        gamma: float,
        step: float = EXACT_STEP,
    ) -> None:
        self._law_with, self._gamma, self._step = law_with, gamma, step
        self.life = law_with((), 1.0).gamma_life(gamma)

    def shares(self, parts: Sequence[Part]) -> list[float] | None:
        """Each part's ∂ln Q/∂ln(factor) at the γ-life, as a share of their sum.

        None when the system never fails, or when no part moves it.
        """
        if not 0 < self.life < math.inf:
            return None
        slopes = [
            max(self._log_failure(part, 1) - self._log_failure(part, -1), 0) for part in parts
        ]
        total = math.fsum(slopes)
        return [slope / total for slope in slopes] if 0 < total < math.inf else None

    def life_if_twice_as_good(self, parts: Collection[Part]) -> float:
        """The γ-life with the hazards of these parts halved."""
        checkpoint()
        return self._law_with(parts, 0.5).gamma_life(self._gamma)

    def _log_failure(self, part: Part, direction: int) -> float:
        """As ln H: it gives the same shares as ln Q, and is nearly straight in ln(factor)."""
        checkpoint()
        law = self._law_with((part,), math.exp(direction * self._step))
        cumulative = -law.log_survival(self.life)
        return math.log(cumulative) if cumulative > 0 else -math.inf


def is_single_point(tree: Tree, level: int, slot: str, common_cause: bool = False) -> bool:
    """Whether one failure in this slot stops an array in which all else works.

    With `common_cause`, the failure is one that takes the slot's whole group down.
    """
    return stopping_share(tree, level, slot, common_cause) == 1


def stopping_share(tree: Tree, level: int, slot: str, common_cause: bool = False) -> float:
    """The share of such failures that stop it. Only the peak side lobe tells units apart."""
    depth = level if common_cause else level + 1
    return max(float(_breaks(rule, tree, depth, slot)) for rule in tree.rules)


def _breaks(rule: Rule, tree: Tree, depth: int, slot: str) -> float:
    """`depth` is 0 for the whole array, 1 for a unit of the top level, and so on."""
    lost = math.prod(level.count for level in tree.levels[depth:])
    match rule:
        case Count():
            return rule.path.holds(slot) and lost > rule.allowed
        case Peak():
            return float(rule.chances.alone(depth)[1]) if depth in rule.limit.tiers else not depth
        case Nested():
            return not any(rule.allowed[:depth])
        case Subarrays():
            return not depth or (not rule.allowed and lost > rule.in_subarray)
        case TwoWay():
            transmit, receive = (lost * path.holds(slot) for path in (Path.TRANSMIT, Path.RECEIVE))
            if transmit > rule.most_transmit:
                return True
            return bool(receive > rule.receive_limits(tree.channels)[transmit])
