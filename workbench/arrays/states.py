"""The state matrix: the threshold mean of each (m_G, m_S), and the array's state at that time."""

import math
from typing import NamedTuple

import numpy as np

from workbench.arrays.tree import Tree
from workbench.cancellation import checkpoint
from workbench.laws import Floats

MOST_PER_SIDE = 128


class StateMatrix(NamedTuple):
    """`life[row, column]` is at `in_subarray[row]` and `subarrays[column]`."""

    in_subarray: range
    subarrays: range
    life: Floats

    @property
    def is_thinned(self) -> bool:
        return self.in_subarray.step > 1 or self.subarrays.step > 1


def state_matrix(tree: Tree, through: tuple[int, int] = (0, 0)) -> StateMatrix:
    """Wherever the threshold mean exists. A side that must be thinned keeps the pair `through`."""
    layout = tree.layout
    in_subarray = _side(layout.in_subarray, through[0])
    subarrays = _side(layout.subarrays - 1, through[1])
    left = (layout.subarrays - 1 - np.array(subarrays)) / layout.subarrays
    life = np.empty((len(in_subarray), len(subarrays)))
    for row, allowed in enumerate(in_subarray):
        checkpoint()
        life[row] = layout.under_root(layout.subarray(allowed)).gamma_life(left)
    return StateMatrix(in_subarray, subarrays, life)


def _side(size: int, through: int) -> range:
    step = max(1, math.ceil(size / MOST_PER_SIDE))
    return range(through % step, size, step)
