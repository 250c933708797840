from dataclasses import replace

import pytest
from thesis_module import PARTS, STUDY

from workbench.errors import InputError
from workbench.parts.part import Model, Part
from workbench.study import storage
from workbench.study.places import with_value
from workbench.study.scenarios import Change, Scenario
from workbench.study.variants import edited, in_scenario, lost_changes

ROWS = ("units", "unit-1", "parts")
BASELINE = replace(STUDY, scenarios=(Scenario("s", "More", (Change((*ROWS, 3, "quantity"), 40),)),))


def seen(baseline):
    return in_scenario(baseline, baseline.scenarios[0])


def edit(baseline, scenario, place, value):
    shown = seen(baseline) if scenario else baseline
    return edited(baseline, scenario, shown, with_value(shown, place, value))


def quantities(study):
    return {part.name: part.quantity for part in study.units[0].parts}


def test_a_value_changed_in_a_scenario_stays_out_of_the_baseline_and_is_saved():
    after, is_restructured = edit(BASELINE, "s", ("settings", "model"), Model.E)
    assert (after.settings, is_restructured) == (STUDY.settings, False)
    assert seen(storage.loads(storage.dumps(after))).settings.model is Model.E


def test_a_value_typed_back_is_no_longer_a_change():
    assert edit(BASELINE, "s", (*ROWS, 3, "quantity"), 10)[0].scenarios[0].changes == ()


@pytest.mark.parametrize("scenario", [None, "s"])
@pytest.mark.parametrize(
    "rearranged",
    [lambda rows: rows[::-1], lambda rows: (Part("new", 1, 1e-7), *rows), lambda rows: rows[1:]],
)
def test_a_change_follows_its_row(scenario, rearranged):
    rows = (seen(BASELINE) if scenario else BASELINE).units[0].parts
    after, _restructured = edit(BASELINE, scenario, ROWS, rearranged(rows))
    assert after.units[0].parts == rearranged(PARTS)
    assert quantities(seen(after)) == {**quantities(after), PARTS[3].name: 40}


def test_a_scenario_follows_the_baseline_and_a_renamed_row():
    after, _restructured = edit(BASELINE, None, (*ROWS, 3), replace(PARTS[3], name="R", rate=1e-9))
    assert seen(after).units[0].parts[3] == replace(PARTS[3], name="R", rate=1e-9, quantity=40)


def test_a_change_to_a_deleted_row_never_falls_on_its_neighbour():
    after, _restructured = edit(BASELINE, None, ROWS, PARTS[:3] + PARTS[4:])
    assert seen(after).units == after.units
    assert len(lost_changes(after, after.scenarios[0])) == 1


@pytest.mark.parametrize(
    ("place", "value"), [((*ROWS, 0, "quantity"), -1), ((*ROWS, 0, "name"), 5), (ROWS, "x")]
)
def test_an_impossible_change_from_a_file_is_refused(place, value):
    with pytest.raises(InputError, match="cannot take"):
        in_scenario(STUDY, Scenario("s", "Bad", (Change(place, value),)))


def test_a_new_unit_never_inherits_the_changes_to_a_deleted_one():
    assert replace(BASELINE, units=(), arrays=()).new_id("unit") == "unit-2"
