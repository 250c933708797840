"""The spares of an array or a station: the list to order from, and the published estimates."""

from workbench.analyses.core.analysis import (
    ALL,
    PUBLISHED,
    SYSTEMS,
    Analysis,
    AnalysisPage,
    InNote,
    Stage,
)
from workbench.analyses.core.job import Pace
from workbench.analyses.spares.in_note import tell_kit
from workbench.analyses.spares.kit_section import kit_section
from workbench.analyses.spares.published import spares_section
from workbench.common.i18n import N_

KIT = Analysis(
    "kit",
    N_("spares"),
    SYSTEMS,
    kit_section,
    applies=lambda study, system: study.plan_owner(system).id == system.id,
    pace=Pace.LONG,
    page=AnalysisPage(
        "spares",
        N_("Spares"),
        "spares",
        purpose=N_("How each type is supplied, and how many pieces to order."),
        stage=Stage.MAINTENANCE,
    ),
    sheet=N_("spares"),
    swept=ALL,
    note=InNote("spares", tell=tell_kit),
)
SPARES = Analysis(
    "spares",
    N_("spares, a published method"),
    SYSTEMS,
    spares_section,
    page=AnalysisPage(
        "published_spares",
        N_("Published: spares"),
        "published_spares",
        purpose=N_(
            "The stock by a published formula, for comparison. It does not enter the verdict."
        ),
        stage=Stage.PUBLISHED,
    ),
    sheet=N_("publ. spares"),
    swept=ALL,
    note=InNote(
        PUBLISHED,
        listed=(),
        charts=("spares_life",),
        inputs="spares",
        has_whole_tables=True,
        works_one_type=True,
    ),
    is_of_design=False,
)
ANALYSES = (KIT, SPARES)
