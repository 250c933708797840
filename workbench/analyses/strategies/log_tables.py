"""The step tables and the charts of a log."""

from collections.abc import Iterator

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.section import Cell, Column, Table
from workbench.analyses.strategies.evaluator import Finding, Moment, StrategyEvaluator
from workbench.analyses.strategies.steps import LogStep, Replay
from workbench.common.i18n import _
from workbench.common.measures import HOURS


def tables(evaluator: StrategyEvaluator, played: Replay) -> Iterator[Table]:
    steps = played.steps
    lead = [Column("failure", _("No.")), Column("time", _("Time"), HOURS)]
    lives = [
        Column("mean", _("MTTF"), HOURS),
        Column("low", _("Lower"), HOURS),
        Column("high", _("Upper"), HOURS),
    ]
    kind = Column("type", _("Type"))
    if steps:
        due = [
            at for at, step in enumerate(steps) if step.finding and evaluator.is_due(step.finding)
        ]
        columns = [
            *lead,
            Column("failed", _("Down")),
            Column("survival", _("PFO")),
            Column("residual_life", _("Time left"), HOURS),
            Column(
                "mean_life", _("MTTF") if evaluator.uses_published_rule else _("Mean left"), HOURS
            ),
            Column("verdict", _("Verdict")),
        ]
        rows = [
            [
                step.number,
                step.moment.time,
                step.moment.failed,
                *_finding_cells(evaluator, step.finding),
            ]
            for step in steps
        ]
        yield Table("steps", _("The array after each failure"), columns, rows, due[:1])
        columns = [*lead, kind, *lives, Column("next_failure", _("Next at"), HOURS)]
        rows = [_estimated(evaluator, step) for step in steps]
        yield Table("estimates", _("The failed type after each failure"), columns, rows, due[:1])
    now = played.now.moment
    columns = [
        kind,
        Column("failures", _("Failures")),
        Column("failed", _("Down")),
        Column("design", _("Design life"), HOURS),
        *lives,
    ]
    rows = [
        [
            name,
            now.estimates[at].failures,
            now.stocks[at].failed,
            evaluator.laws[at].mean,
            *_lives(now, at),
        ]
        for at, name in enumerate(evaluator.names)
    ]
    yield Table("types", _("Each module type now"), columns, rows)


def _finding_cells(evaluator: StrategyEvaluator, found: Finding | None) -> list[Cell]:
    if found is None:
        return [None] * 4
    verdict = (
        _("failed")
        if found.has_failed
        else _("replace")
        if evaluator.is_due(found)
        else _("carry on")
    )
    mean = found.as_new.mean_life if found.as_new else found.forecast.mean_life
    return [(found.as_new or found).survival, evaluator.time_left(found), mean, verdict]


def _estimated(evaluator: StrategyEvaluator, step: LogStep) -> list[Cell]:
    lives = _lives(step.moment, step.kind)
    return [step.number, step.moment.time, evaluator.names[step.kind], *lives, step.next_failure]


def _lives(moment: Moment, kind: int) -> list[float | None]:
    found, design = moment.estimates[kind], moment.stocks[kind].law.mean
    if not found.failures:
        return [None] * 3
    return [None if factor is None else float(factor * design) for factor in found[1:]]


def charts(evaluator: StrategyEvaluator, played: Replay) -> Iterator[Chart]:
    time = Axis(_("Operating time"), HOURS)
    gamma = [Guide("γ", "y", evaluator.strategy.gamma)]
    found = [step.finding for step in played.steps if step.finding]
    if found:
        times = np.array([each.moment.time for each in found])
        due = [
            Guide(_("replace"), "x", each.moment.time) for each in found if evaluator.is_due(each)
        ][:1]
        survival = np.array([(each.as_new or each).survival for each in found])
        curves = [Curve("", times, survival), Curve("", times, survival, kind="dots")]
        title = _("PFO after each failure")
        yield Chart(
            "survival", title, _("PFO"), time, Axis(_("PFO"), limits=(0, 1)), curves, gamma + due
        )
        left = np.array([evaluator.time_left(each) for each in found])
        curves = [Curve("", times, left), Curve("", times, left, kind="dots")]
        title, axis = _("Residual life after each failure"), Axis(_("Residual life"), HOURS)
        yield Chart("residual", title, _("Time left"), time, axis, curves, due)
    curves = list(_life_curves(evaluator, played.steps))
    if curves:
        title, axis = _("Estimated MTTF and its bounds"), Axis(_("MTTF"), HOURS, True)
        yield Chart("estimates", title, _("Modules"), time, axis, curves)
    now = played.now
    end = min(2.5 * now.forecast.mean_life, 50 * evaluator.period) or evaluator.period
    ahead = np.linspace(0, end, 80)
    curve = Curve("", now.moment.time + ahead, np.array([now.forecast.survival(t) for t in ahead]))
    title = _("PFO from now on, with no replacement")
    yield Chart("ahead", title, _("Ahead"), time, Axis(_("PFO"), limits=(0, 1)), [curve], gamma)


def _life_curves(evaluator: StrategyEvaluator, steps: list[LogStep]) -> Iterator[Curve]:
    for kind, name in enumerate(evaluator.names):
        points = [
            (step.moment.time, *_lives(step.moment, kind)) for step in steps if step.kind == kind
        ]
        known = np.array(points, dtype=float).reshape(-1, 4)
        times, mean, low, high = known[np.isfinite(known).all(axis=1)].T
        if times.size:
            yield Curve(name, times, mean, kind, "line" if times.size > 2 else "points", low, high)
