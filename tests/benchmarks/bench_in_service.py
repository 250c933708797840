"""The indices in service, the best period and a first simulated verdict."""

import sys
import time
from dataclasses import replace
from itertools import count

from measure import Report, median_ms

from workbench.analyses.core.registry import analysis_of
from workbench.analyses.in_service.assessment import assess
from workbench.analyses.in_service.period_search import PeriodSearch
from workbench.analyses.study_jobs import jobs
from workbench.analyses.verdict import verdict_of
from workbench.simulation.in_service import Effort
from workbench.study.building.served_systems import served_system
from workbench.study.storage.examples import example


def seconds(work):
    """Once, since a simulation is kept for the next call."""
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def main():
    report = Report("The system in service")
    study = example("array-6400")
    array = study.arrays[0]
    system = served_system(study, array)

    def serviced(period):
        """Each run has a period of its own, so that none finds the failures worked out."""
        terms = (replace(system.terms, policy="period", period=period + n / 1e3) for n in count())
        return lambda: assess(replace(system, terms=next(terms)), array.requirements, Effort.FULL)

    usual, frequent = median_ms(serviced(2160.0), serviced(216.0))
    report.figure("indices of array-6400 over 20 years", usual, "ms", at_most=50)
    report.figure("ten times as many services", frequent / usual, "times", at_most=15)
    search = seconds(lambda: PeriodSearch(system, array.requirements).best())
    report.figure("its best period", search, "s", at_most=1)

    station = example("radar-station")
    judged = [
        job for job in jobs(station) if job.is_exported and analysis_of(job.origin.kind).is_judged
    ]
    first = seconds(lambda: verdict_of(station, [job.run() for job in judged]))
    report.figure("the radar station's verdict, checked by simulation", first, "s", at_most=3)
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
