"""The maintenance strategies, and decisions from a failure log."""

from workbench.analyses.core.analysis import (
    PUBLISHED,
    Analysis,
    AnalysisPage,
    InNote,
    Publication,
    Stage,
)
from workbench.analyses.strategies.in_note import tell_log
from workbench.analyses.strategies.log_section import log_section
from workbench.analyses.strategies.strategy_section import strategy_section
from workbench.common.i18n import N_
from workbench.study.schema.arrays import Array
from workbench.study.schema.logs import FailureLog
from workbench.study.schema.strategy import Strategy
from workbench.study.schema.study import Study


def _is_used(study: Study, array: Array) -> bool:
    return array.strategy != Strategy() or any(log.array == array.id for log in study.logs)


def _log_inputs(study: Study, log: FailureLog) -> tuple[Study, FailureLog]:
    # With no array of its own, the refusal depends on whether there is one to choose.
    arrays = [log.array] if log.array else [array.id for array in study.arrays]
    return study.excerpt(*arrays), log


_SOURCES = (Publication.MAINTENANCE_PAPER,)
STRATEGY = Analysis(
    "strategy",
    N_("strategies, a published method"),
    ("arrays",),
    strategy_section,
    is_exported=_is_used,
    page=AnalysisPage(
        "strategy",
        N_("Published: strategies"),
        "strategy",
        purpose=N_(
            "The four published strategies of service, for comparison. They do not "
            "enter the verdict."
        ),
        stage=Stage.PUBLISHED,
    ),
    sheet=N_("strategy"),
    note=InNote(PUBLISHED, charts=(), inputs="strategy", sources=_SOURCES, is_slow=True),
    is_of_design=False,
)
LOG = Analysis(
    "log",
    N_("decision from the log"),
    ("logs",),
    log_section,
    inputs=_log_inputs,
    sheet=N_("decision"),
    note=InNote("operation", tell=tell_log, sources=_SOURCES, is_slow=True),
)
ANALYSES = (STRATEGY, LOG)
