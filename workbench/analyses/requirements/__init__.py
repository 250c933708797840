"""The requirements on a life from new, and what it would take to meet them."""

from workbench.analyses.core.analysis import SYSTEMS, Analysis, AnalysisPage, InNote
from workbench.analyses.core.job import Pace
from workbench.analyses.requirements.allocation import allocation_section
from workbench.analyses.requirements.life_requirements import (
    life_requirements_of,
    requirements_section,
)
from workbench.common.i18n import N_

PAGE = AnalysisPage(
    "requirements",
    N_("Requirements"),
    "requirements",
    ("gamma_life", "gamma", "survival", "time", "mean_life"),
)
REQUIREMENTS = Analysis(
    "requirements",
    N_("requirements"),
    SYSTEMS,
    requirements_section,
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
    applies=lambda _study, system: bool(life_requirements_of(system.requirements)),
    page=PAGE,
    sheet=N_("allocation"),
    note=InNote("arrays", charts=(), is_brief=True, is_for_misses=True),
)
ANALYSES = (REQUIREMENTS, ALLOCATION)
