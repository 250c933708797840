"""The array factor of a steered aperture, by FFT. Directions are the cosines u and v.

The FFT runs over the offset from the beam, so its first bin is the beam's own direction. Powers
are relative to the power in that direction.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workbench.arrays.aperture.layout import ElementGrid, Indices
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.laws import Floats

Direction = tuple[float, float]
Drive = NDArray[np.complex128]

BROADSIDE: Direction = (0.0, 0.0)

_SAMPLES_PER_LOBE = 3
_SAMPLES_PER_LOBE_IN_CUT = 8
_COARSEST_STEP = 1 / 64
_MOST_POINTS_IN_CUT = 2000
# With less of the visible region than this outside the main lobe, an RMS level means little.
_LEAST_SIDE_LOBE_SHARE = 0.1
# The highest samples of the FFT are looked at again, each on a finer grid of its own.
_CANDIDATES, _FINER = 24, 5
_POINTS_ON_NULL = 96
# BLAS starts threads for a larger product, and on a busy machine they make it ten times slower.
_MOST_TERMS_IN_PRODUCT = 2**18
# A lobe's top over its highest sample, in field.
_MOST_MISSED = 1.25


def drive(layout: ElementGrid, beam: Direction, bits: int) -> Drive:
    """Each element's amplitude, with the error that rounding its steering phase leaves."""
    turns = -(layout.x * beam[0] + layout.y * beam[1])
    error = np.round(turns * 2**bits) / 2**bits - turns
    return np.asarray(layout.weights * np.exp(2j * np.pi * error))


class Pattern:
    def __init__(self, layout: ElementGrid) -> None:
        from scipy import fft  # slow to import, and few studies need it

        self._layout, self.fft = layout, fft
        self.nodes = (int(layout.columns.max()) + 1, int(layout.rows.max()) + 1)
        self.sizes = [
            int(fft.next_fast_len(max(_SAMPLES_PER_LOBE * n, math.ceil(1 / step / _COARSEST_STEP))))
            for n, step in zip(self.nodes, layout.steps, strict=True)
        ]
        u, v = (np.arange(n) / n / step for n, step in zip(self.sizes, layout.steps, strict=True))
        self._main_lobes = _in_main_lobe(layout, u, v[:, None])

    def power(self, driven: Drive) -> Floats:
        """One period of the pattern, with v down the rows and u along them."""
        mesh = np.zeros(self.nodes[::-1], complex)
        mesh[self._layout.rows, self._layout.columns] = driven
        field = self.fft.ifft(self.fft.ifft(mesh, self.sizes[1], axis=0), self.sizes[0])
        power = field.real**2 + field.imag**2
        return np.asarray(power / power[0, 0])

    def side_lobe_weights(self, beam: Direction) -> Floats:
        """Each bin's share of the visible region outside the main lobe and its grating lobes."""
        (across, u), (down, v) = self._visible(0, beam), self._visible(1, beam)
        rows, columns = np.nonzero(u**2 + v[:, None] ** 2 <= 1)
        bins = down[rows] * self.sizes[0] + across[columns]
        seen = np.bincount(bins, minlength=self._main_lobes.size).reshape(self._main_lobes.shape)
        seen[self._main_lobes] = 0
        if seen.sum() < _LEAST_SIDE_LOBE_SHARE * bins.size:
            raise InputError(
                _(
                    "The main lobe of this aperture fills the visible region and leaves no side "
                    "lobes to measure. Widen the spacing, or choose a milder taper."
                )
            )
        return np.asarray(seen / seen.sum())

    def level(self, driven: Drive, side_lobe_weights: Floats) -> float:
        """The mean power of the side lobes."""
        return float(np.einsum("vu,vu->", self.power(driven), side_lobe_weights))

    def cut(self, driven: Drive, beam: Direction) -> tuple[Floats, Floats]:
        """u and the power along it, through the beam."""
        line = np.zeros(self.nodes[0], complex)
        np.add.at(line, self._layout.columns, driven)
        size = max(_SAMPLES_PER_LOBE_IN_CUT * line.size, 2 * self.sizes[0])
        power = np.abs(self.fft.ifft(line, size)) ** 2
        bins, u = _span(size, self._layout.steps[0], beam[0], math.sqrt(1 - beam[1] ** 2))
        starts = np.arange(0, u.size, math.ceil(u.size / _MOST_POINTS_IN_CUT))
        return u[starts], np.maximum.reduceat(power[bins], starts) / power[0]

    def peaks(self, driven: Drive, beam: Direction, cells: int) -> tuple[Floats, Floats]:
        """The centres of `cells` strips from −1 to 1, and the highest power in each v-u cell.

        A sample from each cell would miss the narrow lobes. Invisible cells are NaN.
        """
        edges = np.linspace(-1, 1, cells + 1)
        power = self.power(driven)
        for axis in (0, 1):
            bins, cosines = self._visible(axis, beam)
            starts = np.searchsorted(cosines, edges[:-1])
            power = np.maximum.reduceat(power.take(bins, axis=1 - axis), starts, axis=1 - axis)
        centres = (edges[:-1] + edges[1:]) / 2
        return centres, np.where(np.hypot(centres, centres[:, None]) <= 1, power, np.nan)

    def _visible(self, axis: int, beam: Direction) -> tuple[Indices, Floats]:
        return _span(self.sizes[axis], self._layout.steps[axis], beam[axis], 1.0)


class Lobes(NamedTuple):
    """The highest and the mean power of the side lobes in dB, and where the highest lies."""

    peak: float
    mean: float
    direction: Direction


class PeakSideLobes:
    """The highest side lobe of the broadside beam, in dB below the damaged aperture's own beam.

    It is sought over the visible region outside the intact main lobe and its grating lobes. A
    broadside beam has no phases to round, so the phase shifters do not enter.
    """

    def __init__(self, layout: ElementGrid) -> None:
        self._layout, self._pattern = layout, Pattern(layout)
        self._nodes, self._sizes = self._pattern.nodes, self._pattern.sizes
        # Real weights give a symmetric pattern, so the half with v ≥ 0 is enough.
        seen = self._pattern.side_lobe_weights(BROADSIDE)
        self._half = (seen[: self._sizes[1] // 2 + 1] > 0).astype(np.float32)
        self._mean_weights = seen[: len(self._half)].astype(np.float32)
        self._mean_weights[1 : (self._sizes[1] + 1) // 2] *= 2
        self._roots = [
            np.exp(-2j * np.pi * np.arange(n * _FINER) / (n * _FINER)).astype(np.complex64)
            for n in self._sizes
        ]
        # A damaged main lobe spills over its old null, and is then highest right on that line.
        angles = np.pi * np.arange(_POINTS_ON_NULL) / _POINTS_ON_NULL
        line = np.array([np.cos(angles), np.sin(angles)])
        line *= np.array(layout.nulls)[:, None] / (1 if layout.is_round else np.abs(line).max(0))
        self._null = line = line[:, np.hypot(*line) <= 1]
        self._on_null = [self._waves(axis, cosines) for axis, cosines in enumerate(line)]

    def level(self, weights: Floats) -> float:
        """`weights` are the elements' real amplitudes, 0 where failed. With none left, 0 dB."""
        return self.peak_and_mean(weights)[0]

    def levels(self, batch: Floats) -> Floats:
        """The level for each row of weights."""
        return np.array([self.level(weights) for weights in batch])

    def peak_and_mean(self, weights: Floats) -> tuple[float, float]:
        """The highest and the mean power of the side lobes, in dB."""
        return self.lobes(weights)[:2]

    def lobes(self, weights: Floats) -> Lobes:
        if weights.sum() <= 0:
            return Lobes(0.0, 0.0, (1.0, 0.0))
        mesh = self._mesh(weights)
        power = self._sampled(mesh) ** 2
        mean = float(np.einsum("vu,vu->", power, self._mean_weights))
        power *= self._half
        bins = np.flatnonzero(power >= power.max() / 3)
        bins = bins[np.argsort(power.ravel()[bins])[-_CANDIDATES:]]
        found = np.hstack([self._around(mesh, bins), [self._along_null(mesh), *self._null]])
        field, u, v = found[:, np.argmax(found[0])].tolist()
        return Lobes(20 * math.log10(field), 10 * math.log10(mean), (u, v))

    def field_against(self, weights: Floats, limit: float) -> float:
        """A field on the same side of `limit` as the peak's, and not below the peak's if within.

        It is quicker than `level`, since only lobes near the limit are looked at closely.
        """
        if weights.sum() <= 0:
            return 1.0
        mesh = self._mesh(weights)
        field = (self._sampled(mesh) * self._half).ravel()
        if (highest := float(field.max())) > limit:
            return highest
        on_null = float(self._along_null(mesh).max(initial=0))
        found = max(min(_MOST_MISSED * highest, limit), on_null)
        if on_null <= limit < _MOST_MISSED * highest:
            bins = np.flatnonzero(field >= limit / _MOST_MISSED)
            bins = bins[np.argsort(field[bins])[-_CANDIDATES:]]
            found = max(found, float(self._around(mesh, bins)[0].max(initial=0)))
        return found

    def _sampled(self, mesh: NDArray[np.float32]) -> NDArray[np.float32]:
        fft = self._pattern.fft
        return np.asarray(np.abs(fft.fft(fft.rfft(mesh, self._sizes[1], axis=0), self._sizes[0])))

    def _along_null(self, mesh: NDArray[np.float32]) -> NDArray[np.float32]:
        return np.asarray(np.abs((_times(mesh, self._on_null[0]) * self._on_null[1]).sum(axis=0)))

    def along(self, weights: Floats, u: Floats, v: Floats) -> Floats:
        """The power in the directions (u[k], v[k])."""
        field = (_times(self._mesh(weights), self._waves(0, u)) * self._waves(1, v)).sum(axis=0)
        return np.asarray(np.abs(field) ** 2, float)

    def over(self, weights: Floats, u: Floats, v: Floats) -> Floats:
        """The power with v down the rows and u along them."""
        rows, down = _times(self._mesh(weights), self._waves(0, u)), self._waves(1, v).T
        field = _times(down.real.copy(), rows) + 1j * _times(down.imag.copy(), rows)
        return np.asarray(np.abs(field) ** 2, float)

    def _mesh(self, weights: Floats) -> NDArray[np.float32]:
        mesh = np.zeros(self._nodes[::-1], np.float32)
        mesh[self._layout.rows, self._layout.columns] = weights / weights.sum()
        return mesh

    def _waves(self, axis: int, cosines: Floats) -> NDArray[np.complex64]:
        turns = np.outer(np.arange(self._nodes[axis]) * self._layout.steps[axis], cosines)
        angles = (2 * np.pi * turns).astype(np.float32)
        return np.asarray(np.cos(angles) - 1j * np.sin(angles), np.complex64)

    def _around(self, mesh: NDArray[np.float32], bins: Indices) -> Floats:
        """Rows of the field, u and v at points around the bins, by a sum over the elements."""
        waves, cosines = [], []
        for axis, index in enumerate(np.divmod(bins, self._sizes[0])[::-1]):
            size = self._sizes[axis] * _FINER
            fine = index[:, None] * _FINER + np.arange(_FINER) - _FINER // 2
            turns = np.multiply.outer(np.arange(self._nodes[axis]), fine)
            waves.append(self._roots[axis][turns % size])
            cosines.append(((fine / size + 0.5) % 1 - 0.5) / self._layout.steps[axis])
        rows = _times(mesh, waves[0].reshape(self._nodes[0], -1)).reshape(waves[1].shape)
        field = np.abs(waves[1].transpose(1, 2, 0) @ rows.transpose(1, 0, 2))
        u, v = np.broadcast_arrays(cosines[0][:, None, :], cosines[1][:, :, None])
        counted = (u**2 + v**2 <= 1) & ~_in_main_lobe(self._layout, u, v)
        counted[:, _FINER // 2, _FINER // 2] = True  # the bins themselves, whatever the rounding
        return np.array([field[counted], u[counted], v[counted]])


def _times(real: NDArray[np.float32], waves: NDArray[np.complex64]) -> NDArray[np.complex64]:
    """A real matrix times a complex one, block by block."""
    pairs, side = waves.view(np.float32), math.isqrt(_MOST_TERMS_IN_PRODUCT // len(waves))
    product = np.empty((len(real), pairs.shape[1]), np.float32)
    for top, left in itertools.product(*(range(0, size, side) for size in product.shape)):
        rows, columns = slice(top, top + side), slice(left, left + side)
        product[rows, columns] = real[rows] @ pairs[:, columns]
    return product.view(np.complex64)


def _in_main_lobe(layout: ElementGrid, u: Floats, v: Floats) -> NDArray[np.bool_]:
    """Whether these offsets from the beam lie in the main lobe or one of its grating lobes."""
    inside = np.zeros(np.broadcast_shapes(u.shape, v.shape), bool)
    # A hexagonal grid repeats its main lobe in the middle of the mesh's period.
    for shift in (0.0, 0.5) if layout.is_hexagonal else (0.0,):
        across, down = (
            np.abs((offset * step + shift + 0.5) % 1 - 0.5) / step / null
            for offset, step, null in zip((u, v), layout.steps, layout.nulls, strict=True)
        )
        inside |= (np.hypot if layout.is_round else np.maximum)(across, down) < 1
    return inside


def shows_grating_lobes(layout: ElementGrid, scan: float) -> bool:
    """Whether one becomes visible when the beam is steered up to the sine `scan`."""
    return 1 / layout.steps[1] <= 1 + scan


def _span(size: int, step: float, beam: float, reach: float) -> tuple[Indices, Floats]:
    """The bins of an FFT, and their direction cosines, from −`reach` to `reach`."""
    per_cosine = size * step
    first, last = math.ceil((-reach - beam) * per_cosine), math.floor((reach - beam) * per_cosine)
    offsets = np.arange(first, last + 1)
    return offsets % size, beam + offsets / per_cosine
