"""Studies of format 1 open whole, with their inputs of maintenance in one plan."""

import json
from copy import deepcopy
from dataclasses import MISSING, fields
from pathlib import Path

import pytest

from workbench.analyses.maintenance import PERIOD
from workbench.common.errors import InputError
from workbench.common.places import exists, records, value_at
from workbench.study.editing.inputs import is_in_use
from workbench.study.editing.scenario_edits import in_scenario, lost_changes
from workbench.study.schema.arrays import SlotReserve
from workbench.study.schema.maintenance import Period
from workbench.study.schema.plan import Plan, TypePlan
from workbench.study.schema.requirements import Requirements
from workbench.study.storage.study_file import dumps, load, loads

DATA = Path(__file__).parents[2] / "data"
OLD_FILES = [
    path for path in sorted(DATA.rglob("*.apaa")) if json.loads(path.read_bytes())["version"] == 1
]
NEW_PLACES = {
    ("spares", "assigned_life"): ("plan", "life"),
    ("availability", "replaced"): ("plan", "replaced"),
    ("availability", "restoration_time"): ("requirements", "restoration_time"),
    ("availability", "availability"): ("requirements", "availability"),
    ("service", "utilisation"): ("requirements", "utilisation"),
    ("comparison", "period"): ("plan", "period"),
    ("comparison", "downtime_cost"): ("plan", "downtime_cost"),
    ("period", "planned_time"): ("plan", "planned_time"),
    ("period", "repair_time"): ("plan", "repair_time"),
    ("period", "planned_cost"): ("plan", "planned_cost"),
    ("period", "repair_cost"): ("plan", "repair_cost"),
}
A, B, S = ("arrays", "a"), ("arrays", "b"), ("stations", "s")


def leaves(node, place=()):
    if not isinstance(node, dict | list):
        return {place: node}
    steps = node.items() if isinstance(node, dict) else enumerate(node)
    return {at: leaf for step, child in steps for at, leaf in leaves(child, (*place, step)).items()}


def array(key, period=None, **prices):
    return {
        "id": key,
        "levels": [{"count": 256, "allowed": 12, "module": "u"}],
        "period": {"planned_cost": 1.5, "repair_cost": 100.0} | prices,
        "comparison": {"period": period},
    }


def old_study(*arrays, members="", **more):
    study = {"format": "apaa-study", "version": 1, "arrays": list(arrays)}
    study["units"] = [{"id": "u", "law": {"family": "exponential", "mean": 1e4}}]
    if members:
        study["stations"] = [{"id": "s", "members": [{"item": key} for key in members]}]
    return study | more


def opened(raw):
    return loads(json.dumps(raw))


def with_raw_value(raw, place, value):
    node = raw = deepcopy(raw)
    for step in place[:-1]:
        if isinstance(node, dict):
            node = node.setdefault(step, {})
        else:
            node = node[step] if isinstance(step, int) else next(n for n in node if n["id"] == step)
    node[place[-1]] = value
    return raw


@pytest.mark.parametrize("path", OLD_FILES, ids=lambda path: path.stem)
def test_a_file_of_format_1_opens_whole(path):
    study = load(path)
    assert loads(dumps(study)) == study
    written = leaves(json.loads(dumps(study)))
    for place, value in leaves(json.loads(path.read_bytes())).items():
        if place[0] in ("arrays", "stations") and place[2:] in NEW_PLACES:
            system, (record, name) = value_at(study, place[:2]), NEW_PLACES[place[2:]]
            holders = [getattr(system, record)]
            if record == "plan":
                holders.append(study.plan_owner(system).plan)
            assert value in [getattr(each, name) for each in holders], place
        elif place != ("version",) and "input" not in place:
            assert written.get(place, value if value is None else MISSING) == value, place
    for scenario in study.scenarios:
        assert not lost_changes(study, scenario)
    assert all(exists(study, sweep.across.input) for sweep in study.sweeps)


def test_the_sample_of_format_1_has_every_kind_of_item():
    saved = json.loads((DATA / "format-1.apaa").read_bytes())
    assert all(value for value in saved.values() if isinstance(value, list))


def test_the_sample_of_format_2_opens_whole_and_uses_every_new_field():
    """It is never written again."""
    study = load(DATA / "format-2.apaa")
    saved = leaves(json.loads((DATA / "format-2.apaa").read_bytes()))
    written = leaves(json.loads(dumps(study)))
    assert saved.items() - written.items() <= {(("version",), 2)}
    for kind in (Plan, TypePlan, Requirements, SlotReserve):
        own = [record for _place, record in records(study) if isinstance(record, kind)]
        for field in fields(kind):
            assert any(getattr(each, field.name) != field.default for each in own), field.name


@pytest.mark.parametrize(("period", "policy"), [(None, "failure"), (500.0, "period")])
def test_a_typed_period_makes_the_plan_periodic(period, policy):
    raw = with_raw_value(old_study(array("a", period)), (*A, "spares", "assigned_life"), 5e4)
    (found,) = opened(raw).arrays
    prices = {"planned_cost": 1.5, "repair_cost": 100.0}
    assert found.plan == Plan(5e4, policy=policy, period=period, **prices)
    assert found.period == Period()


def test_a_station_takes_the_plan_of_its_only_array_and_no_copy_stays():
    study = opened(old_study(array("a", 500.0), members="a"))
    assert study.stations[0].plan == opened(old_study(array("a", 500.0))).arrays[0].plan
    assert (study.arrays[0].plan, study.arrays[0].period) == (Plan(), Period())


def test_arrays_that_differ_keep_their_figures_for_the_published_period():
    arrays = array("a", 500.0), array("b", planned_cost=3.0, repair_cost=50.0)
    study, apart = opened(old_study(*arrays, members="ab")), opened(old_study(*arrays))
    assert study.stations[0].plan == Plan(period=500.0, planned_cost=3.0, repair_cost=100.0)
    assert [each.plan for each in study.arrays] == [each.plan for each in apart.arrays]
    for governed, alone in zip(PERIOD.jobs(study), PERIOD.jobs(apart), strict=False):
        assert governed.run().value("best_cost") == alone.run().value("best_cost")


@pytest.mark.parametrize("members", ["", "a", "ab"])
@pytest.mark.parametrize(
    ("place", "value"),
    [
        ((*A, "period", "planned_cost"), 0.5),
        ((*A, "period", "repair_cost"), 900.0),
        ((*A, "comparison", "period"), None),
        ((*B, "comparison", "period"), 900.0),
        ((*A, "comparison", "downtime_cost"), 7.0),
        ((*A, "availability", "replaced"), "in_turn"),
        ((*A, "service", "utilisation"), 0.99),
        ((*S, "members", 0, "item"), "b"),
    ],
)
def test_a_scenario_gives_what_a_study_with_its_change_would(members, place, value):
    raw = old_study(array("a", 500.0), array("b", planned_cost=3.0), members=members or "u")
    change = {"input": place, "value": value}
    study = opened(raw | {"scenarios": [{"id": "x", "changes": [change]}]})
    varied = in_scenario(study, study.scenarios[0])
    expected = opened(with_raw_value(raw, place, value))
    assert varied.excerpt("a", "b", "s") == expected.excerpt("a", "b", "s")
    assert not lost_changes(study, study.scenarios[0])


def test_a_scenario_gives_the_life_of_a_governed_array_to_its_station():
    change = {"input": [*A, "spares", "assigned_life"], "value": 3e5}
    study = opened(old_study(array("a"), members="a", scenarios=[{"id": "x", "changes": [change]}]))
    assert in_scenario(study, study.scenarios[0]).stations[0].plan.life == 3e5


@pytest.mark.parametrize(
    ("members", "old", "new"),
    [
        ("", ("spares", "assigned_life"), (*A, "plan", "life")),
        ("a", ("spares", "assigned_life"), (*S, "plan", "life")),
        ("", ("period", "repair_cost"), (*A, "plan", "repair_cost")),
        ("a", ("period", "repair_cost"), (*S, "plan", "repair_cost")),
        ("ab", ("period", "repair_cost"), (*A, "period", "repair_cost")),
        ("a", ("comparison", "period"), (*S, "plan", "period")),
    ],
)
def test_sweeps_and_their_pinned_curves_point_to_the_input_in_force(members, old, new):
    span = {"input": [*A, *old]}
    curve = {"section": "sweep:w", "chart": "", "label": "", "x": [], "y": []}
    what_ifs = {
        "sweeps": [{"id": "w", "across": span, "family": span}],
        "ghosts": [curve | span | {"family_input": span["input"]}],
    }
    study = opened(old_study(array("a", 500.0), array("b", 500.0), members=members, **what_ifs))
    (sweep,), (pinned,) = study.sweeps, study.ghosts
    assert {sweep.across.input, sweep.family.input, pinned.input, pinned.family_input} == {new}
    assert is_in_use(study, new) and value_at(study, new) is not None


@pytest.mark.parametrize(
    ("place", "value", "cause"),
    [
        ((*A, "spares", "assigned_life"), -1, "at least"),
        ((*A, "period", "repair_cost"), "dear", "A number is needed"),
        ((*A, "period", "repair_cost"), 1e300, "at most"),
        ((*A, "comparison", "period"), [], "A number is needed"),
        ((*A, "service", "utilisation"), 2, "less than"),
        ((*S, "availability", "replaced"), "soon", "not one of the choices"),
        ((*A, "period"), 5, "A group of keys"),
        ((*S, "members"), 5, "A list"),
        (("arrays",), {}, "A list"),
        (("sweeps",), None, "A list"),
    ],
)
def test_damage_is_named_by_its_place_in_the_file(place, value, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        opened(with_raw_value(old_study(array("a"), members="a"), place, value))
    assert f"At {' › '.join(place)}:" in str(refusal.value)


def test_no_damage_to_a_moved_input_or_a_what_if_hides_its_place():
    change = {"input": [*A, "period", "repair_cost"], "value": 5.0}
    what_ifs = {"scenarios": [{"id": "x", "changes": [change]}]}
    what_ifs["sweeps"] = [{"id": "w", "across": {"input": change["input"]}}]
    raw = json.loads(json.dumps(old_study(array("a", 500.0), array("b"), members="ab", **what_ifs)))
    places = {at[:depth] for at in leaves(raw) for depth in range(1, len(at) + 1)}
    for place in places - {("format",), ("version",)}:
        for value in (None, "x", -1, [], [[]], {}, {"x": 1}):
            try:
                opened(with_raw_value(raw, place, value))
            except InputError as refusal:
                assert refusal.place, (place, value)
