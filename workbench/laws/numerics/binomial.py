"""The number of failed units among equal, independent ones, in log space.

Every function takes both ln p (a unit works) and ln q (it has failed), since either may be
too close to 0 to give the other.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc, betaincc, xlog1py

from workbench.common.caches import plain_cache

from .state import Floats, batches, log_complement

# Tails below this are summed directly, well before the incomplete beta function underflows.
_DEEP = 1e-200
# Above this many units, rounding a p or q that is next to 1 would show in the tails.
_VAST = 200_000
_NONE = np.empty(0, dtype=np.intp)
_STIRLING_FROM = 32
_LOG_ROOT_2_PI = 0.5 * math.log(2 * math.pi)
_SMALL_RESTS = np.array(
    [0.0] + [math.lgamma(n + 1) - n * math.log(n) + n for n in range(1, _STIRLING_FROM)]
)


class Tails(NamedTuple):
    log_at_most: Floats
    """ln B(N, m, p): no more than the allowed number have failed."""
    log_more: Floats
    """ln(1 - B)."""
    on_edge: Floats
    """The probability that exactly the allowed number have failed, given that no more have."""


def _stirling_rest(n: Floats) -> Floats:
    """ln n! - (n ln n - n)."""
    large = np.maximum(n, _STIRLING_FROM)
    s = 1 / (large * large)
    series = (1 / 12 - s * (1 / 360 - s * (1 / 1260 - s / 1680))) / large
    small = _SMALL_RESTS[np.minimum(n, _STIRLING_FROM - 1).astype(int)]
    rest: Floats = np.where(
        n < _STIRLING_FROM, small, _LOG_ROOT_2_PI + 0.5 * np.log(large) + series
    )
    return rest


def log_choose(total: ArrayLike, chosen: ArrayLike) -> Floats:
    """ln C(total, chosen), for 0 <= chosen <= total.

    Stirling's leading terms are cancelled by hand; three log-gammas would lose several digits.
    """
    n, k = np.asarray(total, dtype=float), np.asarray(chosen, dtype=float)
    rest = n - k
    leading = xlog1py(k, rest / np.maximum(k, 1)) + xlog1py(rest, k / np.maximum(rest, 1))
    result: Floats = leading + (_stirling_rest(n) - _stirling_rest(k) - _stirling_rest(rest))
    return result


def log_pmf(total: ArrayLike, failed: ArrayLike, log_p: ArrayLike, log_q: ArrayLike) -> Floats:
    """ln of the probability that exactly `failed` of `total` have failed. Arguments broadcast."""
    dead = np.asarray(failed, dtype=float)
    live = np.asarray(total, dtype=float) - dead
    with np.errstate(over="ignore"):
        powers = dead * np.where(dead > 0, log_q, 0.0) + live * np.where(live > 0, log_p, 0.0)
    result: Floats = log_choose(total, failed) + powers
    return result


@plain_cache(1024)
def _log_ways(total: int, failed: int) -> float:
    return float(log_choose(total, failed))


def _log_term(total: int, failed: int, log_p: Floats, log_q: Floats) -> Floats:
    """`log_pmf` for one count, with little overhead."""
    if failed in (0, total):
        return total * (log_q if failed else log_p)
    return _log_ways(total, failed) + float(failed) * log_q + float(total - failed) * log_p


@plain_cache(256)
def _beta_shapes(total: int, allowed: int) -> Floats:
    """The incomplete beta function's a and b as rows: for the lower tail, then for the upper."""
    return np.array([[total - allowed, allowed + 1.0], [allowed + 1.0, total - allowed]])


def _tail_per_term(total: int, count: int, odds: Floats) -> Floats | float:
    """P(X <= count)/P(X = count), far below the mean of X. `odds` are against an event."""
    first_ratio = count / (total - count + 1) * odds.item(odds.argmax())
    if first_ratio < 1e-17:
        return 1.0
    # The ratios of successive terms only fall, so a geometric series bounds what is left out.
    terms = min(count, math.ceil(45 / -math.log(first_ratio))) if first_ratio < 1 else count
    ratios = np.arange(float(count), count - terms, -1)
    ratios /= (total + 1.0) - ratios
    result = np.empty(odds.size)
    for part in batches(odds.size, terms):
        result[part] = np.add.reduce(np.multiply.accumulate(odds[part, None] * ratios, 1), 1)
    return 1.0 + result


def tails(total: int, allowed: int, log_p: Floats, log_q: Floats) -> Tails:
    """Both tails at 0 <= allowed < total, for vectors of ln p and ln q.

    Use it with floating-point warnings off, as they are in a law's `_state`.
    """
    if allowed == 0:
        log_all = total * log_p
        return Tails(log_all, _log_any(total, log_all, log_q), np.ones(log_p.size))
    # Only the tail away from the mean is computed; the other one is its complement.
    needed = total - allowed
    early = log_q < math.log((allowed + 1) / (total + 1))
    shapes = _beta_shapes(total, allowed).take(early, axis=1)
    a, b, x = shapes[0], shapes[1], np.exp(np.where(early, log_q, log_p))
    small = betainc(a, b, x)
    if total > _VAST:
        near = x > 0.99
        small[near] = betaincc(b[near], a[near], np.exp(np.where(early, log_p, log_q)[near]))
    log_small = np.log(small)
    log_edge = _log_term(total, allowed, log_p, log_q)
    deep, old = (small < _DEEP).nonzero()[0], _NONE
    # A curve starts at q = 0, where the tail of 0 is exact.
    if deep.size > 1 or (deep.size and log_q[deep[0]] > -math.inf):
        is_young = early[deep]
        young, old = deep[is_young], deep[~is_young]
        if young.size:
            lp, lq = log_p[young], log_q[young]
            rest = _tail_per_term(total, needed - 1, np.exp(lq - lp))
            log_small[young] = _log_term(total, allowed + 1, lp, lq) + np.log(rest)
        if old.size:
            rest = _tail_per_term(total, allowed, np.exp(log_p[old] - log_q[old]))
            log_small[old] = log_edge[old] + np.log(rest)
        small = np.exp(log_small)
    log_large = np.log1p(-small)
    log_at_most = np.where(early, log_large, log_small)
    on_edge = np.exp(log_edge - log_at_most)
    if old.size:
        # Taken from the sum itself: the two logarithms may be too large to subtract.
        on_edge[old] = 1 / rest
    return Tails(log_at_most, np.where(early, log_small, log_large), on_edge)


def _log_any(total: int, log_none: Floats, log_q: Floats) -> Floats:
    return np.where(log_none > -_DEEP, math.log(total) + log_q, log_complement(log_none))
