"""The sampling error of groups in series, some of which are made of simulated arrays."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from workbench.arrays.joint_simulated import SimulatedLaw
from workbench.laws import Floats, Law, Series, State

_LARGEST_LOG = 700.0


class SampledGroup(NamedTuple):
    """`copy` is the law of one of its units. `waits` if those in reserve age more slowly."""

    law: Law
    copy: Law
    waits: bool


class SimulatedGroups(SimulatedLaw):
    """The groups' errors are added in full, since their arrays may share one set of trials."""

    def __init__(self, groups: Sequence[SampledGroup]) -> None:
        self._groups, self._series = groups, Series(*(group.law for group in groups))
        simulated = [each.copy for each in groups if isinstance(each.copy, SimulatedLaw)]
        self.trials = min(law.trials for law in simulated)
        self.resolved_from = max(law.resolved_from for law in simulated)

    def _state(self, t: Floats) -> State:
        return self._series._state(t)

    def relative_error(self, t: Floats) -> Floats:
        spread = sum(_spread(group, t) for group in self._groups)
        return np.asarray(spread / np.maximum(-self.log_survival(t), np.finfo(float).tiny))


def _spread(group: SampledGroup, t: Floats) -> Floats:
    """The error of the group's H, which goes locally as a power of its copy's."""
    law, copy, waits = group
    if not isinstance(copy, SimulatedLaw):
        return np.zeros(t.size)
    # A copy that has waited is younger than its group. It is taken at the same PFO.
    age = np.minimum(copy.gamma_life(law.survival(t)), t) if waits else t
    age = np.where(age > 0, age, t)
    with np.errstate(all="ignore"):
        power = np.nan_to_num(_steepness(law, t) / _steepness(copy, age), nan=1.0)
        growth = np.minimum(power * np.log1p(copy.relative_error(age)), _LARGEST_LOG)
        return np.asarray(-law.log_survival(t) * np.expm1(growth))


def _steepness(law: Law, t: Floats) -> Floats:
    """d ln H/d ln t."""
    return t * law.hazard(t) / -law.log_survival(t)
