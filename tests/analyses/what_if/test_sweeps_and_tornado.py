import math
from dataclasses import replace

import pytest
from scipy.special import bdtr

from workbench.analyses.what_if import results, sensitivity, sweeps
from workbench.analyses.what_if.goal_seek import crossings
from workbench.parts.part import Model, Part
from workbench.study.arrays import Array, ArrayLevel
from workbench.study.document import Study
from workbench.study.examples import example
from workbench.study.following import followed
from workbench.study.goals import Requirements
from workbench.study.places import with_value, without_item
from workbench.study.stations import Member, Station
from workbench.study.storage import dumps, loads
from workbench.study.sweeps import ResultKey, Sensitivity, Span, Sweep
from workbench.study.units import TypedLaw, Unit

STUDY = Study(
    units=(Unit("u", "Module", law=TypedLaw(mean=10_000.0)),),
    arrays=(Array("a", "Array", (ArrayLevel("Channel", 8, 2, "u"),)),),
)
MEAN, ALLOWED = ("units", "u", "law", "mean"), ("arrays", "a", "levels", 0, "allowed")
PFO, LIFE = ResultKey("array:a", "survival"), ResultKey("array:a", "mean_life")


def swept(study=STUDY, **given):
    (job,) = sweeps.jobs(loads(dumps(replace(study, sweeps=(Sweep("s", "S", **given),)))))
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
        assert replace(fast, number=0) == replace(full, number=0, formula=None)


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
    (job,) = sweeps.jobs(followed(study, without_item(study, row)))
    assert "deleted" in job.run().notices[0].text


def test_the_tornado_matches_the_closed_form():
    (job,) = sensitivity.jobs(replace(STUDY, sensitivity=Sensitivity(LIFE)))
    table, base = job.run().table("tornado"), 1e4 * (1 / 8 + 1 / 7 + 1 / 6)
    assert table.column("swing") == pytest.approx(
        [1e4 * (1 / 6 + 1 / 5), 1e4 * (1 / 5 + 1 / 6 - 1 / 8 - 1 / 9), 0.2 * base]
    )
    assert not job.is_exported


def test_screening_keeps_the_top_dozen(monkeypatch):
    parts = tuple(
        Part(name=f"P{i}", quantity=1 + i * 7 % 40, rate=1e-8 * (i + 1.3)) for i in range(45)
    )
    inputs = (Study(units=(Unit("u", "M", parts),)), ResultKey("unit:u", "survival", Model.E), 0.1)
    screened = sensitivity.tornado_section(*inputs)
    monkeypatch.setattr(sensitivity, "_influential_rows", lambda *_: set(range(45)))
    whole = sensitivity.tornado_section(*inputs)
    assert "passed over" in screened.statements[2]
    assert screened.tables[0].rows[:12] == whole.tables[0].rows[:12]
