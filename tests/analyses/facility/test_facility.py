from dataclasses import replace

import pytest
from published import each_row

from workbench.analyses import facility as facility_analyses
from workbench.analyses.core import notation
from workbench.analyses.core.analysis import jobs_of
from workbench.analyses.facility.steps import acceptance
from workbench.common.cancellation import reporting_to
from workbench.common.notices import Severity
from workbench.common.places import with_value
from workbench.study.schema.facilities import Element, Facility, SearchStep
from workbench.study.storage.examples import example
from workbench.study.storage.study_file import dumps, loads

PLACE = ("facilities", "facility-1")
LIMITS, SIMULATION, SEARCH = range(3)
PAPER = example("facility")
SMALL_GRID = {"search.histories": 100, "search.wear_step": 0.2, "search.lead_step": 0.25}


def changed(study=PAPER, /, **changes):
    for path, value in changes.items():
        steps = [int(step) if step.isdigit() else step for step in path.split(".")]
        study = with_value(study, (*PLACE, *steps), value)
    return study


def taken(study, offer):
    for place, value in offer.changes:
        study = with_value(study, place, value)
    return study


def section(study, which):
    return list(jobs_of(facility_analyses.ANALYSES, study))[which].run()


def searched(study=PAPER, /, **changes):
    study = changed(study, **{**SMALL_GRID, **changes})
    return study, section(study, SEARCH)


def maintaining(wears, lead, kind="ideal"):
    steps = [SearchStep("", wear, lead) for wear in wears]
    study = taken(PAPER, acceptance(PAPER.facilities[0], steps, "Set"))
    return changed(study, **{"inspection.kind": kind, "simulation.precision": 0.004})


@each_row("facility-baseline")
def test_the_baseline_by_formula_and_by_simulation(at, expected):
    key = at.split()[0].lower()
    # The published row uses the renewal function's asymptote, and the product the function itself.
    assert section(PAPER, LIMITS).value(f"baseline_{key}").number == pytest.approx(expected, 1e-4)
    value = section(maintaining([], 0), SIMULATION).value(key)
    assert abs(value.number - expected) < 1.5 * value.error < 0.01 * expected


@each_row("facility-ceiling")
def test_the_ceilings(at, expected):
    ceilings = section(PAPER, LIMITS).table("ceilings").column("ceiling")
    assert ceilings[int(at[2:]) - 1] == pytest.approx(expected, rel=1e-4)


def test_the_baseline_holds_for_a_life_shorter_than_the_means():
    study = changed(maintaining([], 0), life=4000.0, **{"elements.0.law": "dm"})
    value = section(changed(study, **{"simulation.precision": 0.02}), SIMULATION).value("mtbf")
    assert abs(section(study, LIMITS).value("baseline_mtbf").number - value.number) < value.error


@pytest.mark.parametrize(
    ("wears", "lead", "kind", "mtbf", "cost"),
    [
        ([0.4], 0.45, "ideal", 1375, 0.0249),
        ([0.4, 0.55], 0.4, "ideal", 1521, 0.0224),
        ([0.4, 0.55, 0.45, 0.55, 0.56], 0.4, "ideal", 2042, 0.0171),
        ([0.4], 0.45, "holt", 1280, 0.0277),
        ([0.4, 0.55], 0.4, "holt", 1420, 0.0247),
        ([0.4, 0.55, 0.45, 0.55, 0.56], 0.4, "holt", 1900, 0.0187),
    ],
)
def test_the_papers_settings(wears, lead, kind, mtbf, cost):
    found = section(maintaining(wears, lead, kind), SIMULATION)
    for key, expected in (("mtbf", mtbf), ("cost", cost)):
        assert found.value(key).number == pytest.approx(expected, rel=0.01)
        assert found.value(key).error <= 0.004 * found.value(key).number


def test_a_run_shows_interim_estimates_and_owns_up_to_a_missed_precision():
    study = changed(**{"simulation.precision": 1e-4, "simulation.most_histories": 1500})
    interim, done = [], []
    with reporting_to(done.append, lambda make: interim.append(make().value("cost").error)):
        found = section(study, SIMULATION)
    assert len(interim) > 1 and interim[-1] < interim[0]
    assert max(filter(None, done)) == 1
    assert "precision is only" in found.notices[0].text


def test_a_facility_that_never_fails_gets_a_bound():
    study = changed(elements=PAPER.facilities[0].elements[:2])
    assert section(study, LIMITS).value("ceiling").text == "no limit"
    mtbf = section(study, SIMULATION).value("mtbf")
    assert "bound" in mtbf.label and mtbf.is_met and mtbf.error is None
    assert (
        "No history had a failure"
        in searched(study, required_mtbf=1e6, **{"search.runs_through": True})[1].statements[0]
    )


def test_accepting_step_by_step_equals_running_through():
    study, through = searched(**{"search.runs_through": True})
    whole = taken(study, through.offers[0]).facilities[0]
    assert [step.element for step in whole.search.steps] == ["132", "12"]
    study = changed(study, **{"search.runs_through": False})
    while (found := section(study, SEARCH)).offers:
        study = loads(dumps(taken(study, found.offers[0])))
    assert study.facilities[0].search.steps == whole.search.steps
    assert found.value("cost").number == pytest.approx(through.value("cost").number, rel=1e-12)
    assert found.value("mtbf").is_met


@pytest.mark.parametrize(("goal", "pick"), [("cost", min), ("availability", max)])
def test_the_best_is_the_best_of_the_grid_and_of_its_chart(goal, pick):
    _, found = searched(**{"search.goal": goal, "inspection.kind": "holt"})
    grid = found.table("grid")
    figures = grid.column("cost") if goal == "cost" else [1 - x for x in grid.column("downtime")]
    assert len(figures) == 9
    assert found.value(goal).number == figures[0] == pick(figures)
    assert pick(found.charts[0].curves[0].y) == figures[0]
    # Common random numbers tell the points apart more finely than each is known.
    assert 0 < found.table("grid").column("error")[1] < found.value(goal).error


def test_a_worse_point_wins_if_only_it_meets_the_requirement():
    study, free = searched(**{"inspection.kind": "holt", "search.goal": "availability"})
    _, bound = searched(study, required_mtbf=max(free.table("grid").column("mtbf")))
    assert bound.value("mtbf").is_met
    assert bound.value("availability").number < free.value("availability").number


@pytest.mark.parametrize("kind", ["fixed", "winters"])
def test_any_row_of_the_grid_becomes_the_present_settings(kind):
    study, found = searched(**{"inspection.kind": kind, "search.histories": 400})
    wear, lead, _, cost, *_ = found.table("grid").rows[5]
    study = taken(study, found.table("grid").offers[5])
    (facility,) = study.facilities
    assert facility.search.steps == (SearchStep("132", wear, lead),)
    assert [row.upkeep for row in facility.elements[:2]] == ["yes", "candidate"]
    assert section(study, SIMULATION).value("cost").number == pytest.approx(cost, rel=0.015)


def test_it_says_why_a_requirement_is_not_met():
    study, found = searched(required_mtbf=2100.0)
    for each in (found, section(study, LIMITS)):
        assert "cannot be met" in each.statements[0] and "2042" in each.statements[0]
    changes = {"inspection.kind": "holt", "search.runs_through": True, "search.lead_from": 0.7}
    _, found = searched(required_mtbf=2000.0, **changes)
    assert "still fail between inspections" in found.statements[0]
    assert "calls for no maintenance" in searched(required_mtbf=1000.0)[1].statements[0]


@pytest.mark.parametrize(
    ("changes", "which", "words"),
    [
        ({"search.wear_to": 0.3}, SEARCH, "below its start"),
        ({"search.lead_step": 0.001}, SEARCH, "Widen its steps"),
        ({"search.steps": (SearchStep("12", 0.5, 0.5),)}, SEARCH, "no longer has that place"),
        ({"elements.3.mean": 20.0}, LIMITS, "131-1: the service life"),
        ({"elements.3": Element("x").with_text("mean", "many")}, LIMITS, "Row 4 (x)"),
        ({"troubleshooting_time": 5000.0}, LIMITS, "exceeds the service life"),
        ({"inspection.kind": "fixed", "inspection.interval": 1.0}, SIMULATION, "Lengthen"),
    ],
)
def test_bad_input_is_refused_at_its_place(changes, which, words):
    found = section(changed(**changes), which)
    (notice,) = found.notices
    assert not found.values and notice.severity is Severity.ERROR
    assert words in notice.text and notice.place[:2] == PLACE


def test_missing_figures_are_invited_and_not_exported():
    for job in jobs_of(
        facility_analyses.ANALYSES, replace(PAPER, facilities=(Facility("facility-1"),))
    ):
        assert not job.is_exported and job.run().statements and not job.run().notices
    study = changed(**{"elements.1.wear": None, "simulation.is_on": True, "search.is_on": True})
    assert "At wear u (12)" in section(study, SIMULATION).statements[0]
    assert [job.is_exported for job in jobs_of(facility_analyses.ANALYSES, study)] == [
        True,
        False,
        True,
    ]
    assert [job.is_exported for job in jobs_of(facility_analyses.ANALYSES, PAPER)] == [
        True,
        False,
        False,
    ]


def test_blank_rows_and_the_order_of_rows_do_not_mislead_the_search():
    rows = (Element(), *reversed(PAPER.facilities[0].elements))
    study, found = searched(elements=rows)
    elements = taken(study, found.offers[0]).facilities[0].elements
    assert [row.name for row in elements if row.upkeep == "yes"] == ["132"]
    assert found.value("mtbf").number == pytest.approx(1375, rel=0.02)
    for value in (*found.values, *section(study, LIMITS).values):
        assert "\\" not in notation.as_text(value.formula.symbols + value.formula.with_numbers)
