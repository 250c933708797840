"""What the engineer adds to the analysis of failure modes.

It belongs to the unit types and not to a system, so no change of a structure can lose it.
"""

from dataclasses import dataclass, replace
from typing import Annotated, Literal

from workbench.common.errors import Place
from workbench.common.field_specs import Caption, Choice, Link, Number, hours, run_setting
from workbench.common.i18n import N_
from workbench.common.measures import PERCENT
from workbench.common.rows import Row

SeverityName = Literal["catastrophic", "critical", "marginal", "minor"]
# The worst comes first. Standards number them in opposite orders, so they have no numbers here.
SEVERITIES: dict[str, str] = {
    "catastrophic": N_("Catastrophic"),
    "critical": N_("Critical"),
    "marginal": N_("Marginal"),
    "minor": N_("Minor"),
}
TYPED = ("share", "chance", "severity", "detection", "measures")


def _share(label: str, hint: str) -> Number:
    return run_setting(Number(label, PERCENT, least=0, most=1, optional=True, hint=hint))


@dataclass(frozen=True, slots=True)
class FailureMode(Row):
    """The row of a deleted unit keeps that unit's name as unread text."""

    unit: Annotated[str | None, Link(N_("Unit"))] = None
    mode: Annotated[str, Caption(N_("Failure mode"))] = ""
    share: Annotated[
        float | None,
        _share(
            N_("Share α"),
            N_("The mode's share of the unit's failures. Empty ones divide what is left."),
        ),
    ] = None
    chance: Annotated[
        float | None,
        _share(N_("Chance β"), N_("The chance that the mode has its effect; 100 % if empty.")),
    ] = None
    severity: Annotated[
        SeverityName | None,
        Choice(N_("Severity"), SEVERITIES, hint=N_("If empty, it is proposed from the effect.")),
    ] = None
    detection: Annotated[str, Caption(N_("How it is detected"))] = ""
    measures: Annotated[str, Caption(N_("Measures"))] = ""

    def detached(self, name: str) -> "FailureMode":
        return replace(self, unit=None, unread=(*self._unread_but("unit"), ("unit", name)))


@dataclass(frozen=True, slots=True)
class FailureModes:
    time: Annotated[
        float | None,
        run_setting(
            hours(
                N_("Time t of the criticality"),
                optional=True,
                hint=N_("If empty, the assigned life."),
            )
        ),
    ] = None
    rows: tuple[FailureMode, ...] = ()

    @property
    def place(self) -> Place:
        return ("failure_modes",)
