"""Every offer is applied, and the study's own verdict then judges it."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from varied_studies import Dice

from workbench.analyses.core.registry import analysis_of
from workbench.analyses.requirements.sketch_laws import fitted_softness, system_sketch
from workbench.analyses.study_jobs import jobs
from workbench.analyses.verdict import Conclusion, verdict_of
from workbench.arrays import joint
from workbench.common.cancellation import CancelledError, reporting_to
from workbench.common.places import with_value
from workbench.exporting.note.content.compose import compose
from workbench.exporting.pictures import images
from workbench.parts.part import Part
from workbench.study.building.system_laws import system_law
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.plan import Plan, TypePlan
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage.study_file import dumps, loads

FAULTS = Path(__file__).parents[2] / "data" / "faults"
CHANNEL = Unit("channel", "Channel", law=TypedLaw(mean=2e5), restoration_time=1.0)
SUPPLY = Unit("supply", "Supply", law=TypedLaw(mean=1e6), restoration_time=4.0)
LEVELS = (ArrayLevel("Frame", 1, 0, supply="supply"), ArrayLevel("Row", 16, 3, "channel"))
PLAN = Plan(life=4e4, policy="period", period=4000.0)


def section(study, key):
    return next(job for job in jobs(study) if job.key == key).run()


def verdict(study):
    judged = [job for job in jobs(study) if analysis_of(job.origin.kind).is_judged]
    return verdict_of(study, [job.run() for job in judged if job.is_exported])


def unmet(study):
    found = verdict(study)
    return {f"“{c.name}”: {c.value.label}" for c in (*found.missed, *found.unconfirmed)}


def applied(study, offer):
    for place, value in offer.changes:
        study = with_value(study, place, value)
    return loads(dumps(study))


def rows(found):
    """By the text of the first cell, each with its offer."""
    return {
        row[0]: {
            "offer": table.offers.get(at),
            **{column.key: cell for column, cell in zip(table.columns, row, strict=True)},
        }
        for table in found.tables
        for at, row in enumerate(table.rows)
    }


def checked_offers(study, system_id):
    offered = {
        k: v for k, v in rows(section(study, f"allocation:{system_id}")).items() if v["offer"]
    }
    before = unmet(study)
    for name, row in offered.items():
        after = applied(study, row["offer"])
        if row.get("left"):
            assert unmet(after) <= set(row["left"].split("; ")) <= before, name
        else:
            assert verdict(after).conclusion is Conclusion.MET, name
    return offered


def array_study(plan=PLAN, **required):
    array = Array("a", "Array", LEVELS, requirements=Requirements(**required), plan=plan)
    return Study(units=(CHANNEL, SUPPLY), arrays=(array,))


def test_a_life_is_offered_only_if_it_keeps_the_availability_of_both_arrays():
    study = loads((FAULTS / "allocation-ignores-availability.apaa").read_text(encoding="utf-8"))
    assert "meets all" in section(study, "requirements:A").headline
    assert "Not met: Availability" in section(study, "requirements:B").headline
    # A failure comes after (1/10 + 1/9 + 1/8) mean lives, and takes 4 h.
    least = 4 * 0.9995 / 0.0005 / (1 / 10 + 1 / 9 + 1 / 8)
    row = checked_offers(study, "A")["u"]
    assert row["needed"] == pytest.approx(least, rel=0.08)
    assert row["binding"] == "“B”: Availability"


def test_a_relaxation_stops_at_the_requirement_of_another_array():
    study = array_study(mean_life=1000.0)
    other = replace(study.arrays[0], id="b", name="B", requirements=Requirements(mtbf=5e5))
    offered = checked_offers(replace(study, arrays=(*study.arrays, other)), "a")
    assert offered["Supply"]["binding"] == "“B”: MTBF"
    assert 5e5 <= offered["Supply"]["needed"] < 5.3e5
    assert offered["Row: may fail, pcs"]["needed"] == 0


def test_what_a_change_cannot_mend_in_another_system_is_named_and_not_made_worse():
    study = array_study(mtbf=1e5)
    required = Requirements(restoration_time=0.1)
    other = replace(study.arrays[0], id="b", name="B", requirements=required)
    study = replace(study, arrays=(*study.arrays, other))
    assert "“B”: Mean restoration time" in section(study, "allocation:a").headline
    assert not {"Supply", "Channel"} & set(checked_offers(study, "a"))
    study = with_value(study, ("arrays", "a", "requirements", "mtbf"), 2e6)
    assert checked_offers(study, "a")["Supply"]["left"] == "“B”: Mean restoration time"


def test_a_lone_supply_gets_a_reserve():
    offered = checked_offers(array_study(mtbf=5e6), "a")
    assert offered["Frame, Power supply: in reserve, pcs"]["needed"] == 1
    assert "Service period, h" not in offered


def test_an_inner_module_gets_a_reserve():
    block = Unit("block", "Block", (Part("", 1, module="supply"),), restoration_time=1.0)
    station = Station("s", "Station", (Member("block"),), Requirements(survival=0.9999))
    offered = checked_offers(Study(units=(SUPPLY, block), stations=(station,)), "s")
    assert offered["“Block”, row 1, “Supply”: in reserve, pcs"]["needed"] == 1


def test_the_period_is_the_longest_and_goes_to_the_plan_of_the_station():
    study = array_study(Plan(), mtbf=8e5)
    station = Station("s", "Station", (Member("a"),), plan=replace(PLAN, period=2e4))
    study = replace(study, stations=(station,))
    offered = checked_offers(study, "a")
    after = applied(study, offered["Service period, h"]["offer"])
    assert after.arrays == study.arrays
    longer = 4e4 / (round(4e4 / after.stations[0].plan.period) - 1)
    assert unmet(with_value(study, ("stations", "s", "plan", "period"), longer))
    assert offered["“Channel”: a failed piece is replaced"]["needed"] == "at once"


def test_a_shorter_period_that_would_break_the_stations_utilisation_is_not_offered():
    study = array_study(Plan(), mtbf=8e5)
    plan = replace(PLAN, period=2e4, planned_time=10.0, repair_time=1.0)
    station = Station("s", "Station", (Member("a"),), Requirements(utilisation=0.9992), plan=plan)
    study = replace(study, stations=(station,))
    assert unmet(study) == {"“Array”: MTBF"}
    assert rows(section(study, "allocation:a"))["Service period, h"]["offer"] is None


def test_a_restoration_is_shortened_by_its_time_or_by_allowing_fewer_failures():
    levels = (ArrayLevel("Row", 16, 3, "channel"),)
    study = array_study(replace(PLAN, replaced="in_turn"), restoration_time=2.5)
    offered = checked_offers(with_value(study, ("arrays", "a", "levels"), levels), "a")
    # One crew replaces the allowed pieces and one more, at 1 h each.
    assert offered["Row: may fail, pcs"]["needed"] == 1
    assert offered["“Channel”: restoration time, h"]["needed"] == pytest.approx(2.5 / 4, rel=0.01)


def test_nothing_is_offered_while_a_requirement_has_no_result():
    study = array_study(mean_life=1000.0, availability=0.99)
    study = with_value(study, ("units", "supply", "restoration_time"), None)
    assert "Not confirmed: Availability" in section(study, "requirements:a").headline
    found = section(study, "allocation:a")
    assert "no result: Availability" in found.headline
    assert not found.tables


def test_a_refused_plan_hides_no_requirement():
    study = array_study(replace(PLAN, period=None), survival=0.9, survival_in_service=0.9)
    found = section(study, "requirements:a")
    assert [(value.key, value.is_confirmed) for value in found.values] == [
        ("survival_in_service", False),
        ("survival", True),
    ]
    assert "not confirmed" in found.headline


@pytest.mark.parametrize(("mtbf", "is_missed"), [(1e5, False), (5e6, True)])
def test_the_note_has_the_allocation_only_if_a_requirement_is_missed(mtbf, is_missed, monkeypatch):
    monkeypatch.setattr(images, "_image", lambda *_arguments: b"png")
    _note, sections = compose(array_study(mtbf=mtbf), {})
    assert any(each.key == "allocation:a" for each in sections) == is_missed


def test_progress_never_goes_back_and_the_search_can_be_cancelled():
    shares = []

    def report(share):
        if share is not None:
            shares.append(share)
            if share > 0.5:
                raise CancelledError

    with reporting_to(report), pytest.raises(CancelledError):
        section(array_study(availability=0.9999999), "allocation:a")
    assert len(set(shares)) > 3
    assert shares == sorted(shares)


def near_its_limits(seed):
    """An array, alone or in a station, with requirements on both sides of its present figures."""
    dice = Dice(seed)
    units = tuple(
        Unit(
            name,
            name,
            law=TypedLaw("weibull", mean=dice.spread(1e5, 1e6), shape=dice.choice([1, 1.5, 2.5])),
            restoration_time=dice.spread(0.5, 8),
        )
        for name in ("module", "supply")
    )
    levels = (
        ArrayLevel("Top", dice.choice([1, 3]), 0, supply="supply"),
        ArrayLevel("Low", dice.choice([4, 8]), dice.randint(0, 2), "module"),
    )
    is_timed = dice.chance()
    plan = Plan(
        life=3e4,
        policy=dice.choice(["period", "period", "failure"]),
        period=dice.spread(1e3, 6e3),
        replaced=dice.choice(["together", "in_turn"]),
        planned_time=0.2 if is_timed else None,
        repair_time=5.0 if is_timed else None,
        types=(TypePlan("supply", "at_once"),) if dice.chance(0.3) else (),
    )
    study = Study(units=units, arrays=(Array("a", "Array", levels, plan=plan),))
    if dice.chance():
        members = Member("a"), Member("supply", 1, dice.randint(0, 1))
        study = replace(study, stations=(Station("s", "Station", members, plan=plan),))
    loose = {"mean_life": 1, "mtbf": 1, "restoration_time": 1, "availability": 0.5}
    loose |= {"utilisation": 0.5, "survival_in_service": 0.5}
    for system in study.systems:
        place, names = (*system.place, "requirements"), dice.sample(list(loose), 2)
        for name in names:
            probe = with_value(study, place, Requirements(**{name: loose[name]}))
            (value,) = section(probe, f"requirements:{system.id}").values
            ease = dice.choice([0.7, 1.3, 2.0])
            limit = value.number * ease if name == "restoration_time" else value.number / ease
            if value.requirement.is_probability:
                limit = 1 - (1 - value.number) * ease
            study = with_value(study, (*place, name), limit)
    return study, dice.choice(study.systems).id


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 5])
def test_any_offer_leaves_the_verdict_met_or_only_the_misses_that_it_names(seed):
    study, system_id = near_its_limits(seed)
    for system in study.systems:
        is_met = not any(name.startswith(f"“{system.name}”") for name in unmet(study))
        assert ("meets all" in section(study, f"requirements:{system.id}").headline) == is_met
    assert checked_offers(study, system_id)


def test_an_offer_holds_for_an_array_in_its_second_station_too():
    stations = (
        Station("s1", "Often", (Member("a"),), plan=replace(PLAN, period=1000.0)),
        Station("s2", "Seldom", (Member("a"),), requirements=Requirements(mtbf=1e5), plan=PLAN),
    )
    study = replace(array_study(Plan(), mtbf=8e5), stations=stations)
    assert verdict(study).conclusion is Conclusion.MET
    assert checked_offers(study, "s2")["Service period, h"]["binding"] == "Array: MTBF"


ROWS = ArrayLevel("Row", 4, 1, supply="supply"), ArrayLevel("Cell", 4, 1, "channel")
COUNTED = Array("a", "Array", ROWS, Criteria(by_channels=True, allowed_channels=5))
TWO_WAY = Array(
    "a",
    "Array",
    (ROWS[0], ArrayLevel("Cell", 4, transmit_module="channel", receive_module="supply")),
    Criteria(by_levels=False, by_two_way_range=True, two_way_range_loss=0.2),
    two_paths=True,
)


def study_of(array, **required):
    array = replace(array, requirements=Requirements(**required))
    return Study(units=(CHANNEL, SUPPLY), arrays=(array,))


def figure(study):
    (value,) = section(study, "requirements:a").values
    return value


@pytest.mark.parametrize(
    ("array", "key", "factor"),
    [(TWO_WAY, "mean_life", 1.3), (COUNTED, "mean_life", 0.8)],
)
def test_an_offer_from_new_takes_about_one_simulation_and_states_its_error(
    array, key, factor, monkeypatch
):
    study = study_of(array, **{key: factor * figure(study_of(array, **{key: 1.0})).number})
    runs, simulate = [], joint.failure_times
    monkeypatch.setattr(joint, "failure_times", lambda *given: runs.append(1) or simulate(*given))
    found = rows(section(study, "allocation:a"))
    assert 0 < len(runs) <= 1.5 * len(found)
    together = checked_offers(study, "a")["All unit types together"]
    # When all the lives are stretched alike, so is the array's.
    assert factor < together["factor"] < 1.05 * factor
    after = figure(applied(study, together["offer"]))
    number, error = (
        float("".join(each.removesuffix("h").split())) for each in together["reached"].split("±")
    )
    assert (number, error) == pytest.approx((after.number, after.error), abs=0.1 * after.error)
    assert together["reached"] in together["offer"].label


@pytest.mark.parametrize("gamma", [0.9, 0.5])
def test_a_sketch_meets_the_simulated_law_where_it_is_fitted(gamma):
    study = study_of(COUNTED)
    sketch = system_sketch(study, COUNTED, None, fitted_softness(study, COUNTED, None, gamma))
    times = system_law(study, COUNTED, None).gamma_life([gamma])
    assert sketch.gamma_life([gamma]) == pytest.approx(times, rel=1e-3)
    slope = (sketch.log_survival(times - 1) - sketch.log_survival(times + 1)) / 2
    np.testing.assert_allclose(sketch.hazard(times), slope, rtol=1e-6)


def test_a_brief_simulation_with_enough_to_spare_stands_for_the_verdicts_own():
    levels = ArrayLevel("Row", 40, 3), ArrayLevel("Cell", 32, 4, "channel")
    criteria = Criteria(by_channels=True, allowed_channels=130)
    study = study_of(Array("a", "Array", levels, criteria, plan=Plan(life=4e4)), mtbf=1.0)
    study = with_value(study, ("arrays", "a", "requirements", "mtbf"), 1.2 * figure(study).number)
    found = section(study, "allocation:a")
    row = rows(found)["Channel"]
    assert "±" in row["reached"]
    assert 1.1 < row["factor"] < 1.5
    assert verdict(applied(study, row["offer"])).conclusion is Conclusion.MET
