"""Stations: arrays and ordinary units in series, each alone or as a redundant group."""

from dataclasses import dataclass
from typing import Annotated, Literal

from workbench.common.field_specs import Caption, Choice, Link, Number, pieces
from workbench.common.i18n import N_
from workbench.common.measures import PERCENT
from workbench.study.schema.arrays import COMMON_CAUSE, Array
from workbench.study.schema.checklist.apportionment import Apportionment
from workbench.study.schema.checklist.demonstration import Demonstration
from workbench.study.schema.plan import Plan
from workbench.study.schema.requirements import Requirements, Spares


@dataclass(frozen=True, slots=True)
class Member:
    """`needed` copies of an item do the work, and `reserve` more stand by for them."""

    item: Annotated[str | None, Link(N_("Array or unit"), "arrays units")] = None
    needed: Annotated[int, pieces(N_("Working"), least=1, most=10_000)] = 1
    reserve: Annotated[int, pieces(N_("In reserve"), most=100)] = 0
    standby: Annotated[
        Literal["hot", "warm", "cold"],
        Choice(
            N_("Standby"),
            {
                "hot": N_("Hot: ages as if working"),
                "warm": N_("Warm: ages more slowly"),
                "cold": N_("Cold: does not age"),
            },
        ),
    ] = "hot"
    dormant_ageing: Annotated[
        float,
        Number(
            N_("Ageing in reserve"),
            PERCENT,
            least=0,
            most=1,
            hint=N_("How fast a waiting unit ages, against a working one."),
        ),
    ] = 0.1
    switch_success: Annotated[
        float,
        Number(
            N_("Switch-over succeeds"),
            PERCENT,
            least=0,
            most=1,
            hint=N_("The probability for each switch-over. One that fails stops the group."),
        ),
    ] = 1.0
    common_cause: Annotated[float, COMMON_CAUSE] = 0.0


@dataclass(frozen=True, slots=True)
class Station:
    id: str
    name: Annotated[str, Caption(N_("Name"))] = ""
    members: tuple[Member, ...] = ()
    requirements: Requirements = Requirements()
    spares: Spares = Spares()
    plan: Plan = Plan()
    demonstration: Demonstration = Demonstration()
    apportionment: Apportionment = Apportionment()

    @property
    def place(self) -> tuple[str, str]:
        return ("stations", self.id)

    @property
    def item_ids(self) -> list[str]:
        return list(dict.fromkeys(each.item for each in self.members if each.item is not None))


System = Array | Station
