"""The times and costs of servicing. An empty field is a figure that the user has not given."""

from dataclasses import dataclass
from typing import Annotated, Literal

from workbench.common.field_specs import Choice, Number, hours, run_setting
from workbench.common.i18n import N_
from workbench.common.measures import PERCENT


def _cost(label: str, hint: str) -> Number:
    return Number(label, least=1e-9, most=1e15, optional=True, hint=hint)


@dataclass(frozen=True, slots=True)
class Service:
    time: Annotated[
        float | None,
        hours(
            N_("Mean service time"),
            optional=True,
            hint=N_("How long a failed unit stays out, on average, with the wait for service."),
        ),
    ] = None
    utilisation: Annotated[
        float | None, Number(N_("Utilisation, at least"), least=1e-6, below=1, optional=True)
    ] = None


@dataclass(frozen=True, slots=True)
class Period:
    """The times give the period of best utilisation, and the costs that of least cost."""

    planned_time: Annotated[
        float | None,
        hours(
            N_("Planned time per channel"),
            least=1e-6,
            optional=True,
            hint=N_("To replace one failed channel at a service. Each service takes one more."),
        ),
    ] = None
    repair_time: Annotated[
        float | None,
        hours(
            N_("Emergency repair time"),
            optional=True,
            hint=N_("The mean downtime after a failure of the whole array."),
        ),
    ] = None
    planned_cost: Annotated[
        float | None,
        _cost(
            N_("Planned cost per channel"),
            N_("To replace one failed channel at a service. Each service costs one more."),
        ),
    ] = None
    repair_cost: Annotated[
        float | None,
        _cost(
            N_("Emergency repair cost"),
            N_("For a failure of the whole array. Use one currency for all costs."),
        ),
    ] = None
    tolerance: Annotated[
        float,
        run_setting(
            Number(
                N_("Near-optimal within"),
                PERCENT,
                least=0.001,
                most=1,
                hint=N_("How far the downtime or the cost may exceed its least value."),
            )
        ),
    ] = 0.05


@dataclass(frozen=True, slots=True)
class Availability:
    """An empty field is no requirement."""

    restoration_time: Annotated[
        float | None, hours(N_("Restoration time, at most"), optional=True)
    ] = None
    availability: Annotated[
        float | None, Number(N_("Availability, at least"), above=0, below=1, optional=True)
    ] = None
    replaced: Annotated[
        Literal["together", "in_turn"],
        Choice(
            N_("Failed units are replaced"),
            {
                "together": N_("Together, in the time of the last to fail"),
                "in_turn": N_("One after another, during the stoppage"),
            },
            hint=N_("A redundant structure holds several failed units by the time it stops."),
        ),
    ] = "together"
