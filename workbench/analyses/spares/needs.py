"""What one replaceable type needs for one interval and for the assigned life."""

from dataclasses import dataclass
from functools import reduce
from operator import add

from workbench.arrays.spares import FailureCount, expected_failures, interval_demand, renewal_demand
from workbench.laws import Law
from workbench.study.building.inventory import Replaceable


@dataclass(frozen=True)
class Need:
    """`figure` is the published one, unrounded."""

    kind: Replaceable
    law: Law
    figure: float
    demand: FailureCount


def interval_need(kind: Replaceable, law: Law, interval: float) -> Need:
    # A reserve that is switched in can fail in its turn, as if the place had been renewed.
    demands = [
        (renewal_demand if duty.is_relieved else interval_demand)(
            law, count, duty.ageing * interval
        )
        for duty, count in kind.duties.items()
    ]
    demand = reduce(add, demands).at_most(kind.pieces)
    return Need(kind, law, _published_estimate(kind, law, interval), demand)


def life_need(kind: Replaceable, law: Law, interval: float, life: float) -> Need:
    demands = [renewal_demand(law, count, pace * life) for pace, count in kind.by_ageing.items()]
    figure = life / interval * _published_estimate(kind, law, interval)
    return Need(kind, law, figure, reduce(add, demands))


def _published_estimate(kind: Replaceable, law: Law, interval: float) -> float:
    groups = kind.by_ageing.items()
    return 1 + sum(expected_failures(law, count, pace * interval) for pace, count in groups)
