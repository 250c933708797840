"""When an array's failed modules are replaced."""

from dataclasses import dataclass
from typing import Annotated, Literal

from workbench.common.field_specs import Choice, Number, hours, pieces
from workbench.common.i18n import N_
from workbench.common.measures import PERCENT

Kind = Literal["time", "reliability", "count", "forecast"]
Rule = Literal["conditional", "point", "bound"]
Estimator = Literal["likelihood", "quantile", "latest"]

KINDS: dict[str, str] = {
    "time": N_("1. By operating time"),
    "reliability": N_("2. By reliability"),
    "count": N_("3. By failed count"),
    "forecast": N_("4. By forecast count"),
}
RULES: dict[str, str] = {
    "conditional": N_("conditional PFO"),
    "point": N_("published, on the estimate"),
    "bound": N_("published, on the bound"),
}
ESTIMATORS: dict[str, str] = {
    "likelihood": N_("maximum likelihood"),
    "quantile": N_("quantile"),
    "latest": N_("latest failure"),
}


@dataclass(frozen=True, slots=True)
class Strategy:
    """A plan whose policy is a strategy sets `kind`."""

    kind: Annotated[Kind, Choice(N_("Strategy"), KINDS)] = "reliability"
    gamma: Annotated[
        float,
        Number(
            N_("Required PFO, γ"),
            PERCENT,
            above=0,
            below=1,
            hint=N_("The probability of failure-free operation that the array must keep."),
        ),
    ] = 0.9
    rule: Annotated[
        Rule,
        Choice(
            N_("Rule"),
            RULES,
            hint=N_(
                "The conditional rule starts from the modules known to have failed. The published "
                "rule takes the PFO of a new array over the time worked."
            ),
        ),
    ] = "conditional"
    horizon: Annotated[
        float | None,
        hours(
            N_("Planning horizon"),
            optional=True,
            hint=N_(
                "The operating time to the next chance to replace. "
                "If empty, the lead time, or else the mean time between module failures."
            ),
        ),
    ] = None
    margin: Annotated[
        int,
        pieces(
            N_("Margin"),
            hint=N_("Replace when no more than this many further failures can be tolerated."),
        ),
    ] = 1
    lead_time: Annotated[
        float | None,
        hours(
            N_("Lead time of spares"),
            least=0,
            optional=True,
            hint=N_("The time from ordering modules to fitting them."),
        ),
    ] = None
    estimator: Annotated[
        Estimator,
        Choice(N_("Estimator"), ESTIMATORS, hint=N_("How a module's MTTF is found from a log.")),
    ] = "likelihood"
    confidence: Annotated[
        float,
        Number(
            N_("Confidence"), PERCENT, least=0.5, most=0.9999, hint=N_("Each bound is one-sided.")
        ),
    ] = 0.9
