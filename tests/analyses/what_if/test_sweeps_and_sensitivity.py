import math
from dataclasses import replace

import pytest
from scipy.special import bdtr, digamma

from workbench.analyses import nomograms
from workbench.analyses.core.analysis import jobs_of
from workbench.analyses.core.pinned_curves import pinned_curves_of, with_pinned_curves
from workbench.analyses.what_if import SENSITIVITY, SWEEP, results, sensitivity
from workbench.analyses.what_if.goal_seek import crossings
from workbench.common.places import with_value, without_item
from workbench.parts.part import Model, Part
from workbench.study.editing.row_tracking import followed
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.scenarios import PinnedCurve
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.sweeps import ResultKey, Sensitivity, Span, Sweep
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage.examples import example
from workbench.study.storage.study_file import dumps, loads

STUDY = Study(
    units=(Unit("u", "Module", law=TypedLaw(mean=10_000.0)),),
    arrays=(Array("a", "Array", (ArrayLevel("Channel", 8, 2, "u"),)),),
)
MEAN, ALLOWED = ("units", "u", "law", "mean"), ("arrays", "a", "levels", 0, "allowed")
PFO, LIFE = ResultKey("array:a", "survival"), ResultKey("array:a", "mean_life")


def swept(study=STUDY, **given):
    (job,) = SWEEP.jobs(loads(dumps(replace(study, sweeps=(Sweep("s", "S", **given),)))))
    return job.run()


def test_the_fast_path_equals_the_key_results():
    study = example("array-256")
    array = study.arrays[0]
    required = Requirements(mean_life=1e4, gamma_life=5e3, survival=0.9, time=2e4)
    study = with_value(study, (*array.place, "requirements"), required)
    study = replace(study, stations=(Station("s", "S", (Member(array.id, reserve=1),)),))
    lives = [each for each in results.options(study, {}) if results.is_life(each.key)]
    assert len(lives) > 60
    for option in lives:
        fast, full = results.result_of(study, option.key), option.value
        assert fast.number == pytest.approx(full.number, rel=1e-9, abs=0)
        assert replace(fast, number=0) == replace(full, number=0, formula=None, is_detail=False)


def test_a_family_is_binomial_and_its_gaps_are_counted():
    section = swept(result=PFO, across=Span(ALLOWED, 0, 9), family=Span(MEAN, 1e3, 1e5, True))
    for at, mean in enumerate((1e3, 1e4, 1e5)):
        exact = [bdtr(m, 8, -math.expm1(-1000 / mean)) for m in range(8)]
        assert section.table("sweep").column(f"result_{at}") == pytest.approx([*exact, None, None])
    assert "6 of 30" in section.notices[0].text


def test_goal_seek_matches_the_closed_form():
    (offer,) = swept(result=LIFE, across=Span(MEAN), target=6000.0).offers
    exact = 6000 / (1 / 8 + 1 / 7 + 1 / 6)
    assert exact <= offer.changes[0][1] <= exact + 0.1
    (offer,) = swept(result=LIFE, across=Span(ALLOWED), target=8000.0).offers
    assert offer.changes == [(ALLOWED, 4)]  # 3 gives 6345 h, and 4 gives 8845 h


@pytest.mark.parametrize(("target", "words"), [(1e6, "out of reach"), (1.0, "every valid point")])
def test_a_target_that_is_never_crossed(target, words):
    section = swept(result=LIFE, across=Span(MEAN), target=target)
    assert words in section.statements[0]
    assert not section.offers


def test_every_crossing_is_found():
    found = crossings(math.sin, [(x, math.sin(x)) for x in range(8)], lambda y: y >= 0.5, False)
    exact = [math.pi * sixths / 6 for sixths in (1, 5, 13)]
    assert [x for x, _y in found] == pytest.approx(exact, abs=1e-5)


def test_a_result_that_reruns_its_job():
    key = next(each.key for each in results.options(STUDY, {}) if each.key.value == "interval")
    table = swept(result=key, across=Span(MEAN, 1e4, 3e4), points=2).table("sweep")
    assert table.rows[1][1] == pytest.approx(3 * table.rows[0][1])


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"across": Span(MEAN, 5.0, 1.0)}, "end above"),
        ({"across": Span(MEAN, 0.0, 1.0, True)}, "above zero"),
        ({"across": Span(("units", "u", "name"))}, "deleted"),
        ({"across": Span(MEAN), "family": Span(MEAN)}, "different input"),
        ({"across": Span(MEAN), "result": ResultKey("array:gone", "survival")}, "chosen result"),
    ],
)
def test_refusals(given, words):
    assert words in swept(**given).notices[0].text


def test_a_deleted_row_is_never_taken_for_the_next():
    study = example("array-256")
    row = (*study.units[0].place, "parts", 0)
    study = replace(study, sweeps=(Sweep("s", across=Span((*row, "quantity"))),))
    (job,) = SWEEP.jobs(followed(study, without_item(study, row)))
    assert "deleted" in job.run().notices[0].text


def test_the_tornado_matches_the_closed_form():
    (job,) = SENSITIVITY.jobs(replace(STUDY, sensitivity=Sensitivity(LIFE)))
    table = job.run().table("tornado")

    def life(count, allowed):
        return 1e4 * (digamma(count + 1) - digamma(count - allowed))

    # The closed form holds for fractions too, and interpolation comes within 0.4 % of it.
    assert table.column("lowered") == pytest.approx(
        [life(7.2, 2), 0.9 * life(8, 2), life(8, 1.8)], rel=4e-3
    )
    assert table.column("raised") == pytest.approx(
        [life(8.8, 2), 1.1 * life(8, 2), life(8, 2.2)], rel=4e-3
    )
    assert [text.count("≈") for text in table.column("range")] == [2, 0, 2]
    assert not job.is_exported


@pytest.mark.parametrize("value", ["mean_life", "survival"])
def test_a_quantity_and_a_count_in_series_rank_with_the_rate_that_they_multiply(value):
    parts = Part("Few", 2, 1e-6), Part("Many", 100, 3e-8)
    array = Array("a", "Array", (ArrayLevel("Channel", 3, 0, "u"),))
    study = Study(units=(Unit("u", "M", parts),), arrays=(array,))
    section = sensitivity.sensitivity_section(study, ResultKey("array:a", value, Model.E), 0.1)
    rows = {row[1]: row for row in section.table("tornado").rows}

    def exact(rate):
        return 1 / (3 * rate) if value == "mean_life" else math.exp(-3000 * rate)

    (count,) = (name for name in rows if name.startswith("Array"))
    moves = {"M › Few › Quantity": 2e-7, "M › Few › Failure rate": 2e-7, count: 5e-7}
    for name, move in moves.items():
        assert rows[name][3:5] == pytest.approx([exact(5e-6 - move), exact(5e-6 + move)], rel=1e-9)
    assert rows["M › Many › Quantity"][0] < rows["M › Few › Quantity"][0]
    assert rows["M › Few › Quantity"][2].split() == ["1.8", "pcs", "…", "2.2", "pcs"]


def test_a_saved_sweep_of_a_seed_opens_and_is_warned_of():
    section = swept(result=LIFE, across=Span(("arrays", "a", "comparison", "seed")))
    assert "setting of the calculation" in section.notices[0].text
    assert section.charts


ROWS = ("units", "u", "parts")
PINNED = Study(
    units=(Unit("u", "M", (Part("A", 2, 1e-6), Part("B", 5, 3e-6))),),
    sweeps=(
        Sweep("s", "S", ResultKey("unit:u", "survival", Model.E), Span((*ROWS, 0, "rate")), 3),
    ),
)


def sweep_of(study):
    return next(SWEEP.jobs(study)).run()


@pytest.mark.parametrize(
    ("place", "value", "is_shown"),
    [
        ((*ROWS, 1, "quantity"), 9, True),
        (ROWS, PINNED.units[0].parts[::-1], True),
        (("sweeps", "s", "points"), 5, True),
        (("sweeps", "s", "across", "input"), (*ROWS, 1, "rate"), False),
        (("sweeps", "s", "family", "input"), (*ROWS, 1, "rate"), False),
        (("sweeps", "s", "result", "model"), Model.EXW, False),
        (("settings", "mission_time"), 2000.0, False),
    ],
)
def test_a_pinned_curve_is_shown_only_while_it_means_the_same(place, value, is_shown):
    study = replace(PINNED, ghosts=tuple(pinned_curves_of(sweep_of(PINNED))))
    study = loads(dumps(followed(study, with_value(study, place, value))))
    (chart,) = with_pinned_curves(sweep_of(study), study.ghosts).charts
    assert any(curve.is_pinned for curve in chart.curves) == is_shown


def test_a_curve_pinned_by_an_older_version_is_still_shown():
    old = PinnedCurve("sweep:s", "sweep", "", (0.0,), (1.0,), "unit:u survival units u parts rate")
    assert with_pinned_curves(sweep_of(PINNED), [old]).charts[0].curves[-1].is_pinned


def test_the_tornados_bars_are_not_pinned():
    assert not list(pinned_curves_of(sensitivity.sensitivity_section(STUDY, LIFE, 0.1)))


def test_a_nomogram_hides_a_curve_pinned_against_another_kind_of_limit():
    def charts_with_pins(pinned, shown):
        pinned_curves = [
            each
            for job in jobs_of(nomograms.ANALYSES, pinned)
            for each in pinned_curves_of(job.run())
        ]
        sections = (
            with_pinned_curves(job.run(), pinned_curves)
            for job in jobs_of(nomograms.ANALYSES, shown)
        )
        return {c.key for s in sections for c in s.charts if c.curves[-1].is_pinned}

    counted = Criteria(by_levels=False, by_channels=True, allowed_channels=2)
    other = with_value(STUDY, ("arrays", "a", "criteria"), counted)
    assert "life_by_redundancy" in charts_with_pins(STUDY, STUDY) - charts_with_pins(STUDY, other)


def test_screening_keeps_the_top_dozen(monkeypatch):
    parts = tuple(
        Part(name=f"P{i}", quantity=1 + i * 7 % 40, rate=1e-8 * (i + 1.3)) for i in range(45)
    )
    inputs = (Study(units=(Unit("u", "M", parts),)), ResultKey("unit:u", "survival", Model.E), 0.1)
    screened = sensitivity.sensitivity_section(*inputs)
    monkeypatch.setattr(sensitivity, "_influential_rows", lambda *_: set(range(45)))
    whole = sensitivity.sensitivity_section(*inputs)
    assert "passed over" in screened.statements[3]
    assert screened.tables[0].rows[:12] == whole.tables[0].rows[:12]
