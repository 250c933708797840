"""A system's law from new with no simulation: near enough to guide a search, and never shown."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from workbench.arrays.joint import own_law
from workbench.arrays.joint_sampling import MOST_CHANNELS
from workbench.arrays.tree import Tree
from workbench.laws import Floats, Law, Series, State
from workbench.laws.formula_law import Wear
from workbench.parts.part import Model
from workbench.study.building.array_laws import array_law, array_tree
from workbench.study.building.inventory import arrays_of
from workbench.study.building.system_laws import member_laws
from workbench.study.schema.arrays import Array
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study

_SOFTNESS = np.linspace(0.05, 1, 96)
_USUAL_SOFTNESS = 0.5


def system_sketch(
    study: Study, system: System, model: Model | None, softness: Mapping[str, float]
) -> Law:
    """`softness` goes by the arrays' ids, as `fitted_softness` gives it."""

    def sketch(excerpt: Study, array: Array, _model: Model | None) -> Law:
        tree = array_tree(excerpt, array, model)
        if not tree.is_simulated or tree.layout.channels > MOST_CHANNELS:
            return array_law(excerpt, array, model)  # which refuses what is too large to simulate
        laws = _rule_laws(tree)
        return _First(laws, softness.get(array.id, _USUAL_SOFTNESS)) if laws[1:] else laws[0]

    if isinstance(system, Array):
        return sketch(study, system, model)
    return Series(*member_laws(study, system, model, sketch))


def fitted_softness(
    study: Study, system: System, model: Model | None, survival: float
) -> dict[str, float]:
    """With these, each array's sketch has that PFO at the time when its simulated law has."""
    found = {}
    for array in arrays_of(study, system):
        tree = array_tree(study, array, model)
        if len(tree.rules) > 1 and 0 < (time := tree.law().gamma_life(survival)) < math.inf:
            own = -np.array([[law.log_survival(time)] for law in _rule_laws(tree)])
            if (most := own.max()) > 0:
                norms = most * ((own / most) ** (1 / _SOFTNESS)).sum(axis=0) ** _SOFTNESS
                found[array.id] = float(np.interp(-math.log(survival), norms, _SOFTNESS))
    return found


def _rule_laws(tree: Tree) -> list[Law]:
    return [own_law(rule, tree.layout) for rule in tree.rules]


class _First(Law):
    """The first of failures that go together: H = (ΣHᵢ^(1/θ))^θ, with a constant softness θ."""

    def __init__(self, laws: Sequence[Law], softness: float) -> None:
        self._laws, self._softness = laws, softness

    def _state(self, t: Floats) -> State:
        states = [law._state(t) for law in self._laws]
        logs = np.array([state.log_cumulative_hazard()[0] for state in states])
        top = logs.max(axis=0)
        gaps = np.where(logs == top, 0.0, np.maximum(logs - top, -1e4))
        excess = self._softness * np.log(np.exp(gaps / self._softness).sum(axis=0))
        weights = np.exp((1 / self._softness - 1) * (gaps - excess))
        hazard = (weights * [state.hazard for state in states]).sum(axis=0)
        return Wear(np.exp(top + excess), hazard, top + excess).state()
