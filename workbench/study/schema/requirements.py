"""What an array or a station must achieve, and what its spares must cover."""

from dataclasses import dataclass
from typing import Annotated

from workbench.common.field_specs import Number, hours
from workbench.common.i18n import N_
from workbench.common.measures import PERCENT


@dataclass(frozen=True, slots=True)
class Requirements:
    """An empty field is no requirement. The mean life is judged by the integral."""

    mean_life: Annotated[float | None, hours(N_("Mean life, at least"), optional=True)] = None
    gamma_life: Annotated[
        float | None, hours(N_("Gamma-percent life, at least"), optional=True)
    ] = None
    gamma: Annotated[float, Number(N_("for γ"), PERCENT, least=0.001, below=1)] = 0.9
    survival: Annotated[
        float | None, Number(N_("PFO, at least"), above=0, below=1, optional=True)
    ] = None
    time: Annotated[float, hours(N_("over the time"))] = 1000.0


@dataclass(frozen=True, slots=True)
class Spares:
    assigned_life: Annotated[
        float,
        hours(N_("Assigned life"), hint=N_("The operating time that the spares must last for.")),
    ] = 100_000.0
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
