from dataclasses import replace

import numpy as np
import pytest

from workbench.analyses import aperture
from workbench.analyses.aperture.pattern import layout_of
from workbench.analyses.aperture.switched_off import read_units, write_units
from workbench.analyses.study_jobs import jobs
from workbench.common.places import with_value
from workbench.study.storage.examples import example
from workbench.study.storage.study_file import dumps, loads

APERTURE = ("arrays", "array-1", "aperture")
CHAPTER = ("note", "contents", "side_lobes")
STUDY = with_value(with_value(example("array-6400"), CHAPTER, True), (*APERTURE, "trials"), 6)


def clicked(text, study=STUDY):
    return with_value(study, (*APERTURE, "switched_off"), text)


def exported(study):
    return [job.key for job in jobs(study) if job.is_exported and "aperture" in job.key]


def test_the_chapter_or_a_click_exports_them():
    plain = example("array-6400")
    assert exported(plain) == []
    assert exported(STUDY) == ["aperture-peak:array-1", "aperture-units:array-1"]
    assert exported(loads(dumps(clicked("3", plain)))) == ["aperture-units:array-1"]


@pytest.mark.parametrize("name", ["array-6400", "radar-station"])
def test_a_click_runs_no_other_job_again(name):
    study = with_value(with_value(example(name), CHAPTER, True), (*APERTURE, "simulate"), True)
    before = jobs(study)
    changed = [job.key for job in jobs(clicked("2, 5", study)) if job not in before]
    assert changed == ["aperture-units:array-1"]
    shown = with_value(study, (*APERTURE, "shown_failures"), 0.2)
    assert [job.key for job in jobs(shown) if job not in before] == ["aperture:array-1"]


def test_the_charts_and_the_peak_agree_with_a_direct_sum():
    section = next(aperture.SWITCHED_OFF.jobs(clicked("15, 34, 57-58, 81"))).run()
    cut, near, picture = section.charts
    layout, failed = layout_of(STUDY.arrays[0].aperture, 6400), picture.curves[1]
    is_out = np.isin(layout.x + 1j * layout.y, failed.x + 1j * failed.y)
    assert is_out.sum() == section.value("channels_off").number == 320
    weights, cosines = layout.weights * ~is_out, near.heat_map.x
    along, down = (np.exp(2j * np.pi * np.outer(cosines, at)) for at in (layout.x, layout.y))
    direct = 20 * np.log10(np.abs((down * weights) @ along.T) / weights.sum())
    assert near.heat_map.z == pytest.approx(np.maximum(direct, cut.y.limits[0]), abs=0.01)
    peak = section.value("peak_level").number
    outside = np.hypot(cosines, cosines[:, None]) >= layout.nulls[0]
    assert peak == pytest.approx(direct[outside].max(), abs=0.2)
    _intact, damaged, marker, _mean = cut.curves
    assert np.interp(marker.x, damaged.x, damaged.y) == pytest.approx([peak], abs=0.01)


def test_the_peak_is_found_for_the_share_that_the_criteria_allow():
    section = next(aperture.PEAK_RISE.jobs(STUDY)).run()
    assert section.value("failed_share").number == 640 / 6400
    assert section.value("peak_level").number > section.value("scattered_peak_level").number + 5
    assert sum(section.table("by_level").column("lost")) == pytest.approx(1, abs=0.002)
    assert "whole units adds" in section.statements[1]


def test_an_array_with_no_pattern_stays_out_of_the_chapter():
    array = STUDY.arrays[0]
    small = replace(array, levels=(replace(array.levels[-1], count=8),))
    assert exported(replace(STUDY, arrays=(small,))) == []


def test_numbers_are_read_as_they_are_written():
    assert read_units(" 3;17 40 – 42,3,", 100) == {2, 16, 39, 40, 41}
    assert write_units({41, 2, 16, 39, 40}) == "3, 17, 40-42"


@pytest.mark.parametrize(
    ("text", "cause"),
    [("0", "“0”"), ("4, 101", "“101”"), ("7-3", "“7-3”"), ("2.5", "“2.5”"), ("1-100", "Every")],
)
def test_wrong_numbers_are_refused_at_their_field(text, cause):
    (notice,) = next(aperture.SWITCHED_OFF.jobs(clicked(text))).run().notices
    assert cause in notice.text
    assert notice.place == (*APERTURE, "switched_off")


def test_the_criterions_limit_is_drawn_and_compared():
    study = with_value(clicked("50-51"), ("arrays", "array-1", "criteria", "by_peak"), True)
    rise, off = (next(each.jobs(study)).run() for each in aperture.ANALYSES[:2])
    assert [guide.value for each in (rise, off) for guide in each.charts[0].guides] == [-30, -30]
    assert "limit of −30 dB in 6 of the 6 trials" in rise.statements[1].replace("\xa0", " ")
    assert off.is_urgent
    assert not next(aperture.SWITCHED_OFF.jobs(clicked("1", study))).run().is_urgent
