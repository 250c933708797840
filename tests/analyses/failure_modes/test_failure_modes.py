"""Effects, criticality and short lives, against figures worked out by hand and by simulation."""

import math
from dataclasses import replace

import numpy as np
import pytest

from workbench.analyses.failure_modes import FMECA
from workbench.analyses.failure_modes.effects import positions
from workbench.analyses.topology.single_points import single_points
from workbench.common.places import with_value, without_item
from workbench.parts.part import Part
from workbench.study.editing.items import with_copied_rows, with_modes_detached
from workbench.study.schema.arrays import Array, ArrayLevel, SlotReserve
from workbench.study.schema.checklist.failure_modes import FailureMode, FailureModes
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.plan import Plan
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage.study_file import dumps, loads

UNITS = tuple(Unit(key, key, law=TypedLaw("rate", rate=5e-6)) for key in ("sub", "channel"))
LEVELS = (ArrayLevel("Subarray", 100, module="sub"), ArrayLevel("Channel", 64, module="channel"))
ARRAY = Array("a", "Array", LEVELS, Criteria(False, True, 640), plan=Plan(life=5000.0))
STUDY = Study(units=UNITS, arrays=(ARRAY,))
TOP = ("arrays", "a", "levels", 0)


def section_of(study):
    return list(FMECA.jobs(study))[-1].run()


def rows_of(study, key="modes", unit="sub"):
    table = section_of(study).table(key)
    rows = [dict(zip((each.key for each in table.columns), row, strict=True)) for row in table.rows]
    return [row for row in rows if unit in (None, row.get("unit"))]


def with_modes(*rows, study=STUDY):
    return replace(study, failure_modes=FailureModes(rows=rows))


def in_station(*members):
    return replace(STUDY, stations=(Station("s", "Station", members, plan=ARRAY.plan),))


def test_a_subarray_module_has_the_worked_figures():
    (row,) = rows_of(STUDY)
    assert row["criticality"] == pytest.approx(2.5, rel=1e-12)
    assert row["effect"] == "Channels lost: 64 of 6400, transmit range −0.501\xa0%"
    assert row["severity"] == "Marginal (proposed)"


@pytest.mark.parametrize(
    ("slot", "power_left"),
    [("module", 0.99**3), ("transmit_module", 0.99**2), ("receive_module", 0.99)],
)
def test_the_range_follows_the_path(slot, power_left):
    array = replace(ARRAY, levels=(ArrayLevel("", 100, **{slot: "sub"}), LEVELS[1]), two_paths=True)
    ((effect, _share),) = next(positions(replace(STUDY, arrays=(array,)), array)).effects
    assert effect.range_loss == pytest.approx(1 - power_left**0.25)
    assert effect.is_two_way == (slot != "transmit_module")


def test_a_channel_takes_along_a_subarray_that_allows_no_failure():
    study = with_value(STUDY, ("arrays", "a", "criteria"), Criteria())
    study = with_value(study, (*TOP, "allowed"), 5)
    assert "64 of 6400" in rows_of(study, unit="channel")[0]["effect"]


def test_a_type_in_several_places_shows_each_effect_with_the_worst_first():
    stop, loss = rows_of(in_station(Member("a"), Member("sub")))
    assert (stop["effect"], stop["severity"]) == ("The system stops", "Critical (proposed)")
    assert (stop["criticality"], loss["criticality"]) == pytest.approx((0.025, 2.5))


def test_a_reserve_does_not_cover_a_common_cause_or_a_failed_switch_over():
    study = in_station(Member("sub", 1, 1, "cold", switch_success=0.9, common_cause=0.2))
    found = {row["effect"]: row["criticality"] for row in rows_of(study)}
    assert found == pytest.approx(
        {
            "By a common cause, the system stops": 0.025 * 0.2,
            "If the switch-over fails, the system stops": 0.025 * 0.08,
            "No effect while the reserve lasts; then the system stops": 0.025 * 0.72,
        }
    )
    assert section_of(study).value("stoppages").number == pytest.approx(0.025 * 0.28)


@pytest.mark.parametrize("allowed", [0, 63, 64])
@pytest.mark.parametrize("common", [0.0, 0.1])
@pytest.mark.parametrize("reserve", [0, 1])
def test_the_stoppages_are_the_single_points_of_failure(allowed, common, reserve):
    study = with_value(STUDY, ("arrays", "a", "criteria", "allowed_channels"), allowed)
    study = with_value(study, (*TOP, "common_cause"), common)
    study = with_value(study, (*TOP, "module_reserve"), SlotReserve(1, reserve))
    places = positions(study, study.arrays[0])
    stopping = {each.unit_id for each in places if any(e.is_stoppage for e, _ in each.effects)}
    assert stopping == {point.unit for point in single_points(study, study.arrays[0])}


def test_wear_counts_as_a_simulation_of_replacements_does():
    study = with_value(STUDY, ("units", "sub", "law"), TypedLaw("weibull", mean=3000.0, shape=3.0))
    lives = np.random.default_rng(1).weibull(3, (100_000, 8)) * 3000 / math.gamma(4 / 3)
    simulated = 100 * (lives.cumsum(axis=1) <= 5000).sum(axis=1).mean()
    assert rows_of(study)[0]["criticality"] == pytest.approx(simulated, rel=0.005)


def test_shares_that_fall_short_get_a_remainder_and_an_excess_a_warning():
    short = FailureMode("sub", "Short", 0.3, 0.5, "catastrophic")
    found = [(row["mode"], row["criticality"]) for row in rows_of(with_modes(short))]
    assert found == [("Short", pytest.approx(0.375)), ("Other modes", pytest.approx(1.75))]
    (notice,) = section_of(with_modes(short, FailureMode("sub", "Open", 0.8))).notices
    assert "110\xa0%" in notice.text
    assert notice.place == ("failure_modes", "rows", 1, "share")


def test_the_matrix_classes_a_type_by_the_sum_of_its_modes():
    halves = (FailureMode("sub", name, None, 0.05) for name in "AB")  # C = 2 × 0.0625
    matrix = section_of(with_modes(*halves)).table("matrix")
    assert matrix.column("marginal") == ["—", "sub", "—", "—", "—"]
    assert matrix.column("minor") == ["channel", "—", "—", "—", "—"]


def test_a_stoppage_that_is_rated_minor_is_still_listed():
    study = with_modes(FailureMode("sub", severity="minor"), study=in_station(Member("sub")))
    assert rows_of(study, "critical")[0]["reasons"] == "one failure can stop the system"
    assert "rated below critical" in section_of(study).notices[0].text


def test_short_lives_are_found_in_inner_modules_and_typed_laws():
    parts = (
        Part("Relay", 1, 1e-7, 0.5, 2000.0, 4000.0),
        Part("Chip", 1, 1e-7, 0.5, 4000.0, 9000.0),
        Part("Absent", 0, 1e-7, 0.5, 1000.0, 2000.0),
        Part("Plain", 1, 1e-7),
    )
    outer = Unit("sub", "sub", (Part("Inner", 1, module="inner"),))
    fan = Unit("channel", "channel", law=TypedLaw("weibull", mean=1e4, shape=2.0))
    study = replace(STUDY, units=(outer, fan, Unit("inner", "inner", parts)))
    found = [(row["unit"], row["life"]) for row in rows_of(study, "short_lives", None)]
    fan_life = 1e4 / math.gamma(1.5) * math.sqrt(-math.log(0.9))
    assert found == [("channel", pytest.approx(fan_life)), ("inner", 4000.0)]
    assert "shorter" in rows_of(study, "critical")[0]["reasons"]
    assert "could not be checked: 1." in " ".join(section_of(study).statements)


def test_the_mttf_of_a_constant_rate_is_no_life():
    units = tuple(Unit(id, id, law=TypedLaw("exponential", mean=1e3)) for id in ("sub", "channel"))
    section = section_of(replace(STUDY, units=units))
    assert section.value("short_lives").number == 0
    assert "could not be checked: 2." in " ".join(section.statements)


def test_the_text_survives_every_change_of_the_structure():
    study = loads(dumps(with_modes(FailureMode("sub", measures="Derate"))))
    renamed = with_value(study, ("units", "sub", "name"), "Other")
    assert rows_of(renamed, unit="Other")[0]["measures"] == "Derate"
    moved = replace(study, stations=in_station(Member("a")).stations)
    assert rows_of(moved)[0]["measures"] == "Derate"
    out = with_value(study, (*TOP, "module"), None)
    deleted = without_item(with_modes_detached(out, ("units", "sub")), ("units", "sub"))
    for each in (out, loads(dumps(deleted))):
        assert rows_of(each) == []
        assert rows_of(each, "left_over")[0]["measures"] == "Derate"
        assert "kept but not counted" in section_of(each).notices[0].text
    again = replace(deleted, units=(*deleted.units, replace(UNITS[0], id="new")))
    assert rows_of(with_value(again, (*TOP, "module"), "new"))[0]["measures"] == "Derate"
    copied = with_copied_rows(study, ("units", "sub"), ("units", "channel"))
    assert rows_of(copied, unit="channel")[0]["measures"] == "Derate"
