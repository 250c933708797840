"""A system's requirements, shared out as limits for the suppliers of its units."""

from workbench.analyses.apportionment.in_note import tell_apportionment
from workbench.analyses.apportionment.section import apportionment_section
from workbench.analyses.core.analysis import SYSTEMS, Analysis, AnalysisPage, InNote, Stage
from workbench.analyses.core.job import Pace
from workbench.analyses.in_service import is_top_level
from workbench.analyses.requirements.trials import with_related_systems
from workbench.common.i18n import N_
from workbench.study.editing.assumed import assumed_places

PAGE = AnalysisPage(
    "apportionment",
    N_("Requirements for units"),
    "apportionment",
    purpose=N_("What to require of each unit's supplier, so that the system meets its own."),
    stage=Stage.CHECKLIST,
    is_offered=is_top_level,
)
APPORTIONMENT = Analysis(
    "apportionment",
    N_("requirements for units"),
    SYSTEMS,
    apportionment_section,
    inputs=lambda study, system: (
        *with_related_systems(study, system),
        bool(assumed_places(study)),
    ),
    pace=Pace.LONG,
    applies=is_top_level,
    is_exported=lambda study, _system: study.note.contents.apportionment,
    is_of_design=False,
    page=PAGE,
    sheet=N_("unit limits"),
    note=InNote("apportionment", tell=tell_apportionment, has_whole_tables=True),
)
ANALYSES = (APPORTIONMENT,)
