"""What an array looks like when it fails, having run from new with nothing replaced."""

import math
from dataclasses import dataclass, replace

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

    def shared_part(self, slot: str) -> Law:
        return _Marked(super().shared_part(slot))

    def own_part(self, slot: str) -> Law:
        return _Marked(super().own_part(slot))


class AtFailure:
    """For an array with a finite mean life."""

    def __init__(self, tree: Tree) -> None:
        self._tree = tree
        self._times = tree.law().gamma_life(_SURVIVALS)
        self._hazard = self._structure(tree).hazard(self._times)

    def failed_channels(self) -> float:
        """How many channels have failed by themselves by then, on average."""
        checkpoint()
        *upper, own = self._tree.levels
        last = _MarkedLevel(own.count, own.allowed, own.common_cause, own.laws)
        marked = replace(self._tree, levels=(*upper, last))
        share = self._structure(marked).hazard(self._times) / self._hazard - 1
        failure = in_series([own.position(slot) for slot in own.laws]).failure(self._times)
        pieces = math.prod(each.count for each in self._tree.levels)
        # A piece fails in time with ∫f·Pr(the array works | the piece does), and that probability
        # is P + Q·(Birnbaum's importance). The two terms integrate to these two.
        return float(_WEIGHTS @ (failure * (pieces + share)))

    def _structure(self, tree: Tree) -> Law:
        """Where the law is simulated, the rules' own laws in series apportion the causes."""
        if not self._tree.is_simulated:
            return joint_law(self._tree.rules, tree.layout)
        rules = [
            Count(rule.balanced(tree.channels)) if isinstance(rule, TwoWay) else rule
            for rule in self._tree.rules
        ]
        return Series(*(rule.law(tree.layout) for rule in rules))
