"""Studies of one array with a strategy and a failure log."""

from dataclasses import replace

from workbench.analyses import strategies
from workbench.analyses.core.analysis import jobs_of
from workbench.study.schema.arrays import Array, ArrayLevel
from workbench.study.schema.criteria import Criteria
from workbench.study.schema.logs import FailureLog, LogRow
from workbench.study.schema.strategy import Strategy
from workbench.study.schema.study import Study
from workbench.study.schema.units import TypedLaw, Unit

MODULE = TypedLaw(mean=50_000.0)


def plain_study(law=MODULE, count=100, allowed=10, **strategy):
    levels = (ArrayLevel("Channels", count, allowed, module="module-0"),)
    array = Array("a", "Array", levels, Criteria(), strategy=Strategy(**strategy))
    return Study(units=(Unit("module-0", "Module", law=law),), arrays=(array,))


def with_log(study, rows, **fields):
    """A row is a LogRow or the time of one failure."""
    rows = tuple(row if isinstance(row, LogRow) else LogRow(time=float(row)) for row in rows)
    return replace(study, logs=(FailureLog("l", "Log", "a", rows=rows, **fields),))


def section(study, key="log:l"):
    return next(job for job in jobs_of(strategies.ANALYSES, study) if job.key == key).run()
