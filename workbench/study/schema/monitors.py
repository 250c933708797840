"""The times between failures of a unit or a standby pair that is monitored for deterioration."""

from dataclasses import dataclass
from typing import Annotated, Literal

from workbench.common.field_specs import Caption, Choice, Number, calendar_hours, hours
from workbench.common.i18n import N_
from workbench.common.measures import PER_MILLION_HOURS, PERCENT
from workbench.common.rows import Row


def optional_rate(label: str, hint: str) -> Number:
    return Number(label, PER_MILLION_HOURS, least=1e-15, most=1e3, optional=True, hint=hint)


_RATE_HINT = N_("Of one unit. If empty, it is estimated from the intervals.")


@dataclass(frozen=True, slots=True)
class IntervalRow(Row):
    interval: Annotated[
        float | None,
        hours(
            N_("Time between failures"),
            least=0,
            optional=True,
            hint=N_("The operating time since the failure before. The oldest comes first."),
        ),
    ] = None


@dataclass(frozen=True, slots=True)
class Monitor:
    id: str
    name: Annotated[str, Caption(N_("Name"))] = ""
    equipment: Annotated[
        Literal["pair", "single"],
        Choice(
            N_("Equipment"),
            {"pair": N_("Standby pair"), "single": N_("Single unit")},
            hint=N_("A pair fails when its working unit and then its cold spare have failed."),
        ),
    ] = "pair"
    rate: Annotated[float | None, optional_rate(N_("Normal rate"), _RATE_HINT)] = None
    worse_rate: Annotated[float | None, optional_rate(N_("Deteriorated rate"), _RATE_HINT)] = None
    alpha: Annotated[
        float,
        Number(
            N_("False-alarm rate α"),
            PERCENT,
            least=0.01,
            most=0.3,
            hint=N_("The chance of any alarm on a healthy series of this length."),
        ),
    ] = 0.1
    both_against: Annotated[
        Literal["one", "normal"],
        Choice(
            N_("Test “both worse” against"),
            {"one": N_("One unit worse"), "normal": N_("Normal (published)")},
            hint=N_("The published test often says “both” when only one unit is worse."),
        ),
    ] = "one"
    repair_time: Annotated[
        float | None,
        calendar_hours(
            N_("Mean repair time"), optional=True, hint=N_("Needed only for the availability.")
        ),
    ] = None
    rows: tuple[IntervalRow, ...] = ()

    @property
    def place(self) -> tuple[str, str]:
        return ("monitors", self.id)

    @property
    def intervals(self) -> list[float]:
        return [row.interval for row in self.rows if row.interval is not None]
