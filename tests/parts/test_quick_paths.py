"""The short cuts for the ordinary rows of a long list give what the full rules give."""

from unittest.mock import patch

from hypothesis import given
from hypothesis import strategies as st

from workbench.parts import plausibility, rates
from workbench.parts.part import Part


def seldom(*values):
    return st.sampled_from([None] * 4 * len(values) + list(values))


PARTS = st.builds(
    Part,
    name=st.just("Microcircuit"),
    quantity=st.just(1),
    rate=st.sampled_from([None, 0.0, 1e-12, 1e-10, 1e-7, 1e-7, 1e-3, 2e-3]),
    base_rate=seldom(1e-13, 1e-7),
    dormant_rate=seldom(1e-15),
    sudden_share=seldom(0.0, 0.005, 0.5, 0.995, 1.0),
    gamma=seldom(0.009, 0.9),
    min_time=seldom(20.0, 2000.0, 3e6),
    gamma_life=seldom(100.0, 2000.0, 6e6),
    weibull_mean=seldom(100.0, 1e13),
    dn_mean=seldom(100.0),
    load=seldom(1.5),
    rise=seldom(20.0),
    temperature=seldom(200.0),
    reference_temperature=seldom(25.0),
    activation_energy=seldom(0.7),
)


@given(st.lists(PARTS, min_size=5, max_size=5))
def test_no_warning_and_no_factor_is_skipped(parts):
    def found():
        return [(list(plausibility.unlikely_figures(p)), rates.row_rate(p)) for p in parts]

    quick = found()
    with (
        patch.object(plausibility, "_is_ordinary", return_value=False),
        patch.object(rates, "_NONE_GIVEN", None),
    ):
        assert found() == quick
