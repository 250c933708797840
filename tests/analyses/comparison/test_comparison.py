from dataclasses import replace

import pytest

from workbench.analyses import comparison
from workbench.analyses.comparison.section import comparison_section
from workbench.analyses.core.analysis import jobs_of
from workbench.common.places import with_value
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.comparison import Comparison
from workbench.study.schema.plan import Plan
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
