"""Where the units of an array's tree lie on its aperture."""

import math
from collections.abc import Sequence

import numpy as np

from workbench.arrays.aperture.layout import ElementGrid, Indices


def unit_of_elements(layout: ElementGrid, counts: Sequence[int]) -> list[Indices]:
    """For each level from the top, the unit that each element belongs to.

    `counts` gives the units under each unit of the level above. A level's units are equal, nearly
    square tiles, numbered from 0 in reading order within their parent: unit k of a level with n to
    a parent stands under unit k // n.
    """
    if math.prod(counts) != layout.count:
        raise ValueError(f"The levels {list(counts)} do not make {layout.count} elements.")
    order, size, levels = np.arange(layout.count), layout.count, []
    for count in counts:
        order = _tiled(layout, order.reshape(-1, size), count)
        size //= count
        units = np.empty_like(order)
        units[order] = np.arange(layout.count) // size
        levels.append(units)
    return levels


def _tiled(layout: ElementGrid, parents: Indices, count: int) -> Indices:
    """Each parent's elements, reordered tile by tile: cut into strips, and then across."""
    size, pitch = parents.shape[1] // count, layout.steps[1]
    spacing = layout.steps[0] * (2 if layout.is_hexagonal else 1)
    depths = layout.rows.max() - layout.rows
    parents = np.take_along_axis(parents, np.lexsort((layout.columns[parents], depths[parents])), 1)
    depth = depths[parents] - depths[parents[:, :1]]
    height = depth[:, -1:] + 1
    strips = np.clip(np.round(height * pitch / math.sqrt(size * spacing * pitch)), 1, count)
    # A strip takes whole tiles' worth of elements, so that no tile spans two strips.
    middles = depth.reshape(-1, count, size).mean(axis=2) + 0.5
    strip = np.repeat(np.floor(middles / height * strips), size, axis=1)
    across = np.lexsort((depth, layout.columns[parents], strip))
    return np.take_along_axis(parents, across, 1).ravel()
