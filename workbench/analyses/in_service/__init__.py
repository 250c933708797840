"""A system as it will be maintained. Its indices in service judge it, and nothing else does."""

from collections.abc import Iterator

from workbench.analyses.core.analysis import (
    ALL,
    SYSTEMS,
    Analysis,
    AnalysisPage,
    InNote,
    Stage,
    with_excerpt,
)
from workbench.analyses.core.job import Job, Pace
from workbench.analyses.in_service.best_period import best_period_section
from workbench.analyses.in_service.in_note import tell_best_period, tell_in_service
from workbench.analyses.in_service.other_plans import cases_under, other_cases, with_other_cases
from workbench.analyses.in_service.restoration import restoration_section
from workbench.analyses.in_service.section import in_service_section
from workbench.analyses.in_service.values import is_required_in_service, required_in_service
from workbench.common.i18n import N_
from workbench.study.editing.plans import units_in_use
from workbench.study.schema.plan import Plan
from workbench.study.schema.stations import Station, System
from workbench.study.schema.study import Study


def is_top_level(study: Study, system: System) -> bool:
    return study.plan_owner(system) is system


def is_assessed(study: Study, system: System) -> bool:
    """It has a plan of its own, or a requirement that needs one."""
    has_plan = system.plan != Plan() and is_top_level(study, system)
    return (
        has_plan or is_required_in_service(system.requirements) or _shares_an_array(study, system)
    )


def _shares_an_array(study: Study, system: System) -> bool:
    return isinstance(system, Station) and bool(other_cases(study, system))


def _jobs(study: Study) -> Iterator[Job]:
    for system in study.systems:
        inputs, is_needed = with_other_cases(study, system), is_assessed(study, system)
        pace = Pace.BACKGROUND if is_needed else Pace.LONG
        if is_needed or is_top_level(study, system):
            yield IN_SERVICE.job(system, inputs, pace=pace, is_exported=is_needed)


def _has_restoration(study: Study, system: System) -> bool:
    times = [unit.restoration_time for unit in units_in_use(study, system)]
    asked = system.requirements
    return bool(asked.availability or asked.restoration_time or (times and None not in times))


PAGE = AnalysisPage(
    "plan",
    N_("Plan"),
    "plan",
    purpose=N_("How the system is serviced and repaired. The verdict is for this plan."),
    stage=Stage.MAINTENANCE,
)
IN_SERVICE: Analysis = Analysis(
    "in_service",
    N_("in service"),
    SYSTEMS,
    in_service_section,
    own_jobs=_jobs,
    required=required_in_service,
    page=PAGE,
    swept=ALL,
    note=InNote(
        "maintenance", tell=tell_in_service, is_expected=True, is_always_run=True, is_headline=True
    ),
)
BEST_PERIOD = Analysis(
    "best_period",
    N_("best service period"),
    SYSTEMS,
    best_period_section,
    pace=Pace.LONG,
    applies=is_top_level,
    inputs=lambda study, system: (*with_excerpt(study, system), cases_under(study, system)),
    is_exported=is_assessed,
    is_of_design=False,
    page=PAGE,
    sheet=N_("best period"),
    swept=("period",),
    note=InNote("recommendations", tell=tell_best_period, is_slow=True),
)
RESTORATION = Analysis(
    "availability",
    N_("restoration and availability"),
    SYSTEMS,
    restoration_section,
    pace=Pace.LONG,
    is_exported=_has_restoration,
    is_of_design=False,
    page=AnalysisPage(
        "availability",
        N_("Availability"),
        "availability",
        purpose=N_("How long a repair takes under the plan, and which units make up that time."),
    ),
    sheet=N_("availability"),
    swept=ALL,
    note=InNote(""),  # the section in service holds the same values
)
ANALYSES = (IN_SERVICE, BEST_PERIOD, RESTORATION)
