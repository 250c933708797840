import json
import math
from dataclasses import replace
from pathlib import Path

import pytest
from scipy.integrate import quad
from systems import array_study

from workbench.common.errors import InputError
from workbench.study.building.array_laws import array_law, array_tree
from workbench.study.building.served_systems import served_system
from workbench.study.schema.arrays import ArrayLevel, SlotReserve
from workbench.study.storage.study_file import load

DATA = Path(__file__).parents[2] / "data"
T = 2e4
X = 1e-5 * T


def law_of(*levels):
    study = array_study(*levels)
    return array_law(study, study.arrays[0], None)


@pytest.mark.parametrize(
    ("reserve", "expected"),
    [
        (SlotReserve(1, 0, "cold"), math.exp(-X)),
        (SlotReserve(3, 0), math.exp(-3 * X)),
        (SlotReserve(1, 1), 2 * math.exp(-X) - math.exp(-2 * X)),
        (SlotReserve(2, 1), 3 * math.exp(-2 * X) - 2 * math.exp(-3 * X)),
        (SlotReserve(1, 1, "cold"), math.exp(-X) * (1 + X)),
        (SlotReserve(2, 2, "cold"), math.exp(-2 * X) * (1 + 2 * X + 2 * X**2)),
    ],
)
def test_a_position_follows_the_textbook_forms(reserve, expected):
    law = law_of(ArrayLevel("", 2, 1, "b", "a", supply_reserve=reserve))
    channel = expected * math.exp(-3 * X)
    assert law.survival(T) == pytest.approx(1 - (1 - channel) ** 2, rel=1e-12)


def test_cold_pieces_that_wear_add_their_lives():
    law = law_of(ArrayLevel("", 1, 0, "w", module_reserve=SlotReserve(1, 2, "cold")))
    assert law.mean_life() == pytest.approx(3e4, rel=1e-6)


def test_no_reserve_helps_against_a_common_cause():
    level = ArrayLevel("", 2, 1, "a", common_cause=0.1, module_reserve=SlotReserve(1, 1))
    expected = math.exp(-0.1 * X) * (1 - (1 - math.exp(-0.9 * X)) ** 4)
    assert law_of(level).survival(T) == pytest.approx(expected, rel=1e-12)


def test_a_common_cause_with_a_reserve_is_refused_in_service():
    study = array_study(
        ArrayLevel("", 2, 1, "a", common_cause=0.1, module_reserve=SlotReserve(1, 1))
    )
    with pytest.raises(InputError) as refusal:
        served_system(study, study.arrays[0])
    assert refusal.value.place == ("arrays", "it", "levels", 0, "common_cause")


def test_scaling_a_slot_scales_its_pieces():
    study = array_study(ArrayLevel("", 1, 0, "a", module_reserve=SlotReserve(1, 1)))
    law = array_tree(study, study.arrays[0], None).scaled(0, "module", 0.5).law()
    mean, _error = quad(lambda x: 2 * math.exp(-x / 2) - math.exp(-x), 0, math.inf)
    assert law.mean_life() == pytest.approx(mean * 1e5)


def test_reserve_in_a_slot():
    cases = json.loads((DATA / "service.json").read_text(encoding="utf-8"))
    values = next(case for case in cases if case["id"] == "reserve-in-a-slot")["values"]
    study = load(DATA / "faults" / "array-6400-format-1.apaa")
    array = study.arrays[0]
    top = replace(array.levels[0], module_reserve=SlotReserve(1, 1))
    doubled = replace(array, levels=(top, *array.levels[1:]))
    found = [array_law(study, each, None).mean_life() for each in (array, doubled)]
    assert found == pytest.approx([values["as it is"], values["subarray modules 1+1, hot"]])
