"""An array under its failure criteria: its life, which one governs, and the state matrix."""

from workbench.analyses.core.analysis import ALL, Analysis, AnalysisPage, InNote, Stage
from workbench.analyses.core.job import Pace
from workbench.analyses.criteria.array_life import array_section
from workbench.analyses.criteria.in_note import tell_criteria
from workbench.analyses.criteria.overview import criteria_section
from workbench.analyses.criteria.states import states_section
from workbench.analyses.life.in_note import tell_life
from workbench.analyses.life.life_note import required_lives
from workbench.common.i18n import N_

ARRAY_LIFE = Analysis(
    "array",
    "",
    ("arrays",),
    array_section,
    pace=Pace.LIVE,
    gives_life=True,
    swept=ALL,
    required=required_lives,
    note=InNote("arrays", tell=tell_life, is_always_run=True, is_headline=True),
)
CRITERIA = Analysis(
    "criteria",
    N_("failure criteria"),
    ("arrays",),
    criteria_section,
    page=AnalysisPage(
        "criteria",
        N_("Criteria"),
        "criteria",
        purpose=N_("How much may fail before the array counts as failed."),
        stage=Stage.STRUCTURE,
    ),
    sheet=N_("criteria"),
    note=InNote("assumptions", tell=tell_criteria),
)
STATES = Analysis(
    "states",
    N_("state matrix"),
    ("arrays",),
    states_section,
    page=AnalysisPage(
        "states",
        N_("State matrix"),
        "states",
        purpose=N_(
            "The life, range loss and side lobes for each allowance of failed subarrays "
            "and channels."
        ),
    ),
    sheet=N_("states"),
    note=InNote(""),
)
ANALYSES = (CRITERIA, STATES)
