import json

import pytest

from workbench.analyses.in_service import IN_SERVICE
from workbench.common.i18n import language
from workbench.common.places import records
from workbench.parts.part import Part
from workbench.study.storage.examples import example


def in_service(name):
    (job,) = IN_SERVICE.jobs(example(name))
    return job.run()


def test_the_radar_station_is_that_of_the_reference_case_and_requires_every_index(data):
    cases = json.loads((data / "service.json").read_text("utf-8"))
    (expected,) = (case["values"] for case in cases if case["id"] == "radar-station")
    section = in_service("radar-station")
    assert section.value("mtbf").number == pytest.approx(expected["mtbf"], rel=1e-3)
    indices = ("mtbf", "restoration", "availability", "utilisation", "survival", "readiness")
    assert all(section.value(key).is_confirmed for key in indices)


def test_the_large_array_misses_what_no_plan_with_stops_can_meet():
    verdicts = {
        each.key: each.is_met for each in in_service("array-6400").values if each.requirement
    }
    assert verdicts == {"restoration": False, "availability": True, "utilisation": False}


@pytest.mark.parametrize("name", ["array-256", "array-6400", "radar-station"])
def test_an_examples_names_follow_the_language(name):
    with language("uk"):
        study = example(name)
    named = (each for _place, each in records(study) if not isinstance(each, Part))
    names = [study.title, *(each.name for each in named if hasattr(each, "name"))]
    assert not [each for each in names if any(c.isascii() and c.isalpha() for c in each)]
