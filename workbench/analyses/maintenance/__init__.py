"""Servicing, availability and the optimal maintenance period."""

from collections.abc import Iterator

from workbench.analyses.core.analysis import (
    ALL,
    PUBLISHED,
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
from workbench.study.schema.maintenance import Service
from workbench.study.schema.stations import System


def _required_availability(system: System) -> Iterator[Value]:
    asked = system.requirements
    restoration = ("restoration", _("Mean restoration time"), asked.restoration_time, HOURS)
    yield from unchecked(restoration, is_ceiling=True)
    yield from unchecked(("availability", _("Availability"), asked.availability, PLAIN))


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
    N_("service period, a published method"),
    SYSTEMS,
    period_section,
    is_exported=lambda study, system: bool(given_aims(*with_excerpt(study, system))),
    page=AnalysisPage("period", N_("Published: period"), "period"),
    sheet=N_("period"),
    swept=ALL,
    note=InNote(PUBLISHED, worked=("period", "best"), inputs="period"),
    is_of_design=False,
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
    N_("service time, a published method"),
    ("arrays",),
    service_section,
    is_exported=lambda _study, array: array.service != Service(),
    page=AnalysisPage(
        "service", N_("Published: service time"), "service", tuple(captions(Service))
    ),
    sheet=N_("service time"),
    swept=ALL,
    note=InNote(PUBLISHED, worked=("utilisation", "longest"), inputs="service"),
    is_of_design=False,
)
ANALYSES = (AVAILABILITY, PERIOD, MISSES, SERVICE)
