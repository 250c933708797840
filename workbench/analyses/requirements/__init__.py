"""A system's requirements, in service and from new, and what it would take to meet them."""

from collections.abc import Iterator

from workbench.analyses.core.analysis import SYSTEMS, Analysis, AnalysisPage, InNote, Stage
from workbench.analyses.core.job import Job, Pace
from workbench.analyses.core.narration import tell_headline
from workbench.analyses.in_service.other_plans import with_other_cases
from workbench.analyses.in_service.values import is_required_in_service
from workbench.analyses.requirements.allocation import allocation_section
from workbench.analyses.requirements.life_requirements import (
    has_requirements,
    requirements_section,
)
from workbench.analyses.requirements.trials import with_related_systems
from workbench.common.i18n import N_
from workbench.study.schema.study import Study


def _jobs(study: Study) -> Iterator[Job]:
    for system in study.systems:
        pace = Pace.LONG if is_required_in_service(system.requirements) else Pace.ON_VIEW
        yield REQUIREMENTS.job(system, with_other_cases(study, system), pace=pace)


PAGE = AnalysisPage(
    "allocation",
    N_("Changes and margins"),
    "allocation",
    is_offered=lambda _study, system: has_requirements(system),
    purpose=N_(
        "How far each single input must change to meet the requirements, or may be relaxed."
    ),
    stage=Stage.REQUIREMENTS,
)
REQUIREMENTS: Analysis = Analysis(
    "requirements",
    N_("requirements"),
    SYSTEMS,
    requirements_section,
    own_jobs=_jobs,
    page=PAGE,
    sheet=N_("required"),
    note=InNote(""),  # the array's and the station's own sections hold the same values
)
ALLOCATION = Analysis(
    "allocation",
    N_("what the requirements call for"),
    SYSTEMS,
    allocation_section,
    pace=Pace.LONG,
    applies=lambda _study, system: has_requirements(system),
    inputs=with_related_systems,
    page=PAGE,
    sheet=N_("allocation"),
    note=InNote("recommendations", tell=tell_headline, is_for_misses=True),
)
ANALYSES = (REQUIREMENTS, ALLOCATION)
