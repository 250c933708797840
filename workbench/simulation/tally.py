"""Running means and covariances of simulated histories, in memory that does not grow."""

import numpy as np
from scipy.special import stdtrit

from workbench.laws import Floats


class Tally:
    """Of samples shaped (history, case, figure). Cases on common random numbers are paired."""

    def __init__(self, cases: int, figures: int) -> None:
        self.count = 0
        self.mean: Floats = np.zeros((cases, figures))
        self._products = np.zeros((cases, cases, figures))

    def add(self, samples: Floats) -> None:
        size, mean = len(samples), samples.mean(axis=0)
        centred, shift = samples - mean, mean - self.mean
        total = self.count + size
        self._products += np.einsum("haf,hbf->abf", centred, centred)
        self._products += np.einsum("af,bf->abf", shift, shift) * (self.count * size / total)
        self.mean = self.mean + shift * (size / total)
        self.count = total

    @property
    def error(self) -> Floats:
        """The half-width of each mean's 95 % interval."""
        return self._half_width(np.einsum("aaf->af", self._products))

    def difference_error(self, case: int) -> Floats:
        """The same for each case's difference from `case`, history by history."""
        own = np.einsum("aaf->af", self._products)
        return self._half_width(own + own[case] - 2 * self._products[case])

    def _half_width(self, squares: Floats) -> Floats:
        if self.count < 2:
            return np.full(squares.shape, np.inf)
        variance = np.maximum(squares, 0) / (self.count - 1)
        width: Floats = stdtrit(self.count - 1, 0.975) * np.sqrt(variance / self.count)
        return width
