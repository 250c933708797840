"""Studies of one array with a strategy and a failure log."""

from dataclasses import replace

from workbench.analyses.operation import jobs
from workbench.study.arrays import Array, ArrayLevel
from workbench.study.criteria import Criteria
from workbench.study.document import Study
from workbench.study.logs import FailureLog, LogRow
from workbench.study.strategy import Strategy
from workbench.study.units import TypedLaw, Unit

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
    return next(job for job in jobs(study) if job.key == key).run()
