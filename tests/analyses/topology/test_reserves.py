"""Reserves of slots and of inner modules, in the analyses that read them."""

import math
from dataclasses import replace

import log_studies
import numpy as np
import pytest
from scipy.optimize import brentq
from systems import UNITS, array_study, section

from workbench.analyses.maintenance.service import service_section
from workbench.analyses.strategies.evaluator import StrategyEvaluator
from workbench.analyses.topology.single_points import single_points
from workbench.analyses.units.parts_tables import inputs_table
from workbench.analyses.what_if.uncertainty_laws import DrawnLaws
from workbench.common.places import with_value
from workbench.exporting.workbook.audit_array import array_obstacle
from workbench.exporting.workbook.audit_module import module_obstacle
from workbench.maintenance.at_failure import AtFailure
from workbench.parts.checks import check_row
from workbench.parts.part import Model, Part
from workbench.parts.revision import revised
from workbench.study.building.array_laws import array_tree
from workbench.study.building.inventory import inventory
from workbench.study.building.log_events import pieces_by_type
from workbench.study.building.unit_laws import parts_module, unit_law
from workbench.study.editing.inputs import input_name
from workbench.study.editing.scaling import scaling_changes
from workbench.study.editing.varied_inputs import varied_inputs
from workbench.study.schema.arrays import ArrayLevel, SlotReserve
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

T = 2e4
X = 1e-5 * T
HOT, COLD = SlotReserve(1, 1), SlotReserve(1, 1, "cold")


def hot(x):
    return 2 * math.exp(-x) - math.exp(-2 * x)


def cold(x):
    return math.exp(-x) * (1 + x)


def supplied(reserve, count=1, **level):
    return array_study(ArrayLevel("Top", count, 0, "b", "a", supply_reserve=reserve, **level))


def holding(*parts):
    unit = Unit("outer", "Outer", parts)
    return Study(units=(*UNITS, unit)), unit


@pytest.mark.parametrize(("reserve", "group"), [(HOT, hot), (COLD, cold)])
def test_half_the_rate_is_that_of_each_piece(reserve, group):
    table = section(supplied(reserve), "topology").table("drivers")
    row = next(row for row in table.rows if row[0] == "A")
    life = brentq(lambda t: group(0.5e-5 * t) * math.exp(-3e-5 * t) - 0.9, 1, 1e6)
    assert (row[1], row[3]) == (2, pytest.approx(life, rel=1e-8))


@pytest.mark.parametrize(("reserve", "group"), [(HOT, hot), (COLD, cold)])
def test_an_error_factor_is_that_of_each_piece(reserve, group):
    study, factors = supplied(reserve), {("units", "a"): 3.0}
    law = DrawnLaws(study, study.arrays[0], factors).law(factors)
    assert law.survival(T) == pytest.approx(group(3 * X) * math.exp(-3 * X))
    study, unit = holding(Part("", 1, module="a", reserve=1, standby=reserve.standby))
    factors = {("units", "a"): 3.0, (*unit.place, "parts", 0): 2.0}
    assert DrawnLaws(study, unit, factors).law(factors).survival(T) == pytest.approx(group(6 * X))


@pytest.mark.parametrize(
    ("reserve", "beta", "causes"),
    [(HOT, 0, []), (SlotReserve(2), 0, ["alone"]), (COLD, 0.1, ["common"])],
)
def test_a_reserve_removes_a_single_point_but_not_its_common_cause(reserve, beta, causes):
    study = supplied(reserve, common_cause=beta)
    points = single_points(study, study.arrays[0])
    assert [point.cause for point in points if point.unit == "A"] == causes


def test_the_diagram_and_the_tables_show_the_reserve():
    study = supplied(SlotReserve(2, 1, "cold"))
    drawn = repr(section(study, "diagram").diagram.boxes)
    assert all(text in drawn for text in ("2 × A", "1 in reserve", "Cold standby"))
    assert "several pieces" in array_obstacle(study, study.arrays[0])
    said = service_section(study, study.arrays[0]).statements
    assert any("Top › Power supply (2+1, cold)" in each for each in said)


def test_cold_pieces_are_fitted_but_do_not_age():
    study = supplied(SlotReserve(2, 1, "cold"), count=10)
    kind = inventory(study, study.arrays[0])[0]
    assert (kind.pieces, kind.by_ageing) == (30, {1.0: 20})
    assert pieces_by_type(study.arrays[0]) == {"b": 10, "a": 20}


@pytest.mark.parametrize("reserve", [HOT, COLD])
def test_channels_in_series_fail_one_at_a_time_whatever_their_reserve(reserve):
    study = array_study(ArrayLevel("", 4, 0, "b", "w", supply_reserve=reserve))
    assert AtFailure(array_tree(study, study.arrays[0], None)).failed_channels() == pytest.approx(1)


def test_the_logs_forecast_counts_hot_pieces():
    study = log_studies.plain_study(count=20, allowed=2)
    study = with_value(study, ("arrays", "a", "levels", 0, "module_reserve"), SlotReserve(2, 1))
    evaluator = StrategyEvaluator(study, study.arrays[0])
    assert evaluator.laws[0].mean == pytest.approx(50_000)
    forecast = evaluator.model.forecast(evaluator.new_stocks([1.0]))
    exact = array_tree(study, study.arrays[0], None).law().mean_life()
    assert abs(forecast.mean_life - exact) < 1.5 * forecast.errors[1] < 0.03 * exact


def test_the_log_warns_that_it_leaves_a_cold_reserve_out():
    study = with_value(
        log_studies.plain_study(), ("arrays", "a", "levels", 0, "module_reserve"), COLD
    )
    found = log_studies.section(log_studies.with_log(study, [100, 900]))
    assert any("cold reserves" in notice.text for notice in found.notices)


def test_only_the_reserves_of_filled_slots_can_be_varied():
    study = array_study(ArrayLevel("Top", 2, 1, supply="a", transmit_module="b"))
    places = [each.place for each in varied_inputs(study, ("arrays", "it", "levels"))]
    assert [input_name(study, place) for place in places if len(place) == 6] == [
        "It › Top › Power supply › Working",
        "It › Top › Power supply › In reserve",
    ]


@pytest.mark.parametrize("model", Model)
@pytest.mark.parametrize(
    ("standby", "group"),
    [(None, 3 * math.exp(-2 * X) - 2 * math.exp(-3 * X)), ("cold", cold(2 * X))],
)
def test_an_inner_module_with_a_reserve(model, standby, group):
    study, unit = holding(Part("", 3, 1e-6), Part("", 2, module="a", reserve=1, standby=standby))
    module = parts_module(study, unit, model)
    assert module.law.survival(T) == pytest.approx(group * math.exp(-0.3 * X), rel=1e-12)
    hazards = np.array([0.3 * X, -math.log(group)])
    assert module.influence(T) == pytest.approx(hazards / hazards.sum())
    assert "several pieces" in module_obstacle(study, unit)
    assert inputs_table(study, unit.parts).rows[1][-1].startswith("Cold" if standby else "Hot")


def test_a_life_factor_stretches_a_module_with_a_cold_reserve():
    study, unit = holding(Part("", 3, 1e-5), Part("", 2, module="w", reserve=1, standby="cold"))
    longer = study
    for place, value in scaling_changes(study.units_within([unit.id]), 2.0):
        longer = with_value(longer, place, value)
    life = unit_law(longer, longer.unit(unit.id)).mean_life()
    assert life == pytest.approx(2 * unit_law(study, unit).mean_life(), rel=1e-6)


def test_deeply_nested_reserves_are_each_computed_once():
    units, survival = [UNITS[0]], math.exp(-X / 100)
    for depth in range(15):
        row = Part("", 1, module=units[-1].id, reserve=1)
        units.append(Unit(f"u{depth}", parts=(row, row, row, replace(row, reserve=None))))
        survival *= (1 - (1 - survival) ** 2) ** 3
    law = unit_law(Study(units=tuple(units)), units[-1])
    assert law.survival(T / 100) == pytest.approx(survival)


def test_a_reserve_of_an_ordinary_part_is_not_counted_silently():
    (notice,) = check_row(Part("R", 2, 1e-7, reserve=1))
    assert notice.place == ("reserve",)


def test_a_revised_list_keeps_the_reserve():
    old = Part("Supply", 1, module="a", reserve=1, standby="cold")
    assert revised([old], [Part("Supply", 2)])[0] == (replace(old, quantity=2),)
