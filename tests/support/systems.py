"""Small studies of typed units, for tests of stations and topology."""

from workbench.analyses import topology
from workbench.analyses.core.analysis import jobs_of
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.stations import Station
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit

UNITS = (
    Unit("a", "A", law=TypedLaw("rate", rate=1e-5)),
    Unit("b", "B", law=TypedLaw("rate", rate=3e-5)),
    Unit("w", "W", law=TypedLaw("weibull", mean=1e4, shape=2)),
    Unit("long", "Джерело вторинного електроживлення ДВЖ-27", law=TypedLaw(mean=1e6)),
)
PAIR = Array("pair", "Pair", (ArrayLevel("Channel", 2, 1, "a", "b"),))


def station_study(*members):
    return Study(units=UNITS, arrays=(PAIR,), stations=(Station("it", "It", members),))


def array_study(*levels, two_paths=False, **criteria):
    return Study(units=UNITS, arrays=(Array("it", "It", levels, Criteria(**criteria), two_paths),))


def section(study, kind):
    return next(job for job in jobs_of(topology.ANALYSES, study) if job.key == f"{kind}:it").run()
