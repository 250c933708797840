"""The sources' stand-in for a count-like criterion: a nested (m_G, m_S) structure."""

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from workbench.arrays.tree import Tree


class Pair(NamedTuple):
    in_subarray: int
    """m_G, of all the channels under a top unit."""
    subarrays: int
    """m_S."""
    threshold_life: float


def chosen_pair(tree: "Tree") -> Pair | None:
    return None
