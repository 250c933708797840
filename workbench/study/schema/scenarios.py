"""Scenarios, which are changes on top of the baseline, and curves pinned for comparison."""

from dataclasses import dataclass
from typing import Annotated

from workbench.common.field_specs import Caption
from workbench.common.i18n import N_

Setting = bool | int | float | str | tuple[tuple[str, str | float], ...] | None


@dataclass(frozen=True, slots=True)
class Change:
    """`input` is a place. Any field of that name follows its row when rows are moved."""

    input: Annotated[
        tuple[str | int, ...], Caption(N_("The keys, ids and row indexes that lead to the input"))
    ]
    value: Setting


@dataclass(frozen=True, slots=True)
class Scenario:
    id: str
    name: Annotated[str, Caption(N_("Name"))] = ""
    changes: tuple[Change, ...] = ()

    @property
    def place(self) -> tuple[str, str]:
        return ("scenarios", self.id)


@dataclass(frozen=True, slots=True)
class PinnedCurve:
    """A curve as it was when it was pinned, for the chart with these keys."""

    section: str
    chart: str
    label: str
    x: tuple[float, ...]
    y: tuple[float, ...]
    subject: Annotated[
        str, Caption(N_("What the axes stood for, on a chart that has a choice"))
    ] = ""
    scenario: Annotated[str, Caption(N_("The name of the scenario that it was pinned in"))] = ""
    input: Annotated[tuple[str | int, ...], Caption(N_("A sweep's input"))] = ()
    family_input: Annotated[tuple[str | int, ...], Caption(N_("A sweep's second input"))] = ()
