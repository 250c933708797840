"""How many spares of one type are called for within a span, where the life makes it most."""

import math
from collections.abc import Iterator, Sequence
from functools import reduce
from operator import add
from typing import NamedTuple

import numpy as np

from workbench.arrays.renewal import MOST_RENEWALS, has_constant_rate
from workbench.arrays.spares import FailureCount, binomial_count, poisson_count, renewal_demand
from workbench.common.cancellation import checkpoint
from workbench.laws import Floats, Law
from workbench.maintenance.in_service.outcome import Demand

History = tuple[Floats, Floats]

_NONE = FailureCount(0, np.ones(1), 0.0)
# A piece that is due at the very moment of a visit is in time for it, however the times round.
_IN_TIME = 1e-9
# Batches of like size are added as one binomial, which can only widen the sum, and very little.
_MOST_BINOMIALS = 16
_FEWEST_SEEN, _FEWEST_VISITS = 20, 100
_FEWEST_MERGED, _MOST_MERGED, _MOST_VISITS = 20, 1000, 1_000_000


class SpareUse(NamedTuple):
    """The demands for one type from one member, whose histories go together.

    A waiting copy of the member counts in `copies` by how fast it ages.
    """

    demands: Sequence[Demand]
    copies: float = 1.0

    @property
    def total(self) -> float:
        return self.copies * sum(demand.total for demand in self.demands)


def worst_demand(
    uses: Sequence[SpareUse], span: float, life: float, law: Law | None = None
) -> FailureCount:
    """A span holds at least one visit. With `law`, early failures widen the distribution."""
    by_formula = [(d, use.copies) for use in uses for d in use.demands if not _is_sampled(d)]
    sampled = [SpareUse([*filter(_is_sampled, use.demands)], use.copies) for use in uses]
    count = _NONE
    if by_formula:
        count = _by_formula(by_formula, span, life)
        dispersion = 1.0 if law is None else _dispersion(law, span)
        if dispersion > 1 and count.variance < dispersion * count.mean:
            count = poisson_count(count.mean, dispersion)
    if sampled := [use for use in sampled if use.demands]:
        # Copies are drawn from the same histories, so the errors of their means add up.
        known = min(len(use.demands[0].histories) / math.ceil(use.copies) for use in sampled)
        count += _from_sample(_worst_sample(_merged(sampled), span, life), known)
    return count


def life_totals(uses: Sequence[SpareUse]) -> Floats:
    """The whole demand of each simulated life. Every demand must have its histories."""
    return np.array([sizes.sum() for _times, sizes in _merged(uses)])


def _is_sampled(demand: Demand) -> bool:
    """Histories that saw hardly any visits say less than the typical batches do."""
    visits = sum(times.size for times, _sizes in demand.histories)
    return visits >= _FEWEST_SEEN and not demand.is_stream


def _dispersion(law: Law, span: float) -> float:
    """The variance of one position's replacements over their mean, which is 1 for Poisson."""
    if not span or has_constant_rate(law, span):
        return 1.0
    # It has long settled by the time that a position has been renewed this often.
    count = renewal_demand(law, 1, min(span, law.mean_life() * MOST_RENEWALS / 100))
    ratio = count.variance / count.mean if count.mean else 1.0
    return ratio if ratio > 1.001 else 1.0


def _by_formula(parts: Sequence[tuple[Demand, float]], span: float, life: float) -> FailureCount:
    ends = np.array([life])
    if span < life:
        times = np.concatenate([demand.times for demand, _copies in parts])
        ends = np.unique(np.concatenate([[span], times, np.minimum(times + span, life)]))
    means = sum(copies * demand.chance * _within(demand, ends, span) for demand, copies in parts)
    end = ends[[np.argmax(means)]]
    streams = sum(copies * _within(d, end, span)[0] for d, copies in parts if d.is_stream)
    count = poisson_count(float(streams))
    for demand, copies in parts:
        if demand.is_stream:
            continue
        first, last = _visits(demand.times, end, span)
        counts = np.sort(demand.counts[first[0] : last[0]])
        if span < life and demand.chance < 1 and counts.size:
            # A stock that is refilled is judged at a visit, however seldom one comes.
            count += _binomial(demand.pieces, counts[-1] / demand.pieces)
            batches = [*_batches(demand, counts[:-1], 1), *_batches(demand, counts, copies - 1)]
        else:
            batches = [*_batches(demand, counts, copies)]
        count = reduce(add, batches, count)
    return count


def _visits(times: Floats, ends: Floats, span: float) -> tuple[np.ndarray, np.ndarray]:
    """The slices of `times` that lie within the span before each end."""
    starts = np.minimum(ends - span * (1 - _IN_TIME), ends * (1 - _IN_TIME))
    return np.searchsorted(times, starts), np.searchsorted(times, ends * (1 + _IN_TIME), "right")


def _within(demand: Demand, ends: Floats, span: float) -> Floats:
    totals = np.append(0.0, np.cumsum(demand.counts))
    if demand.is_stream:
        edges = np.append(0.0, demand.times)
        return np.asarray(np.interp(ends, edges, totals) - np.interp(ends - span, edges, totals))
    first, last = _visits(demand.times, ends, span)
    return np.asarray(totals[last] - totals[first])


def _batches(demand: Demand, counts: Floats, copies: float) -> Iterator[FailureCount]:
    whole = math.ceil(copies)
    if not (counts.size and whole and demand.pieces):
        return
    shares = counts / demand.pieces * copies / whole
    for group in np.array_split(shares, min(shares.size, _MOST_BINOMIALS)):
        checkpoint()
        if demand.chance == 1:
            yield _binomial(demand.pieces * group.size * whole, group.mean())
            continue
        batch = _binomial(demand.pieces, group.mean())
        chances = np.append(np.zeros(batch.least), demand.chance * batch.chances)
        chances[0] += 1 - demand.chance
        yield _repeated(FailureCount(0, chances, demand.chance * batch.mean), group.size * whole)


def _binomial(pieces: int, share: float) -> FailureCount:
    if not 0 < share < 1:
        return FailureCount(pieces, np.ones(1), pieces) if share >= 1 else _NONE
    return binomial_count(pieces, math.log1p(-share), math.log(share))


def _repeated(count: FailureCount, times: int) -> FailureCount:
    if times == 1:
        return count
    half = _repeated(count, times // 2)
    whole = half + half + count if times % 2 else half + half
    return whole.at_most(whole.stock(1 - 1e-13))


def _merged(uses: Sequence[SpareUse]) -> list[History]:
    """Histories of all the members and copies together, which run independently."""
    own = [[*map(_joined, zip(*(d.histories for d in use.demands), strict=False))] for use in uses]
    copies = [math.ceil(use.copies) for use in uses]
    if copies == [1]:
        return own[0]
    visits = sum(n * (1 + each[0][0].size) for n, each in zip(copies, own, strict=True))
    random = np.random.default_rng(0)
    return [
        _joined(
            [
                each[at]
                for n, each in zip(copies, own, strict=True)
                for at in random.integers(len(each), size=n)
            ]
        )
        for _history in range(min(max(_MOST_VISITS // visits, _FEWEST_MERGED), _MOST_MERGED))
    ]


def _joined(histories: Sequence[History]) -> History:
    times, sizes = (np.concatenate(each) for each in zip(*histories, strict=True))
    visits, at = np.unique(times, return_inverse=True)
    return visits, np.bincount(at, sizes, visits.size).astype(float)


def _worst_sample(histories: Sequence[History], span: float, life: float) -> Floats:
    if span >= life:
        return np.array([sizes.sum() for _times, sizes in histories])
    found = []
    for times, sizes in histories:
        first, last = _visits(times, times, span)
        totals = np.append(0.0, np.cumsum(sizes))
        found.append(totals[last] - totals[first])
    times = np.concatenate([times for times, _sizes in histories])
    if not times.size:
        return np.zeros(1)
    in_order = np.concatenate(found)[np.argsort(times, kind="stable")]
    # The worst stretch of the life, which holds about one visit of each history.
    size = min(max(len(histories), _FEWEST_VISITS), times.size)
    totals = np.append(0.0, np.cumsum(in_order))
    start = int(np.argmax(totals[size:] - totals[:-size]))
    return np.asarray(in_order[start : start + size])


def _from_sample(sample: Floats, known: float) -> FailureCount:
    """A sample has no far tail, so a law with its mean and variance may only raise the stock."""
    mean, variance = float(sample.mean()), float(sample.var(ddof=sample.size > 1))
    if not mean:
        return _NONE
    # Two standard errors on each, so that a lucky sample does not lower the stock.
    mean += 2 * math.sqrt(variance / min(known, sample.size))
    variance *= 1 + 2 * math.sqrt(2 / sample.size)
    if variance >= 0.99 * mean:
        fitted = poisson_count(mean, variance / mean)
    else:
        pieces = math.ceil(mean / (1 - variance / mean))
        fitted = _binomial(pieces, mean / pieces)
    least = min(fitted.least, int(sample.min()))
    counts = np.arange(least, max(fitted.counts[-1], int(sample.max())) + 1)
    seen = np.searchsorted(np.sort(sample), counts, "right") / sample.size
    smooth = np.interp(counts, fitted.counts, np.cumsum(fitted.chances), left=0.0)
    return FailureCount(least, np.diff(np.minimum(seen, smooth), prepend=0.0), mean)
