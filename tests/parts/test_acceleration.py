import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench.common.errors import InputError
from workbench.parts.acceleration import (
    AcceleratedTest,
    CeramicCapacitor,
    TantalumCapacitor,
    chi_squared,
)

TEST = {"devices": 77, "hours": 1000, "failures": 0, "confidence": 0.6, "energy": 0.7}
TEST |= {"test_temperature": 125, "use_temperature": 55}
PLAIN = AcceleratedTest(**TEST)


def test_the_tantalum_example():
    capacitor = TantalumCapacitor(
        rated_rate=1e-5, rated_voltage=20, use_voltage=5, rated_temperature=85, use_temperature=45
    )
    assert round(capacitor.estimate().rate * 1e9, 2) == 9.77
    assert replace(capacitor, use_voltage=21).estimate().caution


@pytest.mark.parametrize(
    ("level", "degrees", "table"), [(0.9, 2, 4.605), (0.95, 4, 9.488), (0.99, 10, 23.209)]
)
def test_quantiles_against_the_table(level, degrees, table):
    assert round(chi_squared(level, degrees), 3) == table


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.integers(0, 40), st.floats(0.5, 0.999))
def test_so_few_failures_have_the_remaining_probability_at_the_bound(failures, level):
    test = replace(PLAIN, failures=failures, confidence=level, energy=0)
    mean = test.estimate().rate * 77_000
    poisson = sum(math.exp(-mean) * mean**k / math.factorial(k) for k in range(failures + 1))
    assert poisson == pytest.approx(1 - level)


def test_the_factors():
    plain = PLAIN.estimate()
    assert plain.steps[0].value == pytest.approx(77.66, abs=0.01)
    assert plain.rate * 1e9 == pytest.approx(-math.log(0.4) / 77.66 / 77e-6, rel=2e-4)
    heated = replace(PLAIN, test_temperature=105, use_temperature=45)
    heated = replace(heated, test_power=2, use_power=1, resistance=10)
    stressed = replace(heated, test_voltage=5.5, use_voltage=5, voltage_constant=2)
    assert plain.rate / stressed.estimate().rate == pytest.approx(math.e)
    ceramic = CeramicCapacitor(**TEST, test_voltage=100, use_voltage=25, exponent=3)
    assert plain.rate / ceramic.estimate().rate == pytest.approx(64)


@pytest.mark.parametrize(
    ("change", "place"),
    [
        ({"failures": 78}, ("failures",)),
        ({"use_voltage": 5}, ("test_voltage",)),
        ({"use_temperature": -273}, ()),
        ({"test_temperature": -273}, ()),
    ],
)
def test_refusals(change, place):
    with pytest.raises(InputError) as caught:
        replace(PLAIN, **change).estimate()
    assert caught.value.place == place
