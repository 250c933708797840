"""The law of an array that must keep all its rules: exact where it can be, else simulated."""

import math
from collections.abc import Sequence

import numpy as np

from workbench.arrays.joint_counts import TRIALS, asks_only_counts, broken_by
from workbench.arrays.joint_paths import SeparatePaths, is_affordable
from workbench.arrays.joint_sampling import failure_times
from workbench.arrays.joint_simulated import Blended, Warped, knot_ranks, knot_times
from workbench.arrays.layout import HardwareLayout, Path, exact_count
from workbench.arrays.rules import Count, Peak, Rule, TwoWay
from workbench.laws import Law, Level, Series

# Trials run until the array works with no more than this probability.
_LAST_SURVIVAL = 0.002
_WEIGHTS = {Path.SHARED: 1.0, Path.TRANSMIT_ALONE: 2 / 3, Path.RECEIVE_ALONE: 1 / 3}


def is_exact(rules: Sequence[Rule], layout: HardwareLayout) -> bool:
    return len(rules) == 1 and has_own_law(rules[0], layout) and not isinstance(rules[0], Peak)


def joint_law(rules: Sequence[Rule], layout: HardwareLayout) -> Law:
    laws = [own_law(rule, layout) for rule in rules]
    if len(rules) == 1 and has_own_law(rules[0], layout):
        return laws[0]
    horizon = min(law.gamma_life(_LAST_SURVIVAL) for law in laws)
    if math.isinf(horizon):
        return Series(*laws)
    if any(isinstance(rule, Peak) for rule in rules) and all(
        asks_only_counts(rule) and has_own_law(rule, layout) for rule in rules
    ):
        survivals = 1 - (np.array(knot_ranks(TRIALS)) + 1) / TRIALS
        knots = np.unique(np.min([law.gamma_life(survivals) for law in laws], axis=0))
        return Blended(laws, knots, broken_by(rules, layout, knots))
    times = failure_times(rules, layout, horizon)
    for index, rule in enumerate(rules):
        if isinstance(rule, TwoWay) and not has_own_law(rule, layout):
            worst = Count(rule.balanced(layout.channels)).law(layout)
            final = rule.final_hazard(layout)
            laws[index] = Warped(laws[index], worst, times[index], horizon, final)
    if len(laws) == 1:
        return laws[0]
    knots = knot_times(times.min(axis=0), horizon)
    return Blended(laws, knots, times <= knots[:, None, None])


def has_own_law(rule: Rule, layout: HardwareLayout) -> bool:
    if not isinstance(rule, TwoWay):
        return True
    return not layout.has(Path.SHARED) and is_affordable(rule, layout)


def own_law(rule: Rule, layout: HardwareLayout) -> Law:
    """The rule's exact law; failing that, one of a like shape for the simulation to correct."""
    if not isinstance(rule, TwoWay):
        return rule.law(layout)
    if has_own_law(rule, layout):
        return SeparatePaths(rule, layout)
    levels = layout.levels()[:1]
    for tier in layout.tiers[1:]:
        held = [(law, weight) for path, weight in _WEIGHTS.items() for law in tier.laws(path)]
        unit = Series(*(law for law, _weight in held), counts=[weight for _law, weight in held])
        levels.append(Level(count=tier.count, unit=unit if held else None))
    return exact_count(levels, TwoWay(rule.loss, layout.channels).balanced(layout.channels))
