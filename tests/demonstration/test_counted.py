import math

import pytest

from workbench.demonstration.counted import CountedPlan, counted_plan, extended
from workbench.demonstration.timed import Risks


def at_most(allowed, trials, chance):
    terms = (
        math.comb(trials, k) * chance**k * (1 - chance) ** (trials - k) for k in range(allowed + 1)
    )
    return sum(terms)


def test_a_success_run_has_the_textbook_length():
    assert counted_plan(0.001, 0.1, Risks(0.1, 0.1)) == CountedPlan(22, 0)


def test_the_plan_is_the_shortest_of_all():
    shortest = next(
        CountedPlan(trials, allowed)
        for trials in range(1, 200)
        for allowed in range(min(trials, 12))
        if at_most(allowed, trials, 0.15) <= 0.1 and at_most(allowed, trials, 0.05) >= 0.8
    )
    assert counted_plan(0.05, 0.15, Risks(0.2, 0.1)) == shortest


def test_the_mean_length_is_the_sum_of_the_chances_to_go_on():
    expected = sum(at_most(min(2, made), made, 0.1) for made in range(30))
    assert CountedPlan(30, 2).mean_trials(0.1) == pytest.approx(expected)


def test_more_trials_allow_more_failures_at_the_same_risk():
    allowed = extended(200, 0.1, 0.2).allowed
    assert at_most(allowed, 200, 0.1) <= 0.2 < at_most(allowed + 1, 200, 0.1)
