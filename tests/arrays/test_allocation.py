import math

from hypothesis import given, settings
from hypothesis import strategies as st

from workbench.arrays import allocation
from workbench.arrays.allocation import (
    Answer,
    LifeRequirement,
    three_digit_step,
    three_digits,
)
from workbench.common.errors import InputError
from workbench.laws import Exponential, Redundant, Weibull

quick = settings(max_examples=40, deadline=None, derandomize=True)


def allocate(law_at, *search):
    return allocation.allocate(lambda required, step: required.slack(law_at(step)), *search)


@quick
@given(st.integers(-9000, 9000))
def test_each_step_rises_by_at_most_a_percent(step):
    assert three_digit_step(three_digits(step)) == step
    assert 1 < three_digits(step + 1) / three_digits(step) < 1.010001


def test_least_life_is_the_closed_form_rounded_up():
    def series(step):
        return Redundant(Exponential(mean=three_digits(step)), total=64, allowed=0)

    requirements = [LifeRequirement(1000), LifeRequirement(100, 0.95)]
    answer = allocate(series, requirements, range(-900, 9000), 0, 40)
    assert three_digits(answer.step) == math.ceil(6400 / -math.log(0.95) / 1000) * 1000
    assert answer.binding == requirements[1]


@quick
@given(st.floats(0.05, 3), st.floats(0.01, 1.5), st.floats(0.5, 0.9999), st.integers(0, 29))
def test_least_redundancy_agrees_with_trying_every_step(mean, time, survival, start):
    def law(allowed):
        return Redundant(Weibull(mean=1, shape=2), total=30, allowed=allowed)

    def meets(allowed):
        return law(allowed).survival(time) >= survival and law(allowed).mean_life() >= mean

    answer = allocate(
        law, [LifeRequirement(mean), LifeRequirement(time, survival)], range(30), start
    )
    least = next(filter(meets, range(30)), None)
    assert (answer.is_met, answer.step) == ((False, 29) if least is None else (True, least))
    assert (answer.binding is None) == (least == 0)


def test_an_adjustment_ends_where_it_is_refused():
    def law(step):
        if not 3 <= step <= 20:
            raise InputError("no such law")
        return Exponential(mean=step)

    assert allocate(law, [LifeRequirement(19.5)], range(100), 5, 50) == Answer(
        20, True, LifeRequirement(19.5)
    )
    assert allocate(law, [LifeRequirement(25)], range(100), 5) == Answer(
        20, False, LifeRequirement(25), "no such law"
    )
    assert allocate(law, [LifeRequirement(1)], range(100), 5) == Answer(
        3, True, None, "no such law"
    )
