"""A row's own rate."""

import math

from workbench.parts.part import Part


def operating_rate(part: Part) -> float | None:
    """The row's own rate: typed, or else its base rate times its factors. None if it has none."""
    if part.rate is not None or part.base_rate is None:
        return part.rate
    return part.base_rate * math.prod(value for _name, value in part.factors)
