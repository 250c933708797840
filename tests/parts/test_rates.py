import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from thesis_module import PARTS

from workbench.analyses.units.unit_life import module_section
from workbench.common.errors import InputError
from workbench.common.notices import Severity
from workbench.parts.conditions import Conditions
from workbench.parts.factors import factor_kind, factors_text, parse_factors
from workbench.parts.part import Model, Part
from workbench.parts.rates import row_rate
from workbench.study.building.unit_laws import unit_law
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit
from workbench.study.storage.study_file import dumps, loads

MOBILE = Conditions("GB", "GM")
RESISTOR = Part("R", 1, base_rate=1e-8, part_class="resistor")
TIMES = np.array([1e2, 1e4, 1e5])


def law(parts, model=Model.E, **fields):
    study = loads(dumps(Study(units=(Unit("u", parts=tuple(parts), **fields),))))
    return unit_law(study, study.units[0], model)


def section(parts, **fields):
    unit = Unit("u", parts=tuple(parts), **fields)
    return module_section(Study(units=(unit,)), unit)


@given(st.lists(st.integers(1, 10**7).map(lambda k: k / 1000), max_size=4))
def test_factors_read_back_under_either_mark(values):
    factors = tuple((f"K{at}", value) for at, value in enumerate(values))
    for mark in ".,":
        assert parse_factors(factors_text(factors), mark) == factors


@pytest.mark.parametrize("text", ["Kp", "Kp = 0", "Kp = -1", "K = 1; K = 2", "a = 1 b = 2"])
def test_bad_factors_are_refused(text):
    with pytest.raises(InputError):
        parse_factors(text)


def test_factors_are_known_by_name_in_either_alphabet():
    assert parse_factors("Кр = 0,4, Кэ=2") == (("Кр", 0.4), ("Кэ", 2))
    assert {factor_kind(name) for name in ("π_E", "Кэ", "Ke", "Ке")} == {"environment"}
    assert [factor_kind(name) for name in ("πQ", "Кпр", "Кр")] == ["quality", "quality", None]


@pytest.mark.parametrize(
    ("changes", "factor", "named"),
    [
        ({"quality": "p"}, 16 * 0.3, []),
        ({"quality": "P", "rate": 1e-8}, 16, []),
        ({"quality": "P", "factors": (("πQ", 3.0),)}, 16 * 3, []),
        ({"quality": "M", "factors": (("Кэ", 2.5),)}, 2.5, ["factors"]),
        ({"quality": "ВП"}, 16, ["quality"]),
        ({"part_class": None}, 1, ["quality", "part_class"]),
    ],
)
def test_no_factor_is_applied_twice_or_dropped_silently(changes, factor, named):
    rate = row_rate(replace(RESISTOR, **changes), replace(MOBILE, by_quality=True))
    assert rate.mean == pytest.approx(1e-8 * factor, rel=1e-12, abs=0)
    assert [notice.place[0] for notice in rate.notices] == named


@pytest.mark.parametrize("model", Model)
def test_a_harsher_environment_multiplies_the_hazard_and_contradicts_nothing(model):
    parts = [replace(part, part_class="capacitor") for part in PARTS]
    expected = 20 * law(parts, model).log_survival(TIMES)
    own = [replace(p, rate=None, base_rate=p.rate, factors=(("πE", 10.0),)) for p in parts]
    for moved in (
        law(parts, model, conditions=MOBILE),
        law(own, model, conditions=Conditions("GF", "GM")),
    ):
        np.testing.assert_allclose(moved.log_survival(TIMES), expected, rtol=1e-9)


@pytest.mark.parametrize("model", Model)
def test_a_duty_cycle_wears_parts_only_while_they_are_on(model):
    parts = [replace(PARTS[0], dormant_rate=3e-9), *PARTS[1:]]
    off = parts[0].quantity * 3e-9 + 0.1 * math.fsum(p.quantity * p.rate for p in parts[1:])
    cycled = law(parts, model, conditions=Conditions(duty=0.25, dormant_share=0.1))
    expected = law(parts, model).log_survival(TIMES / 4) - 0.75 * off * TIMES
    np.testing.assert_allclose(cycled.log_survival(TIMES), expected, rtol=1e-9)


def test_a_missing_dormant_rate_blocks_the_result():
    with pytest.raises(InputError):
        law(PARTS, conditions=Conditions(duty=0.5))


def test_many_missing_rates_make_one_notice_and_no_result():
    found = section([RESISTOR, *(Part(f"D{at}", 1) for at in range(2000))])
    assert not found.values
    assert len(found.notices) <= 2
    assert found.notices[-1].text.startswith("2000 rows have no failure rate. Predict")
    assert found.table("rates").column("in_effect")[:2] == [1e-8, "missing"]


def test_derating_limits_flag_only_what_exceeds_them():
    parts = [replace(RESISTOR, load=0.7, temperature=90), replace(RESISTOR, load=0.8)]
    found = section(parts, conditions=Conditions(load_limit=0.7, temperature_limit=85))
    flagged = [each.place[-2:] for each in found.notices if each.severity is Severity.WARNING]
    assert flagged == [(0, "temperature"), (1, "load")]


def test_the_life_factor_is_stated_and_enters_the_tables():
    found = section([RESISTOR], conditions=MOBILE, life_factor=2.0)
    (said,) = (each for each in found.notices if "life factor of 2 is assumed" in each.text)
    assert said.severity is Severity.WARNING
    assert found.table("rates").rows == [["R", 1e-8, "πE(GM)/πE(GB) = 16; 1/L = 0.5", 8e-8, ""]]
    assert found.value("rate", Model.E).number == 8e-8
