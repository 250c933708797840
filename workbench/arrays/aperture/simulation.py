"""How the RMS side-lobe level rises as elements fail at random, and the cubic that follows it."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from workbench.arrays.aperture.layout import ElementGrid, Indices
from workbench.arrays.aperture.pattern import Direction, Pattern, drive
from workbench.common.cancellation import checkpoint
from workbench.laws import Floats

SCAN_DEGREES = 30
SCAN = math.sin(math.radians(SCAN_DEGREES))

_POINTS = 10
_PILOT_TRIALS = 4
# The rise goes as a square root, which a cubic follows only so far: to about 12 dB.
_LARGEST_SHARE, _LARGEST_POWER_RATIO = 0.3, 16.0
_FEWEST_FAILED_AT_END = 6


@dataclass(frozen=True, eq=False)
class Simulation:
    """Levels and rises are in dB. An error is the half-width of a 95 % interval."""

    shares: Floats  # of failed elements, from 0
    rises: Floats
    rise_errors: Floats
    initial_level: float
    initial_error: float
    coefficients: Floats  # S₁, S₂, S₃
    coefficient_errors: Floats

    @property
    def misfit(self) -> float:
        """The cubic's largest distance from a simulated point."""
        fitted = 20 * np.log10(1 + _terms(self.shares) @ self.coefficients)
        return float(np.abs(fitted - self.rises).max())


def simulate(layout: ElementGrid, *, bits: int, trials: int, seed: int) -> Simulation:
    """Each trial steers the beam at random, and fails the elements in a random order."""
    pattern, random = Pattern(layout), np.random.default_rng(seed)
    pilot = [_trial(layout, pattern, bits, np.array([0]), random) for _ in range(_PILOT_TRIALS)]
    failed = _failed_counts(layout, float(np.mean(pilot)))
    powers = np.empty((trials, failed.size))
    for trial in range(trials):
        checkpoint(trial / trials)
        powers[trial] = _trial(layout, pattern, bits, failed, random)
    shares = failed / layout.count
    levels = 10 * np.log10(powers.mean(axis=0))
    rises = levels - levels[0]
    # The jackknife: every figure again with one trial left out, as a trial's points are correlated.
    other_levels = 10 * np.log10((powers.sum(axis=0) - powers) / (trials - 1))
    other_rises = other_levels - other_levels[:, :1]
    other_fits = np.array([fit_cubic(shares, each) for each in other_rises])
    checkpoint(1.0)
    return Simulation(
        shares,
        rises,
        _jackknife_error(other_rises),
        float(levels[0]),
        float(_jackknife_error(other_levels)[0]),
        fit_cubic(shares, rises),
        _jackknife_error(other_fits),
    )


def fit_cubic(shares: Floats, rises: Floats) -> Floats:
    """S₁, S₂, S₃ of least relative error, among the cubics that never fall for x ≥ 0."""
    checkpoint()
    ratios = 10 ** (rises / 20)
    terms, target = _terms(shares) / ratios[:, None], 1 - 1 / ratios
    best = np.linalg.lstsq(terms, target, rcond=None)[0]
    s1, s2, s3 = best
    if s1 > 0 and s3 > 0 and s2 < math.sqrt(3 * s1 * s3):
        return np.asarray(best)
    # Then the best lies on the edge of the rising cubics: those that all but pause at some x₀,
    # and the parabolas. Each such shape leaves only its scale to fit.
    x0 = shares[-1] * np.geomspace(1e-2, 1e3, 500)
    ones = np.ones_like(x0)
    shapes = np.hstack([[1.001 * x0**2, x0, ones / 3], [x0, -ones, 0 * ones]])
    curves = terms @ shapes
    scales = np.maximum(target @ curves, 0) / np.sum(curves**2, axis=0)
    closest = np.argmin(np.sum((curves * scales - target[:, None]) ** 2, axis=0))
    return np.asarray(shapes[:, closest] * scales[closest])


def _terms(shares: Floats) -> Floats:
    return np.column_stack([shares, -(shares**2), shares**3])


def _trial(
    layout: ElementGrid, pattern: Pattern, bits: int, failed: Indices, random: np.random.Generator
) -> Floats:
    checkpoint()
    beam = _random_beam(random)
    driven, weights = drive(layout, beam, bits), pattern.side_lobe_weights(beam)
    order = random.permutation(layout.count)
    powers = np.empty(failed.size)
    for point, count in enumerate(failed):
        checkpoint()
        driven[order[:count]] = 0
        powers[point] = pattern.level(driven, weights)
    return powers


def _random_beam(random: np.random.Generator) -> Direction:
    sine, azimuth = SCAN * math.sqrt(random.random()), 2 * math.pi * random.random()
    return sine * math.cos(azimuth), sine * math.sin(azimuth)


def _failed_counts(layout: ElementGrid, initial_power: float) -> Indices:
    """From none, closer together at first, where the rise is steepest."""
    odds = (_LARGEST_POWER_RATIO - 1) * initial_power / layout.failure_floor(np.array([0.5]))[0]
    last = max(min(odds / (1 + odds), _LARGEST_SHARE) * layout.count, _FEWEST_FAILED_AT_END)
    return np.unique(np.round(last * np.linspace(0, 1, _POINTS + 1) ** 1.5).astype(np.intp))


def _jackknife_error(others: Floats) -> Floats:
    freedom = len(others) - 1
    return np.asarray(stdtrit(freedom, 0.975) * math.sqrt(freedom) * others.std(axis=0))
