"""Prints the detector's real error rates: python tests/support/false_alarms.py"""

import numpy as np

from workbench.field_data.detection_simulation import Design, alarm_thresholds, both_threshold
from workbench.field_data.detection_statistics import (
    Rates,
    alarm_profile,
    both_against_one,
    two_changes,
)

RATE = 5e-4
MODES = {
    "both rates": (Rates(RATE, 2 * RATE), True),
    "both rates, published": (Rates(RATE, 2 * RATE), False),
    "normal rate only": (Rates(RATE, None), True),
    "deteriorated rate only": (Rates(None, 2 * RATE), True),
    "no rate": (Rates(None, None), True),
}


def design_of(mode, units, count, alpha):
    rates, is_staged = MODES[mode]
    ratio = 2.0 if rates.are_given else None
    return Design(count, units, alpha, bool(rates.normal), bool(rates.worse), ratio, is_staged)


def false_alarms(mode, units, count, alpha, runs):
    """On series from another generator, law routine and time scale than the calibration's."""
    rates, is_staged = MODES[mode]
    times = np.random.RandomState(count).gamma(units, 1 / RATE, (runs, count))
    profiles = [alarm_profile(times, rates, units)] if is_staged else two_changes(times, *rates)
    thresholds = alarm_thresholds(design_of(mode, units, count, alpha))
    fired = [each.max(axis=1) > h.level for each, h in zip(profiles, thresholds, strict=True)]
    return np.any(fired, axis=0).mean()


def false_both(mode, first, runs):
    """How often "both" is said of 50 intervals when only one unit has doubled its rate."""
    rates, is_staged = MODES[mode]
    design, random = design_of(mode, 2, 50, 0.1), np.random.RandomState(first)
    lives = random.exponential(1 / RATE, (2, runs, 50))
    lives[0, :, first - 1 :] /= 2
    times, thresholds = lives.sum(axis=0), alarm_thresholds(design)
    if not is_staged:
        return (two_changes(times, *rates)[1].max(axis=1) > thresholds[1].level).mean()
    alarm = alarm_profile(times, rates, 2).max(axis=1) > thresholds[0].level
    return (alarm & (both_against_one(times, rates) > both_threshold(design).level)).mean()


if __name__ == "__main__":
    cases = ((10, 0.1), (50, 0.1), (300, 0.1), (50, 0.05), (50, 0.01))
    for units, equipment in ((2, "Pair"), (1, "Single")):
        for mode, (_rates, is_staged) in MODES.items():
            if is_staged or units == 2:
                found = [false_alarms(mode, units, *case, 20_000) for case in cases]
                cells = [f"{100 * share:.1f}" for share in found]
                worst = units == 2 and max(false_both(mode, at, 4000) for at in (5, 20, 40))
                cells.append(f"{100 * worst:.1f}" if units == 2 else "–")
                print(f"| {equipment}, {mode} | {' | '.join(cells)} |", flush=True)
