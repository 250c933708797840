from dataclasses import replace

import numpy as np
import pytest
from systems import station_study

from workbench.analyses.study_jobs import jobs
from workbench.common.places import with_value
from workbench.study.schema.plan import Plan
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import Member

STATION = ("stations", "it")


def run(study, key):
    return next(job for job in jobs(study) if job.key == key).run()


def restored(study, **times):
    units = [replace(unit, restoration_time=times.get(unit.id)) for unit in study.units]
    return replace(study, units=tuple(units))


def test_a_missing_restoration_time_is_named():
    study = restored(station_study(Member("pair")), a=1)
    study = with_value(study, (*STATION, "requirements", "availability"), 0.9)
    section = run(study, "availability:it")
    assert not section.values and section.statements[0].endswith(": B.")
    places = [each.place for each in run(study, "in_service:it").notices]
    assert ("units", "b", "restoration_time") in places


@pytest.mark.parametrize(
    ("replaced", "pair", "cold"), [("together", 6 - 4 / 28, 1), ("in_turn", None, 2)]
)
def test_a_station_with_a_long_life_comes_to_its_long_run_figures(replaced, pair, cold):
    members = Member("pair"), Member("a", reserve=1, standby="cold"), Member("w", needed=2)
    study = restored(station_study(*members), a=2, b=6, w=1)
    required = Requirements(restoration_time=1, availability=0.9)
    study = with_value(study, (*STATION, "requirements"), required)
    study = with_value(study, (*STATION, "plan"), Plan(life=1e7, replaced=replaced))
    section = run(study, "availability:it")
    # Together, it takes 2 h and not 6 only if the first two failures are of A: 1/4 times 1/7.
    # In turn, a piece of rate x is counted if it fails before its own channel or the other does.
    pair = pair or sum(2 * t * (x / 4 + (4 - x) / 8 * x / (4 + x)) for x, t in ((1, 2), (3, 6)))
    # The cold pair stops only if its reserve fails within the 2 h of a repair.
    rates = np.array([4e-5 / 1.5, 1e-5 * 2e-5, 2 / 1e4])
    downtime = rates @ [pair, cold, 1]
    exact = 1 / rates.sum(), downtime / rates.sum(), 1 / (1 + downtime)
    for value, number in zip(section.values, exact, strict=True):
        assert abs(value.number - number) < 1.5 * value.error < 0.03 * number
    assert [value.is_met for value in section.values] == [None, False, True]
