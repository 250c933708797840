"""Servicing, availability and the optimal maintenance period."""

from collections.abc import Iterator

from workbench.analyses.core.analysis import (
    ALL,
    SYSTEMS,
    Analysis,
    AnalysisPage,
    InNote,
    never,
    unchecked,
    with_excerpt,
)
from workbench.analyses.core.job import Pace
from workbench.analyses.core.section import Value
from workbench.analyses.maintenance.availability import availability_section, is_begun
from workbench.analyses.maintenance.period import period_section
from workbench.analyses.maintenance.period_plans import given_aims
from workbench.analyses.maintenance.requirements import (
    maintenance_limits,
    maintenance_requirements_section,
)
from workbench.analyses.maintenance.service import service_section
from workbench.analyses.requirements import REQUIREMENTS
from workbench.common.field_specs import captions
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PLAIN
from workbench.study.schema.arrays import Array
from workbench.study.schema.maintenance import Service
from workbench.study.schema.stations import System


def _required_availability(system: System) -> Iterator[Value]:
    asked = system.requirements
    restoration = ("restoration", _("Mean restoration time"), asked.restoration_time, HOURS)
    yield from unchecked(restoration, is_ceiling=True)
    yield from unchecked(("availability", _("Availability"), asked.availability, PLAIN))


def _required_utilisation(array: Array) -> Iterator[Value]:
    return unchecked(("utilisation", _("Utilisation"), array.requirements.utilisation, PLAIN))


AVAILABILITY = Analysis(
    "availability",
    N_("restoration and availability"),
    SYSTEMS,
    availability_section,
    is_exported=is_begun,
    required=_required_availability,
    page=AnalysisPage("availability", N_("Availability"), "availability"),
    sheet=N_("availability"),
    swept=ALL,
    note=InNote(
        "maintenance",
        charts=(),
        is_always_run=True,
        is_expected=True,
        is_headline=True,
    ),
)
PERIOD = Analysis(
    "period",
    N_("optimal service period"),
    SYSTEMS,
    period_section,
    is_exported=lambda study, system: bool(given_aims(*with_excerpt(study, system))),
    page=AnalysisPage("period", N_("Optimal period"), "period"),
    sheet=N_("period"),
    swept=ALL,
    note=InNote("maintenance", worked=("period", "best"), inputs="period", is_expected=True),
)
MISSES = Analysis(
    "maintenance_requirements",
    N_("restoration and maintenance"),
    SYSTEMS,
    maintenance_requirements_section,
    pace=Pace.LIVE,
    applies=lambda _study, system: bool(maintenance_limits(system)),
    is_exported=never,
    page=REQUIREMENTS.page,
)
SERVICE = Analysis(
    "service",
    N_("utilisation and service time"),
    ("arrays",),
    service_section,
    is_exported=lambda _study, array: array.service != Service(),
    required=_required_utilisation,
    page=AnalysisPage("service", N_("Service time"), "service", tuple(captions(Service))),
    sheet=N_("utilisation"),
    swept=ALL,
    note=InNote(
        "maintenance",
        worked=("utilisation", "longest"),
        inputs="service",
        is_always_run=True,
        is_expected=True,
    ),
)
ANALYSES = (AVAILABILITY, PERIOD, MISSES, SERVICE)
