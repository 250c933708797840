"""An array's strategy applied to the state of its modules at one moment."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from workbench.arrays.layout import Path
from workbench.arrays.rules import Count
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.field_data.estimators import LifeFactor
from workbench.field_data.forecast import (
    ArrayForecast,
    CountedChannels,
    Population,
    expected_failures,
    time_to_failures,
)
from workbench.field_data.forecast_trials import PlacedModules
from workbench.field_data.tabulated import Stretched, TabulatedLaw
from workbench.laws.reserved import piece_of
from workbench.maintenance import strategies
from workbench.study.building.array_laws import array_tree
from workbench.study.building.log_events import as_logged, pieces_by_type
from workbench.study.schema.arrays import Array
from workbench.study.schema.study import Study


@dataclass(frozen=True)
class Moment:
    """`worked` is the time since the array was last whole. The lists go by module type."""

    time: float
    worked: float
    stocks: Sequence[Population]
    estimates: Sequence[LifeFactor]

    @property
    def failed(self) -> int:
        return sum(stock.failed for stock in self.stocks)

    def cautious(self) -> list[Population]:
        """Each type at its lower bound, once it has failed often enough."""
        return [
            replace(stock, scale=found.low)
            if found.low and strategies.trusts_bound(found.failures)
            else stock
            for stock, found in zip(self.stocks, self.estimates, strict=True)
        ]


@dataclass(frozen=True)
class AsNew:
    """The published view: a new array with the estimated lives, over the time worked."""

    survival: float
    gamma_life: float
    mean_life: float
    error: float | None = None  # of the gamma-percent life, if it is simulated


@dataclass(frozen=True)
class Finding:
    """`survival` is over `horizon`, and `expected` modules fail within the lead time."""

    moment: Moment
    forecast: ArrayForecast
    horizon: float
    survival: float
    expected: float
    as_new: AsNew | None

    @property
    def allowed(self) -> int:
        return self.moment.failed + self.forecast.reserve

    @property
    def has_failed(self) -> bool:
        return self.forecast.reserve < 0 and self.forecast.mean_life == 0


class StrategyEvaluator:
    def __init__(self, study: Study, array: Array) -> None:
        self.array, self.strategy = array, array.strategy
        self.tree = tree = array_tree(study, as_logged(array), None)
        self.pieces = pieces_by_type(array)
        self.names = [unit.name for key in self.pieces if (unit := study.unit(key))]
        self._places = [
            [(slot.level, slot.name) for slot in array.slots() if slot.unit_id == unit_id]
            for unit_id in self.pieces
        ]
        self.laws = [
            TabulatedLaw(piece_of(tree.levels[at[0][0]].laws[at[0][1]])) for at in self._places
        ]
        self.period = tree.law().gamma_life(self.strategy.gamma)
        if math.isinf(self.period):
            text = _("By its modules' laws “{array}” never fails, so it needs no strategy.")
            raise InputError(text.format(array=array.name), array.place)
        self.model = self._model()

    def _model(self) -> CountedChannels | PlacedModules:
        tree, rule = self.tree, self.tree.rules[0]
        bottom = len(tree.levels) - 1
        is_plain = all(len(at) == 1 and at[0][0] == bottom for at in self._places)
        is_plain &= len(tree.rules) == 1 and not tree.levels[-1].common_cause
        is_plain &= sum(self.pieces.values()) == tree.channels * len(self.pieces)
        if is_plain and isinstance(rule, Count) and rule.path is Path.EITHER:
            return CountedChannels(tree.channels, rule.allowed, self.strategy.gamma)
        return PlacedModules(tree, self._places, self.strategy.gamma)

    @property
    def uses_published_rule(self) -> bool:
        return self.strategy.kind == "reliability" and self.strategy.rule != "conditional"

    def new_stocks(self, scales: Sequence[float]) -> list[Population]:
        return [
            Population(law, scale, 0, np.zeros(1), np.array([float(count)]))
            for law, scale, count in zip(self.laws, scales, self.pieces.values(), strict=True)
        ]

    def examine(self, moment: Moment, with_as_new: bool = False) -> Finding:
        given, forecast = self.strategy, self.model.forecast(moment.stocks)
        horizon = given.horizon or given.lead_time or time_to_failures(moment.stocks, 1)
        expected = 0.0
        if given.lead_time:
            expected = float(expected_failures(moment.cautious(), np.array([given.lead_time]))[0])
        as_new = self._as_new(moment) if with_as_new else None
        return Finding(moment, forecast, horizon, forecast.survival(horizon), expected, as_new)

    def _as_new(self, moment: Moment) -> AsNew:
        is_cautious = self.uses_published_rule and self.strategy.rule == "bound"
        scales = [each.scale for each in (moment.cautious() if is_cautious else moment.stocks)]
        if len(set(scales)) == 1:
            law, scale = self.tree.law(), scales[0]
            survival = law.survival(moment.worked / scale)
            return AsNew(survival, scale * self.period, scale * law.mean_life())
        new = self.model.forecast(self.new_stocks(scales))
        error = new.errors[0] if new.errors else None
        return AsNew(new.survival(moment.worked), new.gamma_life, new.mean_life, error)

    def threshold_life(self, moment: Moment) -> float | None:
        """The mean by threshold of a new array with the estimated lives."""
        tree = self.tree
        for stock, places in zip(moment.stocks, self._places, strict=True):
            for level, slot in places:
                tree = tree.with_piece(level, slot, Stretched(stock.law.law, stock.scale))
        return self.tree.governing.threshold_life(tree)

    def is_due(self, found: Finding, kind: str | None = None) -> bool:
        given, failed = self.strategy, found.moment.failed
        if found.has_failed:
            return True
        match kind or given.kind:
            case "time":
                worked = found.moment.worked
                return strategies.due_by_time(worked, self.period, failed, found.allowed)
            case "count":
                return strategies.due_by_count(failed, found.allowed, given.margin)
            case "forecast":
                return strategies.due_by_forecast(
                    failed, found.expected, found.allowed, given.margin
                )
        judged = found.as_new if found.as_new and given.rule != "conditional" else found
        return strategies.due_by_reliability(judged.survival, given.gamma)

    def time_left(self, found: Finding) -> float:
        """The gamma-percent residual life, as the strategy's own rule counts it."""
        if self.strategy.kind == "time":
            return max(min(self.period - found.moment.worked, found.forecast.gamma_life), 0)
        if self.uses_published_rule and found.as_new and not found.has_failed:
            return max(found.as_new.gamma_life - found.moment.worked, 0)
        return found.forecast.gamma_life

    def check_lead_time(self) -> None:
        if self.strategy.kind == "forecast" and self.strategy.lead_time is None:
            text = _("The strategy of “{array}” needs the lead time of spares.")
            place = (*self.array.place, "strategy", "lead_time")
            raise InputError(text.format(array=self.array.name), place)


def first_due(is_due: Callable[[int], bool], before: int, due: int) -> int:
    """By halving, between a step that is not due and one that is."""
    while due - before > 1:
        middle = (before + due) // 2
        before, due = (before, middle) if is_due(middle) else (middle, due)
    return due
