from dataclasses import replace

import numpy as np
import pytest

from workbench.analyses import aperture
from workbench.analyses.core.analysis import jobs_of
from workbench.analyses.core.job import Pace
from workbench.analyses.core.section import Method
from workbench.common.places import with_value
from workbench.study.schema.criteria import Aperture
from workbench.study.storage.examples import example
from workbench.study.storage.study_file import dumps, loads

ANALYSES = (aperture.PATTERN, aperture.RISE)
ARRAY = ("arrays", "array-1")
STUDY = with_value(example("array-256"), (*ARRAY, "aperture"), Aperture(simulate=True, trials=8))


def edited(*place, value):
    return with_value(STUDY, (*ARRAY, *place), value)


def test_nothing_is_simulated_or_exported_until_it_is_asked_for():
    planned = [(job.key, job.is_exported) for job in jobs_of(ANALYSES, example("array-256"))]
    assert planned == [("aperture:array-1", False)]
    assert [job.pace for job in jobs_of(ANALYSES, STUDY)] == [Pace.ON_VIEW, Pace.LONG]


def test_the_picture_shows_the_asked_share_of_failures():
    section = next(jobs_of(ANALYSES, edited("aperture", "shown_failures", value=0.25))).run()
    assert [curve.x.size for curve in section.charts[0].curves] == [192, 64]
    assert section.value("damaged_level").number > section.value("healthy_level").number + 3
    assert np.nanmax(section.charts[2].heat_map.z) == pytest.approx(0, abs=0.1)


def test_only_what_the_simulation_reads_reruns_it():
    _picture, long = jobs_of(ANALYSES, STUDY)
    for study in (
        replace(STUDY, units=()),
        edited("name", value="Other"),
        edited("aperture", "shown_failures", value=0.2),
        edited("criteria", "side_lobe_rise", value=6.0),
    ):
        assert long in list(jobs_of(ANALYSES, study))
    assert long not in list(jobs_of(ANALYSES, edited("criteria", "phase_bits", value=5)))


def test_the_offer_puts_the_simulated_coefficients_into_the_criteria():
    _picture, long = jobs_of(ANALYSES, STUDY)
    section, study = long.run(), STUDY
    for place, value in section.offers[0].changes:
        study = with_value(study, place, value)
    criteria = loads(dumps(study)).arrays[0].criteria
    assert criteria.coefficients == "own"
    for key in ("s1", "s2", "s3"):
        value = section.value(key)
        assert (value.number, value.method) == (getattr(criteria, key), Method.SIMULATED)
        assert value.error > 0
    assert long in list(jobs_of(ANALYSES, study))


@pytest.mark.parametrize(("bits", "verdict"), [(3, "cautious"), (8, "not safe")])
def test_the_gap_to_the_preset_is_stated_either_way(bits, verdict):
    study = edited("criteria", "phase_bits", value=bits)
    study = with_value(study, (*ARRAY, "aperture", "design_level"), -45.0)
    assert verdict in list(jobs_of(ANALYSES, study))[1].run().statements[-1]


def test_grating_lobes_are_pointed_out():
    notices = list(jobs_of(ANALYSES, edited("aperture", "spacing", value=0.8)))[1].run().notices
    assert (*ARRAY, "aperture", "spacing") in [notice.place for notice in notices]


def test_a_tiny_array_is_refused_in_words():
    for job in jobs_of(ANALYSES, edited("levels", 0, "count", value=8)):
        assert "not one of 8" in job.run().notices[0].text
