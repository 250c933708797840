"""Life laws fitted to life data and to logs."""

from collections.abc import Iterator
from dataclasses import replace

from workbench.analyses.core.analysis import Analysis, AnalysisPage, InNote, Stage
from workbench.analyses.core.job import Job, Pace
from workbench.analyses.core.section import Section, assumption, finding, invitation
from workbench.analyses.fitting.comparison import comparison
from workbench.analyses.fitting.samples import row_problems, sample_of_history, sample_of_rows
from workbench.analyses.fitting.target_unit import TargetUnit
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.common.notices import Notice, Severity
from workbench.study.building.log_events import (
    cold_reserve_text,
    histories,
    log_array,
    pieces_by_type,
)
from workbench.study.schema.life_data import USUAL_CONFIDENCE, LifeData
from workbench.study.schema.logs import FailureLog
from workbench.study.schema.study import Study


def _has_rows(item: LifeData | FailureLog) -> bool:
    return any(not row.is_blank for row in item.rows)


def _awaiting_an_array() -> Section:
    return Section(
        statements=[invitation(_("Choose the log's array, and laws are fitted for its modules."))]
    )


def _of_life_data(data: LifeData, target_unit: TargetUnit, gamma: float) -> Section:
    if not _has_rows(data):
        text = _(
            "Type, paste or import the operating times of the items that failed, and of those "
            "that were still working (suspended)."
        )
        return Section(statements=[invitation(text)])
    if problems := row_problems(data):
        return Section(notices=problems)
    section = comparison(sample_of_rows(data.rows), data.confidence, gamma, target_unit)
    if data.unit is not None and target_unit.link is not None:
        text = _("The module of “{name}” has been deleted. Choose another one.")
        lost = Notice(Severity.WARNING, text.format(name=data.name), target_unit.link)
        return replace(section, notices=[lost])
    return section


def _of_log(study: Study, log: FailureLog, target_unit: TargetUnit) -> Section:
    try:
        by_type, now = histories(study, log)
    except InputError as error:
        # The log's own page lists this among the problems, once for all the module types.
        text = _("No law can be fitted until the log is corrected. {problem}")
        return Section(statements=[finding(text.format(problem=error))])
    sample = sample_of_history(by_type[target_unit.unit.id], now)
    section = comparison(sample, USUAL_CONFIDENCE, study.settings.gamma, target_unit)
    if not sample.failures:
        return section
    text = _(
        "Modules still at work count as suspended, and each failure is charged to the oldest "
        "module of its type."
    )
    statements = [*section.statements, assumption(text)]
    array = log_array(study, log)
    if any(s.unit_id == target_unit.unit.id and not s.reserve.ageing for s in array.slots()):
        statements.append(assumption(cold_reserve_text(array)))
    return replace(section, statements=statements)


def _life_data_jobs(study: Study) -> Iterator[Job]:
    for data in study.life_data:
        inputs = (data, TargetUnit.of(study, data), study.settings.gamma)
        key = f"life_data/{data.id}/fit"
        yield LIFE_DATA_FIT.job(data, inputs, key=key, is_exported=_has_rows(data))


def _log_jobs(study: Study) -> Iterator[Job]:
    for log in study.logs:
        key, array = f"logs/{log.id}/fit", study.array(log.array)
        types = pieces_by_type(array) if array else {}
        units = [unit for unit in study.units if unit.id in types]
        if array is None or not units:
            yield LOG_FIT.job(log, (), key=key, compute=_awaiting_an_array, is_exported=False)
            continue
        for unit in units:
            inputs = (study.excerpt(array.id), log, TargetUnit(unit))
            topic = _("laws fitted for {module}").format(module=unit.name)
            yield LOG_FIT.job(
                log, inputs, topic, key=f"{key}/{unit.id}", is_exported=_has_rows(log)
            )


LIFE_DATA_FIT: Analysis = Analysis(
    "life_data",
    N_("fitted laws"),
    ("life_data",),
    _of_life_data,
    own_jobs=_life_data_jobs,
    pace=Pace.LIVE,
    sheet=N_("fit"),
    note=InNote("operation"),
)
LOG_FIT: Analysis = Analysis(
    "logs",
    N_("fitted laws"),
    ("logs",),
    _of_log,
    own_jobs=_log_jobs,
    page=AnalysisPage(
        "fit",
        N_("Fitted laws"),
        "fit",
        purpose=N_("The life laws that fit the logged failures, to use in the design."),
        stage=Stage.OPERATION,
    ),
    sheet=N_("fit"),
    note=InNote("fits", worked=(), listed=(), tables=("bounds",), charts=(), is_slow=True),
)
ANALYSES = (LIFE_DATA_FIT, LOG_FIT)
