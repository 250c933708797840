"""The spares kits and the peak side lobes."""

import sys
from dataclasses import replace
from functools import partial

import numpy as np
from measure import Report, median_ms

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


def main():
    report = Report("Kits and peak side lobes")
    kits(report)
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
