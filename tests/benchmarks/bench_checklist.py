"""The spares kits and the peak side lobes."""

import sys
from dataclasses import replace
from functools import partial
from time import perf_counter

import numpy as np
from measure import Report, median_ms

from workbench.arrays.aperture.layout import Taylor
from workbench.arrays.aperture.peak_limit import Geometry
from workbench.arrays.criteria import PeakLevel
from workbench.arrays.levels import TreeLevel
from workbench.arrays.tree import Tree
from workbench.laws import Exponential
from workbench.maintenance.in_service.kit import kit
from workbench.maintenance.in_service.model import (
    KitRules,
    PieceType,
    ServedMember,
    ServedSlot,
    ServedSystem,
    Terms,
)
from workbench.maintenance.in_service.supply import Supply
from workbench.maintenance.kits.sizing import best_kit, sized_kit


def kits(report):
    """Types of every way of supply, with demands from a fraction of a piece to hundreds."""
    random, life = np.random.default_rng(1), 87_600.0
    ways = (Supply(720.0, is_one_for_one=True), Supply(240.0, 4380.0), Supply(2000.0))
    members, supplies, prices = [], {}, {}
    for at in range(200):
        name, law = f"unit-{at}", Exponential(rate=10 ** random.uniform(-5.5, -2.7))
        slot = ServedSlot(0, "module", PieceType(name, law, 1.0), 1, is_at_once=True)
        tree = Tree((TreeLevel(1, laws={"module": law}),))
        members.append(ServedMember(name, tree, (slot,), is_array=False))
        supplies[name], prices[name] = ways[at % 3], round(10 ** random.uniform(1, 4), 2)
    system, outcomes = ServedSystem(Terms(life, 24.0), tuple(members)), [None] * len(members)
    types = [[each] for each in kit(system, outcomes, supplies, 0.95)]
    aims = {"sufficiency": 0.95, "availability": 0.999, "budget": 4e6, "budget_availability": 3e6}
    for sizing, limit in aims.items():
        rules = KitRules(supplies, 0.95, sizing, limit, prices)
        time = median_ms(partial(best_kit, types, life, rules), repeats=5)
        report.figure(f"A kit of 200 types, optimised: {sizing}", time, "ms", at_most=200)
    time = median_ms(partial(sized_kit, system, outcomes, rules), repeats=5)
    report.figure("The same, with each type's demand worked out", time, "ms")
    fleet = replace(rules, limit=3e7, stations=10, transfer=48.0)
    time = median_ms(partial(sized_kit, system, outcomes, fleet), repeats=1)
    report.figure("The same, with a group kit for 10 stations", time, "ms")


def peak_criterion(report):
    """100 subarrays of 64 channels, a −35 dB Taylor taper and a limit of −30 dB."""
    levels = tuple(
        TreeLevel(count, laws={"module": Exponential(rate=rate)})
        for count, rate in ((100, 6e-6), (64, 1.1e-5))
    )
    tree = Tree(levels, (PeakLevel(-30.0, Geometry(taper=Taylor(-35.0, 5))),))
    start = perf_counter()
    tree.law().mean_life()
    report.figure("The peak criterion for 6400 channels", perf_counter() - start, "s", at_most=10)
    time = median_ms(lambda: tree.scaled(0, "module", 2.0).law().gamma_life(0.9), repeats=5)
    report.figure("Its γ-life after an edit of a rate", time, "ms")


def main():
    report = Report("Kits and peak side lobes")
    kits(report)
    peak_criterion(report)
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
