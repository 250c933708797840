from dataclasses import replace

import pytest
from published import each_row
from thesis_module import STUDY, with_array

from workbench.analyses.study_jobs import jobs
from workbench.common.places import with_value
from workbench.parts.part import Model
from workbench.study.storage.examples import example

KEYS = {"mean by threshold": "threshold_life", "mean by integral": "mean_life"}


def array_job(study):
    return next(job for job in jobs(study) if job.key == "array:array-1")


@each_row("one-level-life")
def test_published_one_level_life(at, expected):
    model, size, what = at.split(maxsplit=2)
    section = array_job(with_array(*map(int, size.split("/")))).run()
    key = KEYS.get(what) or what.replace("gamma=", "gamma_life_")
    assert section.value(key, Model(model)).number == pytest.approx(expected, rel=1e-6)


def test_more_allowed_failures_than_units_is_explained_at_the_field():
    section = array_job(with_array(8, 8)).run()
    assert not section.values
    assert [notice.place for notice in section.notices] == [
        ("arrays", "array-1", "levels", 0, "allowed")
    ]


def test_a_deleted_unit_is_explained_at_the_field():
    (notice,) = array_job(replace(STUDY, units=())).run().notices
    assert "deleted" in notice.text
    assert notice.place == ("arrays", "array-1", "levels", 0, "module")


def test_a_job_changes_only_with_what_it_reads():
    assert array_job(replace(STUDY, title="other")) == array_job(STUDY)
    edited = with_value(STUDY, ("units", "unit-1", "parts", 0, "quantity"), 4)
    assert array_job(edited) != array_job(STUDY)


def test_own_side_lobe_coefficients_are_not_extrapolated_in_silence():
    criteria = replace(
        STUDY.arrays[0].criteria,
        by_levels=False,
        by_side_lobes=True,
        coefficients="own",
        s1=9.0,
        s2=0.0,
        s3=0.0,
    )
    for rise, count in ((3.0, 0), (14.0, 1)):
        study = with_value(
            STUDY, ("arrays", "array-1", "criteria"), replace(criteria, side_lobe_rise=rise)
        )
        assert sum("hold up to" in each.text for each in array_job(study).run().notices) == count


@pytest.mark.parametrize(("share", "is_gain"), [(0.06, True), (0.9, False)])
def test_a_life_that_a_common_cause_lengthens_is_warned_of(share, is_gain):
    study, place = example("array-6400"), ("arrays", "array-1", "levels", 0, "common_cause")
    study = with_value(study, ("settings", "gamma"), 0.9 if is_gain else 0.99)
    shared = with_value(study, place, share)
    before, after = (array_job(each).run() for each in (study, shared))
    key = f"gamma_life_{study.settings.gamma}"
    assert (after.value(key, "ExW").number > before.value(key, "ExW").number) is is_gain
    assert any("Do not count" in notice.text for notice in after.notices) is is_gain
