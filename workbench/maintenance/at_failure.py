"""What an array looks like when it fails, having run from new with nothing replaced."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from workbench.arrays.joint import joint_law
from workbench.arrays.layout import in_series
from workbench.arrays.levels import TreeLevel
from workbench.arrays.rules import Count, TwoWay
from workbench.arrays.tree import Tree
from workbench.common.cancellation import checkpoint
from workbench.laws import Floats, Law, Series, State

# The tanh-sinh rule over the probability of survival, which copes with both ends of a life.
_STEPS = np.linspace(-2.8, 2.8, 45)
_SURVIVALS = 1 / (1 + np.exp(np.pi * np.sinh(_STEPS)))
_WEIGHTS = np.cosh(_STEPS) * _SURVIVALS * (1 - _SURVIVALS)
_WEIGHTS /= _WEIGHTS.sum()


class Contribution(NamedTuple):
    cause: float
    """The probability that one of these pieces is the last to fail."""
    failed: float
    """How many of them have failed by then, on average."""


@dataclass(frozen=True)
class _Marked(Law):
    """Reports twice its hazard. A structure's hazard is linear in those of its units, so it then
    rises by exactly the part that the marked units cause."""

    law: Law

    def _state(self, t: Floats) -> State:
        log_p, log_q, hazard = self.law._state(t)
        return State(log_p, log_q, 2 * hazard)


@dataclass(frozen=True, eq=False)
class _MarkedLevel(TreeLevel):
    """Marked after the common cause is split off, since that takes a reserve's pieces apart."""

    slots: Collection[str] = ()

    def shared_part(self, slot: str) -> Law:
        return self._marked(slot, super().shared_part(slot))

    def own_part(self, slot: str) -> Law:
        return self._marked(slot, super().own_part(slot))

    def _marked(self, slot: str, law: Law) -> Law:
        return _Marked(law) if slot in self.slots else law


class AtFailure:
    """For an array with a finite mean life."""

    def __init__(self, tree: Tree) -> None:
        self._tree = tree
        self._times = tree.law().gamma_life(_SURVIVALS)
        self._hazard = self._structure(tree).hazard(self._times)

    def contribution(self, level: int, slots: Collection[str]) -> Contribution:
        """For the pieces that consist of these slots of one level."""
        checkpoint()
        levels = list(self._tree.levels)
        own, laws = levels[level], {slot: levels[level].position(slot) for slot in slots}
        levels[level] = _MarkedLevel(own.count, own.allowed, own.common_cause, own.laws, slots)
        marked = replace(self._tree, levels=tuple(levels))
        share = self._structure(marked).hazard(self._times) / self._hazard - 1
        failure = in_series(list(laws.values())).failure(self._times)
        pieces = math.prod(each.count for each in self._tree.levels[: level + 1])
        # A piece fails in time with ∫f·Pr(the array works | the piece does), and that probability
        # is P + Q·(Birnbaum's importance). The two terms integrate to these two.
        return Contribution(float(_WEIGHTS @ share), float(_WEIGHTS @ (failure * (pieces + share))))

    def failed_channels(self) -> float:
        last = len(self._tree.levels) - 1
        return self.contribution(last, self._tree.levels[last].laws).failed

    def _structure(self, tree: Tree) -> Law:
        """Where the law is simulated, the rules' own laws in series apportion the causes."""
        if not self._tree.is_simulated:
            return joint_law(self._tree.rules, tree.layout)
        rules = [
            Count(rule.balanced(tree.channels)) if isinstance(rule, TwoWay) else rule
            for rule in self._tree.rules
        ]
        return Series(*(rule.law(tree.layout) for rule in rules))
