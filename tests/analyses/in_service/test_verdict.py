"""One verdict, of the system as it is maintained, in every output."""

import json
from dataclasses import replace

import docx
import openpyxl
import pytest
from served_members import Kind, plain_totals

from workbench.analyses import in_service
from workbench.analyses.core.registry import analysis_of
from workbench.analyses.core.section import Method
from workbench.analyses.in_service import assessment
from workbench.analyses.study_jobs import jobs
from workbench.analyses.verdict import Conclusion, verdict_of
from workbench.cli import main
from workbench.common.places import with_value
from workbench.maintenance.in_service.model import Reserve, Terms
from workbench.maintenance.in_service.outcome import WithError
from workbench.parts.conditions import Conditions
from workbench.parts.part import Model, Part
from workbench.simulation.in_service import Effort
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.plan import Plan, TypePlan
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Settings, Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage import study_file

SERVICED = Plan(1e4, policy="period", period=1000.0)


@pytest.fixture(scope="module")
def fault(data):
    return lambda name: study_file.load(data / "faults" / f"{name}.apaa")


def sections(study):
    return {
        job.key: job.run()
        for job in jobs(study)
        if job.is_exported and analysis_of(job.origin.kind).is_judged
    }


def verdict(study):
    return verdict_of(study, sections(study).values())


def own(analysis, study):
    return next(analysis.jobs(study)).run()


def pair(plan=SERVICED, restoration=1.0, **required):
    """A hot pair that fails 0.0906 times in ten intervals: an MTBF of 110 425 h."""
    unit = Unit("u", "Unit", law=TypedLaw(mean=1e4), restoration_time=restoration)
    array = Array(
        "a",
        "Pair",
        (ArrayLevel("Channel", 2, 1, "u"),),
        requirements=Requirements(**required),
        plan=plan,
    )
    return Study(units=(unit,), arrays=(array,))


def test_the_example_of_format_1_is_not_met_in_any_output(data, tmp_path, capsys):
    path = str(data / "faults" / "array-6400-format-1.apaa")
    main(["run", path, "--json"])
    printed = json.loads(capsys.readouterr().out)
    assert printed["verdict"]["conclusion"] == "not_met"
    met = {
        (each["key"], each["is_from_new"]): each["is_met"]
        for each in printed["verdict"]["requirements"]
    }
    assert met["utilisation", False] is False
    assert met["mean_life", True] is met["assigned_life", False] is True
    (section,) = (each for each in printed["sections"] if each["key"] == "in_service:array-1")
    values = {each["key"]: each for each in section["values"]}
    assert values["utilisation"]["value"] == pytest.approx(0.9923, abs=2e-4)
    assert abs(values["failures"]["value"] - 29.18) < values["failures"]["error"] + 0.28
    assert {"mtbf", "restoration", "availability", "survival", "readiness"} < set(values)
    assert {"cost_per_hour", "services", "pieces"} < set(values)


def test_every_output_words_the_same_verdict(tmp_path, capsys):
    study_file.save(pair(mtbf=2e5, mean_life=1e4), tmp_path / "s.apaa")
    sentence = "The design does not meet the reliability requirements."
    main(["run", str(tmp_path / "s.apaa")])
    assert sentence in capsys.readouterr().out.splitlines()[:5]
    for name in ("s.docx", "s.xlsx"):
        main(["report", str(tmp_path / "s.apaa"), str(tmp_path / name)])
    assert sentence in [each.text for each in docx.Document(tmp_path / "s.docx").paragraphs]
    cells = [
        cell
        for row in openpyxl.load_workbook(tmp_path / "s.xlsx").worksheets[0].values
        for cell in row
    ]
    assert sentence in cells
    assert "110\xa0425\xa0h" in cells


@pytest.mark.parametrize(
    ("study", "conclusion"),
    [
        (pair(), Conclusion.NOT_ASSESSED),
        (pair(mtbf=1e5), Conclusion.MET),
        (pair(mtbf=1.2e5), Conclusion.NOT_MET),
        (pair(mtbf=110_400.0), Conclusion.NOT_CONFIRMED),  # within the formula's bias
        (pair(mtbf=1e5, survival_in_service=0.995), Conclusion.NOT_MET),
        (pair(mtbf=1e5, survival_in_service=0.995, mission=24.0, readiness=0.999), Conclusion.MET),
        (pair(survival_in_service=0.5, mission=2e4), Conclusion.NOT_CONFIRMED),
        (pair(restoration=None, mtbf=1e5), Conclusion.MET),
        (pair(restoration=None, availability=0.5), Conclusion.NOT_CONFIRMED),
        (pair(Plan(policy="period"), mtbf=1.0), Conclusion.NOT_CONFIRMED),
    ],
)
def test_the_conclusion(study, conclusion):
    assert verdict(study).conclusion is conclusion


def test_a_disagreement_is_a_problem_and_confirms_nothing(monkeypatch):
    study = with_value(pair(mtbf=1e4), ("arrays", "a", "plan", "is_checked"), True)
    assert verdict(study).conclusion is Conclusion.MET
    true_formula = assessment.by_formula
    monkeypatch.setattr(
        assessment,
        "by_formula",
        lambda *given: replace(true_formula(*given), failures=WithError(0.06)),
    )
    study = with_value(study, ("arrays", "a", "requirements", "mtbf"), 2e4)
    assert verdict(study).conclusion is Conclusion.NOT_CONFIRMED
    assert "They disagree" in sections(study)["in_service:a"].notices[0].text


def test_the_range_loss_is_listed_but_meets_nothing_alone():
    criteria = Criteria(by_levels=False, by_transmit_range=True, transmit_range_loss=0.3)
    found = verdict(with_value(pair(), ("arrays", "a", "criteria"), criteria))
    limits = {check.value.key: check.value.requirement.limit for check in found.checks}
    assert limits == {"assigned_life": 1e4, "transmit_range_loss": 0.3}
    assert found.conclusion is Conclusion.NOT_ASSESSED


def test_a_station_governs_its_array():
    study = pair(mtbf=1e5)
    station = Station(
        "s",
        "Station",
        (Member("a"),),
        plan=Plan(years=2, hours_a_year=5000, policy="period", period=2000.0),
    )
    found = sections(replace(study, stations=(station,)))
    assert found["in_service:a"].value("services").number == 4
    assert found["in_service:a"].value("mtbf").is_missed
    assert found["in_service:s"].value("mtbf").number == found["in_service:a"].value("mtbf").number


def test_a_failed_copy_is_repaired(fault):
    found = sections(fault("standby-never-repaired"))
    assert found["in_service:pair"].value("mtbf").number == pytest.approx(1_567_500)
    assert found["in_service:pair_in_turn"].value("availability").number == pytest.approx(
        0.9999949, abs=1e-7
    )
    assert found["in_service:single"].value("availability").is_missed


def test_survivors_age(fault):
    study = with_value(fault("wear-out-mtbf-from-new"), ("arrays", "A", "plan", "life"), 1e7)
    found = sections(study)["in_service:A"]
    assert found.value("mtbf").method is Method.SIMULATED
    assert found.value("mtbf").number == pytest.approx(11_578, rel=0.015)
    assert found.value("availability").number == pytest.approx(0.999827, abs=3e-6)
    assert verdict(study).conclusion is Conclusion.NOT_MET


@pytest.mark.parametrize(
    ("name", "time", "error"),
    [
        ("together-is-last-not-longest", 11.53, 0.07),
        ("restoration-two-way-shared-supply", 4.66, 0.06),
    ],
)
def test_a_stoppage_lasts_as_long_as_the_longest_replacement(fault, name, time, error):
    study = fault(name)
    restoration = own(in_service.RESTORATION, study).value("restoration")
    assert restoration.number > time - error - restoration.error - 0.02 * time
    assert verdict(study).conclusion is Conclusion.NOT_MET


def test_the_supply_takes_its_true_share_of_the_stoppages(fault):
    table = own(in_service.RESTORATION, fault("restoration-two-way-shared-supply")).tables[0]
    assert dict(zip(table.column("unit"), table.column("cause"), strict=True))[
        "ps"
    ] == pytest.approx(0.177, abs=0.01)


def test_copies_behind_a_failed_switch_have_not_failed(fault):
    study = fault("failed-switch-counts-all-copies")
    assert verdict(study).conclusion is Conclusion.MET
    waiting = with_value(study, ("stations", "S", "plan", "types"), (TypePlan("x", "service"),))
    waiting = with_value(waiting, ("stations", "S", "plan", "life"), 2e6)
    assert sections(waiting)["in_service:S"].value("restoration").number == pytest.approx(
        15, rel=0.02
    )


def test_the_best_period_matches_its_case_and_says_what_it_leaves_unmet(fault, data):
    cases = json.loads((data / "service.json").read_text("utf-8"))
    study = fault("array-6400-format-1")
    section = own(in_service.BEST_PERIOD, study)
    for key, expected in next(
        case["values"] for case in cases if case["id"] == "best-period"
    ).items():
        assert section.value(key).number == pytest.approx(expected, rel=1e-5)
    assert section.statements[0].startswith("No period was found that meets every requirement")
    for place, value in section.offers[0].changes:
        study = with_value(study, place, value)
    taken = own(in_service.IN_SERVICE, study)
    assert taken.value("cost_per_hour").number == pytest.approx(3.0412989, rel=1e-5)
    assert not own(in_service.BEST_PERIOD, study).offers


def test_the_best_period_is_the_cheapest_that_meets_the_requirements():
    plan = Plan(1e4, planned_cost=1.0, repair_cost=1000.0)

    def at(count):
        serviced = replace(plan, policy="period", period=1e4 / count)
        return own(in_service.IN_SERVICE, pair(serviced, mtbf=5e5))

    tried = {count: at(count) for count in range(20, 80)}
    meeting = [count for count, each in tried.items() if each.value("mtbf").is_confirmed]
    cheapest = min(tried, key=lambda count: tried[count].value("cost_per_hour").number)
    assert cheapest < min(meeting)
    assert own(in_service.BEST_PERIOD, pair(plan, mtbf=5e5)).value("intervals").number == min(
        meeting
    )
    assert own(in_service.BEST_PERIOD, pair(plan)).value("intervals").number == cheapest


def test_an_array_in_two_stations_must_meet_its_requirement_in_both():
    stations = (
        Station("s1", "Serviced", (Member("a"),), plan=SERVICED),
        Station("s2", "Left alone", (Member("a"),)),
    )
    found = verdict(replace(pair(mtbf=5e4), stations=stations))
    (missed,) = found.missed
    assert missed.name == "Left alone"
    # Each cycle lasts 1.5 mean lives, and the first failure comes late by a constant.
    assert missed.value.number == pytest.approx(1e5 / (1e5 / 1.5e4 - 2 / 9), rel=0.03)


@pytest.mark.parametrize("in_station", [False, True])
def test_an_array_with_no_redundancy_stands_while_it_waits_for_a_spare(in_station):
    plan = Plan(1e4, types=(TypePlan("u", supply="one_for_one", delivery=100.0),))
    study = pair(plan, restoration_time=2.0)
    study = with_value(study, ("arrays", "a", "levels", 0, "allowed"), 0)
    if in_station:
        study = replace(study, stations=(Station("s", "Station", (Member("a"),), plan=plan),))
    # A demand of 0.02 in the loop needs no stock, so each failure waits the whole delivery.
    (missed,) = verdict(study).missed
    assert missed.value.number == pytest.approx(101.0)


@pytest.mark.parametrize("policy", ["period", "failure"])
def test_an_emergency_repair_is_no_quicker_than_a_service_of_its_pieces(policy):
    plan = replace(SERVICED, policy=policy, planned_time=3.0)
    (missed,) = verdict(pair(plan, restoration_time=2.0)).missed
    assert missed.value.number == pytest.approx(2 * 3.0, rel=1e-4)


def test_the_note_says_which_figures_are_from_new(tmp_path):
    path, note = tmp_path / "pair.apaa", tmp_path / "note.docx"
    study_file.save(pair(mtbf=5e4), path)
    main(["report", str(path), str(note), "--lang", "en"])
    lines = [each.text for each in docx.Document(str(note)).paragraphs]
    (headline,) = (line for line in lines if "with no service, the PFO of “Pair”" in line)
    assert "MTBF" not in headline


def test_a_repair_that_would_wait_for_its_spares_is_not_met():
    def conclusion(*types):
        return verdict(pair(Plan(1e4, types=types), restoration_time=2.5)).conclusion

    assert conclusion() is Conclusion.MET
    ordered = TypePlan("u", supply="one_for_one", delivery=100.0)
    assert conclusion(ordered) is Conclusion.NOT_CONFIRMED


def wearing_array_of_format_1(life, station_life):
    """One piece of mean life 10 000 h that hardly fails before 5000 h."""
    unit = {"id": "u", "law": {"family": "weibull", "mean": 1e4, "shape": 8}, "restoration_time": 5}
    array = {"id": "a", "levels": [{"count": 1, "allowed": 0, "module": "u"}]}
    array |= {"spares": {"assigned_life": life}, "availability": {"availability": 0.9999}}
    station = {"id": "s", "members": [{"item": "a"}], "spares": {"assigned_life": station_life}}
    raw = {"format": "apaa-study", "version": 1, "units": [unit], "arrays": [array]}
    return study_file.loads(json.dumps(raw | {"stations": [station]}))


def test_an_array_is_judged_over_its_own_life_too_until_its_plan_is_deleted():
    study = wearing_array_of_format_1(55_000, 4000)
    (missed,) = verdict(study).missed
    assert "own assigned life" in missed.value.label
    assert 1 - missed.value.number == pytest.approx(5 * 5.01 / 55_000, rel=0.03)
    page = next(job for job in jobs(study) if job.key == "requirements:a").run()
    assert "does not meet" in page.headline
    deleted = with_value(study, ("arrays", "a", "plan"), Plan())
    assert verdict(deleted).conclusion is Conclusion.MET


@pytest.mark.parametrize("replaced", ["together", "in_turn"])
@pytest.mark.parametrize("way", ["at_once", "service"])
def test_a_long_restoration_time_is_not_overruled_by_the_plan(way, replaced):
    times = {"planned_time": 0.1, "repair_time": 1.0, "replaced": replaced}
    plan = replace(SERVICED, types=(TypePlan("u", way),), **times)
    (missed,) = verdict(pair(plan, 24.0, restoration_time=2.0)).missed
    pieces = 2 if replaced == "in_turn" else 1
    assert missed.value.number == pytest.approx(1 + 24 * pieces, rel=1e-4)


@pytest.mark.parametrize("replaced", ["together", "in_turn"])
def test_a_seldom_slow_repair_counts_in_full_by_formula_and_by_simulation(replaced):
    """One failure in ten is the supply's, which takes 1 + 24 h, and the others take 1 + 3 h."""
    units = (
        Unit("u", "Unit", law=TypedLaw(mean=1e5 / 9), restoration_time=0.5),
        Unit("p", "Supply", law=TypedLaw(mean=1e5), restoration_time=24.0),
    )
    plan = replace(SERVICED, planned_time=3.0, repair_time=1.0, is_checked=True, replaced=replaced)
    array = Array("a", "Array", (ArrayLevel("Channel", 1, 0, "u", supply="p"),), plan=plan)
    found = assessment.assessment_of(Study(units=units, arrays=(array,)), array)
    assert not found.outcomes[0].histories
    assert found.value("restoration").number == pytest.approx(6.1, rel=1e-4)
    assert abs(found.simulated[0].stoppage.value - 6.1) < 1.5 * found.simulated[0].stoppage.error


def repaired_pair(shape, restoration, life):
    law = TypedLaw("weibull", mean=1e4, shape=shape)
    unit = Unit("u", "Unit", law=law, restoration_time=restoration)
    station = Station("s", "Station", (Member("u", reserve=1),), plan=Plan(life))
    return sections(Study(units=(unit,), stations=(station,)))["in_service:s"]


@pytest.mark.parametrize(("shape", "method"), [(0.5, Method.SIMULATED), (1, Method.FORMULA)])
def test_a_repaired_pair_out_of_its_steady_state_is_not_called_exact(shape, method):
    kind = Kind(1e4, shape, Reserve(1, 1), is_at_once=True, restoration=500.0)
    mean, error = plain_totals([(1, 0, kind)], Terms(1e4, 24), 4000, is_array=False)["failures"]
    failures = repaired_pair(shape, 500.0, 1e4).value("failures")
    assert failures.method is method
    assert failures.number == pytest.approx(mean, abs=3 * error)


@pytest.mark.parametrize(
    ("required", "role"), [({"utilisation": 0.9}, "finding"), ({"mtbf": 1e4}, "assumption")]
)
def test_a_hopeful_service_time_is_in_sight_where_it_is_judged(required, role):
    study = pair(replace(SERVICED, planned_time=0.1), 24.0, **required)
    said = (each for found in sections(study).values() for each in found.statements)
    assert [each.role for each in said if "emergency repairs only" in each] == [role]


def test_the_wait_for_a_spare_is_in_calendar_hours():
    ordered = TypePlan("u", supply="one_for_one", delivery=100.0)
    study = pair(Plan(1e4, hours_a_year=2190, types=(ordered,)), restoration_time=30.0)
    (missed,) = verdict(with_value(study, ("arrays", "a", "levels", 0, "allowed"), 0)).missed
    assert missed.value.number == pytest.approx(101.0)


def test_a_system_can_fail_during_a_service_that_does_not_stop_it():
    """A piece that fails x before the service is out for x + 24 h, so N = λ²·(τ + 2·24)·L."""
    plan = Plan(1e4, policy="period", period=100.0)
    running, stopping = (
        assessment.assessment_of(study, study.arrays[0], Effort.QUICK)
        for study in (pair(replace(plan, service_stops=s), 24.0, mtbf=8e5) for s in (False, True))
    )
    assert running.value("failures").number == pytest.approx(1e-8 * 148 * 1e4, rel=0.05)
    assert stopping.value("mtbf").is_confirmed and not running.value("mtbf").is_confirmed


def test_a_strategy_does_not_rule_out_failures_while_its_service_runs():
    """The second of a pair may fail within the 24 h, and the bound takes both as at risk."""
    plan = Plan(1e5, policy="count", service_stops=False)
    study = pair(plan, 24.0, mtbf=1e7)
    study = with_value(study, ("arrays", "a", "strategy", "margin"), 0)
    mtbf = assessment.assessment_of(study, study.arrays[0], Effort.QUICK).value("mtbf")
    assert mtbf.is_lower_bound and not mtbf.is_confirmed
    assert mtbf.number == pytest.approx(1e4**2 / (4 * 24), rel=0.1)


def test_fewer_hours_a_year_than_the_modules_are_on_confirm_nothing():
    unit = Unit(
        "u",
        "Unit",
        parts=(Part("Chip", quantity=1, rate=1e-6),),
        conditions=Conditions(duty=0.5, dormant_share=0.1),
    )
    study = replace(pair(mtbf=1e3), units=(unit,), settings=Settings(model=Model.E))
    for hours, conclusion in ((4380.0, Conclusion.MET), (500.0, Conclusion.NOT_CONFIRMED)):
        planned = with_value(study, ("arrays", "a", "plan", "hours_a_year"), hours)
        assert verdict(planned).conclusion is conclusion


def test_the_best_period_of_a_station_meets_the_requirements_of_its_array():
    plan = Plan(1e4, planned_cost=1.0, repair_cost=1000.0)
    study = replace(
        pair(Plan(), mtbf=5e5), stations=(Station("s", "S", (Member("a"),), plan=plan),)
    )
    for place, value in own(in_service.BEST_PERIOD, study).offers[0].changes:
        study = with_value(study, place, value)
    assert verdict(study).conclusion is Conclusion.MET
