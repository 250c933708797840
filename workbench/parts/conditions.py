"""Where and how a module works, as against what its rows' figures are stated for."""

from dataclasses import dataclass
from typing import Annotated, Literal

from workbench.common.field_specs import Caption, Choice, Number
from workbench.common.i18n import N_
from workbench.common.measures import CELSIUS, PERCENT
from workbench.parts.handbook.environments import ENVIRONMENTS, Environment


@dataclass(frozen=True, slots=True)
class Conditions:
    stated_for: Annotated[
        Environment,
        Choice(
            N_("Rates stated for"),
            ENVIRONMENTS,
            hint=N_("The environment that the rows' rates, with their own factors, hold in."),
        ),
    ] = "unstated"
    works_in: Annotated[
        Environment,
        Choice(
            N_("Works in"),
            ENVIRONMENTS,
            hint=N_("Rates are predicted for it, and typed ones moved to it by the ratio of πE."),
        ),
    ] = "unstated"
    duty: Annotated[
        float,
        Number(
            N_("Time switched on"),
            PERCENT,
            least=1e-6,
            most=1,
            hint=N_("Of calendar time. Below 100 %, the module's own page is in calendar hours."),
        ),
    ] = 1.0
    dormant_share: Annotated[
        float | None,
        Number(
            N_("Rate when off"),
            PERCENT,
            least=0,
            most=1,
            optional=True,
            hint=N_("A share of the operating rate, for the rows that give no dormant rate."),
        ),
    ] = None
    load_limit: Annotated[
        float | None, Number(N_("Highest load factor"), above=0, most=10, optional=True)
    ] = None
    temperature_limit: Annotated[
        float | None,
        Number(N_("Highest temperature"), CELSIUS, least=-273, most=1000, optional=True),
    ] = None
    by_quality: Annotated[
        bool,
        Caption(
            N_("Multiply base rates by the handbook's πQ"),
            hint=N_("By class and quality level. A typed operating rate already allows for it."),
        ),
    ] = False
    ambient: Annotated[
        float | None,
        Number(
            N_("Ambient temperature"),
            CELSIUS,
            least=-200,
            most=500,
            optional=True,
            hint=N_("Around the parts. If empty, the handbook's for the environment."),
        ),
    ] = None
    reference_temperature: Annotated[
        float | None,
        Number(
            N_("Typed rates stated at"),
            CELSIUS,
            least=-200,
            most=500,
            optional=True,
            hint=N_("The ambient temperature that they hold at, for the rows that give none."),
        ),
    ] = None
    parts_quality: Annotated[
        Literal["commercial", "military"],
        Choice(
            N_("Quality of the parts"),
            {"commercial": N_("commercial"), "military": N_("military")},
            hint=N_("For the predicted rows that have no quality level of their own."),
        ),
    ] = "commercial"
    grades: Annotated[
        str,
        Caption(
            N_("πQ of your own grades"),
            hint=N_("For quality levels that the handbook does not have: ВП = 1; ОС = 0.3"),
        ),
    ] = ""

    @property
    def is_moved(self) -> bool:
        return self.stated_for != self.works_in and "unstated" not in (
            self.stated_for,
            self.works_in,
        )

    @property
    def environment(self) -> Environment:
        """The environment that the results hold in."""
        return self.works_in if self.is_moved else self.stated_for

    @property
    def change_rates(self) -> bool:
        is_heated = None not in (self.ambient, self.reference_temperature)
        return self.is_moved or self.by_quality or self.duty < 1 or is_heated


AS_STATED = Conditions()
