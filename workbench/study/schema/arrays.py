"""Arrays: a tree of levels, with its criteria and requirements."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal, NamedTuple

from workbench.common.field_specs import Caption, Choice, Link, Number, pieces
from workbench.common.i18n import N_
from workbench.common.measures import PERCENT
from workbench.parts.part import STANDBY
from workbench.study.schema.checklist.apportionment import Apportionment
from workbench.study.schema.checklist.demonstration import Demonstration
from workbench.study.schema.comparison import Comparison
from workbench.study.schema.criteria import Aperture, Criteria
from workbench.study.schema.maintenance import Period, Service
from workbench.study.schema.plan import Plan
from workbench.study.schema.requirements import Requirements, Spares
from workbench.study.schema.strategy import KINDS, Strategy

SHARED_SLOTS = ("module", "supply")
TRANSMIT_SLOTS = ("transmit_module", "transmit_supply")
RECEIVE_SLOTS = ("receive_module", "receive_supply")
ALL_SLOTS = SHARED_SLOTS + TRANSMIT_SLOTS + RECEIVE_SLOTS
# The channels of a new array, and how many of them may fail.
NEW_COUNT, NEW_ALLOWED = 64, 3

COMMON_CAUSE = Number(
    N_("Common-cause share"),
    PERCENT,
    least=0,
    most=1,
    hint=N_("The beta factor: the share of a unit's failures that takes its whole group down."),
)


@dataclass(frozen=True, slots=True)
class SlotReserve:
    """`needed` pieces fill one place of a slot, and `reserve` more stand by for them."""

    needed: Annotated[int, pieces(N_("Working"), least=1, most=100)] = 1
    reserve: Annotated[int, pieces(N_("In reserve"), most=20)] = 0
    standby: Annotated[Literal["hot", "cold"], Choice(N_("Standby"), STANDBY)] = "hot"

    @property
    def total(self) -> int:
        return self.needed + self.reserve

    @property
    def ageing(self) -> float:
        """How fast a waiting piece ages, against a working one."""
        return float(self.standby == "hot" or not self.reserve)


@dataclass(frozen=True, slots=True)
class ArrayLevel:
    """`module` and `supply` serve both paths. The paths' own count only if the array has two."""

    name: Annotated[str, Caption(N_("Name"))] = ""
    count: Annotated[
        int,
        pieces(N_("Units"), least=1, hint=N_("How many stand under each unit of the level above.")),
    ] = 1
    allowed: Annotated[
        int,
        pieces(N_("May fail"), hint=N_("How many may fail while the unit above still works.")),
    ] = 0
    module: Annotated[str | None, Link(N_("Module"))] = None
    supply: Annotated[str | None, Link(N_("Power supply"))] = None
    transmit_module: Annotated[str | None, Link(N_("Transmit module"))] = None
    transmit_supply: Annotated[str | None, Link(N_("Transmit supply"))] = None
    receive_module: Annotated[str | None, Link(N_("Receive module"))] = None
    receive_supply: Annotated[str | None, Link(N_("Receive supply"))] = None
    common_cause: Annotated[float, COMMON_CAUSE] = 0.0
    module_reserve: SlotReserve = SlotReserve()
    supply_reserve: SlotReserve = SlotReserve()
    transmit_module_reserve: SlotReserve = SlotReserve()
    transmit_supply_reserve: SlotReserve = SlotReserve()
    receive_module_reserve: SlotReserve = SlotReserve()
    receive_supply_reserve: SlotReserve = SlotReserve()

    def reserve_of(self, slot: str) -> SlotReserve:
        reserve: SlotReserve = getattr(self, reserve_field(slot))
        return reserve


def reserve_field(slot: str) -> str:
    return f"{slot}_reserve"


class Slot(NamedTuple):
    """A place in the tree that a unit fills, and how many such places the whole array has."""

    level: int
    name: str
    unit_id: str
    positions: int
    reserve: SlotReserve = SlotReserve()

    @property
    def pieces(self) -> int:
        return self.positions * self.reserve.total


@dataclass(frozen=True, slots=True)
class Array:
    """Levels run from the top down, and the last one holds the channels."""

    id: str
    name: Annotated[str, Caption(N_("Name"))] = ""
    levels: tuple[ArrayLevel, ...] = ()
    criteria: Criteria = Criteria()
    two_paths: Annotated[bool, Caption(N_("Separate transmit and receive paths"))] = False
    aperture: Aperture = Aperture()
    requirements: Requirements = Requirements()
    spares: Spares = Spares()
    service: Service = Service()
    period: Period = Period()
    strategy: Strategy = Strategy()
    comparison: Comparison = Comparison()
    plan: Plan = Plan()
    demonstration: Demonstration = Demonstration()
    apportionment: Apportionment = Apportionment()

    @property
    def place(self) -> tuple[str, str]:
        return ("arrays", self.id)

    @property
    def channels(self) -> int:
        return math.prod(level.count for level in self.levels)

    @property
    def slot_names(self) -> tuple[str, ...]:
        return ALL_SLOTS if self.two_paths else SHARED_SLOTS

    def slots(self) -> Iterator[Slot]:
        total = 1
        for index, level in enumerate(self.levels):
            total *= level.count
            for name in self.slot_names:
                if (unit_id := getattr(level, name)) is not None:
                    yield Slot(index, name, unit_id, total, level.reserve_of(name))

    def under(self, plan: Plan) -> "Array":
        """With the plan that governs it, and that plan's strategy."""
        kind: Any = plan.policy if plan.policy in KINDS else self.strategy.kind
        if plan == self.plan and kind == self.strategy.kind:
            return self
        return replace(self, plan=plan, strategy=replace(self.strategy, kind=kind))

    @property
    def unit_ids(self) -> list[str]:
        return list(dict.fromkeys(slot.unit_id for slot in self.slots()))
