"""Temperature moves typed and predicted rates, and never lowers one on a guess."""

import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench.analyses.study_jobs import jobs
from workbench.common.notices import Severity
from workbench.parts.conditions import Conditions
from workbench.parts.part import Part
from workbench.parts.rates import row_rate
from workbench.study.building.unit_laws import unit_law
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

GAN = Part("GaN", 1, 1e-8, reference_temperature=150.0, activation_energy=1.8)
MMIC = Part("MMIC", 1, kind="mmic_100")
MOBILE = Conditions(works_in="GM", parts_quality="military")


def notices(*parts, conditions):
    (job,) = (
        j
        for j in jobs(Study(units=(Unit("u", "U", parts, conditions=conditions),)))
        if j.key == "unit:u"
    )
    return [each for each in job.run().notices if each.severity is not Severity.NOTE]


@pytest.mark.parametrize(
    "heat", [{"temperature": 200.0}, {"rise": 140.0}, {"power": 20.0, "thermal_resistance": 7.0}]
)
def test_a_makers_rate_moves_by_its_activation_energy(heat):
    found = row_rate(replace(GAN, **heat), Conditions(ambient=60.0))
    assert found.mean == pytest.approx(184.3e-8, rel=5e-4)
    assert (found.temperature, found.notices) == (200, ())


def test_a_channels_rate_is_not_lowered_to_the_ambient():
    found = row_rate(GAN, Conditions(ambient=60.0))
    assert found.mean == GAN.rate
    assert [each.place for each in found.notices] == [("rise",)]


def test_a_typed_rate_moves_as_its_kind_does():
    """A resistor of style RM has 0.08 eV, and the handbook counts kelvins from 273."""
    part = Part("R", 1, 1e-8, kind="resistor_RM")
    found = row_rate(part, Conditions(ambient=85.0, reference_temperature=25.0))
    assert found.mean == pytest.approx(1e-8 * math.exp(0.08 / 8.617e-5 * (1 / 298 - 1 / 358)))


def test_a_makers_rate_for_an_fpga_moves_as_its_family_does_but_one_for_gan_does_not():
    part = Part("U", 1, 1e-8, kind="fpga", reference_temperature=55.0, temperature=85.0)
    assert row_rate(part).mean == pytest.approx(
        1e-8 * math.exp(0.35 / 8.617e-5 * (1 / 328 - 1 / 358))
    )
    assert row_rate(replace(part, kind="gan")).notices[0].severity is Severity.ERROR


@pytest.mark.parametrize(("ambient", "severity"), [(85.0, "error"), (0.0, "warning")])
def test_a_rate_that_cannot_be_moved_says_so(ambient, severity):
    conditions = Conditions(ambient=ambient, reference_temperature=25.0)
    (notice,) = row_rate(Part("X", 1, 1e-8), conditions).notices
    assert (notice.severity, notice.place) == (severity, ("activation_energy",))


def test_an_ambient_that_moves_nothing_is_a_warning():
    (notice,) = notices(Part("X", 1, 1e-7), conditions=Conditions(ambient=125.0))
    assert notice.place[-1] == "reference_temperature"
    assert not notices(Part("R", 1, kind="resistor_RM"), conditions=replace(MOBILE, ambient=70.0))


@pytest.mark.parametrize(("rise", "rate"), [(None, 0.010), (80.0, 0.11), (105.0, 1.4), (130.0, 13)])
def test_an_mmic_goes_from_parts_count_to_part_stress(rise, rate):
    """The handbook's ambient in GM is 45 °C."""
    assert row_rate(replace(MMIC, rise=rise), MOBILE).mean == pytest.approx(rate * 1e-6, rel=0.05)


def test_a_typed_rate_wins_and_a_prediction_needs_an_environment():
    assert row_rate(replace(MMIC, rate=3e-7), MOBILE).mean == 3e-7
    found = row_rate(MMIC, Conditions())
    assert found.mean is None and found.notices[0].severity is Severity.ERROR
    assert row_rate(Part("Hole", 4, kind="not_counted"), Conditions(duty=0.5)).mean == 0


def test_a_grade_takes_the_users_factor_or_else_the_commercial_one():
    military, part = row_rate(MMIC, MOBILE).mean, replace(MMIC, quality="ОС")
    assert row_rate(part, replace(MOBILE, grades="ВП = 1; ОС = 0,3")).mean == pytest.approx(
        0.3 * military
    )
    unmapped = row_rate(part, MOBILE)
    assert unmapped.mean == pytest.approx(10 * military)
    assert [each.place for each in unmapped.notices] == [("quality",)]


@given(st.floats(20, 100), st.floats(1, 25), st.booleans())
def test_a_warmer_module_never_lives_longer(ambient, step, wears):
    lives = {"sudden_share": 0.5, "min_time": 2e4, "gamma_life": 1e5} if wears else {}
    parts = (
        Part("C", 30, kind="capacitor_CDR", **lives),
        replace(MMIC, power=1.0, thermal_resistance=40.0),
        replace(GAN, rise=80.0, **lives),
    )

    def life(temperature):
        unit = Unit("u", "U", parts, conditions=replace(MOBILE, ambient=temperature))
        return unit_law(Study(units=(unit,)), unit).gamma_life(0.9)

    assert life(ambient + step) < life(ambient)
