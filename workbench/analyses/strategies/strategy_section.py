"""The four strategies side by side at the design lives, and the chosen one's plan."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from workbench.analyses.core import legends
from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.notation import number
from workbench.analyses.core.published import for_comparison
from workbench.analyses.core.section import (
    Cell,
    Column,
    Formula,
    Method,
    Section,
    Statement,
    Table,
    Value,
    assumption,
    explanation,
    finding,
    invitation,
)
from workbench.analyses.life.methods import method_of
from workbench.analyses.strategies.evaluator import Finding, Moment, StrategyEvaluator, first_due
from workbench.analyses.strategies.time_plan import time_plan
from workbench.analyses.topology.whole_positions import whole_position_statements
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PERCENT, PIECES
from workbench.common.numerals import format_number, format_quantity
from workbench.field_data.estimators import LifeFactor
from workbench.field_data.forecast import expected_failures, time_to_failures
from workbench.maintenance.strategies import gain
from workbench.study.building.log_events import as_logged, cold_reserve_text
from workbench.study.schema.arrays import Array
from workbench.study.schema.strategy import KINDS
from workbench.study.schema.study import Study

_REPLACEMENT = {"t": N_("the expected operating time to the replacement, h")}


class _DesignPath:
    """A new array whose modules fail just when their design laws expect them to."""

    def __init__(self, evaluator: StrategyEvaluator) -> None:
        self._evaluator, self._new = evaluator, evaluator.new_stocks([1.0] * len(evaluator.laws))
        self._most = sum(int(each.counts[0]) for each in self._new if each.law.rate != 0)
        self.planned = float(expected_failures(self._new, np.array([evaluator.period]))[0])
        self.found: dict[int, Finding] = {}

    def at(self, failed: int) -> Finding:
        if failed not in self.found:
            time = time_to_failures(self._new, failed) if failed else 0.0
            shares = np.array(
                [expected_failures([each], np.array([time]))[0] for each in self._new]
            )
            down = np.floor(shares)
            down[np.argsort(down - shares)[: failed - int(down.sum())]] += 1
            stocks = [
                replace(each, failed=int(n), ages=np.array([time]), counts=each.counts - n)
                if n < each.counts[0]
                else replace(each, failed=int(n), ages=np.empty(0), counts=np.empty(0))
                for each, n in zip(self._new, down, strict=True)
            ]
            moment = Moment(time, time, stocks, [LifeFactor()] * len(stocks))
            self.found[failed] = self._evaluator.examine(moment)
        return self.found[failed]

    def call(self, kind: str) -> tuple[float, float] | None:
        """The time and the failed count at which a strategy calls for replacement.

        None if it lacks an input, calls at once, or calls only after the array has failed.
        """
        evaluator = self._evaluator
        if kind == "time" or (kind == "reliability" and evaluator.strategy.rule != "conditional"):
            return evaluator.period, self.planned
        if kind == "forecast" and evaluator.strategy.lead_time is None:
            return None
        if evaluator.is_due(self.at(0), kind):
            return None
        before, due = 0, min(math.ceil(self.planned) + 1, self._most)
        while due < self._most and not evaluator.is_due(self.at(due), kind):
            before, due = due, min(2 * due, self._most)
        count = first_due(lambda failed: evaluator.is_due(self.at(failed), kind), before, due)
        return None if self.at(count).has_failed else (self.at(count).moment.time, count)


def strategy_section(study: Study, array: Array) -> Section:
    evaluator, chosen = StrategyEvaluator(study, array), array.strategy.kind
    path = _DesignPath(evaluator)
    calls = {kind: path.call(kind) for kind in KINDS}
    rows: list[list[Cell]] = [
        [_(KINDS[kind]), *((*call, gain(call[0], evaluator.period)) if call else [None] * 3)]
        for kind, call in calls.items()
    ]
    columns = [
        Column("strategy", _("Strategy")),
        Column("interval", _("First call after"), HOURS),
        Column("failed", _("Modules down"), PIECES),
        Column("gain", _("Gain over the first"), PERCENT),
    ]
    title = _("The strategies at the design lives")
    table = Table("strategies", title, columns, rows, [list(KINDS).index(chosen)])
    own = (
        time_plan(evaluator) if chosen == "time" else _by_condition(evaluator, path, calls[chosen])
    )
    statements = [*own.statements, for_comparison(), *_notes(evaluator, path)]
    if text := cold_reserve_text(array):
        statements.append(assumption(text))
    if chosen == "time":
        statements += whole_position_statements(study, as_logged(array))
    return replace(
        own,
        statements=statements,
        tables=[table, *own.tables],
        charts=[*own.charts, _chart(evaluator, path, calls[chosen])],
    )


def _by_condition(
    evaluator: StrategyEvaluator, path: _DesignPath, call: tuple[float, float] | None
) -> Section:
    if evaluator.strategy.kind == "forecast" and evaluator.strategy.lead_time is None:
        return Section(
            statements=[
                invitation(
                    _("Enter the lead time of spares to plan by the forecast."),
                    _(
                        "There is no plan by the forecast, because the lead time of spares is not "
                        "given."
                    ),
                )
            ]
        )
    if call is None:
        if evaluator.is_due(path.at(0)):
            text = _("This rule calls for replacement even in a whole array. Shorten its horizon.")
        else:
            text = _("This rule would call for replacement only after the array has failed.")
        return Section(statements=[finding(text)])
    time, count = call
    outcome = _(
        "In a new array this rule first calls for replacement after about {time}, with {count} "
        "of the modules down."
    ).format(time=format_quantity(time, HOURS), count=format_number(count, digits=3))
    period = number(evaluator.period)
    values = [
        Value(
            "interval",
            _("Expected time to replacement"),
            time,
            HOURS,
            Formula(
                "∑ N_i·Q_i(t) = d",
                f"∑ N_i·Q_i({number(time)}) = {number(count)}",
                legends.FAILURES_BY_TYPE | _REPLACEMENT | legends.FAILED_MODULES,
            ),
            Method.APPROXIMATION,
        ),
        Value(
            "period",
            _("Period of the time-based plan"),
            evaluator.period,
            HOURS,
            Formula(
                "P(T_γ) = γ",
                f"P({period}) = {number(evaluator.strategy.gamma)}",
                legends.PFO | legends.GAMMA_LIFE | legends.GAMMA,
            ),
            method_of(evaluator.tree),
        ),
        Value(
            "gain",
            _("Gain over the time-based plan"),
            gain(time, evaluator.period),
            PERCENT,
            Formula(
                r"\frac{t}{T_γ} − 1",
                rf"\frac{{{number(time)}}}{{{period}}} − 1",
                _REPLACEMENT | legends.GAMMA_LIFE,
            ),
            Method.APPROXIMATION,
        ),
    ]
    return Section(statements=[finding(outcome)], values=values)


def _notes(evaluator: StrategyEvaluator, path: _DesignPath) -> Iterator[Statement]:
    given = evaluator.strategy
    yield assumption(
        _(
            "The comparison is of the first replacement in a new array whose modules fail on time. "
            "In service, a failure log decides."
        )
    )
    if given.rule == "conditional" and not (given.horizon or given.lead_time):
        yield assumption(
            _(
                "With no planning horizon, strategy 2 looks ahead by the time in which one more "
                "module is expected to fail."
            )
        )
    if trials := path.at(0).forecast.trials:
        yield explanation(
            _(
                "The count that may fail depends on where the modules sit. It is the count "
                "tolerated with the probability γ in {trials} simulated trials."
            ).format(trials=trials)
        )


def _chart(
    evaluator: StrategyEvaluator, path: _DesignPath, call: tuple[float, float] | None
) -> Chart:
    end = min(max(path.at(0).allowed + 1, *path.found), sum(evaluator.pieces.values()))
    for failed in np.linspace(0, end, 5 if path.at(0).forecast.trials else 40):
        path.at(round(failed))
    counts = sorted(path.found)
    lives = np.array([path.found[each].forecast.gamma_life for each in counts])
    return Chart(
        "residual",
        _("Gamma-percent residual life against the failed count"),
        _("Time left"),
        Axis(_("Modules down"), PIECES),
        Axis(_("Residual life"), HOURS),
        [Curve("", np.array(counts, dtype=float), lives)],
        [Guide(_("replace"), "x", call[1])] if call else [],
    )
