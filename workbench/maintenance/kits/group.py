"""What a group kit does for the single kits of a fleet.

Its mean wait adds to their delivery time (Sherbrooke's METRIC). That alone would understate their
shortages, since the waits come in spells. So the pieces that it owes a station keep their own
variance too (Graves's correction).
"""

from dataclasses import replace

import numpy as np

from workbench.arrays.spares import FailureCount, poisson_count
from workbench.maintenance.in_service.kit import GroupStock, TypeStock
from workbench.maintenance.in_service.supply import Supply

_MOST_LEVELS = 40
_FULL = 1 - 1e-7


def fleet_loop(demand: FailureCount, stations: int) -> FailureCount:
    """The pieces that the group kit awaits, from those of one station."""
    return _count(stations * demand.mean, demand.variance / (demand.mean or 1))


def _count(mean: float, dispersion: float) -> FailureCount:
    """So near Poisson's, the negative binomial would lose all its digits."""
    return poisson_count(mean, dispersion if dispersion > 1 + 1e-6 else 1.0)


def levels(loop: FailureCount) -> list[int]:
    """The group stocks to try: all, or evenly spread ones if they are many."""
    low, high = max(loop.stock(1 - _FULL), 1), max(loop.stock(_FULL), 1)
    return sorted({round(each) for each in np.linspace(low, high, _MOST_LEVELS).tolist()})


def behind_group(direct: TypeStock, near: TypeStock, loop: FailureCount, stock: int) -> TypeStock:
    """The supply and the demand of a single kit behind `stock` pieces of the group kit.

    `direct` is the type as the supplier would serve it, and `near` as an ample group kit would.
    """
    lacking = (loop.counts - stock).clip(0).astype(float)
    mean = float(lacking @ loop.chances)
    variance = float((lacking - mean) ** 2 @ loop.chances)
    share = mean / (loop.mean or 1)

    def with_owed(on_its_way: FailureCount, whole: FailureCount) -> FailureCount:
        # Each piece that is owed belongs to this use of this station by the same chance.
        own = whole.mean / (loop.mean or 1)
        return on_its_way + _count(own * mean, 1 + own * (variance / (mean or 1) - 1))

    wait, demand = (direct.supply.delivery or 0.0) * share, with_owed(near.demand, direct.demand)
    stream = None
    if near.stream is not None and direct.stream is not None:
        stream = with_owed(near.stream, direct.stream) if near.is_at_service else demand
    supply = Supply((near.supply.delivery or 0.0) + wait, is_one_for_one=True, is_from_group=True)
    group = GroupStock(stock, wait, loop.sufficiency(stock))
    return replace(direct, supply=supply, demand=demand, stream=stream, group=group)
