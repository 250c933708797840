"""A system and its plan, as the formulas and the simulation both take them.

The clock is operating time. Members fail independently, since an emergency repair touches only the
member that has failed.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from workbench.arrays.tree import Tree
from workbench.common.errors import Place
from workbench.laws import Law
from workbench.maintenance.in_service.supply import Supply

PolicyName = Literal["failure", "period", "time", "reliability", "count", "forecast"]
Sizing = Literal["each", "sufficiency", "availability", "budget", "budget_availability"]


@dataclass(frozen=True)
class Terms:
    """`mission` is the t₀ of the PFO. A time or a cost that is not given is None."""

    life: float
    mission: float
    policy: PolicyName = "failure"
    period: float | None = None
    service_stops: bool = True
    is_in_turn: bool = False  # one crew
    planned_time: float | None = None
    repair_time: float | None = None
    planned_cost: float | None = None
    repair_cost: float | None = None
    downtime_cost: float = 0.0
    hours_a_year: float = 8760.0
    seed: int = 1


@dataclass(frozen=True)
class PieceType:
    """`wait` is the mean wait for a spare, which only pieces that are replaced at once have."""

    id: str
    law: Law
    restoration: float | None = None
    wait: float = 0.0


@dataclass(frozen=True)
class Reserve:
    """`needed` copies work, and `spare` more wait while they age `ageing` times as fast."""

    needed: int = 1
    spare: int = 0
    ageing: float = 1.0
    switch: float = 1.0
    common_cause: float = 0.0

    @property
    def total(self) -> int:
        return self.needed + self.spare


@dataclass(frozen=True)
class ServedSlot:
    """`positions` places of a tree, each filled by `reserve.total` pieces of one type."""

    level: int
    name: str
    piece: PieceType
    positions: int
    reserve: Reserve = Reserve()
    is_at_once: bool = False

    @property
    def pieces(self) -> int:
        return self.positions * self.reserve.total

    def outage(self, terms: Terms) -> float | None:
        """The mean time d that a piece is out when it is replaced at once."""
        time = self.piece.restoration
        if time is None and terms.repair_time is not None:
            time = terms.repair_time + (terms.planned_time or 0.0)
        return None if time is None else time + self.piece.wait


@dataclass(frozen=True)
class StrategyRules:
    gamma: float = 0.9
    rule: str = "conditional"
    estimator: str = "likelihood"
    confidence: float = 0.9
    horizon: float | None = None
    margin: int = 1
    lead_time: float = 0.0


@dataclass(frozen=True)
class ServedMember:
    """An array, or a group of units as a tree of one position.

    The tree's laws are those of whole positions from new. `copies` are of an array in a station.
    A group of units that is replaced at once is down until its first repair ends. Any other
    member's emergency repair replaces all its failed pieces.
    """

    id: str
    tree: Tree
    slots: tuple[ServedSlot, ...]
    is_array: bool = True
    copies: Reserve = Reserve()
    strategy: StrategyRules = StrategyRules()

    @property
    def is_repaired_singly(self) -> bool:
        return not self.is_array and self.slots[0].is_at_once


@dataclass(frozen=True)
class KitRules:
    """`limit` is the budget, or what the whole kit must reach. `place` is where they are typed.

    Several `stations` share a group kit, from which a piece comes in `transfer` operating hours.
    """

    supplies: Mapping[str, Supply]
    sufficiency: float
    sizing: Sizing = "each"
    limit: float = 1.0
    prices: Mapping[str, float] = field(default_factory=dict)
    stations: int = 1
    transfer: float = 0.0
    place: Place = ()

    @property
    def has_budget(self) -> bool:
        return self.sizing in ("budget", "budget_availability")

    @property
    def is_for_availability(self) -> bool:
        return self.sizing in ("availability", "budget_availability")


@dataclass(frozen=True)
class ServedSystem:
    """With a `joint_kit` the waits depend on the whole demand, and are not yet in the pieces."""

    terms: Terms
    members: tuple[ServedMember, ...]
    joint_kit: "JointKit | None" = field(default=None, hash=False)


@dataclass(frozen=True)
class JointKit:
    """A kit whose types are sized together, for the top-level system `whole`."""

    rules: KitRules
    whole: ServedSystem


@dataclass(frozen=True)
class LimitedStock:
    """The spares of one type for a simulation. Times are on the operating clock.

    With `top_up` the stock is refilled that often, and with `delivery` alone each piece that is
    used is ordered at once. With neither, nothing is ever ordered.
    """

    type_id: str
    count: int
    delivery: float | None = None
    top_up: float | None = None
