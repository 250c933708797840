"""The array simulation beside RePyability, the strategy comparison, and the facility's search.

The first run after RePyability is installed takes minutes more, in which numba compiles its engine.
"""

import math
import sys
import time
from typing import NamedTuple

import facility_cases
import numpy as np
import surpyval
from measure import Report, median_ms, peak_mb
from repyability import RepairableRBD
from scipy.stats import sem

from workbench import Exponential, Law, Weibull
from workbench.analyses.comparison.section import comparison_section
from workbench.arrays.levels import TreeLevel
from workbench.arrays.tree import Tree
from workbench.maintenance.in_service.outcome import Grid
from workbench.simulation.array.histories import simulate
from workbench.simulation.array.model import prepare
from workbench.simulation.array.setup import Metric, Policy, Setup
from workbench.simulation.in_service import simulate_member
from workbench.study.building.served_systems import served_system
from workbench.study.storage.examples import example

# A model that both can run: failed channels are found and replaced at each periodic visit, in no
# time. RePyability has no emergency repair, so its failed array stays down until that visit, while
# ours is restored at once. The two are the same up to the first failure, and again whole after each
# visit, where they differ only in the ages of the channels that the repair put in.
SUBARRAYS, CHANNELS, SUBARRAYS_ALLOWED = 100, 64, 5
MEAN, PERIOD, LIFE = 40_000.0, 8760.0, 175_000.0
WORN = Weibull(mean=MEAN, shape=2.5)
ROUNDS, RIVAL_ARRAYS = 3, 20


class Case(NamedTuple):
    name: str
    law: Law
    rival_law: object
    allowed: int  # in a subarray
    times_faster: float


CASES = (
    Case(
        "constant rates",
        Exponential(mean=MEAN),
        surpyval.Exponential.from_params([1 / MEAN]),
        32,
        4,
    ),
    Case("wear-out", WORN, surpyval.Weibull.from_params([WORN.scale, WORN.shape]), 19, 10),
)


def timed(job, *arguments):
    """The result, and the processor's seconds on all threads, so that no more cores can help."""
    start = time.process_time()
    return job(*arguments), time.process_time() - start


def own_run(case, seed):
    """The figures of each history, preparation included."""
    channel = TreeLevel(CHANNELS, case.allowed, laws={"module": case.law})
    tree = Tree((TreeLevel(SUBARRAYS, SUBARRAYS_ALLOWED), channel))
    model = prepare(Setup(tree, {}, LIFE, (Policy.PERIOD,), PERIOD, 0.0, 0.0, 1.0, 1.0))
    return np.concatenate([simulate(model, seed, number)[:, 0] for number in range(3)])


def rival_subarray(case):
    unit = {
        "reliability": case.rival_law,
        "repairability": "instant",
        "inspection": {"interval": PERIOD},
    }
    parts = {f"channel {number}": dict(unit) for number in range(CHANNELS)}
    edges = [edge for name in parts for edge in (("in", name), (name, "out"))]
    return RepairableRBD(edges, parts, k={"out": CHANNELS - case.allowed})


def rival_histories(diagram, count, seed):
    return diagram.simulate_timelines(LIFE, mc_samples=count, seed=seed, engine="numba")


def rival_totals(diagram, count, seed):
    """Its plain simulation, which keeps no histories and works out no exact values."""
    plain = {"control_variate": False, "conditional": False, "curve_points": 1}
    return diagram.availability(LIFE, mc_samples=count, seed=seed, engine="numba", **plain)


def rival_speed(run, diagram, count, seed):
    """The result, and histories per second less the start, which one history measures."""
    _one, start = timed(run, diagram, 1, seed)
    result, seconds = timed(run, diagram, count, seed)
    return result, (count - 1) / (seconds - start)


def rival_figures(runs):
    """Each array's replacements and failures, from its subarrays' histories.

    A failed subarray stays down until the visit, so the array has failed in a period if too many
    are down at its end.
    """
    replaced = sum(each.restorations for each in runs.components.values())
    ends = np.append(np.arange(PERIOD, LIFE, PERIOD), LIFE) - 1e-6
    down = ~runs.system.state(ends).reshape(-1, SUBARRAYS, ends.size)
    failures = (down.sum(axis=1) > SUBARRAYS_ALLOWED).sum(axis=1)
    return np.column_stack([replaced.reshape(-1, SUBARRAYS).sum(axis=1), failures])


def compare_means(report, name, ours, theirs):
    own, rival, error = ours.mean(), theirs.mean(), math.hypot(sem(ours), sem(theirs))
    print(f"      {name}: {own:.6g} against {rival:.6g}, with a standard error of {error:.2g}")
    report.figure("  the gap, in standard errors", abs(own - rival) / error, "", at_most=3)


def measure_beside_rival(report, case):
    """RePyability takes some twenty seconds for a single history of the whole array's diagram.

    So it runs the subarrays, and is not charged for putting them together. It gets the better of
    its speeds with histories and without. The two programs take turns.
    """
    subarray, count = rival_subarray(case), RIVAL_ARRAYS * SUBARRAYS
    rival_histories(subarray, 1, 0)  # compiles, or loads what was compiled
    own, rival, speeds = [], [], []
    for seed in range(ROUNDS):
        figures, seconds = timed(own_run, case, seed)
        runs, with_histories = rival_speed(rival_histories, subarray, count, seed)
        _totals, without = rival_speed(rival_totals, subarray, count, seed)
        own.append(figures[:, [Metric.SPARES, Metric.FAILURES]])
        rival.append(rival_figures(runs))
        speeds.append([len(figures) / seconds, with_histories / SUBARRAYS, without / SUBARRAYS])
    own, rival, title = np.concatenate(own), np.concatenate(rival), f"100 × 64, {case.name}"
    compare_means(report, f"{title}, replacements", own[:, 0], rival[:, 0])
    if own[:, 1].any() or rival[:, 1].any():
        compare_means(report, f"{title}, array failures", own[:, 1], rival[:, 1])
    # Both count each replacement, and the failure that led to it.
    own_speed, *rival_speeds = np.median(speeds, axis=0)
    rate = 2e-6 * own[:, 0].mean() * own_speed
    rival_rate = 2e-6 * rival[:, 0].mean() * max(rival_speeds)
    target, baseline = case.times_faster * rival_rate, ("RePyability with numba", rival_rate)
    report.figure(f"{title}: unit events", rate, "M/s", at_least=target, baseline=baseline)


def measure_comparison(report):
    study = example("array-6400")
    (array,) = study.arrays
    assert (array.plan.assigned_life, array.comparison.precision) == (175_200, 0.02)
    seconds = median_ms(lambda: comparison_section(study, array), repeats=1) / 1000
    report.figure("six strategies, array-6400, 20 years, ±2 % on cost", seconds, "s", at_most=20)
    memory = peak_mb(lambda: comparison_section(study, array, workers=0))
    report.figure("the same, memory of one process", memory, "MB", at_most=100)


def measure_station(report):
    study = example("radar-station")

    def simulate_all():
        served = served_system(study, study.stations[0])
        return [simulate_member(each, served.terms, Grid(served.terms)) for each in served.members]

    seconds = median_ms(simulate_all, repeats=1) / 1000
    report.figure("the radar station, every member simulated", seconds, "s", at_most=3)


def main():
    report = Report("Simulation")
    measure_comparison(report)
    measure_station(report)
    facility_cases.measure(report)
    for case in CASES:
        measure_beside_rival(report, case)
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
