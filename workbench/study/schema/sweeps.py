"""Sweeps, which are the user's own nomograms, and the settings of the tornado chart."""

from dataclasses import dataclass
from typing import Annotated, Literal

from workbench.common.field_specs import IN_REPORTS, Caption, Choice, Number
from workbench.common.i18n import N_
from workbench.common.measures import CELSIUS, PERCENT
from workbench.parts.part import Model

_AUTOMATIC = N_("If empty, it is chosen around the present value.")


@dataclass(frozen=True, slots=True)
class ResultKey:
    """A section's key, and the key and model of its value. Empty, the design decides it."""

    section: str = ""
    value: str = ""
    model: Model | None = None


@dataclass(frozen=True, slots=True)
class Span:
    """`input` is a place, and the ends are in that input's stored unit."""

    input: Annotated[tuple[str | int, ...], Caption(N_("Input"))] = ()
    start: Annotated[float | None, Number(N_("From"), optional=True, hint=_AUTOMATIC)] = None
    stop: Annotated[float | None, Number(N_("To"), optional=True, hint=_AUTOMATIC)] = None
    logarithmic: Annotated[bool, Caption(N_("Logarithmic"))] = False


@dataclass(frozen=True, slots=True)
class Sweep:
    """`target` is in the result's stored unit."""

    id: str
    name: Annotated[str, Caption(N_("Name"))] = ""
    result: ResultKey = ResultKey()
    across: Span = Span()
    points: Annotated[int, Number(N_("Points"), least=2, most=200, whole=True)] = 21
    family: Span = Span()
    curves: Annotated[int, Number(N_("Curves"), least=2, most=5, whole=True)] = 3
    target: Annotated[float | None, Number(N_("Target"), optional=True)] = None
    aim: Annotated[
        Literal["least", "most"],
        Choice(N_("The result must be"), {"least": N_("at least"), "most": N_("at most")}),
    ] = "least"

    @property
    def place(self) -> tuple[str, str]:
        return ("sweeps", self.id)


@dataclass(frozen=True, slots=True)
class Sensitivity:
    result: ResultKey = ResultKey()
    step: Annotated[float, Number(N_("Move each input by ±"), PERCENT, least=0.001, below=1)] = 0.1
    is_exported: Annotated[bool, IN_REPORTS] = False
    degrees: Annotated[
        float, Number(N_("Move temperatures by ±"), CELSIUS, least=0.1, most=100)
    ] = 10.0
