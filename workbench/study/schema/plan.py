"""The maintenance plan of a top-level system. An empty field is a figure that is not given."""

from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

from workbench.common.durations import HOURS_IN_YEAR
from workbench.common.field_specs import SEED, Caption, Choice, Link, Number, calendar_hours, hours
from workbench.common.i18n import N_
from workbench.common.measures import HOURS, Measure
from workbench.maintenance.in_service.model import PolicyName
from workbench.study.schema.strategy import KINDS

PRICES = ("planned_time", "repair_time", "planned_cost", "repair_cost")
POLICIES: dict[str, str] = {"failure": N_("Run to failure"), "period": N_("Periodic"), **KINDS}


def cost(label: str, hint: str) -> Number:
    return Number(label, least=1e-9, most=1e15, optional=True, hint=hint)


@dataclass(frozen=True, slots=True)
class TypePlan:
    """How the pieces of one unit type are replaced and supplied. Its times are calendar hours."""

    unit: Annotated[str, Link(N_("Module"))]
    replaced: Annotated[
        Literal["usual", "service", "at_once"],
        Choice(
            N_("A failed piece is replaced"),
            {
                "usual": N_("as usual"),
                "service": N_("at the next service"),
                "at_once": N_("at once"),
            },
            hint=N_("As usual, an array's pieces wait and a station's units are replaced at once."),
        ),
    ] = "usual"
    supply: Annotated[
        Literal["once", "periodic", "one_for_one"],
        Choice(
            N_("Way of supply"),
            {
                "once": N_("bought once"),
                "periodic": N_("topped up"),
                "one_for_one": N_("one for one"),
            },
            hint=N_("One for one, each piece that is used is repaired or ordered again."),
        ),
    ] = "once"
    delivery: Annotated[
        float | None,
        calendar_hours(N_("Delivery or repair time"), least=0, optional=True),
    ] = None
    top_up: Annotated[float | None, calendar_hours(N_("Topped up every"), optional=True)] = None
    price: Annotated[float | None, cost(N_("Price"), N_("Of one piece."))] = None

    @property
    def id(self) -> str:
        """A place names the row by its unit, as in ("plan", "types", "unit-1", "price")."""
        return self.unit

    @property
    def is_delivered(self) -> bool:
        """Whether a piece that the stock lacks comes after a known wait."""
        return self.supply != "once" or self.delivery is not None


@dataclass(frozen=True, slots=True)
class Plan:
    """A station's plan governs its arrays. The life and the period are in operating hours."""

    SPARSE: ClassVar[dict[str, type]] = {"types": TypePlan}

    life: Annotated[float, hours(N_("Assigned life"))] = 100_000.0
    years: Annotated[
        float | None,
        Number(
            N_("Assigned life in years"),
            Measure(N_("years")),
            least=1e-3,
            most=1000,
            optional=True,
            hint=N_("Calendar years. If given, they replace the life in hours."),
        ),
    ] = None
    hours_a_year: Annotated[
        float, Number(N_("Operating hours a year"), HOURS, least=1, most=8784)
    ] = HOURS_IN_YEAR
    policy: Annotated[PolicyName, Choice(N_("Service policy"), POLICIES)] = "failure"
    period: Annotated[float | None, hours(N_("Service period"), optional=True)] = None
    service_stops: Annotated[bool, Caption(N_("A service stops the system"))] = True
    replaced: Annotated[
        Literal["together", "in_turn"],
        Choice(
            N_("Failed units are replaced"),
            {"together": N_("In parallel"), "in_turn": N_("In turn, by one crew")},
            hint=N_("In parallel the longest restoration time counts, and in turn their sum."),
        ),
    ] = "together"
    planned_time: Annotated[
        float | None,
        calendar_hours(
            N_("Planned time per piece"),
            least=1e-6,
            optional=True,
            hint=N_("Each service takes one more. If empty, the restoration times serve."),
        ),
    ] = None
    repair_time: Annotated[
        float | None,
        calendar_hours(
            N_("Emergency repair time"),
            optional=True,
            hint=N_("Added to the time of replacing the pieces, after an array has failed."),
        ),
    ] = None
    planned_cost: Annotated[
        float | None,
        cost(
            N_("Planned cost per piece"), N_("To replace one piece. Each service costs one more.")
        ),
    ] = None
    repair_cost: Annotated[
        float | None,
        cost(
            N_("Emergency repair cost"),
            N_("For each failure of the system. Use one currency for all costs."),
        ),
    ] = None
    downtime_cost: Annotated[
        float,
        Number(
            N_("Cost of an hour down"),
            least=0,
            most=1e15,
            hint=N_("Added to the service and repair costs, also while waiting for spares."),
        ),
    ] = 0.0
    types: tuple[TypePlan, ...] = ()
    is_checked: Annotated[
        bool,
        Caption(
            N_("Check the formulas by simulation"),
            hint=N_("Where no formula holds, the simulation runs by itself."),
        ),
    ] = False
    seed: Annotated[int, SEED] = 1

    @property
    def assigned_life(self) -> float:
        return self.life if self.years is None else self.years * self.hours_a_year

    def of_type(self, unit_id: str) -> TypePlan:
        return next((each for each in self.types if each.unit == unit_id), TypePlan(unit_id))
