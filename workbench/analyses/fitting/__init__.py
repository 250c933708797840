"""Life laws fitted to life data and to logs."""

from collections.abc import Iterator
from dataclasses import replace

from workbench.analyses.core.job import Job, Pace
from workbench.analyses.core.section import Section
from workbench.analyses.fitting.adoption import Recipient
from workbench.analyses.fitting.comparison import comparison
from workbench.analyses.fitting.samples import row_problems, sample_of_history, sample_of_rows
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.study.building.log_events import histories, pieces_by_type
from workbench.study.schema.life_data import USUAL_CONFIDENCE, LifeData
from workbench.study.schema.logs import FailureLog
from workbench.study.schema.study import Study


def jobs(study: Study) -> Iterator[Job]:
    for data in study.life_data:
        yield Job(
            f"life_data/{data.id}/fit",
            _("{name}: fitted laws").format(name=data.name),
            data.place,
            _of_life_data,
            (data, Recipient.of(study, data), study.settings.gamma),
            is_exported=_has_rows(data),
        )
    for log in study.logs:
        yield from _log_jobs(study, log)


def _has_rows(item: LifeData | FailureLog) -> bool:
    return any(not row.is_blank for row in item.rows)


def _log_jobs(study: Study, log: FailureLog) -> Iterator[Job]:
    page, key = (*log.place, "fit"), f"logs/{log.id}/fit"
    array = study.array(log.array)
    types = pieces_by_type(array) if array else {}
    units = [unit for unit in study.units if unit.id in types]
    if array is None or not units:
        title = _("{name}: fitted laws").format(name=log.name)
        yield Job(key, title, page, _awaiting_an_array, (), Pace.ON_VIEW, is_exported=False)
        return
    for unit in units:
        yield Job(
            f"{key}/{unit.id}",
            _("{name}: laws fitted for {module}").format(name=log.name, module=unit.name),
            page,
            _of_log,
            (study.excerpt(array.id), log, Recipient(unit)),
            Pace.ON_VIEW,
            is_exported=_has_rows(log),
        )


def _awaiting_an_array() -> Section:
    return Section(statements=[_("Choose the log's array, and laws are fitted for its modules.")])


def _of_life_data(data: LifeData, recipient: Recipient, gamma: float) -> Section:
    if not _has_rows(data):
        text = _(
            "Type, paste or import the operating times of the items that failed, and of those "
            "that were still working (suspended)."
        )
        return Section(statements=[text])
    if problems := row_problems(data):
        return Section(notices=problems)
    section = comparison(sample_of_rows(data.rows), data.confidence, gamma, recipient)
    if data.unit is not None and recipient.link is not None:
        text = _("The module of “{name}” has been deleted. Choose another one.")
        lost = Notice(Severity.WARNING, text.format(name=data.name), recipient.link)
        return replace(section, notices=[lost])
    return section


def _of_log(study: Study, log: FailureLog, recipient: Recipient) -> Section:
    try:
        by_type, now = histories(study, log)
    except InputError as error:
        # The log's own page lists this among the problems, once for all the module types.
        text = _("No law can be fitted until the log is mended. {problem}")
        return Section(statements=[text.format(problem=error)])
    sample = sample_of_history(by_type[recipient.unit.id], now)
    section = comparison(sample, USUAL_CONFIDENCE, study.settings.gamma, recipient)
    if not sample.failures:
        return section
    text = _(
        "Modules still at work count as suspended, and each failure is charged to the oldest "
        "module of its type."
    )
    return replace(section, statements=[*section.statements, text])
