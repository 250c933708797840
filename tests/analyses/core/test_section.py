import math

import pytest

from workbench.analyses.core.section import Requirement, Value


@pytest.mark.parametrize(
    ("requirement", "worse"),
    [
        (Requirement(30_000), 29_999.99),
        (Requirement(2.5, is_ceiling=True), 2.500_001),
        (Requirement(0.9999, is_probability=True), 0.999_899_999_9),
    ],
)
def test_rounding_noise_does_not_decide_a_tie(requirement, worse):
    tie = Value("x", "x", math.nextafter(requirement.limit, worse), requirement=requirement)
    assert (tie.is_met, tie.margin) == (True, 0)
    missed = Value("x", "x", worse, requirement=requirement)
    assert missed.is_met is False
    assert missed.margin < 0
