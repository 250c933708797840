import json
import math
import random
from pathlib import Path

import pytest

from workbench.common.errors import InputError
from workbench.demonstration.timed import (
    Decision,
    Exposure,
    Risks,
    TimedPlan,
    fixed_plan,
    sequential_plan,
    total_times,
)

CASES = json.loads((Path(__file__).parents[1] / "data/service.json").read_text("utf-8"))
(PLANS,) = (case["values"] for case in CASES if case["id"] == "test-plans")


@pytest.mark.parametrize(("ratio", "most", "risk"), [(1.5, 40, 0.101), (2, 14, 0.101), (3, 6, 0.1)])
def test_fixed_plans_match_the_reference(ratio, most, risk):
    plan, name = fixed_plan(ratio, Risks(risk, risk)), f"D = {ratio}, reject at {most}"
    assert plan.rejection_number == most
    assert plan.longest / ratio == pytest.approx(PLANS[f"{name}: time"], rel=1e-7)
    assert plan.risks(ratio, 1) == pytest.approx([PLANS[f"{name}: risk"]] * 2, rel=1e-7)


def test_a_plan_with_no_failure_allowed_has_closed_forms():
    prospect = TimedPlan((300.0,), (300.0,)).prospect(200)
    assert prospect == pytest.approx((math.exp(-1.5), 200 * (1 - math.exp(-1.5))))


def test_two_steps_have_a_closed_form():
    # No failure by 1, or one between 0.5 and 1 and then none by 2.
    plan = TimedPlan((1.0, 2.0), (0.5, 2.0))
    assert plan.prospect(1).acceptance == pytest.approx(math.exp(-1) + 0.5 * math.exp(-2))


@pytest.mark.parametrize("ratio", [1.5, 3, 20])
@pytest.mark.parametrize("asked", [Risks(0.1, 0.1), Risks(0.3, 0.05), Risks(0.4, 0.4)])
def test_no_true_risk_is_above_the_one_asked(ratio, asked):
    for plan in (fixed_plan(ratio, asked), sequential_plan(ratio, asked)):
        true = plan.risks(ratio, 1)
        assert true.supplier <= asked.supplier
        assert true.customer <= asked.customer


@pytest.mark.parametrize("mtbf", [1, 1.4, 2])
def test_the_sequential_plan_agrees_with_a_simulation(mtbf):
    plan, draw, runs = sequential_plan(2, Risks(0.1, 0.1)), random.Random(1), 10_000
    accepted, times = 0, []
    for _run in range(runs):
        time = 0.0
        for accept_at, reject_by in zip(plan.accept_at, plan.reject_by, strict=True):
            time += draw.expovariate(1 / mtbf)
            if time > accept_at:
                accepted, time = accepted + 1, accept_at
                break
            if time < reject_by:
                break
        times.append(time)
    chance, mean = plan.prospect(mtbf)
    spread = math.sqrt(sum((each - mean) ** 2 for each in times) / runs)
    assert abs(accepted / runs - chance) < 3.5 * math.sqrt(chance * (1 - chance) / runs)
    assert abs(sum(times) / runs - mean) < 3.5 * spread / math.sqrt(runs)
    assert mean < fixed_plan(2, Risks(0.1, 0.1)).prospect(mtbf).mean_time


def test_the_borders_have_walds_slope():
    plan = sequential_plan(2, Risks(0.1, 0.1))
    assert plan.accept_at[1] - plan.accept_at[0] == pytest.approx(math.log(2) / (1 - 1 / 2))
    assert plan.risks(2, 1) == pytest.approx((0.1, 0.1), rel=0.01)


@pytest.mark.parametrize(
    ("failures", "run", "ruling"),
    [
        ([], 9, (Decision.CONTINUE, 9, 0)),
        ([], 10, (Decision.ACCEPT, 10, 0)),
        ([11, 12, 13], 13, (Decision.ACCEPT, 10, 0)),
        ([0], 0, (Decision.CONTINUE, 0, 1)),
        ([1, 4], 1000, (Decision.REJECT, 4, 2)),
        ([1, 6], 29, (Decision.CONTINUE, 29, 2)),
        ([1, 6, 30], 30, (Decision.REJECT, 30, 3)),
    ],
)
def test_the_first_crossing_decides(failures, run, ruling):
    assert TimedPlan((10, 20, 30), (0, 5, 30)).ruling(failures, run) == ruling


def test_total_times_count_every_running_piece():
    pieces = [Exposure(100, 2, False), Exposure(10, 1, True), Exposure(40, 2, True)]
    assert total_times(pieces) == ([50, 170, 170], 290)


def test_an_endless_test_is_refused():
    with pytest.raises(InputError, match="Raise the ratio"):
        fixed_plan(1.05, Risks(0.001, 0.001))
