from dataclasses import replace

import numpy as np
import pytest

from workbench.common.errors import InputError
from workbench.common.places import with_value
from workbench.parts.part import Model, Part
from workbench.study.building.unit_laws import unit_law
from workbench.study.editing.scaling import factor_limits, scaling_changes
from workbench.study.schema.study import Study
from workbench.study.schema.units import FAMILIES, TypedLaw, Unit
from workbench.study.storage.examples import example
from workbench.study.storage.study_file import dumps, loads


def scaled(study, factor):
    for place, value in scaling_changes(study.units, factor):
        study = with_value(study, place, value)
    return study


def assert_stretched(study, factor, model=None):
    before = unit_law(study, study.units[0], model)
    changed = loads(dumps(scaled(study, factor)))
    after = unit_law(changed, changed.units[0], model)
    times = before.gamma_life([0.999, 0.9, 0.5, 0.01])
    np.testing.assert_allclose(after.failure(factor * times), before.failure(times), rtol=1e-9)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_typed_law_is_stretched_in_time(family):
    law = TypedLaw(family, mean=5e4, rate=3e-6, second_mean=2e4)
    assert_stretched(Study(units=(Unit("u", law=law),)), 3.7)


@pytest.mark.parametrize("model", Model)
@pytest.mark.parametrize("factor", [0.013, 1.7, 4000])
def test_a_parts_list_with_an_inner_module_is_stretched_in_time(model, factor):
    inner = example("array-256").units[0]
    own = Part("Typed", 2, 1e-7, weibull_shape=2.0, weibull_mean=9e4, dn_mean=2e5)
    outer = Unit("outer", parts=(own, Part(), Part("Inner", 3, module=inner.id)))
    assert_stretched(Study(units=(outer, inner)), factor, model)


@pytest.mark.parametrize("family", ["rate", "weibull"])
def test_the_limits_are_those_of_the_fields(family):
    study = Study(units=(Unit("u", law=replace(TypedLaw(family), mean=5e4, rate=3e-6)),))
    low, high = factor_limits(study.units)
    for inside, outside in ((1.01 * low, 0.99 * low), (0.99 * high, 1.01 * high)):
        loads(dumps(scaled(study, inside)))
        with pytest.raises(InputError):
            loads(dumps(scaled(study, outside)))


def test_a_parts_list_keeps_its_figures_and_gains_a_life_factor():
    study = example("array-256")
    unit = scaled(scaled(study, 2), 1.5).units[0]
    assert (unit.parts, unit.life_factor) == (study.units[0].parts, 3)
