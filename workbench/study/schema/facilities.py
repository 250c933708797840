"""Facilities: elements in series that wear, are inspected, and are renewed in time."""

from dataclasses import dataclass
from typing import Annotated, Literal

from workbench.common.field_specs import (
    IN_REPORTS,
    SEED,
    Caption,
    Choice,
    Number,
    calendar_hours,
    hours,
    pieces,
    run_precision,
    run_setting,
)
from workbench.common.i18n import N_
from workbench.common.rows import Row
from workbench.simulation.facility.model import LEAST_WEAR, Monitoring


def _cost(label: str, hint: str) -> Number:
    return Number(label, least=0, most=1e15, optional=True, hint=hint)


def _time(label: str, hint: str) -> Number:
    return calendar_hours(label, least=0, optional=True, hint=hint)


def _wear(label: str, optional: bool = False) -> Number:
    hint = N_("Wear rises from 0 when new to 1 at failure. An inspection renews from this level.")
    return Number(label, least=LEAST_WEAR, most=1, optional=optional, hint=hint)


def _lead(label: str, optional: bool = False) -> Number:
    hint = N_("The time to the next inspection, as a share of the shortest forecast life.")
    return Number(label, least=0.01, most=2, optional=optional, hint=hint)


def _spacing(label: str) -> Number:
    return Number(label, least=0.001, most=1)


def _smoothing(label: str) -> Number:
    return Number(label, least=0, most=1, hint=N_("The weight of the newest observation."))


@dataclass(frozen=True, slots=True)
class Element(Row):
    name: Annotated[str, Caption(N_("Element"))] = ""
    law: Annotated[
        Literal["dn", "dm"],
        Choice(
            N_("Law"),
            {"dn": N_("DN"), "dm": N_("DM")},
            hint=N_("DN for an electronic element, and DM for a mechanical one."),
        ),
    ] = "dn"
    mean: Annotated[float | None, hours(N_("MTTF"), optional=True)] = None
    cv: Annotated[
        float | None,
        Number(N_("ν"), least=0.01, most=3, optional=True, hint=N_("Coefficient of variation.")),
    ] = None
    upkeep: Annotated[
        Literal["no", "candidate", "yes"],
        Choice(
            N_("Maintained"),
            {"no": N_("never"), "candidate": N_("candidate"), "yes": N_("yes")},
            hint=N_("A candidate is not maintained now, but the search may add it."),
        ),
    ] = "candidate"
    wear: Annotated[float | None, _wear(N_("At wear u"), optional=True)] = None
    price: Annotated[
        float | None, _cost(N_("Price"), N_("Paid after a failure. Use one currency throughout."))
    ] = None
    repair_time: Annotated[
        float | None, _time(N_("Repair time"), N_("To replace the element after it has failed."))
    ] = None
    repair_cost: Annotated[
        float | None, _cost(N_("Repair cost"), N_("The work of replacing it, without its price."))
    ] = None
    renewal_time: Annotated[
        float | None, _time(N_("Renewal time"), N_("To maintain the element at an inspection."))
    ] = None
    renewal_cost: Annotated[
        float | None,
        _cost(N_("Renewal cost"), N_("Of maintaining it. The price is not added to this.")),
    ] = None


@dataclass(frozen=True, slots=True)
class Inspection:
    kind: Annotated[
        Monitoring,
        Choice(
            N_("Interval"),
            {
                "fixed": N_("fixed"),
                "holt": N_("adaptive, Holt"),
                "winters": N_("adaptive, Holt–Winters"),
                "ideal": N_("adaptive, ideal monitoring"),
            },
            hint=N_("Ideal monitoring knows the true wear rate, even that of a new element."),
        ),
    ] = "holt"
    interval: Annotated[float | None, hours(N_("Inspect every"), optional=True)] = None
    lead: Annotated[float | None, _lead(N_("Lead ratio, γ"), optional=True)] = None
    alpha: Annotated[float, _smoothing(N_("Level smoothing, α"))] = 0.5
    beta: Annotated[float, _smoothing(N_("Trend smoothing, β"))] = 0.5
    chi: Annotated[float, _smoothing(N_("Season smoothing, χ"))] = 0.5
    season: Annotated[int, pieces(N_("Inspections in a season"), least=2, most=52)] = 4


@dataclass(frozen=True, slots=True)
class FacilityRun:
    is_on: Annotated[bool, IN_REPORTS] = False
    precision: Annotated[
        float,
        run_precision(
            N_("The run ends when the 95 % errors of the MTBF and the cost are this small.")
        ),
    ] = 0.005
    most_histories: Annotated[int, run_setting(pieces(N_("Histories, at most"), 100, 10**8))] = (
        200_000
    )


@dataclass(frozen=True, slots=True)
class SearchStep:
    """An accepted step. The name tells when the order of the elements has changed under it."""

    element: Annotated[str, Caption(N_("Element"))] = ""
    wear: Annotated[float, run_setting(_wear(N_("Wear u")))] = 0.5
    lead: Annotated[float, run_setting(_lead(N_("Lead ratio, γ")))] = 0.5


@dataclass(frozen=True, slots=True)
class Search:
    is_on: Annotated[bool, IN_REPORTS] = False
    goal: Annotated[
        Literal["cost", "availability"],
        Choice(N_("Aim"), {"cost": N_("least cost"), "availability": N_("best availability")}),
    ] = "cost"
    runs_through: Annotated[bool, Caption(N_("Run through all steps without asking"))] = False
    stops_when_met: Annotated[bool, Caption(N_("Stop when the required MTBF is met"))] = True
    wear_from: Annotated[float, run_setting(_wear(N_("Wear u from")))] = 0.4
    wear_to: Annotated[float, run_setting(_wear(N_("Wear u to")))] = 0.8
    wear_step: Annotated[float, run_setting(_spacing(N_("Step of u")))] = 0.05
    lead_from: Annotated[float, run_setting(_lead(N_("Lead ratio γ from")))] = 0.2
    lead_to: Annotated[float, run_setting(_lead(N_("Lead ratio γ to")))] = 0.7
    lead_step: Annotated[float, run_setting(_spacing(N_("Step of γ")))] = 0.05
    histories: Annotated[int, run_setting(pieces(N_("Histories a point"), least=50))] = 1000
    own_wear: Annotated[float | None, run_setting(_wear(N_("Your own wear u"), optional=True))] = (
        None
    )
    own_lead: Annotated[float | None, run_setting(_lead(N_("Your own γ"), optional=True))] = None
    steps: tuple[SearchStep, ...] = ()


@dataclass(frozen=True, slots=True)
class Facility:
    id: str
    name: Annotated[str, Caption(N_("Name"))] = ""
    life: Annotated[
        float | None,
        hours(N_("Service life"), optional=True, hint=N_("20 years are 175,200 h.")),
    ] = None
    required_mtbf: Annotated[float | None, hours(N_("Required MTBF"), optional=True)] = None
    troubleshooting_time: Annotated[
        float | None, _time(N_("Troubleshooting time"), N_("To find the element that has failed."))
    ] = None
    failure_downtime_cost: Annotated[
        float | None, _cost(N_("Cost of an hour failed"), N_("Of downtime after a failure."))
    ] = None
    control_time: Annotated[
        float | None, _time(N_("Control time"), N_("To measure the wear, at each inspection."))
    ] = None
    administrative_time: Annotated[
        float | None, _time(N_("Administrative time"), N_("Further downtime at each inspection."))
    ] = None
    planned_downtime_cost: Annotated[
        float | None,
        _cost(N_("Cost of a planned hour"), N_("Of downtime for inspections and renewals.")),
    ] = None
    seed: Annotated[int, SEED] = 1
    elements: tuple[Element, ...] = ()
    inspection: Inspection = Inspection()
    simulation: FacilityRun = FacilityRun()
    search: Search = Search()

    @property
    def place(self) -> tuple[str, str]:
        return ("facilities", self.id)

    @property
    def candidates(self) -> list[int]:
        """The rows that the search may add, in order of rising mean life."""
        rows = [at for at, row in enumerate(self.elements) if row.mean and row.upkeep != "no"]
        return sorted(rows, key=lambda at: self.elements[at].mean or 0)
