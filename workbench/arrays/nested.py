"""The subarray approximation for a count-like criterion: a nested (m_G, m_S) structure.

The subarrays are the top level's units, and m_G counts all the channels under one of them.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from workbench.arrays.layout import HardwareLayout
from workbench.arrays.levels import LevelTree
from workbench.common.caches import locked_cache
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.laws.redundant import threshold_life

MOST_PAIRS = 64


class Pair(NamedTuple):
    in_subarray: int
    subarrays: int
    threshold_life: float


def _least_subarrays(tree: LevelTree, in_subarray: int, life: float) -> int:
    checkpoint()
    layout = tree.layout
    failed = layout.subarrays * layout.under_root(layout.subarray(in_subarray)).failure(life)
    # A pair whose mean equals the target must not miss it by rounding.
    return max(math.ceil(failed * (1 - 1e-11)) - 1, 0)


def _pair(tree: LevelTree, in_subarray: int, life: float) -> Pair | None:
    subarrays = _least_subarrays(tree, in_subarray, life)
    own = _threshold_life(in_subarray, subarrays, tree.layout)
    return None if own is None else Pair(in_subarray, subarrays, own)


@locked_cache(MOST_PAIRS)
def _threshold_life(in_subarray: int, subarrays: int, layout: HardwareLayout) -> float | None:
    """An edit of a criterion leaves most of the pairs as they were."""
    unit = layout.under_root(layout.subarray(in_subarray))
    return threshold_life(unit, layout.subarrays, subarrays)


def qualifying_pairs(tree: LevelTree, life: float) -> list[Pair]:
    """For each m_G the least m_S, until m_S stops falling; evenly thinned beyond `MOST_PAIRS`."""
    sizes = range(tree.layout.in_subarray)

    def first_with(subarrays: int) -> int:
        return bisect_left(sizes, True, key=lambda m: _least_subarrays(tree, m, life) <= subarrays)

    first = first_with(tree.layout.subarrays - 2)
    wanted = sizes[first : first_with(_least_subarrays(tree, sizes[-1], life)) + 1]
    thinned = wanted[:: max(1, math.ceil(len(wanted) / MOST_PAIRS))]
    return [pair for in_subarray in thinned if (pair := _pair(tree, in_subarray, life))]


def chosen_pair(
    tree: LevelTree, life: float | None, pairs: Sequence[Pair], wanted: int | None
) -> Pair | None:
    """The pair whose m_G is `wanted`, or else the one whose threshold mean is the closest."""
    if life is None or not pairs:
        raise InputError(
            _(
                "No subarray approximation reaches the criterion's MTTF by threshold. Use the "
                "exact curve."
            )
        )
    if wanted is None:
        return min(pairs, key=lambda pair: pair.threshold_life)
    least, most = pairs[0].in_subarray, tree.layout.in_subarray - 1
    if not least <= wanted <= most:
        text = _(
            "The approximation's failures in a subarray must be from {least} to {most}, not "
            "{wanted}."
        )
        raise InputError(text.format(least=least, most=most, wanted=wanted))
    return _pair(tree, wanted, life)
