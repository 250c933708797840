"""A fleet's failures, period by period."""

from dataclasses import dataclass
from typing import Annotated, Literal

from workbench.common.field_specs import Caption, Choice, Link, Number, hours, pieces
from workbench.common.i18n import N_
from workbench.common.rows import Row
from workbench.study.schema.monitors import optional_rate


@dataclass(frozen=True, slots=True)
class FleetRow(Row):
    period: Annotated[str, Caption(N_("Period"), hint=N_("Any name, such as a month."))] = ""
    failures: Annotated[int | None, pieces(N_("Failures"), optional=True)] = None
    exposure: Annotated[
        float | None,
        Number(
            N_("Exposure"),
            least=0,
            most=1e15,
            optional=True,
            hint=N_("The units in service in this period, or the hours that they worked in all."),
        ),
    ] = None


@dataclass(frozen=True, slots=True)
class Fleet:
    id: str
    name: Annotated[str, Caption(N_("Name"))] = ""
    exposure_in: Annotated[
        Literal["units", "unit-hours"],
        Choice(
            N_("Exposure is"), {"units": N_("Units in service"), "unit-hours": N_("Unit-hours")}
        ),
    ] = "units"
    period_time: Annotated[
        float | None,
        hours(
            N_("A unit works per period"),
            optional=True,
            hint=N_("Turns units in service into unit-hours."),
        ),
    ] = None
    source: Annotated[
        Literal["data", "rate", "unit"],
        Choice(
            N_("Expected failures from"),
            {"data": N_("These data"), "rate": N_("A typed rate"), "unit": N_("A module")},
        ),
    ] = "data"
    rate: Annotated[float | None, optional_rate(N_("Failure rate"), N_("Of one unit."))] = None
    unit: Annotated[str | None, Link(N_("Module"))] = None
    rows: tuple[FleetRow, ...] = ()

    @property
    def place(self) -> tuple[str, str]:
        return ("fleets", self.id)
