"""A table that stands in for a sum of many laws over the times at which it is mostly asked.

ln H and ln h are Chebyshev series in ln t, panel by panel. A panel is kept only if its series has
died away, and elsewhere the sum itself answers. The panels depend on the law alone, so a result
does not depend on what was asked before it.
"""

from collections.abc import Callable

import numpy as np

from .formula_law import EARLY, Wear
from .numerics.state import Floats, batches

_ORDERS = np.arange(25.0)
_ANGLES = np.pi * _ORDERS / _ORDERS[-1]
# The ends are nodes, so no sudden onset of wear can hide beside them.
_NODES = (1 + np.cos(_ANGLES)) / 2
_FIT = np.linalg.inv(np.cos(np.outer(_ANGLES, _ORDERS)))
_TAIL, _TOLERANCE = 3, 1e-12
_HALVINGS = 2
# The table ends at the first of these ln t at which H is past _SPENT, and has its edges below that.
_ENDS, _SPENT = np.arange(7.0, 19.0), 40.0
_EDGES = np.array([-32.0, -16, -8, -4, -2, -1, 0])


class WearTable:
    """Use it with floating-point warnings off."""

    def __init__(self, exact: Callable[[Floats], Wear]) -> None:
        end = _ENDS[exact(np.exp(_ENDS)).cumulative > _SPENT].min(initial=_ENDS[-1])
        low, width = end + _EDGES[:-1], np.diff(_EDGES)
        kept = []
        for _round in range(_HALVINGS + 1):
            wear = exact(np.exp(low[:, None] + width[:, None] * _NODES).ravel())
            logs = np.log([wear.cumulative, wear.hazard]).reshape(2, low.size, -1)
            series = np.einsum("kn,fpn->pfk", _FIT, logs)
            is_usable = (np.abs(logs) < -np.log(EARLY)).all(axis=(0, 2))
            is_good = is_usable & (np.abs(series[..., -_TAIL:]).max(axis=(1, 2)) < _TOLERANCE)
            kept.append((low[is_good], width[is_good], series[is_good]))
            rough = is_usable & ~is_good
            if not rough.any():
                break
            half = width[rough] / 2
            low, width = np.concatenate([low[rough], low[rough] + half]), np.tile(half, 2)
        low, width, series = (np.concatenate(column) for column in zip(*kept, strict=True))
        order = np.argsort(low)
        self._low, self._width, self._series = low[order], width[order], series[order]

    def wear(self, t: Floats, exact: Callable[[Floats], Wear]) -> Wear:
        if not self._low.size:
            return exact(t)
        u, columns = np.log(t), np.empty((3, t.size))
        panel = np.maximum(np.searchsorted(self._low, u, side="right") - 1, 0)
        x = 2 * (u - self._low[panel]) / self._width[panel] - 1
        is_inside = np.abs(x) <= 1
        inside = np.flatnonzero(is_inside)
        for batch in batches(inside.size, 2 * _ORDERS.size):
            at = inside[batch]
            terms = np.cos(np.arccos(x[at])[:, None] * _ORDERS)
            logs = np.einsum("tfk,tk->ft", self._series[panel[at]], terms)
            columns[:2, at], columns[2, at] = np.exp(logs), logs[0]
        if inside.size < t.size:
            columns[:, ~is_inside] = exact(t[~is_inside])
        return Wear(*columns)
