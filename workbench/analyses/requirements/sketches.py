"""The least step for lives from new, where each true figure takes a simulation.

The search goes by a sketch of the law, which takes none. The last simulation says how far the
sketch is off, and a step stands only when a simulation of its own has confirmed it.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from workbench.analyses.requirements.trials import Goal, Trial
from workbench.arrays.allocation import Answer, allocate

_MOST_SIMULATIONS = 4
# In errors of a simulation. Two simulations differ by more than this in one case of 25.
_MARGIN = 1.25
# How far the sketch may be off: in the logarithm of a mean life, and in that of a far steeper H.
_OFF_IN_MEAN, _OFF_IN_HAZARD = 0.03, 0.15


def least_by_sketch(
    now: Trial,
    at: Callable[[int], Trial],
    goals: Sequence[Goal],
    steps: range,
    start: int,
    stride: int,
) -> Answer[Goal]:
    """As `allocate`, but the step that is met may have a little to spare."""

    def slack(anchor: Trial, margin: float, goal: Goal, step: int) -> float:
        offset, error = anchor.sketch_offset(goal)
        # One error is the verdict's. The margin is for the scatter between two simulations.
        return at(step).sketch_slack(goal) + offset - (1 + margin) * error

    anchor, margin, best = now, _MARGIN, None
    missed: Goal | None = None
    for _simulation in range(_MOST_SIMULATIONS):
        found = allocate(partial(slack, anchor, margin), goals, steps, start, stride)
        if not found.is_met:
            assert found.binding is not None
            is_sure = slack(anchor, 0, found.binding, found.step) < -_off(found.binding)
            if best or found.refusal or is_sure:
                return best or found
        anchor, start = at(found.step), found.step
        worst = min(goals, key=anchor.slack)
        if anchor.slack(worst) >= 0:
            best = replace(found, is_met=True, binding=found.binding or missed)
            is_close = any(slack(anchor, margin, goal, start) < _off(goal) for goal in goals)
            if start == steps[0] or (found.is_met and is_close):
                return best
            steps = range(steps[0], start)
        elif start == steps[-1] or found.refusal:
            return best or replace(found, is_met=False, binding=worst)
        else:
            steps, margin, missed = range(start + 1, steps.stop), 1.5 * margin, worst
    if best:
        return best
    # The sketch misleads here, so every step is simulated.
    found = allocate(lambda goal, step: at(step).slack(goal), goals, steps, start, stride)
    return replace(found, binding=found.binding or missed)


def _off(goal: Goal) -> float:
    return _OFF_IN_MEAN if goal.key == "mean_life" else _OFF_IN_HAZARD
