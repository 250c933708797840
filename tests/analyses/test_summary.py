"""What limits a design is named for the requirement that it fails."""

from dataclasses import replace

import pytest

from workbench.analyses.study_jobs import jobs
from workbench.analyses.summary import summary_of
from workbench.common.notices import Severity
from workbench.common.places import with_value
from workbench.study.schema.plan import Plan
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit
from workbench.study.storage.examples import example

KINDS = ("unit", "array", "station", "topology", "in_service")


def summarised(study):
    return summary_of(study, [job.run() for job in jobs(study) if job.origin.kind in KINDS])


def series(**required):
    """Rates of 1, 3 and 6 in 100 000 h. The first takes 100 h to repair, and the others 1 h."""
    units = tuple(
        Unit(name, name, law=TypedLaw(mean=1e5 / rate, source="test"), restoration_time=time)
        for name, rate, time in (("A", 1, 100.0), ("B", 3, 1.0), ("C", 6, 1.0))
    )
    members = tuple(Member(unit.id) for unit in units)
    station = Station("s", "S", members, requirements=Requirements(**required), plan=Plan(1e4))
    return Study(units=units, stations=(station,))


@pytest.mark.parametrize(
    ("required", "said", "place"),
    [
        ({"mtbf": 2e4}, "“C” causes 60 % of the failures of “S” in service", ("units", "C")),
        ({"mtbf": 1e3}, "“C” causes 60 % of the failures of “S” in service", ("units", "C")),
        ({"mean_life": 2e4}, "“C” causes 60 % of the failures of “S” from new", ("units", "C")),
        (
            {"restoration_time": 2.0, "mtbf": 1e3},
            "A failure of “A” stops the system for 100 h",
            ("units", "A", "restoration_time"),
        ),
    ],
)
def test_the_cause_is_that_of_the_missed_requirement(required, said, place):
    summary = summarised(series(**required))
    (cause,) = summary.causes
    assert said in cause.text.replace("\xa0", " ")
    assert cause.place == place
    assert not summary.gaps


def test_services_are_named_when_they_make_the_downtime():
    study = example("array-6400")
    study = with_value(
        study, ("arrays", "array-1", "requirements"), Requirements(utilisation=0.999)
    )
    (cause,) = summarised(study).causes
    assert cause.text.startswith("Planned services make 98.8")
    assert cause.place == ("arrays", "array-1", "plan", "planned_time")


def test_a_module_at_fault_leads_on_to_its_weakest_row():
    module, row = summarised(example("array-256")).causes
    assert module.place == ("units", "unit-1")
    assert row.place == ("units", "unit-1", "parts", 3, "rate") and "34.8" in row.text


def test_a_fault_is_listed_once_and_before_the_assumptions():
    study = series(mtbf=1e3)
    faulty = replace(study.units[0], law=TypedLaw())
    gaps = summarised(replace(study, units=(faulty, *study.units[1:]))).gaps
    assert [each.severity for each in gaps] == [Severity.ERROR, Severity.NOTE]
