"""How an array's maintenance strategies are simulated."""

from dataclasses import dataclass
from typing import Annotated, Literal

from workbench.common.field_specs import (
    IN_REPORTS,
    SEED,
    Caption,
    Choice,
    Link,
    pieces,
    run_precision,
    run_setting,
)
from workbench.common.i18n import N_
from workbench.study.schema.plan import POLICIES


@dataclass(frozen=True, slots=True)
class Stock:
    unit: Annotated[str, Link(N_("Module"))]
    quantity: Annotated[
        int | None,
        pieces(
            N_("In stock"), optional=True, hint=N_("At the start. If empty, it never runs out.")
        ),
    ] = None


@dataclass(frozen=True, slots=True)
class Comparison:
    """The times and costs are the plan's, and the rules those of the array's strategy."""

    simulate: Annotated[bool, IN_REPORTS] = False
    aim: Annotated[
        Literal["cost", "utilisation"],
        Choice(N_("Best by"), {"cost": N_("least cost"), "utilisation": N_("best utilisation")}),
    ] = "cost"
    is_restocked: Annotated[bool, Caption(N_("Reorder the spares that are used"))] = True
    stocks: tuple[Stock, ...] = ()
    precision: Annotated[
        float,
        run_precision(
            N_("The run ends when every strategy's cost, or downtime, is known this closely.")
        ),
    ] = 0.02
    most_histories: Annotated[
        int, run_setting(pieces(N_("Histories, at most"), least=10, most=10**8))
    ] = 100_000
    seed: Annotated[int, SEED] = 1
    shown: Annotated[
        Literal["best", "failure", "period", "time", "reliability", "count", "forecast"],
        Choice(N_("Sample history of"), {"best": N_("the best strategy"), **POLICIES}),
    ] = "best"
