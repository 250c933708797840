"""Demonstration tests: the plan that shows a required level, and the decision on its log."""

from dataclasses import replace

from workbench.analyses.core.analysis import SYSTEMS, Analysis, AnalysisPage, InNote, Stage
from workbench.analyses.core.job import Pace
from workbench.analyses.demonstration.in_note import tell_log, tell_plan
from workbench.analyses.demonstration.log_section import log_inputs, log_section
from workbench.analyses.demonstration.plan_section import plan_section
from workbench.analyses.demonstration.setup import plan_inputs
from workbench.common.i18n import N_
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


def _has_log(_study: Study, system: System) -> bool:
    return system.demonstration.has_log


def _is_offered(study: Study, system: System) -> bool:
    """An array keeps a test that was run before it joined a station."""
    return study.plan_owner(system).id == system.id or _has_log(study, system)


PAGE = AnalysisPage(
    "demonstration",
    N_("Demonstration test"),
    "demonstration",
    purpose=N_("The test that would show the required reliability, and the decision on its log."),
    stage=Stage.CHECKLIST,
    is_offered=_is_offered,
)
TEST_PLAN = Analysis(
    "test_plan",
    N_("test plan"),
    SYSTEMS,
    plan_section,
    inputs=plan_inputs,
    pace=Pace.LONG,
    page=PAGE,
    note=InNote("test_plans", tell=tell_plan),
    sheet=N_("test"),
    shares_sheet=True,
    applies=_is_offered,
    is_exported=lambda study, _system: study.note.contents.test_plans,
)
# It may withhold a "met", so it counts whatever the note is to hold.
TEST_LOG = replace(
    TEST_PLAN,
    kind="test_log",
    topic=N_("test log"),
    compute=log_section,
    inputs=log_inputs,
    pace=Pace.BACKGROUND,
    note=InNote("test_plans", tell=tell_log, is_always_run=True),
    applies=_has_log,
    is_exported=_has_log,
)
ANALYSES = (TEST_PLAN, TEST_LOG)
