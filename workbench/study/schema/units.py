"""Units: the things that fail, each described by a parts list or by a typed law."""

from dataclasses import dataclass
from typing import Annotated, Literal

from workbench.common.caches import computed_once
from workbench.common.field_specs import Caption, Choice, Number, calendar_hours, hours
from workbench.common.i18n import N_
from workbench.common.measures import PER_MILLION_HOURS, PERCENT
from workbench.parts.conditions import AS_STATED, Conditions
from workbench.parts.part import Part

Family = Literal["rate", "exponential", "weibull", "dn", "dm", "generalised", "mixture", "split"]
FAMILIES = {
    "exponential": N_("Exponential, by MTTF"),
    "rate": N_("Exponential, by failure rate"),
    "weibull": N_("Weibull"),
    "dn": N_("DN (diffusion non-monotonic)"),
    "dm": N_("DM (diffusion monotonic)"),
    "generalised": N_("Generalised exponential"),
    "mixture": N_("Mixture of exponential and Weibull"),
    "split": N_("Sudden (exponential) and gradual (DN)"),
}
PARAMETERS: dict[str, tuple[str, ...]] = {
    "exponential": ("mean",),
    "rate": ("rate",),
    "weibull": ("mean", "shape"),
    "dn": ("mean", "cv"),
    "dm": ("mean", "cv"),
    "generalised": ("mean", "ratio"),
    "mixture": ("weight", "mean", "second_mean", "shape"),
    "split": ("rate", "sudden_share", "cv"),
}


@dataclass(frozen=True, slots=True)
class TypedLaw:
    """Keeps every family's parameters, so that trying another family loses nothing."""

    family: Annotated[Family, Choice(N_("Life law"), FAMILIES)] = "exponential"
    weight: Annotated[
        float, Number(N_("Share of the exponential law"), PERCENT, above=0, below=1)
    ] = 0.5
    mean: Annotated[float | None, hours(N_("MTTF"), optional=True)] = None
    rate: Annotated[
        float | None,
        Number(N_("Failure rate"), PER_MILLION_HOURS, least=1e-15, most=1e3, optional=True),
    ] = None
    second_mean: Annotated[float | None, hours(N_("MTTF of the Weibull law"), optional=True)] = None
    shape: Annotated[float, Number(N_("Weibull shape"), least=0.1, most=100)] = 2.0
    sudden_share: Annotated[float, Number(N_("Sudden failures"), PERCENT, least=0, most=1)] = 0.5
    cv: Annotated[float, Number(N_("Coefficient of variation"), least=0.01, most=10)] = 1.0
    ratio: Annotated[float, Number(N_("Ratio r"), least=0.001, most=1000)] = 4.0
    source: Annotated[
        str,
        Caption(N_("Source of the figures"), hint=N_("The data sheet or report, for the note.")),
    ] = ""


@dataclass(frozen=True)
class Unit:
    """A unit with a typed `law` does not use its `parts`, `conditions` or `life_factor`."""

    id: str
    name: Annotated[str, Caption(N_("Name"))] = ""
    parts: tuple[Part, ...] = ()
    law: TypedLaw | None = None
    restoration_time: Annotated[
        float | None,
        calendar_hours(
            N_("Restoration time"),
            optional=True,
            hint=N_("The mean time to find a failed one, replace it and check the result."),
        ),
    ] = None
    conditions: Conditions = AS_STATED
    life_factor: Annotated[
        float,
        Number(
            N_("Life factor"),
            least=1e-6,
            most=1e6,
            hint=N_("Assumes that the module's own parts live this many times as long."),
        ),
    ] = 1.0

    @property
    def place(self) -> tuple[str, str]:
        return ("units", self.id)

    @computed_once
    def changes_rates(self) -> bool:
        """Whether the rates in effect may differ from the rows' own."""
        is_heated = any(part.reference_temperature is not None for part in self.parts)
        return self.conditions.change_rates or self.life_factor != 1 or is_heated

    @property
    def duty(self) -> float:
        """The share of calendar time that it is on. A typed law is always on."""
        return self.conditions.duty if self.law is None else 1.0

    @computed_once
    def can_be_off(self) -> bool:
        """It is off at times, or has the dormant rates that a what-if needs to make it so."""
        return self.law is None and (
            self.duty < 1
            or self.conditions.dormant_share is not None
            or any(part.dormant_rate is not None for part in self.parts)
        )

    @computed_once
    def inner_ids(self) -> tuple[str, ...]:
        """The modules that its rows stand for."""
        parts = self.parts if self.law is None else ()
        return tuple(dict.fromkeys(part.module for part in parts if part.module is not None))
