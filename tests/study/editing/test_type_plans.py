"""A plan has a row for every unit, and stores those that were edited."""

from dataclasses import replace

import pytest

from workbench.common.errors import InputError
from workbench.common.places import value_at, with_item, with_value, without_item
from workbench.study.editing.inputs import input_name
from workbench.study.editing.items import copy_of, users_of, with_copied_rows, without_rows
from workbench.study.editing.scenario_edits import edited, in_scenario, newly_lost
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.plan import TypePlan
from workbench.study.schema.scenarios import Change, Scenario
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage.study_file import dumps, loads

STUDY = Study(
    units=(Unit("u", "Module", law=TypedLaw()), Unit("v", "Supply", law=TypedLaw())),
    arrays=(Array("a", "Array", (ArrayLevel("Channel", 8, 1, "u", "v"),)),),
)
TYPES = ("arrays", "a", "plan", "types")
PRICE = (*TYPES, "v", "price")
PRICED = with_value(STUDY, PRICE, 5.0)


def test_a_row_is_made_by_its_first_edit_and_goes_with_its_last_value():
    assert value_at(STUDY, PRICE) is None
    assert value_at(PRICED, TYPES) == (TypePlan("v", price=5.0),)
    assert loads(dumps(PRICED)) == PRICED
    assert with_value(PRICED, PRICE, None) == STUDY
    assert input_name(STUDY, PRICE) == "Array › Supply › Price"


def test_a_scenario_changes_a_row_that_the_baseline_does_not_store():
    baseline = replace(STUDY, scenarios=(Scenario("s", "Dear"),))
    after, is_restructured = edited(baseline, "s", baseline, with_value(baseline, PRICE, 5.0))
    assert not is_restructured and after.arrays == STUDY.arrays
    assert after.scenarios[0].changes == (Change(PRICE, 5.0),)
    assert in_scenario(after, after.scenarios[0]).arrays == PRICED.arrays
    assert newly_lost(after, without_item(after, ("units", "v"))) == ["Dear"]


def test_rows_follow_a_unit_that_is_copied_or_deleted():
    copy = copy_of(PRICED, "units", PRICED.unit("v"))
    study = with_copied_rows(with_item(PRICED, ("units",), copy), ("units", "v"), copy.place)
    assert study.arrays[0].plan.of_type(copy.id).price == 5
    study = without_rows(without_item(study, copy.place), copy.place)
    assert study == PRICED and not users_of(study, copy.id)


def test_a_file_with_two_rows_for_one_unit_is_refused():
    twice = with_value(STUDY, TYPES, (TypePlan("v", price=1.0), TypePlan("v", price=2.0)))
    with pytest.raises(InputError, match="plan › types › v"):
        loads(dumps(twice))
