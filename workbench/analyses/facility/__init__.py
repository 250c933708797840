"""Adaptive maintenance of a facility, and the search for its best settings."""

from dataclasses import replace

from workbench.analyses.core.analysis import (
    ALL,
    Analysis,
    AnalysisPage,
    InNote,
    Publication,
    unchecked,
)
from workbench.analyses.core.job import Pace
from workbench.analyses.facility.inputs import Use, is_complete
from workbench.analyses.facility.limits import limits_section
from workbench.analyses.facility.search import search_section
from workbench.analyses.facility.simulated import simulation_section
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS
from workbench.study.schema.facilities import Facility, FacilityRun, Search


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


def _bare(facility: Facility) -> Facility:
    """Each job gets only what it reads, so that no other edit makes its result out of date."""
    return replace(facility, name="", simulation=FacilityRun(), search=Search())


def _as_simulated(facility: Facility) -> Facility:
    return replace(_bare(facility), simulation=replace(facility.simulation, is_on=True))


_SOURCES = (Publication.ADAPTIVE_PAPER,)
LIMITS = Analysis(
    "facility",
    N_("no maintenance, and the ceiling"),
    ("facilities",),
    limits_section,
    inputs=lambda _study, each: (_bare(each),),
    pace=Pace.LIVE,
    is_exported=lambda _study, each: is_complete(each, Use.LIMITS),
    required=lambda _study, each: unchecked(("mtbf", _("MTBF"), each.required_mtbf, HOURS)),
    swept=ALL,
    note=InNote("maintenance", sources=_SOURCES, is_always_run=True, is_expected=True),
)
SIMULATION = Analysis(
    "facility-simulation",
    N_("simulated maintenance"),
    ("facilities",),
    simulation_section,
    inputs=lambda _study, each: (_as_simulated(each),),
    pace=Pace.ON_REQUEST,
    is_exported=lambda _study, each: each.simulation.is_on and is_complete(each, Use.SIMULATION),
    note=InNote("simulation", sources=_SOURCES, is_always_run=True, is_headline=True),
)
SEARCH = Analysis(
    "facility-search",
    N_("search for the best maintenance"),
    ("facilities",),
    search_section,
    inputs=lambda _study, each: (_as_searched(_bare(each), each.search),),
    pace=Pace.ON_REQUEST,
    is_exported=lambda _study, each: each.search.is_on and is_complete(each, Use.SEARCH),
    is_of_design=False,
    page=AnalysisPage(
        "search",
        N_("Search"),
        "search",
        purpose=N_("Finds the facility's best service settings by simulation."),
    ),
    note=InNote("simulation", sources=_SOURCES, is_always_run=True),
)
ANALYSES = (LIMITS, SIMULATION, SEARCH)
