"""Failure modes, effects and criticality, with the effects computed from the structure."""

from dataclasses import replace

from workbench.analyses.core.analysis import SYSTEMS, Analysis, AnalysisPage, InNote, Stage
from workbench.analyses.failure_modes.in_note import tell_modes
from workbench.analyses.failure_modes.section import modes_section
from workbench.common.i18n import N_
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


def _is_top(study: Study, system: System) -> bool:
    return study.plan_owner(system).id == system.id


def _inputs(study: Study, system: System) -> tuple[Study, System]:
    """The whole design, since a row is left over only if no system has its unit."""
    design = Study("", study.settings, study.units, study.arrays, study.stations)
    return replace(design, failure_modes=study.failure_modes), system


PAGE = AnalysisPage(
    "failure_modes",
    N_("Failure modes"),
    "failure_modes",
    purpose=N_("What one failure of each unit does to the system, and which units are critical."),
    stage=Stage.CHECKLIST,
    is_offered=_is_top,
)
FMECA = Analysis(
    "fmeca",
    N_("failure modes, effects and criticality"),
    SYSTEMS,
    modes_section,
    inputs=_inputs,
    applies=_is_top,
    is_exported=lambda study, _system: study.note.contents.failure_modes,
    page=PAGE,
    sheet=N_("FMECA"),
    note=InNote("failure_modes", tell=tell_modes),
)
ANALYSES = (FMECA,)
