"""Temperature, environment and quality in the what-ifs, against closed forms and printed rates."""

import math
from dataclasses import replace

import pytest

from workbench.analyses.what_if import SCENARIOS, SENSITIVITY, SWEEP, TEMPERATURE
from workbench.analyses.what_if.uncertainty_laws import DrawnLaws, uncertain_inputs
from workbench.common.places import with_value
from workbench.parts.conditions import Conditions
from workbench.parts.part import Part
from workbench.study.building.unit_laws import unit_law
from workbench.study.editing.scaling import scaling_changes
from workbench.study.editing.varied_inputs import DESIGN, joint_inputs, varied_inputs
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.plan import Plan
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.scenarios import Change, Scenario
from workbench.study.schema.study import Study
from workbench.study.schema.sweeps import ResultKey, Sensitivity, Span, Sweep
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage.study_file import dumps, loads

GAN = Part("GaN", 1, 1e-6, rise=100.0, reference_temperature=150.0, activation_energy=1.8)
HOT = Unit("u", "Module", (GAN,), conditions=Conditions(ambient=50.0), restoration_time=1.0)
# The handbook prints 0.12 for this relay in GF, 0.049 in GB, 1.0 in GM, and nothing in CL.
RELAY = Part("K1", 2, kind="relay_general", quality="M")
MMIC = Part("DA1", 1, kind="mmic_100")
FIXED = Conditions(works_in="GF")
AMBIENT, ENVIRONMENT, QUALITY = (
    ("units", "u", "conditions", name) for name in ("ambient", "works_in", "parts_quality")
)
RATE = ("units", "u", "parts", 0, "rate")
HAZARD, MTBF = ResultKey("unit:u", "hazard"), ResultKey("in_service:a", "mtbf")


def arrhenius(ambient):
    return math.exp(1.8 / 8.617e-5 * (1 / 423.15 - 1 / (373.15 + ambient)))


def in_series(*units, **given):
    levels = tuple(ArrayLevel(unit.name, 1, 0, unit.id) for unit in units)
    return Study(units=units, arrays=(Array("a", "Array", levels, **given),))


def served(*units):
    """Renewed so often that the MTBF is the inverse of the rate."""
    plan = Plan(life=1e3, policy="period", period=1.0, planned_time=1.0, repair_time=1.0)
    return in_series(*units, plan=plan, requirements=Requirements(mtbf=1e5))


def predicted(*parts, conditions=FIXED):
    return Study(units=(Unit("u", "Module", parts, conditions=conditions),))


def swept(study, result, across, **given):
    sweep = Sweep("s", "S", result, across, **given)
    (job,) = SWEEP.jobs(loads(dumps(replace(study, sweeps=(sweep,)))))
    return job.run()


def tornado(study, result, **given):
    (job,) = SENSITIVITY.jobs(replace(study, sensitivity=Sensitivity(result, **given)))
    return {row[1]: row[2:5] for row in job.run().table("tornado").rows}


def test_a_sweep_of_the_ambient_is_arrhenius_in_service():
    section = swept(served(HOT), MTBF, Span(AMBIENT, 50.0, 100.0), points=2, target=1e5)
    cool, hot = section.table("sweep").column("result_0")
    assert (cool, cool / hot) == pytest.approx((1e6, 184.3), rel=3e-4)
    ((place, ambient),) = section.offers[0].changes
    assert (place, arrhenius(ambient)) == (AMBIENT, pytest.approx(10, rel=1e-3))


def test_environments_are_categories_and_a_refused_one_is_a_gap_with_its_cause():
    section = swept(predicted(RELAY), HAZARD, Span(ENVIRONMENT), target=3e-7, aim="most")
    table, (chart,) = section.table("sweep"), section.charts
    assert table.column("result_0")[:3] == pytest.approx([0.098e-6, 0.24e-6, 2e-6])
    assert (table.rows[-1][:2], table.marked) == (["CL: cannon launch", None], [1])
    assert "K1" in table.rows[-1][2]
    assert "No result at CL. Module › K1: The handbook gives no rate" in section.notices[0].text
    assert (len(chart.x.categories), chart.x.categories[1]) == (14, "GF")
    assert [(curve.kind, curve.x[0]) for curve in chart.curves[:2]] == [("bars", 0), ("points", 1)]
    assert [code for code in chart.x.categories if f"{code} →" in section.headline] == [
        "GB",
        "GF",
        "SF",
    ]
    assert not section.offers


def test_quality_gives_a_family_and_an_empty_ambient_starts_from_the_handbooks():
    table = swept(predicted(MMIC), HAZARD, Span(AMBIENT), family=Span(QUALITY), points=3).table(
        "sweep"
    )
    assert (table.column("input"), table.marked) == ([0, 40, 80], [1])
    assert [row[1] / row[2] for row in table.rows] == pytest.approx([10] * 3)


def test_the_tornado_moves_a_temperature_by_degrees_and_a_rise_by_percent():
    freezing = replace(HOT, conditions=Conditions(ambient=0.0))
    rows = tornado(Study(units=(freezing,)), HAZARD, degrees=5.0)
    for name, move in (("Ambient temperature", 5), ("GaN › Rise above the ambient", 10)):
        exact = [1e-6 * arrhenius(each) for each in (-move, move)]
        assert rows[f"Module › {name}"][1:] == pytest.approx(exact, rel=1e-9, abs=0)


def test_the_tornado_moves_choices_to_their_neighbours_and_a_predicted_rate_by_percent():
    # A typed rate would be moved from GB to GF, and a prediction must not be.
    rows = tornado(predicted(RELAY, conditions=replace(FIXED, stated_for="GB")), HAZARD)
    assert rows["Module › Works in"] == ["GB … GM", pytest.approx(0.098e-6), pytest.approx(2e-6)]
    assert rows["Module › K1 › Failure rate"][1:] == pytest.approx([0.216e-6, 0.264e-6])
    rows = tornado(predicted(MMIC), HAZARD)
    assert rows["Module › Quality of the parts"] == ["military", None, pytest.approx(0.0052e-6)]


def test_goal_seek_error_factors_and_scaling_reach_a_predicted_row():
    study = predicted(RELAY)
    section = swept(study, HAZARD, Span(RATE), target=2e-7, aim="most")
    assert section.charts[0].curves[-1].x == pytest.approx([1e-7], rel=1e-5)
    assert not section.offers
    assert RATE[:-1] in dict(uncertain_inputs(study))
    drawn = DrawnLaws(study, study.units[0], [RATE[:-1]]).law({RATE[:-1]: 3.0})
    assert drawn.mean_life() == pytest.approx(1 / 0.72e-6)
    longer = with_value(study, *scaling_changes(study.units, 2)[0])
    assert unit_law(longer, longer.units[0]).mean_life() == pytest.approx(1 / 0.12e-6)


@pytest.mark.parametrize(
    ("part", "offered"),
    [
        (Part("R", 1, 1e-8, load=0.5, temperature=70.0, rise=5.0), set()),
        (GAN, {"ambient", "rise", "reference_temperature", "activation_energy"}),
        (MMIC, {"ambient", "works_in", "parts_quality"}),
        (replace(MMIC, temperature=90.0, rise=5.0, quality="B"), {"works_in", "temperature"}),
    ],
)
def test_only_inputs_in_force_are_offered(part, offered):
    study = predicted(part, conditions=replace(FIXED, ambient=60.0))
    names = {each.place[-1] for each in varied_inputs(study, *DESIGN) if each.place[0] == "units"}
    assert names == offered | {"quantity", "rate", "duty", "life_factor"}
    assert not list(joint_inputs(study))


def test_all_modules_warm_together_and_keep_their_distance():
    cooler = replace(HOT, id="v", name="Cooler", conditions=Conditions(ambient=30.0))
    study = served(HOT, cooler)
    (joint,) = joint_inputs(study)
    section = swept(study, MTBF, Span(joint.place, 50.0, 70.0), points=2, target=5e5)
    exact = [1e6 / (arrhenius(each) + arrhenius(each - 20)) for each in (50, 70)]
    assert section.table("sweep").column("result_0") == pytest.approx(exact, rel=1e-4)
    (_first, hot), (_second, cool) = section.offers[0].changes
    assert hot - cool == pytest.approx(20)
    assert tornado(study, MTBF)["All modules › Ambient temperature"][2] == pytest.approx(
        1e6 / (arrhenius(60) + arrhenius(40)), rel=1e-4
    )


def test_a_scenario_changes_the_ambient_and_is_told_of_a_condition_that_moves_nothing():
    changes = (Change(AMBIENT, 100.0), Change(QUALITY, "military"))
    study = replace(served(HOT), scenarios=(Scenario("s", "Hot", changes),))
    listed, compared = (job.run() for job in SCENARIOS.jobs(study))
    assert ["not in use" in row[3] for row in listed.table("changes").rows] == [False, True]
    base, hot = compared.table("results").column("mean_life")
    assert base / hot == pytest.approx(184.3, rel=3e-4)
    assert "not met" in compared.table("results").rows[1][-1].lower()


def test_the_temperature_page_draws_both_curves_and_names_what_does_not_move():
    unit = replace(HOT, parts=(GAN, Part("Plug", 1, 3e-6)))
    supply = Unit("v", "Supply", law=TypedLaw(mean=1e6), restoration_time=1.0)
    system, modules = (job.run() for job in TEMPERATURE.jobs(served(unit, supply)))
    ambients = range(10, 91, 10)
    rates = [3e-6 + 1e-6 * arrhenius(each) for each in ambients]
    assert modules.tables[0].rows == [
        pytest.approx(row) for row in map(list, zip(ambients, rates, strict=True))
    ]
    (chart,) = system.charts
    assert chart.curves[0].y == pytest.approx([1 / (each + 1e-6) for each in rates], rel=1e-4)
    assert (*chart.curves[1].x, *chart.curves[1].y) == pytest.approx((50, 2e5), rel=1e-4)
    assert (chart.y.label, chart.guides[0].value) == ("MTBF in service", 1e5)
    assert arrhenius(65) < 6 < arrhenius(66)
    assert "up to an ambient of 65" in system.statements[1]
    assert "true limit may be lower" in system.statements[1]
    for section in (modules, system):
        (said,) = (each for each in section.statements if "do not move" in each)
        assert all(words in said for words in ("“Supply”", "“Plug”", "75"))
        assert "GaN" not in said


def test_a_system_with_no_plan_is_drawn_by_its_mttf_and_steady_rates_have_no_page():
    system, _modules = (job.run() for job in TEMPERATURE.jobs(in_series(HOT)))
    assert system.charts[0].y.label == "MTTF, with no service"
    assert system.charts[0].curves[0].y[-1] == pytest.approx(1e6 / arrhenius(90))
    steady = in_series(replace(HOT, parts=(Part("Plug", 1, 3e-6),)))
    assert not list(TEMPERATURE.jobs(steady))
    assert not TEMPERATURE.page.is_offered(steady, None)


def test_a_working_point_off_the_curve_is_explained():
    (job,) = TEMPERATURE.jobs(Study(units=(replace(HOT, conditions=FIXED),)))
    (said,) = (each for each in job.run().statements if "no ambient" in each)
    assert f"{arrhenius(40):.3g}" in said
