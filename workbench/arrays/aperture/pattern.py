"""The array factor of a steered aperture, by FFT. Directions are the cosines u and v.

The FFT runs over the offset from the beam, so its first bin is the beam's own direction. Powers
are relative to the power in that direction.
"""

import math

import numpy as np
from numpy.typing import NDArray

from workbench.arrays.aperture.layout import ElementGrid, Indices
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.laws import Floats

Direction = tuple[float, float]
Drive = NDArray[np.complex128]

_SAMPLES_PER_LOBE = 3
_SAMPLES_PER_LOBE_IN_CUT = 8
_COARSEST_STEP = 1 / 64
_MOST_POINTS_IN_CUT = 2000
# With less of the visible region than this outside the main lobe, an RMS level means little.
_LEAST_SIDE_LOBE_SHARE = 0.1


def drive(layout: ElementGrid, beam: Direction, bits: int) -> Drive:
    """Each element's amplitude, with the error that rounding its steering phase leaves."""
    turns = -(layout.x * beam[0] + layout.y * beam[1])
    error = np.round(turns * 2**bits) / 2**bits - turns
    return np.asarray(layout.weights * np.exp(2j * np.pi * error))


class Pattern:
    def __init__(self, layout: ElementGrid) -> None:
        from scipy import fft  # slow to import, and few studies need it

        self._layout, self._fft = layout, fft
        self._nodes = (int(layout.columns.max()) + 1, int(layout.rows.max()) + 1)
        self._sizes = [
            int(fft.next_fast_len(max(_SAMPLES_PER_LOBE * n, math.ceil(1 / step / _COARSEST_STEP))))
            for n, step in zip(self._nodes, layout.steps, strict=True)
        ]
        self._main_lobes = self._main_lobe_bins()

    def power(self, driven: Drive) -> Floats:
        """One period of the pattern, with v down the rows and u along them."""
        mesh = np.zeros(self._nodes[::-1], complex)
        mesh[self._layout.rows, self._layout.columns] = driven
        field = self._fft.ifft(self._fft.ifft(mesh, self._sizes[1], axis=0), self._sizes[0])
        power = field.real**2 + field.imag**2
        return np.asarray(power / power[0, 0])

    def side_lobe_weights(self, beam: Direction) -> Floats:
        """Each bin's share of the visible region outside the main lobe and its grating lobes."""
        (across, u), (down, v) = self._visible(0, beam), self._visible(1, beam)
        rows, columns = np.nonzero(u**2 + v[:, None] ** 2 <= 1)
        bins = down[rows] * self._sizes[0] + across[columns]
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
        line = np.zeros(self._nodes[0], complex)
        np.add.at(line, self._layout.columns, driven)
        size = max(_SAMPLES_PER_LOBE_IN_CUT * line.size, 2 * self._sizes[0])
        power = np.abs(self._fft.ifft(line, size)) ** 2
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
        return _span(self._sizes[axis], self._layout.steps[axis], beam[axis], 1.0)

    def _main_lobe_bins(self) -> NDArray[np.bool_]:
        layout = self._layout
        inside = np.zeros(self._sizes[::-1], bool)
        # A hexagonal grid repeats its main lobe in the middle of the mesh's period.
        for shift in (0.0, 0.5) if layout.is_hexagonal else (0.0,):
            u, v = (
                np.abs((np.arange(size) / size + shift + 0.5) % 1 - 0.5) / step / null
                for size, step, null in zip(self._sizes, layout.steps, layout.nulls, strict=True)
            )
            inside |= (np.hypot if layout.is_round else np.maximum)(u, v[:, None]) < 1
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
