"""The inputs that only the published methods of maintenance have."""

from dataclasses import dataclass
from typing import Annotated

from workbench.common.field_specs import Number, calendar_hours, hours, run_setting
from workbench.common.i18n import N_
from workbench.common.measures import PERCENT
from workbench.study.schema.plan import cost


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


@dataclass(frozen=True, slots=True)
class Period:
    """The times give the period of best utilisation, and the costs that of least cost.

    An empty one is the plan's. The arrays of one station may differ in them for this method alone.
    """

    planned_time: Annotated[
        float | None,
        calendar_hours(
            N_("Planned time per channel"),
            least=1e-6,
            optional=True,
            hint=N_("To replace one failed channel at a service. Each service takes one more."),
        ),
    ] = None
    repair_time: Annotated[
        float | None,
        calendar_hours(
            N_("Emergency repair time"),
            optional=True,
            hint=N_("The mean downtime after a failure of the whole array."),
        ),
    ] = None
    planned_cost: Annotated[
        float | None,
        cost(
            N_("Planned cost per channel"),
            N_("To replace one failed channel at a service. Each service costs one more."),
        ),
    ] = None
    repair_cost: Annotated[
        float | None,
        cost(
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
