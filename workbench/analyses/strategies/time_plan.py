"""The time-based strategy: its period, its schedule and its saw-tooth PFO."""

import math
from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from workbench.analyses.core import legends
from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.notation import number
from workbench.analyses.core.section import (
    Column,
    Formula,
    Method,
    Section,
    Table,
    Value,
    explanation,
    finding,
)
from workbench.analyses.life.methods import method_of
from workbench.analyses.strategies.evaluator import StrategyEvaluator
from workbench.arrays.rules import Count
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PIECES
from workbench.common.numerals import format_number, format_quantity
from workbench.maintenance.schedule import ServiceInterval, cycles, has_no_wear
from workbench.maintenance.strategies import planned_count

_MOST_CYCLES, _MOST_SIMULATED = 200, 3
_PLANNED = {
    "m": N_("the number of units that may fail"),
    "T": N_("the MTTF by threshold, h"),
}


def time_plan(evaluator: StrategyEvaluator) -> Section:
    tree, period, life = evaluator.tree, evaluator.period, evaluator.array.plan.assigned_life
    visits, is_steady = math.ceil(life / period) - 1, has_no_wear(tree, life)
    most = _MOST_SIMULATED if tree.is_simulated and not is_steady else _MOST_CYCLES
    periods = list(cycles(tree, period, min(visits + 1, most)))
    served = periods[:visits]
    statements = [
        finding(
            _(
                "This rule replaces the failed modules every {period}, or sooner if the allowed "
                "count has failed. Planned services in the assigned life of {life}: {visits}."
            ).format(
                period=format_quantity(period, HOURS),
                life=format_quantity(life, HOURS),
                visits=visits,
            )
        )
    ]
    if len(served) < visits:
        statements.append(
            explanation(
                _("The schedule shows the first {count} services.").format(count=len(served))
            )
        )
    if not is_steady:
        statements.append(
            explanation(
                _("The survivors keep their age, so the later periods differ from the first.")
            )
        )
    totals = accumulate(each.replaced for each in served)
    rows = [
        [at + 1, float(each.times[-1]), float(each.survival[-1]), each.replaced, total]
        for at, (each, total) in enumerate(zip(served, totals, strict=True))
    ]
    columns = [
        Column("visit", _("Service")),
        Column("time", _("Time"), HOURS),
        Column("survival", _("PFO of the period")),
        Column("replaced", _("Expected to replace"), PIECES),
        Column("total", _("In all"), PIECES),
    ]
    short = [
        at for at, each in enumerate(served) if each.survival[-1] < evaluator.strategy.gamma - 1e-4
    ]
    if short:
        text = _("Wear takes the PFO below γ from period {first} on, to {lowest} at the lowest.")
        lowest = format_number(min(each.survival[-1] for each in served))
        statements.append(finding(text.format(first=short[0] + 1, lowest=lowest)))
    return Section(
        statements=statements,
        values=list(_values(evaluator, periods[0], visits)),
        tables=[Table("schedule", _("Schedule"), columns, rows, short[:1])] if rows else [],
        charts=[_saw_tooth(evaluator, periods, life)],
    )


def _values(evaluator: StrategyEvaluator, first: ServiceInterval, visits: int) -> Iterator[Value]:
    tree, period = evaluator.tree, number(evaluator.period)
    formula = Formula(
        "P(T_γ) = γ",
        f"P({period}) = {number(evaluator.strategy.gamma)}",
        legends.PFO | legends.GAMMA_LIFE | legends.GAMMA,
    )
    method = method_of(tree)
    yield Value(
        "period", _("Period of the time-based plan"), evaluator.period, HOURS, formula, method
    )
    life = number(evaluator.array.plan.assigned_life)
    formula = Formula(
        r"⌈\frac{T}{T_γ}⌉ − 1",
        rf"⌈\frac{{{life}}}{{{period}}}⌉ − 1",
        legends.ASSIGNED_LIFE | legends.GAMMA_LIFE,
    )
    yield Value("visits", _("Planned services"), visits, formula=formula)
    formula = Formula(
        "∑ N_i·Q_i(T_γ)", f"∑ N_i·Q_i({period})", legends.FAILURES_BY_TYPE | legends.GAMMA_LIFE
    )
    yield Value(
        "expected_count", _("Modules down at the first service"), first.replaced, PIECES, formula
    )
    # The published count needs one allowed number, which nested limits do not have.
    rule = tree.rules[0]
    if len(tree.rules) == 1 and isinstance(rule, Count) and (threshold := tree.threshold_life()):
        yield Value(
            "planned_count",
            _("Channels to restore, published method"),
            planned_count(rule.allowed, evaluator.period, threshold),
            PIECES,
            Formula(
                r"\frac{m·T_γ}{T}",
                rf"\frac{{{rule.allowed}·{period}}}{{{number(threshold)}}}",
                _PLANNED | legends.GAMMA_LIFE,
            ),
            Method.APPROXIMATION,
        )


def _saw_tooth(evaluator: StrategyEvaluator, periods: list[ServiceInterval], life: float) -> Chart:
    times = np.concatenate([each.times for each in periods])
    survival = np.concatenate([each.survival for each in periods])
    shown = max(np.count_nonzero(times <= life), 2)
    return Chart(
        "saw_tooth",
        _("PFO since the last service"),
        _("Schedule"),
        Axis(_("Operating time"), HOURS),
        Axis(_("PFO")),
        [Curve("", times[:shown], survival[:shown])],
        [Guide("γ", "y", evaluator.strategy.gamma)],
    )
