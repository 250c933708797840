from dataclasses import replace
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from thesis_module import PARTS, STUDY

from workbench.common.errors import InputError
from workbench.common.places import with_item, with_value
from workbench.parts.part import Model, Part
from workbench.parts.revision import revised
from workbench.study.building.unit_laws import unit_law
from workbench.study.editing.items import users_of
from workbench.study.editing.scenario_edits import edited, in_scenario, lost_changes
from workbench.study.schema.scenarios import Change, Scenario
from workbench.study.schema.stations import Station
from workbench.study.schema.sweeps import ResultKey, Sweep
from workbench.study.schema.uncertainties import ErrorFactor
from workbench.study.storage import study_file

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
    assert seen(study_file.loads(study_file.dumps(after))).settings.model is Model.E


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


def test_a_part_added_in_a_scenario_has_no_pieces_in_the_baseline():
    after = BASELINE
    for place, value in (
        (ROWS, (*seen(after).units[0].parts, Part("Fan"))),
        ((*ROWS, 9, "quantity"), 2),
        ((*ROWS, 9, "rate"), 5e-7),
    ):
        after, is_restructured = edit(after, "s", place, value)
        assert not is_restructured
    assert seen(study_file.loads(study_file.dumps(after))).units[0].parts[9] == Part("Fan", 2, 5e-7)
    assert after.units[0].parts == (*PARTS, Part("Fan", 0))
    lives = [unit_law(each, each.units[0]).mean_life() for each in (after, STUDY)]
    assert lives[0] == pytest.approx(lives[1], rel=1e-12)


def test_a_paste_that_overhangs_the_list_leaves_the_baselines_rows_alone():
    pasted = (*seen(BASELINE).units[0].parts[:-1], replace(PARTS[0]), replace(PARTS[1]))
    after, _restructured = edit(BASELINE, "s", ROWS, pasted)
    assert after.units[0].parts == (*PARTS, Part(PARTS[1].name, 0))
    assert seen(after).units[0].parts == pasted


def test_an_error_factor_is_varied_like_any_input_and_follows_its_row():
    factors = (ErrorFactor((*ROWS, 2), 3.0),)
    before = with_value(BASELINE, ("uncertainties", "factors"), factors)
    after, _restructured = edit(before, "s", ("uncertainties", "factors", 0, "factor"), 1.5)
    assert after.uncertainties.factors == factors
    after, _restructured = edit(after, "s", ROWS, seen(after).units[0].parts[::-1])
    assert after.uncertainties.factors == (ErrorFactor((*ROWS, 6), 3.0),)
    assert seen(after).uncertainties.factors == (ErrorFactor((*ROWS, 6), 1.5),)


def test_a_new_item_never_takes_the_place_of_one_that_a_what_if_still_names():
    chosen = Change(("arrays", "array-1", "levels", 0, "module"), "unit-2")
    swept = Sweep("sweep-1", result=ResultKey("array:array-2", "mean_life"))
    study = replace(STUDY, scenarios=(Scenario("s", "Other", (chosen,)),), sweeps=(swept,))
    assert (study.new_id("unit"), study.new_id("array")) == ("unit-3", "array-3")
    assert users_of(study, "unit-2") == ["Other"]


def test_a_new_unit_never_inherits_the_changes_to_a_deleted_one():
    assert replace(BASELINE, units=(), arrays=()).new_id("unit") == "unit-2"


CELLS = st.tuples(
    st.integers(0, 12),
    st.sampled_from(["name", "quantity", "rate", "gradual_share", "factors"]),
    st.sampled_from(["", "0", "2", "0.5", "x"]),
)


@given(st.lists(st.lists(CELLS, min_size=1, max_size=3), max_size=6))
def test_typing_in_a_scenario_shows_what_was_typed_and_adds_nothing_to_the_baseline(pastes):
    study = BASELINE
    for cells in pastes:
        rows = list(seen(study).units[0].parts)
        for at, key, text in cells:
            rows += [Part()] * (at + 1 - len(rows))
            write = rows[at].with_value if key == "name" else rows[at].with_text
            rows[at] = write(key, text)
        study, is_restructured = edit(study, "s", ROWS, tuple(rows))
        assert not is_restructured
        assert seen(study_file.loads(study_file.dumps(study))).units[0].parts == tuple(rows)
    assert study.units[0].parts[: len(PARTS)] == PARTS
    assert all(row.is_blank or row.quantity == 0 for row in study.units[0].parts[len(PARTS) :])


STEPS = st.tuples(
    st.sampled_from([None, "s"]),
    st.sampled_from(["rate", "name", "quantity", "insert", "delete", "sort", "add"]),
    st.integers(0, 99),
)


@settings(max_examples=150)
@given(st.lists(STEPS, max_size=10))
def test_no_order_of_edits_mixes_a_scenario_with_the_baseline(steps):
    """The model keeps each row as the baseline's part with the scenario's values beside it."""
    study = BASELINE
    model = [(part, {"quantity": 40} if at == 3 else {}) for at, part in enumerate(PARTS)]
    for number, (scenario, step, draw) in enumerate(steps, 1):
        shown = seen(study) if scenario else study
        rows, at = list(shown.units[0].parts), draw % len(model)
        part, own = model[at]
        if step == "insert":
            rows.insert(at, Part())
            model.insert(at, (Part(), {}))
        elif step == "delete" and len(rows) > 1:
            del rows[at], model[at]
        elif step == "sort":
            order = Random(draw).sample(range(len(rows)), len(rows))
            if [rows[each] for each in order] == rows:
                continue
            rows, model = [rows[each] for each in order], [model[each] for each in order]
        elif step in ("rate", "name", "quantity"):
            value = {"rate": number * 1e-9, "name": f"N{number}", "quantity": 100 + number}[step]
            rows[at] = replace(rows[at], **{step: value})
            if scenario:
                model[at] = part, own | {step: value}
            elif part.is_blank and own:
                model[at] = rows[at], {}
                model.append((part, own))
            else:
                model[at] = rows[at], own
        wanted = with_value(shown, ROWS, tuple(rows))
        if step == "add":
            wanted = with_item(wanted, ("stations",), Station(f"station-{number}"))
        study, _restructured = edited(study, scenario, shown, wanted)
        assert list(study.units[0].parts) == [part for part, _own in model]
        assert list(seen(study).units[0].parts) == [replace(part, **own) for part, own in model]


def test_a_value_that_a_new_list_brings_replaces_the_scenarios():
    rows = [replace(part) for part in PARTS[:-1]]
    rows[3] = replace(rows[3], quantity=8)
    after, is_restructured = edit(BASELINE, "s", ROWS, tuple(rows))
    assert is_restructured
    assert after.units[0].parts == seen(after).units[0].parts == tuple(rows)


def test_the_baseline_can_be_edited_beside_an_impossible_change():
    study = replace(STUDY, scenarios=(Scenario("s", "Bad", (Change(ROWS, "x"),)),))
    assert edit(study, None, ("title",), "New") == (replace(study, title="New"), False)


def with_a_fan():
    return edit(BASELINE, "s", ROWS, (*seen(BASELINE).units[0].parts, Part("Fan", 2, 5e-7)))[0]


@pytest.mark.parametrize("scenario", [None, "s"])
def test_a_placeholder_goes_with_its_scenario_and_later_rows_are_followed(scenario):
    study = with_a_fan()
    last = Part("Last", 1, 1e-8)
    study = edit(study, None, ROWS, (*study.units[0].parts, last))[0]
    other = Scenario("t", "Other", (Change((*ROWS, 10, "quantity"), 7),))
    study = edit(study, None, ("scenarios",), (*study.scenarios, other))[0]
    study, is_restructured = edit(study, scenario, ("scenarios",), (other,))
    assert not is_restructured
    assert study.units[0].parts == (*PARTS, last)
    assert quantities(seen(study))["Last"] == 7


def test_a_placeholder_stays_while_a_copy_of_the_scenario_fills_it():
    study = with_a_fan()
    copy = replace(study.scenarios[0], id="t")
    study = edit(study, None, ("scenarios",), (copy,))[0]
    assert quantities(seen(study))["Fan"] == 2


def test_a_scenarios_part_outlasts_a_revised_list():
    study = with_a_fan()
    parts, _changes = revised(study.units[0].parts, PARTS[1:])
    assert seen(edit(study, None, ROWS, parts)[0]).units[0].parts[-1] == Part("Fan", 2, 5e-7)


def test_a_part_of_the_baseline_with_no_pieces_is_no_placeholder():
    study = with_value(BASELINE, (*ROWS, 3, "quantity"), 0)
    assert edit(study, None, ("scenarios",), ())[0].units == study.units
