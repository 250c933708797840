from dataclasses import replace

import pytest

from workbench.analyses import comparison
from workbench.analyses.comparison.section import comparison_section
from workbench.analyses.core.analysis import jobs_of
from workbench.common.places import with_value
from workbench.maintenance.in_service.outcome import Grid
from workbench.simulation.in_service import simulate_member
from workbench.study.building.served_systems import served_system
from workbench.study.schema.arrays import Array, ArrayLevel, SlotReserve
from workbench.study.schema.comparison import Comparison
from workbench.study.schema.plan import Plan, TypePlan
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit

ARRAY = Array(
    "a",
    "A",
    (ArrayLevel("Channel", 40, 4, "u"),),
    plan=Plan(400_000.0, planned_time=0.01, repair_time=1.0, planned_cost=1.0, repair_cost=100.0),
    comparison=Comparison(simulate=True, precision=0.02),
)
STUDY = Study(units=(Unit("u", "U", law=TypedLaw(mean=5e4)),), arrays=(ARRAY,))


@pytest.fixture(scope="module")
def section():
    return comparison_section(STUDY, ARRAY, workers=0)


def test_the_run_stops_at_the_chosen_precision_and_marks_the_cheapest(section):
    table = section.table("strategies")
    costs, errors = table.column("cost_per_hour"), table.column("cost_per_hour_error")
    assert max(error / cost for error, cost in zip(errors, costs, strict=True)) <= 0.02
    assert list(table.marked) == [costs.index(min(costs))]
    assert min(section.table("differences").column("cost_per_hour")) >= 0


def test_with_constant_rates_running_to_failure_costs_what_the_formula_says(section):
    _name, by_formula, simulated, *_rest = section.table("formulas").rows[0]
    # 5 of 40 fail in 50,000·(1/40 + … + 1/36) hours.
    assert by_formula == pytest.approx(105 / sum(5e4 / n for n in range(36, 41)))
    assert simulated == pytest.approx(by_formula, rel=0.02)


def test_worker_processes_give_the_same_figures():
    array = replace(ARRAY, comparison=Comparison(precision=1e-4, most_histories=2500))
    array = with_value(array, ("plan", "life"), 30_000.0)
    alone, shared = (comparison_section(STUDY, array, count) for count in (0, 2))
    assert alone.tables == shared.tables
    assert alone.value("histories").number == 2500
    assert "limit of histories" in alone.notices[0].text


def test_a_missing_cost_is_asked_for_at_its_field():
    (job,) = jobs_of(
        comparison.ANALYSES, with_value(STUDY, ("arrays", "a", "plan", "repair_cost"), None)
    )
    assert job.run().notices[0].place == ("arrays", "a", "plan", "repair_cost")


def test_unrelated_edits_do_not_outdate_a_run():
    edited = with_value(STUDY, ("arrays", "a", "requirements", "mean_life"), 10.0)
    assert list(
        jobs_of(comparison.ANALYSES, with_value(edited, ("settings", "gamma"), 0.5))
    ) == list(jobs_of(comparison.ANALYSES, STUDY))


@pytest.mark.parametrize("service_stops", [True, False])
def test_the_row_of_the_plans_own_policy_agrees_with_the_result_in_service(service_stops):
    """With a reserve, a type that is replaced at once, and restoration times alone."""
    plan = Plan(
        60_000.0,
        policy="period",
        period=7000.0,
        service_stops=service_stops,
        planned_cost=1.0,
        repair_cost=100.0,
        types=(TypePlan("s", "at_once"),),
    )
    group = ArrayLevel("Group", 4, 0, supply="s", supply_reserve=SlotReserve(reserve=1))
    array = replace(ARRAY, levels=(group, ArrayLevel("Channel", 10, 2, "u")), plan=plan)
    units = (
        Unit("u", "U", law=TypedLaw(mean=5e4), restoration_time=2.0),
        Unit("s", "S", law=TypedLaw(mean=1e4), restoration_time=200.0),
    )
    array = replace(array, comparison=Comparison(simulate=True, most_histories=600))
    study = Study(units=units, arrays=(array,))
    (job,) = jobs_of(comparison.ANALYSES, study)
    table = comparison_section(*job.inputs, workers=0).table("strategies")
    served = served_system(study, array)
    found = simulate_member(served.members[0], served.terms, Grid(served.terms))
    down = found.failures.value * found.stoppage.value + service_stops * found.service_work.value
    for key, value in {
        "failures": found.failures.value,
        "spares": found.pieces.value,
        "utilisation": 60_000 / (60_000 + down),
    }.items():
        error = table.column(f"{key}_error")[1]
        assert table.column(key)[1] == pytest.approx(value, abs=2.5 * error), key


def test_times_are_asked_for_where_no_restoration_time_serves():
    study = with_value(STUDY, ("arrays", "a", "plan", "planned_time"), None)
    (job,) = jobs_of(comparison.ANALYSES, study)
    assert job.run().notices[0].place == ("arrays", "a", "plan", "planned_time")
