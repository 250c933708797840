"""A density as an adaptive table, and the convolution of two such tables.

A table holds φ(u) = ln(t·f(t)) against u = ln t, so no time scale is special and both tails keep
their relative accuracy. Use everything here with floating-point warnings off.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev, legendre, polynomial

from workbench.common.cancellation import checkpoint

from .state import Floats, State, log_sum

# A table ends where φ has fallen this far below its peak, and is extrapolated from there.
DEPTH = 100.0
_DEGREE = 9
_NODES = chebyshev.chebpts1(_DEGREE + 1)
_TO_CHEBYSHEV = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE))
_TO_POWERS = np.linalg.inv(polynomial.polyvander(_NODES, _DEGREE))
# The error allowed to φ, by its depth below the peak.
_DEPTHS, _LOG_TOLERANCES = [0, 15, 50, DEPTH], np.log([3e-7, 1e-6, 1e-4, 0.1])
_MOST_HALVINGS, _MOST_PANELS = 12, 120
_FLOOR = -1e6

_points, _weights = legendre.leggauss(8)
_GAUSS, _LOG_WEIGHTS = (_points + 1) / 2, np.log(_weights / 2)
_STEPS_IN_PANEL = 16


def _both_signs(*values: float) -> Floats:
    return np.array(sorted({*values, *(-value for value in values)}), dtype=float)


_LOG_ODDS = _both_signs(0, 2, 6, 12, 21, 33, 50, 75)
_FIRST_LOG_ODDS = np.array([-DEPTH, -30, -8, -2, 2, 15, DEPTH])
_SPLITS = _both_signs(0, 2, 5, 10, 17, 28, 50, 110, 300)
# A panel of a convolution is left out if both its ends are this far below the highest one.
_NEGLIGIBLE = 26.0


class LogDensity:
    """Piecewise polynomials through `phi`, on `edges` halved until they fit. Any total mass."""

    def __init__(self, phi: Callable[[Floats], Floats], edges: Floats) -> None:
        low, width, values = _fitted(phi, np.unique(edges))
        self._edges = np.append(low, low[-1] + width[-1])
        self._middles, self._scales = low + width / 2, 2 / width
        self._powers = np.einsum("kn,pn->kp", _TO_POWERS, values)
        step = (_NODES[1] - _NODES[0]) / 2
        self._rise = max((values[0, 1] - values[0, 0]) / (step * width[0]), 1e-3)
        self._fall = max((values[-1, -2] - values[-1, -1]) / (step * width[-1]), 1e-3) + 1

        steps = np.arange(_STEPS_IN_PANEL) / _STEPS_IN_PANEL
        self._grid = np.append(low[:, None] + width[:, None] * steps, self._edges[-1])
        masses = self._log_integral(self._grid[:-1], self._grid[1:])
        first, last = self(self._edges[[0, -1]]) - np.log([self._rise, self._fall])
        self._before = np.logaddexp.accumulate(np.append(first, masses))
        self._after = np.logaddexp.accumulate(np.append(last, masses[::-1]))[::-1]
        self.log_mass = float(np.logaddexp(self._before[-1], last))
        odds = self._before - self._after
        self.coarse_quantiles: Floats = np.interp(_FIRST_LOG_ODDS, odds, self._grid)
        """A few quantiles from one end to the other, as ln t."""
        self.breakpoints = np.union1d(np.interp(_LOG_ODDS, odds, self._grid), self._edges)
        """Values of ln t between which the density is smooth and changes moderately."""

    def __call__(self, u: Floats) -> Floats:
        """φ. It goes on as a power of t before the table, and with a constant hazard after it."""
        inside = np.clip(u, self._edges[0], self._edges[-1])
        panel = np.searchsorted(self._edges[1:-1], inside)
        x = (inside - self._middles[panel]) * self._scales[panel]
        result: Floats = self._powers[-1][panel]
        for row in self._powers[-2::-1]:
            result *= x
            result += row[panel]
        beyond = u - inside
        late = np.clip(beyond, 0, 600)
        result += self._rise * np.minimum(beyond, 0) + late - self._fall * np.expm1(late)
        return result

    def state(self, u: Floats) -> State:
        """The law that has this density, scaled to a mass of one."""
        inside = np.clip(u, self._grid[0], self._grid[-1])
        cell = np.searchsorted(self._grid[1:-1], inside)
        log_q = np.logaddexp(self._before[cell], self._log_integral(self._grid[cell], inside))
        log_p = np.logaddexp(
            self._after[cell + 1], self._log_integral(inside, self._grid[cell + 1])
        )
        log_q += self._rise * np.minimum(u - inside, 0)
        log_p -= self._fall * np.expm1(np.maximum(u - inside, 0))
        last_hazard = self._fall * np.exp(-self._grid[-1])
        hazard = np.where(u > inside, last_hazard, np.exp(self(u) - u - log_p))
        return State.from_tails(log_p - self.log_mass, log_q - self.log_mass, hazard)

    def _log_integral(self, low: Floats, high: Floats) -> Floats:
        width = high - low
        terms = self(low[:, None] + width[:, None] * _GAUSS) + _LOG_WEIGHTS
        return log_sum(terms, axis=1) + np.log(width)


def _fitted(phi: Callable[[Floats], Floats], edges: Floats) -> tuple[Floats, Floats, Floats]:
    """The start, the width and the node values of each panel, from left to right."""
    low, width = edges[:-1], np.diff(edges)
    done, peak = [], -np.inf
    for halvings in range(_MOST_HALVINGS + 1):
        checkpoint()
        nodes = low[:, None] + width[:, None] * (_NODES + 1) / 2
        values = np.fmax(phi(nodes.ravel()), _FLOOR).reshape(nodes.shape)
        peak = max(peak, values.max())
        depth = peak - values.max(axis=1)
        error = np.abs(np.einsum("kn,pn->pk", _TO_CHEBYSHEV[-2:], values)).max(axis=1)
        rough = (np.log(error) > np.interp(depth, _DEPTHS, _LOG_TOLERANCES)) & (depth < DEPTH)
        rough &= halvings < _MOST_HALVINGS and 2 * rough.sum() <= _MOST_PANELS
        done.append((low[~rough], width[~rough], values[~rough]))
        if not rough.any():
            break
        half = width[rough] / 2
        low, width = np.append(low[rough], low[rough] + half), np.tile(half, 2)
    low, width, values = (np.concatenate(column) for column in zip(*done, strict=True))
    order = np.argsort(low)
    high_enough = np.flatnonzero(values[order].max(axis=1) > peak - DEPTH)
    kept = order[high_enough[0] : high_enough[-1] + 1]
    return low[kept], width[kept], values[kept]


def convolved(earlier: LogDensity, unit: LogDensity, ageing: float, u: Floats) -> Floats:
    """φ of ∫₀ᵗ g(x)·f(t − x + ageing·x) dx, where g is `earlier` and f is `unit`.

    The variable is v = ln(x/(t − x)), which stretches out a density's pole at either end.
    """

    def integrand(log_t: Floats, v: Floats) -> Floats:
        rest = 1 / (1 + np.exp(v))
        log_rest, log_age = np.log(rest), np.log(rest + ageing * (1 - rest))
        jacobian: Floats = log_rest - log_age
        return earlier(log_t + v + log_rest) + unit(log_t + log_age) + jacobian

    first, second = (np.exp(each.breakpoints - u[:, None]) for each in (earlier, unit))
    cuts = np.hstack(
        [
            np.log(first / (1 - first)),
            np.log((1 - second) / (second - ageing)),
            np.broadcast_to(_SPLITS, (u.size, _SPLITS.size)),
        ]
    )
    # A breakpoint that lies outside the integral is NaN, and sorts to the end of its row.
    cuts = np.sort(np.clip(cuts, _SPLITS[0], _SPLITS[-1]), axis=1)
    real = ~np.isnan(cuts)
    heights = np.full(cuts.shape, -np.inf)
    heights[real] = integrand(u[np.nonzero(real)[0]], cuts[real])
    top = heights.max(axis=1)
    matters = np.maximum(heights[:, 1:], heights[:, :-1]) >= top[:, None] - _NEGLIGIBLE
    row, panel = np.nonzero(matters & real[:, 1:])
    low, width = cuts[row, panel], cuts[row, panel + 1] - cuts[row, panel]
    terms = integrand(u[row, None], low[:, None] + width[:, None] * _GAUSS) + _LOG_WEIGHTS
    areas = log_sum(terms, axis=1) + np.log(width)
    result: Floats = np.logaddexp.reduceat(areas, np.searchsorted(row, np.arange(u.size)))
    return result
