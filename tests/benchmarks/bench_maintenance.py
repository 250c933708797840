"""The optimal period of a group, life-law fits and the failure log. Each job builds its laws."""

import sys

import fit_cases
import log_cases
from measure import Report, median_ms

from workbench import DN, Exponential
from workbench.arrays.levels import TreeLevel
from workbench.arrays.tree import Tree
from workbench.maintenance.period import Loss, LossTerm


def group_optimum(law):
    terms = [
        LossTerm.of(Tree((TreeLevel(61, allowed, laws={"module": law(mean)}),)), planned, repair)
        for allowed, mean, planned, repair in ((5, 5000, 40, 500), (6, 2500, 60, 700))
    ]
    loss = Loss(terms)
    return loss.band(loss.lowest_dip, 0.05), loss.limit


def measure(report):
    laws = {"exponential": lambda t: Exponential(mean=t), "DN": lambda t: DN(mean=t, cv=1)}
    for name, law in laws.items():
        time = median_ms(lambda law=law: group_optimum(law))
        report.figure(f"optimum and band of 61/5 + 61/6, {name}", time, "ms", at_most=50)


def main():
    report = Report("Maintenance and operating data")
    measure(report)
    fit_cases.measure(report)
    log_cases.measure(report)
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
