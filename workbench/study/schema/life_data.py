"""Life data: times to failure and to suspension, from a test or from the field."""

from dataclasses import dataclass
from typing import Annotated, Literal

from workbench.common.field_specs import Caption, Choice, Link, Number, hours, pieces
from workbench.common.i18n import N_, _
from workbench.common.measures import PERCENT
from workbench.common.rows import Row

Status = Literal["failed", "suspended"]
USUAL_CONFIDENCE = 0.9


@dataclass(frozen=True, slots=True)
class LifeRow(Row):
    """With `since`, the failures came at unknown moments between then and `time`."""

    time: Annotated[float | None, hours(N_("Operating time"), least=0, optional=True)] = None
    status: Annotated[
        Status,
        Choice(
            N_("State"),
            {"failed": N_("failed"), "suspended": N_("suspended")},
            hint=N_("A suspended item was still working when its observation ended."),
        ),
    ] = "failed"
    count: Annotated[
        int | None,
        pieces(N_("Count"), least=1, most=10**9, optional=True, hint=N_("If empty, one item.")),
    ] = None
    since: Annotated[
        float | None,
        hours(
            N_("Last seen working"),
            least=0,
            optional=True,
            hint=N_(
                "For failures found at an inspection: the time of the inspection before it, "
                "or 0 if there was none. Leave it empty if the moment of failure is known."
            ),
        ),
    ] = None
    entry: Annotated[
        float | None,
        hours(
            N_("Entry age"),
            least=0,
            optional=True,
            hint=N_(
                "The item's operating time when its observation began, if earlier failures went "
                "unrecorded. Leave it empty if the item was observed from new."
            ),
        ),
    ] = None

    def problem(self) -> tuple[str, str] | None:
        """The field that keeps the row from being used, and why."""
        if self.time is None:
            return None if self.is_blank else ("time", _("A value is needed."))
        if self.since is not None and self.since > self.time:
            return "since", _("The interval cannot begin after it ends.")
        if self.status == "suspended" and self.since not in (None, self.time):
            return "since", _("A suspended item has one time only, and no interval.")
        if self.entry and self.entry > self.time:
            return "entry", _("The entry age cannot exceed the operating time, counted from new.")
        if self.entry and self.entry == self.time and self.status == "failed":
            return "entry", _("A failure must come after the entry age.")
        return None


@dataclass(frozen=True, slots=True)
class LifeData:
    id: str
    name: Annotated[str, Caption(N_("Name"))] = ""
    unit: Annotated[
        str | None,
        Link(N_("Module"), hint=N_("The module that the data is about. It can take a fitted law.")),
    ] = None
    confidence: Annotated[
        float,
        Number(
            N_("Confidence"), PERCENT, least=0.5, most=0.9999, hint=N_("Of the two-sided bounds.")
        ),
    ] = USUAL_CONFIDENCE
    rows: tuple[LifeRow, ...] = ()

    @property
    def place(self) -> tuple[str, str]:
        return ("life_data", self.id)
