"""Inputs that look mistyped, left at a default or set in vain are named, and results stand."""

from dataclasses import replace

import pytest
from array_studies import study_of

from workbench.analyses.study_jobs import jobs
from workbench.analyses.units.parts_summary import parts_section
from workbench.cli import main
from workbench.common.notices import Severity
from workbench.common.places import with_value
from workbench.importing.formats.files import Pasted
from workbench.importing.parts.parts_list import read_parts
from workbench.parts.conditions import Conditions
from workbench.parts.part import Part
from workbench.study.editing.default_limits import ticks_on, without_default_limits
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Settings, Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage import study_file

GOOD = Part("Amplifier", 1, 2e-7)
CRITERIA = ("arrays", "a", "criteria")
MODULE = {"module": 1e-5}


def section(study, key):
    return next(job for job in jobs(study) if job.key == key).run()


def warnings(found):
    return [notice for notice in found.notices if notice.severity is Severity.WARNING]


@pytest.mark.parametrize(
    ("field", "typed", "cause"),
    [
        ("rate", "1e-7", "per hour"),
        ("rate", "1e-5", "per hour"),
        ("rate", "2500", "FIT"),
        ("base_rate", "1e-7", "per hour"),
        ("dormant_rate", "1e-9", "per hour"),
        ("min_time", "25000", "in hours"),
        ("gamma_life", "100000", "in hours"),
        ("gamma_life", "0.1", "thousands of hours"),
        ("min_time", "0.025", "thousands of hours"),
        ("sudden_share", "0.8", "fraction"),
        ("gradual_share", "0.2", "fraction"),
        ("gamma", "0.95", "fraction"),
    ],
)
def test_a_typed_figure_in_the_wrong_unit_is_named_with_its_row(field, typed, cause):
    (notice,) = warnings(parts_section([GOOD, GOOD.with_text(field, typed)]))
    assert notice.place[-2:] == (1, field)
    assert notice.text.startswith("Row 2 (Amplifier)")
    assert cause in notice.text


@pytest.mark.parametrize(
    "part",
    [
        Part("Solder joint", 900, 6.9e-11),
        Part("Wire wrap", 900, 3.5e-12),
        Part("З’єднання накруткою", 900, 6.8e-12),
        Part("Resistor", 90, 2e-11, dormant_rate=2e-13),
        Part("Magnetron", 1, 5e-4, 0.5, 50, 100),
        Part("Capacitor", 9, 2e-8, 0.99, 1000, 3e5),
    ],
    ids=lambda part: part.name,
)
def test_true_extremes_pass(part):
    assert not warnings(parts_section([GOOD, part]))


def test_rates_that_only_a_passive_part_could_have_are_doubted():
    (notice,) = warnings(parts_section([GOOD, Part("MMIC", 1, 5e-11)]))
    assert notice.place[-2:] == (1, "rate")
    (notice,) = warnings(parts_section([Part("A", 1, 5e-11), Part("B", 1, 2e-11)]))
    assert "Every rate" in notice.text
    assert not warnings(parts_section([Part("Solder joint", 900, 6.9e-11)]))


def test_a_long_list_with_one_slip_gets_one_notice():
    parts = [Part(f"P{n}", 1, n * 1e-14, min_time=n * 1e7) for n in range(1, 41)]
    assert [notice.text[:8] for notice in warnings(parts_section(parts))] == ["40 rows:"] * 2


def test_an_import_makes_the_same_checks_and_the_command_tells_each_once(tmp_path, capsys):
    text = "Name,Quantity,Failure rate 1e-6/h\nA,1,0.2\nB,1,0.3\nC,1,1e-7\n"
    (notice,) = read_parts(Pasted(text)).warnings
    assert notice.place == (2, "rate")
    (tmp_path / "list.csv").write_text(text, encoding="utf-8")
    main(["parts", str(tmp_path / "list.csv")])
    assert capsys.readouterr().out.count("too low to be likely") == 1


@pytest.mark.parametrize(
    ("law", "field"),
    [
        (TypedLaw("rate", rate=1e-11), "rate"),
        (TypedLaw("rate", rate=5e-3), "rate"),
        (TypedLaw("weibull", mean=50), "mean"),
        (TypedLaw(mean=5e10), "mean"),
        (TypedLaw("split", rate=1e-5, sudden_share=0.005), "sudden_share"),
        (TypedLaw("mixture", mean=100, second_mean=80), "second_mean"),
        (TypedLaw(mean=5e4, rate=1e-13), None),
    ],
)
def test_a_typed_law_is_checked_too(law, field):
    found = warnings(section(Study(units=(Unit("u", "U", law=law),)), "unit:u"))
    assert [notice.place[-1] for notice in found] == ([field] if field else [])


def test_other_percents_typed_as_fractions_are_named():
    study = study_of((256, 0, MODULE), by_two_way_range=True, two_way_range_loss=0.0005)
    station = Station("s", "S", (Member("a", reserve=1, switch_success=0.0099),))
    study = replace(study, settings=Settings(gamma=0.009), stations=(station,))
    for key, right in (("unit:module-0", "90"), ("array:a", "5"), ("station:s", "99")):
        (notice,) = warnings(section(study, key))
        assert notice.text.endswith(f"type {right}.")


def test_a_typed_law_names_the_conditions_that_it_leaves_out(data):
    found = section(study_file.load(data / "typed-law-ignores-conditions.apaa"), "unit:u")
    (notice,) = warnings(found)
    assert all(name in notice.text for name in ("Works in", "Time switched on", "Life factor"))
    assert next(v.number for v in found.values if v.key == "mean_life") == 10_000


def test_the_unused_conditions_of_a_typed_inner_unit_do_not_pass_for_the_outer_ones():
    idle = Conditions(duty=0.5, dormant_share=0.1)
    inner = Unit("i", "Fan", law=TypedLaw(mean=1e4), conditions=idle)
    outer = Unit("o", "O", (Part("Fan", 1, module="i"),), conditions=idle)
    (notice,) = warnings(section(Study(units=(inner, outer)), "unit:o"))
    assert "do not reach the inner module" in notice.text


def test_inputs_of_a_structure_that_are_not_used_are_named():
    study = study_of((4, 1, {}), (8, 1, {**MODULE, "transmit_module": 1e-5}), by_levels=True)
    study = with_value(study, ("arrays", "a", "two_paths"), False)
    study = with_value(study, ("arrays", "a", "levels", 0, "common_cause"), 0.1)
    study = replace(study, stations=(Station("s", "S", (Member("a", common_cause=0.1),)),))
    places = [notice.place[-1] for notice in warnings(section(study, "array:a"))]
    assert places == ["common_cause", "two_paths"]
    assert "Common-cause share" in section(study, "station:s").notices[0].text


def test_a_saved_default_limit_keeps_its_result_and_is_warned_of():
    study = study_of((256, 0, MODULE), by_levels=True, by_two_way_range=True)
    found = section(study, "array:a")
    assert next(v.number for v in found.values if v.key == "mean_life") == pytest.approx(1e5 / 256)
    (notice,) = warnings(found)
    assert notice.place == (*CRITERIA, "by_levels")
    assert "Level 0 — 0" in notice.text


@pytest.mark.parametrize(
    ("allowed", "criteria", "warned"),
    [
        ((0, 0), {"by_levels": True}, []),
        ((1, 2), {"by_levels": True, "by_side_lobes": True}, []),
        ((0, 8), {"by_levels": True, "by_two_way_range": True}, ["by_levels"]),
        ((0, 0), {"by_channels": True}, ["by_channels"]),
        ((0, 0), {"by_subarrays": True, "by_transmit_range": True}, ["by_subarrays"]),
        ((0, 0), {"by_subarrays": True, "allowed_in_subarray": 4}, []),
    ],
)
def test_only_limits_that_look_left_over_are_warned_of(allowed, criteria, warned):
    study = study_of((32, allowed[0], MODULE), (16, allowed[1], MODULE), **criteria)
    assert [notice.place[-1] for notice in warnings(section(study, "array:a"))] == warned


@pytest.mark.parametrize(
    "tick",
    ["by_channels", "by_transmit_range", "by_two_way_range", "by_side_lobes", "by_subarrays"],
)
@pytest.mark.parametrize(("allowed", "is_kept"), [(0, False), (3, False), (5, True)])
def test_a_new_criterion_replaces_untouched_limits_but_not_typed_ones(tick, allowed, is_kept):
    before = study_of((8, 0, {}), (32, allowed, MODULE), by_levels=True)
    after, said = without_default_limits(before, with_value(before, (*CRITERIA, tick), True))
    assert ticks_on(after.arrays[0]) == ["by_levels"] * is_kept + [tick]
    assert len(said) == (not is_kept)
