"""The printed limits are typed into the study, and its own verdict then judges them."""

import math
from dataclasses import replace

import pytest
from scipy.optimize import brentq
from varied_studies import Dice

from workbench.analyses.core.registry import analysis_of
from workbench.analyses.core.section import Method
from workbench.analyses.in_service import assessment
from workbench.analyses.study_jobs import jobs
from workbench.analyses.verdict import Conclusion, verdict_of
from workbench.common.numerals import format_number, parse_number
from workbench.common.places import with_value
from workbench.maintenance.in_service.formula import by_formula
from workbench.maintenance.in_service.outcome import Grid, WithError
from workbench.parts.part import Part
from workbench.study.editing.items import with_copied_rows, without_rows
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.checklist.apportionment import Apportionment, TypeWeight
from workbench.study.schema.plan import Plan
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit

RATES, PIECES = (2e-5, 7e-6, 1.234e-6), (1, 4, 10)
TOTAL = sum(n * rate for n, rate in zip(PIECES, RATES, strict=True))
HELD = Apportionment(types=(TypeWeight("u0", is_held=True),))


def series(given=Apportionment(), **required):  # noqa: B008
    units = tuple(
        Unit(f"u{at}", f"U{at}", law=TypedLaw("rate", rate=rate), restoration_time=2.0)
        for at, rate in enumerate(RATES)
    )
    members = tuple(Member(unit.id, n) for unit, n in zip(units, PIECES, strict=True))
    station = Station("s", "S", members, Requirements(**required), apportionment=given)
    return Study(units=units, stations=(station,))


def section(study):
    return next(job for job in jobs(study) if job.key == "apportionment:s").run()


def verdict(study):
    judged = [job for job in jobs(study) if analysis_of(job.origin.kind).is_judged]
    return verdict_of(study, [job.run() for job in judged if job.is_exported])


def printed(table, key):
    """As a reader would type the cells: the rates in 10⁻⁶/h."""
    if key not in (columns := {each.key: each for each in table.columns}):
        return [None] * len(table.rows)
    texts = (cell and format_number(cell, columns[key].measure) for cell in table.column(key))
    return [text and float(parse_number(text, ".")) for text in texts]


def typed_in(study, table, is_by_mean, worse=1.0):
    cells = zip(*(printed(table, key) for key in ("mean", "rate", "gamma_life")), strict=True)
    for unit, (mean, rate, life) in zip(study.units, cells, strict=True):
        if rate and not is_by_mean:
            law = TypedLaw("rate", rate=rate * 1e-6 * worse)
        elif rate:
            law = TypedLaw(mean=mean / worse)
        else:
            shape = unit.law.shape
            of_life = life * math.gamma(1 + 1 / shape) / (-math.log(0.9)) ** (1 / shape)
            law = replace(unit.law, mean=(mean if is_by_mean else of_life) / worse)
        study = with_value(study, (*unit.place, "law"), law)
    return study


@pytest.mark.parametrize("mtbf", [10_000.0, 30_000.0])
@pytest.mark.parametrize(
    ("given", "weights"),
    [
        (Apportionment(), (1, 1, 1)),
        (Apportionment("failures"), (20 / 28, 1, 12.34 / 28)),
        (Apportionment("own", (TypeWeight("u1", 4.0), TypeWeight("u2", 2.0))), (0.25, 1, 0.5)),
        (HELD, (0, 1, 1)),
    ],
)
def test_a_series_system_has_the_closed_form(given, weights, mtbf):
    def rates(factor):
        return [rate / factor**weight for rate, weight in zip(RATES, weights, strict=True)]

    def total(own):
        return sum(n * rate for n, rate in zip(PIECES, own, strict=True))

    exact = rates(brentq(lambda factor: total(rates(factor)) - 1 / mtbf, 0.01, 100))
    found = section(series(given, mtbf=mtbf, availability=0.99))
    table = found.table("limits")
    assert table.column("pieces") == list(PIECES)
    # Three digits of the factor and of each MTTF.
    assert table.column("rate") == pytest.approx(exact, rel=0.02)
    assert 0.98 / mtbf < total(printed(table, "rate")) * 1e-6 <= 1 / mtbf
    assert table.column("margin") == pytest.approx(
        [own / rate - 1 for own, rate in zip(table.column("rate"), RATES, strict=True)], abs=0.003
    )
    assert found.value("sufficient").number == 1
    assert any("governing requirement: MTBF" in each for each in found.statements)
    assert bool(table.marked) == (mtbf > 1 / TOTAL)


def varied_station(seed):
    dice = Dice(seed)
    wear = TypedLaw("weibull", mean=dice.spread(5e4, 2e5), shape=dice.spread(1.3, 2.5))
    laws = (
        wear,
        TypedLaw("rate", rate=dice.spread(1e-6, 1e-5)),
        TypedLaw(mean=dice.spread(2e4, 9e4)),
    )
    units = tuple(
        Unit(f"u{at}", f"U{at}", law=law, restoration_time=dice.spread(1, 9))
        for at, law in enumerate(laws)
    )
    levels = ArrayLevel("Frame", 1, 0, supply="u1"), ArrayLevel("Row", 16, 3, "u0")
    array = Array("a", "A", levels, requirements=Requirements(gamma_life=dice.spread(3e3, 3e4)))
    given = Apportionment(
        dice.choice(["equal", "own"]),
        tuple(TypeWeight(unit.id, dice.spread(1, 2)) for unit in units),
    )
    required = Requirements(mtbf=dice.spread(2e4, 2e5), availability=dice.maybe(0.9999))
    plan = Plan(life=2e4, policy="period", period=1000.0)
    members = Member("a"), Member("u2", 1, dice.choice([0, 1]))
    station = Station("s", "S", members, required, plan=plan, apportionment=given)
    return Study(units=units, arrays=(array,), stations=(station,))


@pytest.mark.parametrize("seed", range(4))
def test_the_printed_limits_are_met_and_slightly_worse_ones_are_not(seed):
    study = varied_station(seed)
    found = section(study)
    table = found.table("limits")
    assert found.value("sufficient").number == 1
    assert len(found.table("indices").rows) == len(verdict(study).compared)
    for is_by_mean in (True, False):
        assert verdict(typed_in(study, table, is_by_mean)).conclusion is Conclusion.MET
    if "met, and governs" in found.table("indices").column("result"):
        assert verdict(typed_in(study, table, True, 1.04)).conclusion is not Conclusion.MET
    else:
        assert found.value("factor").number == 0.1
        assert any("No requirement governs" in each for each in found.statements)


def test_a_simulated_index_meets_its_requirement_with_its_whole_interval():
    units = (Unit("u", "U", law=TypedLaw("weibull", mean=2e4), restoration_time=1.0),)
    array = Array("s", "A", (ArrayLevel("Row", 6, 1, "u"),), plan=Plan(life=4e4))
    study = Study(units=units, arrays=(replace(array, requirements=Requirements(mtbf=9e3)),))
    found = section(study)
    indices = found.table("indices")
    (reached,), (error,) = indices.column("reached"), indices.column("reached_error")
    assert 0 < error <= reached - 9e3
    after = verdict(typed_in(study, found.table("limits"), True))
    assert after.conclusion is Conclusion.MET
    assert after.compared[0].value.method is Method.SIMULATED


@pytest.mark.parametrize(("mtbf", "is_repeated"), [(16_000.0, False), (10_000.0, True)])
def test_the_check_by_simulation_is_repeated_for_distant_limits(monkeypatch, mtbf, is_repeated):
    study = with_value(series(mtbf=mtbf), ("stations", "s", "plan", "is_checked"), True)

    def refuted_unless_as_predicted(member, terms, effort, stocks=()):
        outcome = by_formula(member, terms, Grid(terms))
        rate = 1 / member.slots[0].piece.law.mean_life()
        is_predicted = any(math.isclose(rate, each) for each in RATES)
        return outcome if is_predicted else replace(outcome, failures=WithError(1e3))

    monkeypatch.setattr(assessment, "_simulated", refuted_unless_as_predicted)
    found = section(study)
    assert found.value("sufficient").number == (not is_repeated)
    assert any("It was not repeated" in each for each in found.statements) != is_repeated


def test_a_restoration_time_is_named_and_the_table_is_not_called_sufficient():
    found = section(series(mtbf=30_000.0, restoration_time=1.0))
    assert found.headline.endswith("do not suffice. They leave unmet: Mean restoration time.")
    assert found.value("sufficient").number == 0
    assert "do not suffice" in found.table("limits").title
    assert found.table("indices").column("result") == ["met, and governs", "not met"]
    alone = section(series(restoration_time=1.0))
    assert not alone.tables and "Shorten the repairs" in alone.statements[1]


def test_nothing_is_loosened_while_a_held_type_keeps_a_requirement_out_of_reach():
    found = section(series(HELD, mtbf=60_000.0, availability=0.99))
    assert found.headline.endswith("They leave unmet: MTBF.")
    assert "The nearest is 50\xa0000\xa0h" in found.statements[1]
    assert found.table("limits").column("rate") == pytest.approx(RATES)


def test_a_requirement_with_no_result_is_not_passed_over():
    study = series(mtbf=30_000.0, availability=0.99)
    found = section(with_value(study, ("units", "u1", "restoration_time"), None))
    assert found.headline.endswith("They leave unmet: Availability.")
    assert "there is no result" in found.statements[1]


def test_a_held_type_keeps_its_rate_though_it_shares_a_module_with_another():
    study = series(HELD, mean_life=20_000.0)
    inner = Unit("inner", "Inner", law=TypedLaw("rate", rate=1e-5))
    outer = (replace(e, law=None, parts=(Part("P", 1, module="inner"),)) for e in study.units)
    table = section(replace(study, units=(*outer, inner))).table("limits")
    assert table.column("rate") == pytest.approx([1e-5, 4e-5 / 14, 4e-5 / 14], rel=0.02)


def test_another_system_with_the_same_units_is_named():
    study = series(mtbf=10_000.0)
    other = replace(study.stations[0], id="t", name="Other")
    found = section(replace(study, stations=(*study.stations, other)))
    assert any("does not cover" in each and "“Other”" in each for each in found.statements)


def test_a_weight_follows_its_unit():
    study = with_copied_rows(series(HELD), ("units", "u0"), ("units", "copy"))
    rows = without_rows(study, ("units", "u0")).stations[0].apportionment.types
    assert rows == (TypeWeight("copy", is_held=True),)
