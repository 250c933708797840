"""The formula against the simulator, on seeded random small systems."""

import random

import pytest
from served_members import Kind, array_of, group_of

from workbench.maintenance.in_service.formula import by_formula
from workbench.maintenance.in_service.model import Reserve, Terms
from workbench.maintenance.in_service.outcome import Grid
from workbench.simulation.in_service import Effort, simulate_member

_FEWEST_FAILURES = 0.05


def random_kind(draw, in_array):
    spare, ageing = draw.choice([0, 1, 1, 2]), draw.choice([1.0, 1.0, 0.0])
    reserve = Reserve(draw.choice([1, 1, 2]), spare, ageing if spare else 1.0)
    if spare and not in_array:
        ageing, switch = draw.choice([1.0, 0.4, 0.0]), draw.choice([1.0, 0.9])
        reserve = Reserve(reserve.needed, spare, ageing, switch, draw.choice([0.0, 0.1]))
    is_at_once = draw.random() < 0.5 or not (in_array or spare)
    shape = draw.choice([1.0, 1.5, 3.0]) if reserve.ageing == reserve.switch == 1 else 1.0
    times = draw.uniform(2, 40), draw.choice([0.0, 10.0]) * is_at_once
    return Kind(10 ** draw.uniform(3, 4), shape, reserve, is_at_once, *times)


def random_case(seed):
    """The first of the seed's systems that has a formula, and fails often enough to be seen."""
    draw = random.Random(seed)
    while True:
        if seed % 3:
            top, bottom = draw.randint(1, 3), draw.randint(2, 6)
            member = array_of(
                (top, draw.randrange(top), random_kind(draw, True)),
                (bottom, draw.randrange(bottom), random_kind(draw, True)),
            )
        else:
            member = group_of(random_kind(draw, False))
        times = draw.choice([{}, {"planned_time": 0.5, "repair_time": 10.0}])
        period, is_in_turn = draw.uniform(200, 900), draw.random() < 0.3
        terms = Terms(6000.0, 150.0, "period", period, is_in_turn=is_in_turn, **times)
        formula = by_formula(member, terms, Grid(terms))
        if formula and formula.failures.value > _FEWEST_FAILURES:
            return member, terms, formula


@pytest.mark.parametrize("seed", range(36))
def test_the_formula_agrees_within_its_bias_and_the_simulations_error(seed):
    """Two 95 % intervals leave room for chance in so many comparisons."""
    member, terms, formula = random_case(seed)
    found = simulate_member(member, terms, Grid(terms), Effort.QUICK)
    for name in ("failures", "stoppage", "pieces", "service_work"):
        (value, bias), (seen, error) = getattr(formula, name), getattr(found, name)
        assert abs(value - seen) <= bias + 2 * error + 1e-4 * value, name
    worst, bias = formula.mission_hazard.max(), formula.mission_error.max()
    seen, upper = found.mission_hazard.max(), (found.mission_hazard + found.mission_error).max()
    assert abs(worst - seen) <= bias + 2 * (upper - seen)
