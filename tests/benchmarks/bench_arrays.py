"""Each job builds its tree anew. A law's job takes 200 points, the mean life and the 90 % life."""

import sys

import numpy as np
from measure import Report, median_ms, peak_mb

from workbench.arrays.criteria import ChannelCount, LevelLimits, TwoWayRange
from workbench.arrays.levels import TreeLevel
from workbench.arrays.states import state_matrix
from workbench.arrays.tree import Tree
from workbench.laws import Exponential


def level(count, allowed=0, **rates):
    return TreeLevel(count, allowed, laws={slot: Exponential(rate=r) for slot, r in rates.items()})


def work(levels, *criteria):
    law = Tree(levels, criteria).law()
    return law.survival(np.linspace(0, 15_000, 200)), law.mean_life(), law.gamma_life(0.9)


def three_levels(*counts):
    levels = [level(n, module=rate) for n, rate in zip(counts, (6e-6, 2e-6, 1e-5), strict=True)]
    return work(tuple(levels), ChannelCount(int(np.prod(counts)) // 10))


def two_paths(**supplies):
    top = level(100, transmit_module=1e-6, receive_module=1e-6, **supplies)
    return work((top, level(64, transmit_module=7e-6, receive_module=1e-6)), TwoWayRange(0.05))


def main():
    report = Report("Arrays: build, curve, mean and 90 % life")
    report.figure(
        "exact 100 x 16 x 5", median_ms(lambda: three_levels(100, 16, 5)), "ms", at_most=150
    )
    large = median_ms(lambda: three_levels(256, 64, 4), repeats=3)
    report.figure("exact 256 x 64 x 4", large, "ms", at_most=2000)
    memory = peak_mb(lambda: three_levels(256, 64, 4))
    report.figure("exact 256 x 64 x 4, memory", memory, "MB", at_most=500)

    thesis = level(100, 5, module=6e-6), level(64, 8, module=1.1e-5)
    matrix = median_ms(lambda: state_matrix(Tree(thesis)), repeats=3)
    report.figure("state matrix of 100 x 64", matrix, "ms", at_most=1000)
    for name, job in {
        "exact two-way range, 100 x 64": lambda: two_paths(
            transmit_supply=4e-6, receive_supply=4e-6
        ),
        "simulated two-way range, shared supplies": lambda: two_paths(supply=4e-6),
        "simulated 100/5 x 64/8 with 640 channels": lambda: work(
            thesis, LevelLimits(), ChannelCount(640)
        ),
    }.items():
        report.figure(name, median_ms(job, repeats=3), "ms")
    return report.finish()


if __name__ == "__main__":
    sys.exit(main())
