"""The arrays that the publications work through, as starting points."""

import math
from dataclasses import replace

from workbench.common.i18n import _
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.criteria import Criteria

# Each level's count and allowed failures, from the top down.
PRESETS: dict[str, tuple[tuple[int, int], ...]] = {
    "64/3": ((64, 3),),
    "256/12": ((256, 12),),
    "256/25": ((256, 25),),
    "1024/102": ((1024, 102),),
    "100 × 64": ((100, 5), (64, 8)),
    "100 × 16 × 5": ((100, 5), (16, 2), (5, 1)),
}


def with_preset(array: Array, name: str) -> Array:
    """The channels keep their units, and so do the upper levels, counted from the top.

    An array of several levels fails when more than a tenth of its channels are out.
    """
    sizes = PRESETS[name]
    *upper, channels = array.levels or (ArrayLevel(_("Channel")),)
    blank = [ArrayLevel(_("Subarray")), ArrayLevel(_("Group"))]
    bases = [*(upper + blank[len(upper) :])[: len(sizes) - 1], channels]
    levels = tuple(
        replace(base, count=count, allowed=allowed)
        for base, (count, allowed) in zip(bases, sizes, strict=True)
    )
    tenth = math.prod(level.count for level in levels) // 10
    criteria = Criteria(
        by_levels=len(levels) == 1, by_channels=len(levels) > 1, allowed_channels=tenth
    )
    return replace(array, levels=levels, criteria=criteria)
