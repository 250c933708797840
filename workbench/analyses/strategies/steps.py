"""A log replayed: the estimates and the finding after each failure, and now."""

import math
from dataclasses import dataclass

import numpy as np

from workbench.analyses.strategies.evaluator import Finding, Moment, StrategyEvaluator, first_due
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.field_data.estimators import LifeEstimator, grouped
from workbench.field_data.forecast import Population
from workbench.field_data.forecast_trials import PlacedModules
from workbench.field_data.history import History
from workbench.study.building.log_events import apply_event, events, present_time
from workbench.study.schema.logs import FailureLog
from workbench.study.schema.study import Study

# A simulated array is examined at as many steps as fit in this many module trials.
_BUDGET, _FEWEST_STEPS = 60_000_000, 20


@dataclass
class LogStep:
    """`number` counts the failures so far, and `kind` is the index of the failed type."""

    number: int
    kind: int
    moment: Moment
    next_failure: float
    finding: Finding | None = None


@dataclass(frozen=True)
class Replay:
    steps: list[LogStep]
    now: Finding
    dead_on_arrival: int


def replay(study: Study, log: FailureLog, evaluator: StrategyEvaluator) -> Replay:
    ordered, given = events(study, log), evaluator.strategy
    histories = {key: History(count, log.start_time) for key, count in evaluator.pieces.items()}
    estimators = [
        LifeEstimator(law, history, given.estimator, given.confidence)
        for law, history in zip(evaluator.laws, histories.values(), strict=True)
    ]
    whole_at, number = log.start_time, 0
    last_failed: dict[str | None, float] = {}

    def moment(time: float) -> Moment:
        stocks, estimates = [], []
        for index, (key, history) in enumerate(histories.items()):
            law, (ages, counts) = evaluator.laws[index], history.survivors(time)
            try:
                found = estimators[index].at(ages, counts, last_failed.get(key) == time)
            except InputError as error:
                text = _("“{unit}”: {problem}").format(unit=evaluator.names[index], problem=error)
                raise InputError(text, log.place) from error
            if law.rate is not None and ages.size:
                ages, counts = np.zeros(1), counts.sum(keepdims=True)
            stocks.append(Population(law, found.scale, history.failed, *grouped(ages, counts)))
            estimates.append(found)
        return Moment(time, time - whole_at, stocks, estimates)

    steps = []
    for event in ordered:
        checkpoint()
        apply_event(log, event, histories)
        if event.is_failure:
            number += event.count or 1
            last_failed[event.unit_id] = event.time
            following = event.time + (event.time - log.start_time) / number
            kind = list(histories).index(event.unit_id or "")
            steps.append(LogStep(number, kind, moment(event.time), following))
        elif not any(history.failed for history in histories.values()):
            whole_at = event.time
    _examine(steps, evaluator)
    now = evaluator.examine(moment(present_time(log, ordered)), with_as_new=True)
    return Replay(steps, now, sum(history.lives.count(0) for history in histories.values()))


def survival_error(survival: float, trials: int) -> float:
    return max(1.96 * math.sqrt(survival * (1 - survival) / trials), 3 / trials)


def _examine(steps: list[LogStep], evaluator: StrategyEvaluator) -> None:
    """Where not every step can be afforded, the first call is still found to the failure."""

    def is_due(index: int) -> bool:
        checkpoint()
        step = steps[index]
        step.finding = step.finding or evaluator.examine(step.moment, evaluator.uses_published_rule)
        return evaluator.is_due(step.finding)

    chosen = set(range(len(steps)))
    if isinstance(evaluator.model, PlacedModules) and steps:
        most = max(_BUDGET // evaluator.model.cost, _FEWEST_STEPS)
        # The worst moments are those just before a replacement.
        down = [step.moment.failed for step in steps] + [0]
        peaks = [at for at in range(len(steps)) if down[at + 1] <= down[at]]
        chosen = set(range(0, len(steps), math.ceil(len(steps) / most)))
        chosen |= {len(steps) - 1, *sorted(peaks, key=lambda at: -down[at])[:most]}
    before, is_found = -1, False
    for index in sorted(chosen):
        if is_due(index) and not is_found:
            first_due(is_due, before, index)
            is_found = True
        before = index
