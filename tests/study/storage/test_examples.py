import json

import pytest

from workbench.analyses.in_service import IN_SERVICE
from workbench.common.i18n import language
from workbench.common.places import records, with_value
from workbench.parts.part import Part
from workbench.study.editing.default_names import with_default_names_translated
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


def test_the_predicted_modules_array_meets_its_mtbf_only_while_it_is_cooled():
    assert in_service("tr-module").value("mtbf").is_confirmed
    hot = with_value(example("tr-module"), ("units", "unit-1", "conditions", "ambient"), 70.0)
    (job,) = IN_SERVICE.jobs(hot)
    assert job.run().value("mtbf").is_missed


def test_the_predicted_modules_parts_follow_the_language_while_it_is_the_example():
    with language("uk"):
        study = example("tr-module")
    words = "".join(part.name + part.source for part in study.units[0].parts)
    assert not [c for c in words if c.isascii() and c.isalpha()]
    assert with_default_names_translated(study) == example("tr-module")
    own = with_default_names_translated(with_value(study, ("title",), "Mine"))
    assert own.units[0].parts == study.units[0].parts


@pytest.mark.parametrize("name", ["array-256", "array-6400", "radar-station"])
def test_an_examples_names_follow_the_language(name):
    with language("uk"):
        study = example(name)
    named = (each for _place, each in records(study) if not isinstance(each, Part))
    names = [study.title, *(each.name for each in named if hasattr(each, "name"))]
    assert not [each for each in names if any(c.isascii() and c.isalpha() for c in each)]
