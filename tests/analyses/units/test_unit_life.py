import math
from dataclasses import replace

import pytest
from published import each_row
from thesis_module import MODULE, PARTS, STUDY

from workbench.analyses.study_jobs import analyse
from workbench.analyses.units.parts_summary import parts_section, parts_summary
from workbench.parts.part import Model, Part
from workbench.study.building.unit_laws import unit_law
from workbench.study.schema.study import Study
from workbench.study.schema.units import FAMILIES, TypedLaw, Unit

SUMMARY = parts_summary(PARTS)


@each_row("module-life")
def test_published_module_life(at, expected):
    model, what = at.split()
    law = unit_law(STUDY, MODULE, Model(model))
    found = law.mean_life() if what == "mean" else law.gamma_life(float(what.split("=")[1]))
    assert found == pytest.approx(expected, rel=1e-6)


@each_row("influence")
def test_published_influence(at, expected):
    model, _word, row = at.split()
    assert SUMMARY["models"][model]["influence"][int(row) - 1] == pytest.approx(expected, rel=1e-6)


def test_a_missing_rate_withholds_every_model_and_names_the_row():
    summary = parts_summary([*PARTS, Part("VD1", 2)])
    assert summary["models"] is None
    assert summary["total_quantity"] == 45
    assert "Row 10 (VD1), “Failure rate”: The failure rate is missing." in summary["warnings"]


def test_assumptions_are_counted():
    parts = [replace(PARTS[0], cv=None), Part("plain", 1, 3 * PARTS[0].rate)]
    texts = " ".join(notice.text for notice in parts_section(parts).notices)
    assert "1 row has no wear-out data" in texts
    assert "50\xa0%" in texts
    assert "ν = 1 is assumed for 1 row" in texts


def test_modules_inside_modules_equal_the_flat_list():
    inner = Unit("inner", "Inner", PARTS[:4])
    outer = Unit("outer", "Outer", (Part("board", 3, module="inner"), *PARTS[4:]))
    nested = analyse(Study(units=(outer, inner)))[0]
    flat = parts_section([*(replace(p, quantity=3 * p.quantity) for p in PARTS[:4]), *PARTS[4:]])
    for model in Model:
        for key in ("mean_life", "gamma_life_0.9"):
            assert nested.value(key, model).number == pytest.approx(flat.value(key, model).number)
        shares = flat.table("calibration").column(f"influence_{model}")
        together = nested.table("calibration").column(f"influence_{model}")
        assert together == pytest.approx([sum(shares[:4]), *shares[4:]])


def test_a_module_that_contains_itself_is_explained_at_the_link():
    first = Unit("a", "A", (Part("", 1, module="b"),))
    second = Unit("b", "B", (PARTS[0], Part("", 1, module="a")))
    (notice,) = analyse(Study(units=(first, second)))[0].notices
    assert "A → B → A" in notice.text
    assert notice.place == ("units", "b", "parts", 1, "module")


def test_a_list_that_cannot_fail_has_an_infinite_life_and_no_chart():
    section = parts_section([Part("wire", 1, 0.0)])
    assert section.value("mean_life", Model.E).number == math.inf
    assert not section.charts


@pytest.mark.parametrize("family", [name for name in FAMILIES if name != "split"])
def test_a_typed_law_has_the_typed_mean(family):
    law = TypedLaw(family, mean=5e4, second_mean=5e4, rate=2e-5, cv=0.7)
    (section,) = analyse(Study(units=(Unit("u", "U", law=law),)))
    assert section.value("mean_life").number == pytest.approx(5e4)
