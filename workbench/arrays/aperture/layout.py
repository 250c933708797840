"""The elements of a planar aperture and their amplitudes. Lengths are in wavelengths."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import j0, jn_zeros

from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.laws import Floats

Indices = NDArray[np.intp]

FEWEST_ELEMENTS = 32
MOST_ELEMENTS = 100_000


class Taylor(NamedTuple):
    level: float  # of the near side lobes, in dB, negative
    equal_lobes: int


@dataclass(frozen=True, eq=False)
class ElementGrid:
    """Elements on the nodes of a rectangular mesh; a hexagonal grid takes every other node.

    `nulls` is how far the main lobe reaches from its peak along u and along v.
    """

    columns: Indices
    rows: Indices
    steps: tuple[float, float]
    weights: Floats
    nulls: tuple[float, float]
    is_hexagonal: bool
    is_round: bool

    @property
    def count(self) -> int:
        return self.weights.size

    @property
    def x(self) -> Floats:
        return _centred(self.columns) * self.steps[0]

    @property
    def y(self) -> Floats:
        return _centred(self.rows) * self.steps[1]

    def failure_floor(self, share: Floats) -> Floats:
        """The textbook mean side-lobe power that random failures add, over the beam's power."""
        return share / (1 - share) * float(np.sum(self.weights**2) / np.sum(self.weights) ** 2)


def lay_out(
    count: int,
    *,
    is_hexagonal: bool = False,
    is_round: bool = True,
    aspect: float = 1.0,
    spacing: float = 0.5,
    taper: Taylor | None = None,
) -> ElementGrid:
    """Exactly `count` elements. With no `taper` they have equal amplitudes."""
    if not FEWEST_ELEMENTS <= count <= MOST_ELEMENTS:
        text = _("An aperture of {least} to {most} elements can be simulated, not one of {count}.")
        raise InputError(text.format(least=FEWEST_ELEMENTS, most=MOST_ELEMENTS, count=count))
    pitch = spacing * (math.sqrt(3) / 2 if is_hexagonal else 1)
    steps = (spacing / 2 if is_hexagonal else spacing, pitch)
    area = count * spacing * pitch
    if is_round:
        width = math.sqrt(4 / math.pi * area * aspect)
        height = width / aspect
        across, down = 2 * math.ceil(width / spacing / 2) + 4, 2 * math.ceil(height / pitch / 2) + 4
    else:
        across = max(1, round(math.sqrt(area * aspect) / spacing))
        down = math.ceil(count / across)
        width, height = across * spacing, down * pitch
    rows, columns = np.divmod(np.arange(across * down), across)
    if is_hexagonal:
        columns = 2 * columns + rows % 2
    # In shares of the half-width and the half-height. The surplus goes from the rim or corners.
    x, y = _centred(columns) * steps[0] * 2 / width, _centred(rows) * pitch * 2 / height
    radius = np.hypot(x, y)
    kept = np.sort(np.argsort(radius, kind="stable")[:count])
    if taper is None:
        weights, null = np.ones(count), float(_uniform_nulls(1, is_round)[0])
    else:
        null = float(_taylor_nulls(taper, is_round)[0])
        if is_round:
            weights = _circular_taylor(np.minimum(radius[kept], 1), taper)
        else:
            weights = _linear_taylor(x[kept], taper) * _linear_taylor(y[kept], taper)
    return ElementGrid(
        columns[kept] - columns[kept].min(),
        rows[kept] - rows[kept].min(),
        steps,
        weights / weights.max(),
        (null / width, null / height),
        is_hexagonal,
        is_round,
    )


def _centred(indices: Indices) -> Floats:
    return np.asarray(indices - indices.max() / 2)


def _uniform_nulls(count: int, is_round: bool) -> Floats:
    """The first nulls of an untapered aperture, in wavelengths over its width."""
    return np.asarray(jn_zeros(1, count) / np.pi if is_round else np.arange(1.0, count + 1))


def _taylor_nulls(taper: Taylor, is_round: bool) -> Floats:
    """The n̄ − 1 nulls that the taper moves."""
    a = math.acosh(10 ** (-taper.level / 20)) / math.pi
    ideal = np.hypot(a, np.arange(taper.equal_lobes) + 0.5)
    return np.asarray(ideal[:-1] * _uniform_nulls(taper.equal_lobes, is_round)[-1] / ideal[-1])


def _taylor_terms(taper: Taylor, is_round: bool) -> tuple[Floats, Floats]:
    """The untapered nulls, and at each the ratio of the moved nulls' product to the others'."""
    plain = _uniform_nulls(taper.equal_lobes - 1, is_round)
    moved = 1 - (plain[:, None] / _taylor_nulls(taper, is_round)) ** 2
    others = 1 - (plain[:, None] / plain) ** 2 + np.eye(plain.size)
    return plain, np.prod(moved / others, axis=1)


def _linear_taylor(x: Floats, taper: Taylor) -> Floats:
    weights = np.ones_like(x)
    for null, ratio in zip(*_taylor_terms(taper, is_round=False), strict=True):
        weights -= ratio * np.cos(np.pi * null * x) / np.cos(np.pi * null)
    return weights


def _circular_taylor(radius: Floats, taper: Taylor) -> Floats:
    weights = np.ones_like(radius)
    for null, ratio in zip(*_taylor_terms(taper, is_round=True), strict=True):
        weights -= ratio * j0(np.pi * null * radius) / j0(np.pi * null)
    return weights
