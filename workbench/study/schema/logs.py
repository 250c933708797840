"""Failure logs: what has failed in one array in service, and what has been replaced."""

from dataclasses import dataclass
from typing import Annotated, Literal

from workbench.common.field_specs import Caption, Choice, Link, Number, hours, pieces
from workbench.common.i18n import N_
from workbench.common.measures import PERCENT
from workbench.common.rows import Row


@dataclass(frozen=True, slots=True)
class LogRow(Row):
    """A row has an operating time, or else a date that the log turns into one."""

    time: Annotated[float | None, hours(N_("Operating time"), least=0, optional=True)] = None
    date: Annotated[
        str, Caption(N_("Date"), hint=N_("Used when the row has no operating time."))
    ] = ""
    module: Annotated[
        str | None,
        Link(
            N_("Module type"),
            hint=N_(
                "If empty, a failure is of the channel's module, and a replacement is of all types."
            ),
        ),
    ] = None
    event: Annotated[
        Literal["failure", "replacement"],
        Choice(N_("Event"), {"failure": N_("failure"), "replacement": N_("replacement")}),
    ] = "failure"
    count: Annotated[
        int | None,
        pieces(
            N_("Count"),
            least=1,
            optional=True,
            hint=N_("If empty, one module has failed, or all the failed ones were replaced."),
        ),
    ] = None


@dataclass(frozen=True, slots=True)
class FailureLog:
    """The rows may be in any order. How they are judged is set by the array's strategy."""

    id: str
    name: Annotated[str, Caption(N_("Name"))] = ""
    array: Annotated[str | None, Link(N_("Array"), "arrays")] = None
    start_time: Annotated[
        float,
        hours(
            N_("Log starts at"),
            least=0,
            hint=N_(
                "The array's operating time when the log was begun, with every module working."
            ),
        ),
    ] = 0.0
    present_time: Annotated[
        float | None,
        hours(
            N_("Operating time now"),
            least=0,
            optional=True,
            hint=N_("If empty, the time of the last row."),
        ),
    ] = None
    start_date: Annotated[
        str, Caption(N_("Date of the start"), hint=N_("Needed only for rows that give a date."))
    ] = ""
    duty: Annotated[
        float | None,
        Number(
            N_("Time switched on"),
            PERCENT,
            above=0,
            most=1,
            optional=True,
            hint=N_("The share of calendar time that the array works. Needed only for dates."),
        ),
    ] = None
    rows: tuple[LogRow, ...] = ()

    @property
    def place(self) -> tuple[str, str]:
        return ("logs", self.id)
