"""A test's log, judged against its plan. One that rejects withholds the verdict's "met"."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from workbench.analyses.core.section import (
    Column,
    Offer,
    Section,
    Table,
    Value,
    assumption,
    finding,
)
from workbench.analyses.demonstration.charts import steps_chart
from workbench.analyses.demonstration.setup import CountedSetup, TimedSetup, plan_inputs, setup_of
from workbench.analyses.demonstration.wording import cautions, in_hours, level_text
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _
from workbench.common.measures import HOURS
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number
from workbench.common.rows import Row
from workbench.demonstration.counted import extended
from workbench.demonstration.timed import Decision, Exposure, total_times
from workbench.study.schema.checklist.demonstration import Demonstration
from workbench.study.schema.life_data import LifeData, LifeRow
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


def log_inputs(
    study: Study, system: System
) -> tuple[Study, System, Demonstration, LifeData | None]:
    data = (each for each in study.life_data if each.id == system.demonstration.life_data)
    return *plan_inputs(study, system), next(data, None)


def log_section(
    study: Study, system: System, test: Demonstration, data: LifeData | None
) -> Section:
    _check_none_hidden(test, (*system.place, "demonstration"))
    setup = setup_of(study, system, test)
    pieces = None if test.life_data is None else _pieces(setup, data)
    if isinstance(setup, TimedSetup):
        decision, section = _timed(setup, pieces)
    else:
        decision, section = _counted(setup, pieces)
    words, text = {
        Decision.ACCEPT: (_("accept"), _("The test accepts “{name}”: it has shown {level}.")),
        Decision.REJECT: (_("reject"), _("The test rejects “{name}”: it has not shown {level}.")),
        Decision.CONTINUE: (_("continue"), _("The test of “{name}” must continue.")),
    }[decision]
    text = text.format(name=setup.subject.name, level=level_text(setup, setup.rejectable))
    reason, *rest = section.statements
    statements = [finding(f"{text} {reason}"), *rest]
    if data is not None:
        statements.append(
            assumption(_("The log is the life data “{name}”.").format(name=data.name))
        )
    doubts, notices, offers = [], [], []
    if decision is Decision.REJECT:
        doubts.append(Notice(Severity.WARNING, statements[0], setup.place))
        statements.append(finding(_("While this stands, compliance is not confirmed.")))
    elif decision is Decision.ACCEPT:
        statements += (finding(each.text) for each in cautions(setup))
    if test.unit is None and setup.subject.unit_id is not None:
        text = _("The log is taken to be of “{name}”. Choose the object, or an edit may change it.")
        name, place = setup.subject.name, (*setup.place, "unit")
        notices.append(Notice(Severity.WARNING, text.format(name=name), place))
        label = _("Keep “{name}” as the object of the test").format(name=name)
        offers.append(Offer(label, [(place, setup.subject.unit_id)]))
    return replace(
        section,
        values=[Value("decision", _("Decision of the test"), None, text=words), *section.values],
        statements=statements,
        notices=[*doubts, *notices],
        offers=offers,
        doubts=doubts,
        is_urgent=bool(doubts),
    )


def _check_rows(rows: Sequence[Row], place: Place, name: str) -> None:
    """A row that was passed over might be the failure that rejects."""
    for at, row in enumerate(rows):
        problem = row.problem() if isinstance(row, LifeRow) else None
        if row.unread:
            problem = row.unread[0][0], row.why_unread(row.unread[0][0])
        if problem:
            text = _("“{name}”, row {row}: {problem}")
            text = text.format(name=name, row=at + 1, problem=problem[1])
            raise InputError(text, (*place, at, problem[0]))


def _pieces(setup: TimedSetup | CountedSetup, data: LifeData | None) -> list[Exposure]:
    place = (*setup.place, "life_data")
    if data is None:
        raise InputError(_("The life data of the test has been deleted. Choose another."), place)
    if data.unit not in (None, setup.subject.unit_id):
        text = _("The life data “{data}” is of another unit than the object of the test, “{name}”.")
        raise InputError(text.format(data=data.name, name=setup.subject.name), place)
    _check_rows(data.rows, (*data.place, "rows"), data.name)
    return list(_exposures(data))


def _exposures(data: LifeData) -> Iterator[Exposure]:
    """A failure that was found at an inspection is taken at its earliest, against the product."""
    for row in data.rows:
        if row.time is not None:
            end = row.time if row.since is None else row.since
            yield Exposure(max(end - (row.entry or 0), 0), row.count or 1, row.status == "failed")


def _check_none_hidden(test: Demonstration, place: Place) -> None:
    """A log that is out of sight might be the one that rejects."""
    if test.has_timed_log if test.kind == "survival" else test.has_counted_log:
        text = _(
            "The log was entered for another kind of plan. Choose that plan, or clear the log."
        )
        raise InputError(text, (*place, "kind"))
    if test.life_data is not None and (test.has_timed_log or test.has_counted_log):
        text = _("A log is typed on this page too. Clear it, or choose no life data.")
        raise InputError(text, (*place, "life_data"))


def _typed_times(setup: TimedSetup) -> tuple[list[float], float]:
    test = setup.test
    _check_rows(test.failures, (*setup.place, "failures"), _("Log of the test"))
    times = sorted(row.time for row in test.failures if row.time is not None)
    last = max(times, default=0.0)
    if test.time_run is not None and test.time_run < last:
        text = _("The total time run cannot be less than that at the last failure, {time}.")
        raise InputError(text.format(time=in_hours(last)), (*setup.place, "time_run"))
    return times, test.time_run or last


def _timed(setup: TimedSetup, pieces: Sequence[Exposure] | None) -> tuple[Decision, Section]:
    times, run = _typed_times(setup) if pieces is None else total_times(pieces)
    ruling = setup.plan.ruling(times, run)
    text = _("The decision fell at a total time of {time}, with the number of failures at {count}.")
    more = 0.0
    if ruling.decision is Decision.CONTINUE:
        more = setup.plan.accept_at[ruling.failures] - run
        text = _(
            "After a total time of {time} the number of failures is {count}. With no further "
            "failure, {more} more will accept it."
        )
    text = text.format(time=in_hours(ruling.time), count=ruling.failures, more=in_hours(more))
    statements = [finding(text)]
    if len(times) > ruling.failures:
        text = _("Failures that came after the decision, and do not change it: {count}.")
        statements.append(finding(text.format(count=len(times) - ruling.failures)))
    if pieces is not None:
        text = _(
            "Its pieces are taken to have started together, and a failure found at an inspection "
            "to have come just after the one before."
        )
        statements.append(assumption(text))
    columns = [
        Column("failure", _("Failure")),
        Column("time", _("Total time at the failure"), HOURS),
    ]
    rows = list(enumerate(times[: ruling.failures], 1))
    return ruling.decision, Section(
        values=[
            Value("time", _("Total time counted"), ruling.time, HOURS),
            Value("failures", _("Failures counted"), ruling.failures),
        ],
        tables=[Table("log", _("Log of the test"), columns, rows)] if rows else [],
        charts=[steps_chart(setup.plan, times, ruling)],
        statements=statements,
    )


def _trials(setup: CountedSetup, pieces: Sequence[Exposure] | None) -> tuple[int, int]:
    """Those made, and those failed. A piece that was taken off early has made none."""
    test, time = setup.test, setup.piece_time
    if pieces is not None:
        failed = sum(each.pieces for each in pieces if each.has_failed and each.time <= time)
        return sum(each.pieces for each in pieces if each.has_failed or each.time >= time), failed
    if test.failed_trials is None:
        text = _("Type the number of failed trials, or 0.")
        raise InputError(text, (*setup.place, "failed_trials"))
    if test.trials is None or test.trials < test.failed_trials:
        text = _("Type the number of trials made, with those that failed.")
        raise InputError(text, (*setup.place, "trials"))
    return test.trials, test.failed_trials


def _counted(setup: CountedSetup, pieces: Sequence[Exposure] | None) -> tuple[Decision, Section]:
    (trials, failed), plan = _trials(setup, pieces), setup.plan
    text = _("Trials made: {trials} of {planned}. Failed: {failed}, with {allowed} allowed.")
    if trials > plan.trials:
        plan = extended(trials, setup.rejectable, setup.test.customer_risk)
        text += " " + _("The allowance is for the trials made, at the same customer's risk.")
    text = text.format(
        trials=format_number(trials),
        planned=format_number(setup.plan.trials),
        failed=format_number(failed),
        allowed=format_number(plan.allowed),
    )
    values = [
        Value("trials", _("Trials made"), trials),
        Value("failures", _("Failures counted"), failed),
    ]
    return plan.decision(trials, failed), Section(values=values, statements=[finding(text)])
