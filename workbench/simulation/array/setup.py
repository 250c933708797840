"""What the array simulation is given, and what it gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum

from workbench.arrays.tree import Tree
from workbench.laws import Floats
from workbench.maintenance.in_service.model import LimitedStock, ServedSlot


class Policy(StrEnum):
    FAILURE = "failure"  # run to failure
    PERIOD = "period"  # every `Setup.period` hours
    TIME = "time"  # strategies 1 to 4 follow
    RELIABILITY = "reliability"
    COUNT = "count"
    FORECAST = "forecast"


class Metric(IntEnum):
    """The figures of one history, over its whole service life."""

    UTILISATION = 0
    COST_PER_HOUR = 1
    FAILURES = 2  # of the array
    SERVICES = 3  # planned ones
    SPARES = 4  # units replaced


@dataclass(frozen=True)
class Setup:
    """`types` names the unit type in each (level, slot); slots of one type share a stock.

    A type that neither `stock` nor `supplies` lists never runs out. `stock` is ordered by the
    calendar, and `supplies` by the operating clock. A slot that `served` does not list holds single
    pieces. Those in `outages` are replaced at once, and are out for that mean time.
    """

    tree: Tree
    types: Mapping[tuple[int, str], str]
    life: float
    policies: tuple[Policy, ...]
    period: float | None
    planned_time: float | None
    repair_time: float | None
    planned_cost: float
    repair_cost: float
    downtime_cost: float = 0.0
    gamma: float = 0.9
    rule: str = "conditional"
    estimator: str = "likelihood"
    confidence: float = 0.9
    horizon: float | None = None
    margin: int = 1
    lead_time: float = 0.0
    stock: tuple[tuple[str, int], ...] = ()
    is_restocked: bool = True
    supplies: tuple[LimitedStock, ...] = ()
    served: Mapping[tuple[int, str], ServedSlot] = field(default_factory=dict)
    outages: Mapping[tuple[int, str], float | None] = field(default_factory=dict)
    is_in_turn: bool = False
    service_stops: bool = True
    is_repaired_singly: bool = False


@dataclass(frozen=True, eq=False)
class Timeline:
    """One history. `channels_out[i]` holds from `times[i]` on."""

    times: Floats
    channels_out: Floats
    services: Floats
    failures: Floats
