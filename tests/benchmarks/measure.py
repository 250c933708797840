"""Timing and reporting for the benchmarks.

A benchmark is a script `bench_NAME.py` beside this file. It adds its figures to a `Report`
and ends with `sys.exit(report.finish())`.
"""

import compileall
import os
import platform
import statistics
import time
import tracemalloc
from pathlib import Path


def median_ms(*jobs, repeats=15):
    """The median time of each job after one warm-up: a number for one job, else a list.

    The jobs take turns, so that a busy spell of the machine slows them all alike.
    """
    samples = [[] for _ in jobs]
    for _ in range(repeats + 1):
        for job, times in zip(jobs, samples, strict=True):
            start = time.perf_counter()
            job()
            times.append(1000 * (time.perf_counter() - start))
    medians = [statistics.median(times[1:]) for times in samples]
    return medians if len(jobs) > 1 else medians[0]


def peak_mb(job):
    """The most memory that Python and NumPy hold at once for the job, beyond what they held."""
    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


class Report:
    """Prints each figure beside its target and baseline, and remembers the misses."""

    def __init__(self, title):
        self.missed = []
        machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
        print(f"{title} (Python {platform.python_version()}, {machine})")

    def figure(self, name, value, unit, *, at_most=None, at_least=None, baseline=None):
        """`baseline` is a (name, value) pair in the same unit. With no target nothing can miss."""
        notes, met = [], []
        if at_most is not None:
            notes.append(f"target at most {at_most:.4g} {unit}".rstrip())
            met.append(value <= at_most)
        if at_least is not None:
            notes.append(f"target at least {at_least:.4g} {unit}".rstrip())
            met.append(value >= at_least)
        if baseline is not None:
            notes.append(f"{baseline[0]} {baseline[1]:.4g} {unit}".rstrip())
        if not all(met):
            self.missed.append(name)
        verdict = "" if not met else "ok" if all(met) else "MISS"
        print(f"{verdict:>5} {name:<58}{value:>10.4g} {unit:<3} {'; '.join(notes)}".rstrip())

    def finish(self):
        """The exit status: 1 on any miss."""
        print("Missed: " + "; ".join(self.missed) if self.missed else "Every target is met.")
        return 1 if self.missed else 0


def compile_sources():
    """As an installed copy is, whatever PYTHONDONTWRITEBYTECODE says. For timing a launch."""
    for folder in ("workbench", "ui"):
        compileall.compile_dir(Path(__file__).resolve().parents[2] / folder, quiet=1)
