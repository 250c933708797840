"""Adaptive maintenance of a facility, and the search for its best settings."""

from collections.abc import Iterator
from dataclasses import replace

from workbench.analyses.core.job import Job, Pace
from workbench.analyses.facility.inputs import Use, is_complete
from workbench.analyses.facility.limits import limits_section
from workbench.analyses.facility.search import search_section
from workbench.analyses.facility.simulated import simulation_section
from workbench.common.i18n import _
from workbench.study.schema.facilities import Facility, FacilityRun, Search
from workbench.study.schema.study import Study


def jobs(study: Study) -> Iterator[Job]:
    for facility in study.facilities:
        # Each job gets only what it reads, so that no other edit makes its result out of date.
        bare = replace(facility, name="", simulation=FacilityRun(), search=Search())
        yield Job(
            f"facility:{facility.id}",
            _("{name}: no maintenance, and the ceiling").format(name=facility.name),
            facility.place,
            limits_section,
            (bare,),
            is_exported=is_complete(facility, Use.LIMITS),
        )
        yield Job(
            f"facility-simulation:{facility.id}",
            _("{name}: simulated maintenance").format(name=facility.name),
            facility.place,
            simulation_section,
            (replace(bare, simulation=replace(facility.simulation, is_on=True)),),
            Pace.ON_REQUEST,
            is_exported=facility.simulation.is_on and is_complete(facility, Use.SIMULATION),
        )
        yield Job(
            f"facility-search:{facility.id}",
            _("{name}: search for the best maintenance").format(name=facility.name),
            (*facility.place, "search"),
            search_section,
            (_as_searched(bare, facility.search),),
            Pace.ON_REQUEST,
            is_exported=facility.search.is_on and is_complete(facility, Use.SEARCH),
        )


def _as_searched(facility: Facility, search: Search) -> Facility:
    """Without the present settings, which the search finds for itself."""
    elements = tuple(
        replace(row, upkeep="no" if row.upkeep == "no" else "candidate", wear=None)
        for row in facility.elements
    )
    return replace(
        facility,
        elements=elements,
        inspection=replace(facility.inspection, interval=None, lead=None),
        search=replace(search, is_on=True, own_wear=None, own_lead=None),
    )
