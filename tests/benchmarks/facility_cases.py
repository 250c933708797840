"""The speed, the memory and the cancelling of a facility's search."""

import sys
import time
from dataclasses import replace

from measure import Report, peak_mb

from workbench.analyses.facility.search import search_section
from workbench.common.cancellation import CancelledError, reporting_to
from workbench.simulation.workers import Workers
from workbench.study.storage.examples import example


def _facility(kind):
    (facility,) = example("facility").facilities
    search = replace(facility.search, runs_through=True, stops_when_met=False, histories=1000)
    return replace(facility, search=search, inspection=replace(facility.inspection, kind=kind))


def _seconds_to_cancel(facility, after):
    due = time.perf_counter() + after

    def watch(_done):
        if time.perf_counter() >= due:
            raise CancelledError

    try:
        with reporting_to(watch):
            search_section(replace(facility, search=replace(facility.search, histories=10**6)))
    except CancelledError:
        return time.perf_counter() - due
    raise AssertionError("the search ended before it was cancelled")


def _process_mb():
    """The most that this process or any of its workers has held; None on Windows."""
    if sys.platform != "linux":
        return None
    import resource

    own = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return own / 1000, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000


def measure(report):
    for kind in ("ideal", "holt", "winters"):
        start = time.perf_counter()
        section = search_section(_facility(kind))
        seconds = time.perf_counter() - start
        assert len(section.table("steps").rows) == 6 and len(section.table("grid").rows) == 99
        report.figure(f"Facility search, 5 × 99 × 1,000, {kind}", seconds, "s", at_most=20)
    facility = _facility("winters")
    if (resident := _process_mb()) is None:
        name, memory = "arrays of this process", peak_mb(lambda: search_section(facility))
    else:
        name, memory = "with its workers", resident[0] + Workers().count * resident[1]
    report.figure(f"Facility search, memory, {name}", memory, "MB", at_most=1000)
    delay = max(_seconds_to_cancel(facility, after) for after in (0.3, 1.2, 2.5))
    report.figure("Facility search, slowest of three cancels", delay, "s", at_most=0.2)


if __name__ == "__main__":
    report = Report("Facility")
    measure(report)
    sys.exit(report.finish())
