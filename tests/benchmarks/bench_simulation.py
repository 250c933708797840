"""The array simulation beside RePyability, the strategy comparison, and the facility's search."""

import sys
import time

import facility_cases
import surpyval
from measure import Report, median_ms, peak_mb
from repyability import RepairableRBD

from workbench import Exponential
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
# time. So many may fail that the array does not, for RePyability has no emergency repair.
SUBARRAYS, CHANNELS, ALLOWED = 100, 64, (5, 32)
MEAN, PERIOD, LIFE = 40_000.0, 8760.0, 175_000.0


def own_run(batches=8):
    """Replacements in a history, and histories per second on one core, preparation included."""
    start = time.process_time()
    channel = TreeLevel(CHANNELS, ALLOWED[1], laws={"module": Exponential(mean=MEAN)})
    tree = Tree((TreeLevel(SUBARRAYS, ALLOWED[0]), channel))
    model = prepare(Setup(tree, {}, LIFE, (Policy.PERIOD,), PERIOD, 0.0, 0.0, 1.0, 1.0))
    spares = [simulate(model, 1, number)[:, 0, Metric.SPARES].mean() for number in range(batches)]
    return sum(spares) / batches, batches * model.batch_size / (time.process_time() - start)


def rival_group(parts, allowed):
    edges = [edge for name in parts for edge in (("in", name), (name, "out"))]
    return RepairableRBD(edges, parts, k={"out": len(parts) - allowed})


def rival_subarray():
    unit = {
        "reliability": surpyval.Exponential.from_params([1 / MEAN]),
        "repairability": "instant",
        "inspection": {"interval": PERIOD},
    }
    return rival_group({f"channel {number}": dict(unit) for number in range(CHANNELS)}, ALLOWED[1])


def rival_run(diagram, histories):
    """The runs, and histories per second less the long start, which one history measures."""
    seconds = []
    for count in (1, 1 + histories):
        start = time.process_time()
        runs = diagram.simulate_timelines(LIFE, mc_samples=count, seed=1)
        seconds.append(time.process_time() - start)
    return runs, histories / (seconds[1] - seconds[0])


def measure_beside_rival(report):
    """RePyability tells the units' histories only of a diagram that is not nested.

    So its replacements are counted on one subarray. It gets the better of its speeds on that and
    on the whole array.
    """
    own, own_speed = own_run()
    runs, subarray_speed = rival_run(rival_subarray(), 300)
    rival = SUBARRAYS * sum(each.restorations.mean() for each in runs.components.values())
    array = rival_group({f"subarray {n}": rival_subarray() for n in range(SUBARRAYS)}, ALLOWED[0])
    rival_speed = max(rival_run(array, 6)[1], subarray_speed / SUBARRAYS)
    gap = 100 * abs(own / rival - 1)
    report.figure("100 × 64: replacements differ from RePyability's by", gap, "%", at_most=1.5)
    # Both count each replacement, and the failure that led to it.
    rate, rival_rate = 2e-6 * own * own_speed, 2e-6 * rival * rival_speed
    name = "100 × 64: unit failures and replacements"
    report.figure(name, rate, "M/s", at_least=4 * rival_rate, baseline=("RePyability", rival_rate))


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
    measure_beside_rival(report)
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
