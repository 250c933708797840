"""A way of supply, and what a stock that is kept so gives a Poisson stream of demands."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import gammaln, xlogy

from workbench.arrays.spares import FailureCount, poisson_count
from workbench.laws import Floats


@dataclass(frozen=True)
class Supply:
    """Times are on the operating clock.

    With `top_up` the stock is refilled that often. Otherwise it is refilled one for one, or never:
    a stock that is bought once has a `delivery` only for the pieces that it turns out to lack.
    """

    delivery: float | None = None
    top_up: float | None = None
    is_one_for_one: bool = False
    is_from_group: bool = False  # `delivery` is then a mean, with the group kit's own wait

    @property
    def is_bought_once(self) -> bool:
        return self.top_up is None and not self.is_one_for_one

    @property
    def is_never_refilled(self) -> bool:
        return self.is_bought_once and self.delivery is None

    def span(self, life: float) -> float:
        """The time whose demand the stock must cover."""
        if self.is_bought_once:
            return life
        return min((self.top_up or 0.0) + (self.delivery or 0.0), life)


def mean_wait(supply: Supply, life: float, demand: FailureCount, stock: int) -> float | None:
    """The expected backorders over the rate. `demand` is that of the supply's span.

    None if a piece that is lacking never comes.
    """
    if supply.is_never_refilled:
        return None
    span = supply.span(life)
    if not demand.mean:
        return 0.0
    if supply.top_up is None:
        return (supply.delivery or 0.0) * demand.shortage(stock) / demand.mean
    # Over a mean demand from 0 to m, the backorders add up to E[(X − s)(X − s − 1)]/2 for X > s.
    before = _before_delivery(supply.top_up, span, demand)
    backorders = (_pairs(demand, stock) - _pairs(before, stock)) / (demand.mean - before.mean)
    return max(backorders, 0.0) * span / demand.mean


def availability(supply: Supply, life: float, demand: FailureCount, stock: int) -> float | None:
    """None if a piece that is lacking never comes."""
    if supply.is_never_refilled:
        return None
    return float(availabilities(supply, life, demand, np.array([stock]))[0])


def availabilities(
    supply: Supply, life: float, demand: FailureCount, stocks: NDArray[np.intp]
) -> Floats:
    """Of equipment that stands, and so calls for nothing more, while a demand is unmet."""
    if not demand.mean:
        return np.ones(stocks.size)
    if supply.is_bought_once:
        return 1 / (1 + (supply.delivery or 0.0) * demand.shortages(stocks) / life)
    if supply.top_up is not None:
        before = _before_delivery(supply.top_up, supply.span(life), demand)
        lost = demand.shortages(stocks + 1) - before.shortages(stocks + 1)
        return np.asarray(1 - lost.clip(0) / (demand.mean - before.mean))
    # Erlang's loss formula: the equipment stands while stock + 1 pieces are in the loop.
    counts = np.arange(min(demand.least, stocks.min()), stocks.max() + 2)
    logs = xlogy(counts, demand.mean) - gammaln(counts + 1)
    shares = -np.expm1(logs - np.logaddexp.accumulate(logs))[stocks + 1 - counts[0]]
    if supply.is_from_group:
        # The same ratio, for a loop that varies more than Poisson's.
        within, one_more = demand.sufficiencies(stocks), demand.sufficiencies(stocks + 1)
        shares = np.minimum(shares, within / one_more.clip(np.finfo(float).tiny))
    return np.asarray(shares)


def _before_delivery(top_up: float, span: float, demand: FailureCount) -> FailureCount:
    """What is used while a top-up is on its way."""
    return poisson_count(demand.mean * max(0.0, 1 - top_up / span))


def _pairs(demand: FailureCount, stock: int) -> float:
    lacking = (demand.counts - stock).clip(0).astype(float)
    return float((lacking * (lacking - 1) * demand.chances).sum()) / 2
