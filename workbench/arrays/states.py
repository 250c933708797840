"""The state matrix: the threshold mean of each (m_G, m_S), and the array's state at that time."""

import math
from typing import NamedTuple

import numpy as np

from workbench.arrays.layout import HardwareLayout
from workbench.arrays.tree import Tree
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.limits import MOST_COUNT_TERMS, MOST_MATRIX_TERMS
from workbench.laws import Floats

MOST_PER_SIDE = 128
_FEWEST_ROWS = 4
# About how many times a row's law is taken at: to tabulate it, and to solve for each column.
_TIMES_IN_TABLE, _TIMES_IN_COLUMN = 100, 5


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
    if not (rows := most_rows(layout)):
        raise InputError(too_large_text(layout))
    in_subarray = _side(layout.in_subarray, through[0], rows)
    subarrays = _side(layout.subarrays - 1, through[1], MOST_PER_SIDE)
    left = (layout.subarrays - 1 - np.array(subarrays)) / layout.subarrays
    life = np.empty((len(in_subarray), len(subarrays)))
    for row, allowed in enumerate(in_subarray):
        checkpoint()
        life[row] = layout.under_root(layout.subarray(allowed)).gamma_life(left)
    return StateMatrix(in_subarray, subarrays, life)


def most_rows(layout: HardwareLayout) -> int:
    """Each row is an exact count of a subarray's channels. 0 if even a few would take too long."""
    terms = layout.subarray_terms
    times = _TIMES_IN_TABLE + _TIMES_IN_COLUMN * min(layout.subarrays - 1, MOST_PER_SIDE)
    # The terms go as the square of m_G, so the mean row has a third of the last one's.
    rows = min(3 * MOST_MATRIX_TERMS // max(terms * times, 1), MOST_PER_SIDE)
    return rows if rows >= _FEWEST_ROWS and terms <= MOST_COUNT_TERMS else 0


def too_large_text(layout: HardwareLayout) -> str:
    text = _(
        "There is no state matrix: an exact count of the {channels} channels of a subarray "
        "would take too long with these levels."
    )
    return text.format(channels=layout.in_subarray)


def _side(size: int, through: int, most: int) -> range:
    step = max(1, math.ceil(size / most))
    return range(through % step, size, step)
