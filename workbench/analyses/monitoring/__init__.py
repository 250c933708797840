"""The fleet's control chart, and the detection of deterioration."""

from workbench.analyses.core.analysis import Analysis, InNote, Publication
from workbench.analyses.core.job import Pace
from workbench.analyses.monitoring import control, deterioration
from workbench.common.i18n import N_

_IN_NOTE = InNote("operation", sources=(Publication.MONITORING_PAPER,))
CONTROL = Analysis(
    "control",
    N_("control chart"),
    ("fleets",),
    control.control_section,
    inputs=lambda study, fleet: (study.excerpt(fleet.unit or ""), fleet),
    pace=Pace.LIVE,
    is_exported=lambda _study, fleet: not control.wanted_input(fleet),
    note=_IN_NOTE,
)
DETERIORATION = Analysis(
    "deterioration",
    N_("deterioration"),
    ("monitors",),
    deterioration.deterioration_section,
    inputs=lambda _study, monitor: (monitor,),
    pace=Pace.LONG,
    is_exported=lambda _study, monitor: not all(row.is_blank for row in monitor.rows),
    note=_IN_NOTE,
)
ANALYSES = (CONTROL, DETERIORATION)
