"""The spares of an array or a station."""

from workbench.analyses.core.analysis import ALL, SYSTEMS, Analysis, AnalysisPage, InNote
from workbench.analyses.spares.section import spares_section
from workbench.common.field_specs import captions
from workbench.common.i18n import N_
from workbench.study.schema.requirements import Spares

SPARES = Analysis(
    "spares",
    N_("spares"),
    SYSTEMS,
    spares_section,
    page=AnalysisPage("spares", N_("Spares"), "spares", tuple(captions(Spares))),
    sheet=N_("spares"),
    swept=ALL,
    note=InNote(
        "spares",
        listed=(),
        charts=("spares_life",),
        inputs="spares",
        has_whole_tables=True,
        works_one_type=True,
    ),
)
ANALYSES = (SPARES,)
