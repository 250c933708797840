"""What an array or a station must achieve, and what its spares must cover."""

from dataclasses import dataclass
from typing import Annotated

from workbench.common.field_specs import Choice, Number, calendar_hours, hours
from workbench.common.i18n import N_
from workbench.common.measures import PERCENT
from workbench.maintenance.in_service.model import Sizing


def _probability(label: str) -> Number:
    return Number(label, above=0, below=1, optional=True)


@dataclass(frozen=True, slots=True)
class Requirements:
    """An empty field is no requirement.

    The first five are of a new system with no service, and the mean life is judged by the integral.
    The others are of the system under its plan.
    """

    mean_life: Annotated[float | None, hours(N_("MTTF, at least"), optional=True)] = None
    gamma_life: Annotated[
        float | None, hours(N_("Gamma-percent life, at least"), optional=True)
    ] = None
    gamma: Annotated[float, Number(N_("for γ"), PERCENT, least=0.001, below=1)] = 0.9
    survival: Annotated[
        float | None, Number(N_("PFO, at least"), above=0, below=1, optional=True)
    ] = None
    time: Annotated[float, hours(N_("over the time"))] = 1000.0
    mtbf: Annotated[float | None, hours(N_("MTBF, at least"), optional=True)] = None
    restoration_time: Annotated[
        float | None, calendar_hours(N_("Restoration time, at most"), optional=True)
    ] = None
    availability: Annotated[float | None, _probability(N_("Availability, at least"))] = None
    utilisation: Annotated[float | None, _probability(N_("Utilisation, at least"))] = None
    survival_in_service: Annotated[float | None, _probability(N_("PFO in service, at least"))] = (
        None
    )
    readiness: Annotated[float | None, _probability(N_("Operational readiness, at least"))] = None
    mission: Annotated[
        float | None,
        hours(
            N_("Mission time t₀"),
            optional=True,
            hint=N_("For the PFO in service and the readiness. If empty, the study's t₀."),
        ),
    ] = None


@dataclass(frozen=True, slots=True)
class Spares:
    sufficiency: Annotated[
        float,
        Number(
            N_("Sufficiency"),
            PERCENT,
            least=0.5,
            most=0.999999,
            hint=N_("The probability that the stock does not run out."),
        ),
    ] = 0.95
    sizing: Annotated[
        Sizing,
        Choice(
            N_("The kit is sized"),
            {
                "each": N_("each type to the sufficiency"),
                "sufficiency": N_("cheapest for a sufficiency"),
                "availability": N_("cheapest for an availability"),
                "budget": N_("best sufficiency for a budget"),
                "budget_availability": N_("best availability for a budget"),
            },
            hint=N_("All but the first are for the kit as a whole, and need every type's price."),
        ),
    ] = "each"
    availability: Annotated[
        float | None,
        Number(
            N_("Availability of the kit"),
            least=0.5,
            most=0.9999999,
            optional=True,
            hint=N_("The share of time that the system does not stand waiting for a spare."),
        ),
    ] = None
    budget: Annotated[
        float | None,
        Number(
            N_("Budget for spares"),
            least=0,
            most=1e15,
            optional=True,
            hint=N_("For a fleet, it pays for all the single kits and the group kit."),
        ),
    ] = None
    stations: Annotated[
        int,
        Number(
            N_("Stations in the fleet"),
            least=1,
            most=10_000,
            whole=True,
            hint=N_("Two or more share a group kit of the types that are supplied one for one."),
        ),
    ] = 1
    transfer: Annotated[
        float | None, calendar_hours(N_("Delivery from the group kit"), least=0, optional=True)
    ] = None

    @property
    def is_joint(self) -> bool:
        """Whether the stocks are sized together, and not each by itself."""
        return self.sizing != "each" or self.stations > 1
