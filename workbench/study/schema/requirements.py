"""What an array or a station must achieve, and what its spares must cover."""

from dataclasses import dataclass
from typing import Annotated

from workbench.common.field_specs import Number, calendar_hours, hours
from workbench.common.i18n import N_
from workbench.common.measures import PERCENT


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
            hint=N_("The probability that the stock of one type does not run out."),
        ),
    ] = 0.95
