"""How often a piece fails by a given time, when each failure puts a new piece in its place."""

import math

import numpy as np

from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.laws import Floats, Law

MOST_RENEWALS = 5000

_FEWEST_CELLS, _MOST_CELLS = 1024, 2**16
_CELLS_PER_SPREAD = 16
_NEGLIGIBLE = 1e-11
# The transform is damped so that what wraps around its period is this much smaller.
_PADDING, _WRAP_AROUND = 4, 1e-13
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)
_QUANTILE_SURVIVALS = np.exp(-np.geomspace(1e-9, 36, 120))


def has_constant_rate(law: Law, time: float) -> bool:
    """Whether the law is exponential up to `time`, however it was put together."""
    hazards = law.hazard(time * np.geomspace(1e-6, 1, 25))
    return bool(np.isfinite(hazards).all() and np.ptp(hazards) <= 1e-12 * hazards[-1])


def renewal_function(law: Law, time: float) -> float:
    """M(T), the expected number of failures in one place."""
    if has_constant_rate(law, time):
        return -law.log_survival(time)
    return float(renewal_tails(law, time).sum())


def renewal_tails(law: Law, time: float) -> Floats:
    """The probabilities of at least 1, 2, 3… failures in one place, until they are negligible."""
    first = law.failure(time)
    if first < _NEGLIGIBLE:
        return np.array([first])
    _check_count(time / law.mean_life())
    early, late = law.gamma_life([0.75, 0.25])
    wanted = _CELLS_PER_SPREAD * time / min(late - early, time) if late < math.inf else 0
    cells = 2 ** math.ceil(math.log2(min(max(wanted, _FEWEST_CELLS), _MOST_CELLS)))
    failed = _cell_means(law, time, 2 * cells)
    fine = _lattice_tails(failed[:-1])
    coarse = _lattice_tails(failed.reshape(-1, 2).mean(axis=1))
    size = max(fine.size, coarse.size)
    fine, coarse = (np.pad(tails, (0, size - tails.size)) for tails in (fine, coarse))
    # The lattice errs as the square of its step, so two steps cancel the error between them.
    tails = (4 * fine - coarse) / 3
    tails[0] = first
    return np.minimum.accumulate(np.clip(tails, 0, first ** np.arange(1, size + 1)))


def _cell_means(law: Law, time: float, cells: int) -> Floats:
    """The mean of Q over each of `cells` equal cells up to `time`, and over two more."""
    step = time / cells
    edges = step * np.arange(cells + 3)
    # Extra cuts follow a law that is steep at zero, or narrower than a cell.
    quantiles = law.gamma_life(_QUANTILE_SURVIVALS)
    used = min(cells + 2, int(min(quantiles[-1], edges[-1]) / step) + 1)
    extra = np.append(quantiles, step * np.geomspace(1e-12, 8, 90))
    cuts = np.union1d(edges[: used + 1], extra[extra < edges[used]])
    halves = np.diff(cuts) / 2
    failure = law.failure((cuts[:-1] + halves)[:, None] + halves[:, None] * _NODES)
    areas = halves * (failure * _WEIGHTS).sum(axis=1)
    means = np.ones(cells + 2)
    means[:used] = np.add.reduceat(areas, np.searchsorted(cuts, edges[:used])) / step
    return means


def _lattice_tails(failed: Floats) -> Floats:
    """The same tails for a life moved to the nearest lattice points so that its mean is kept.

    The time of the k-th failure has the k-th power of one life's transform. Its probability of
    coming before the last point, which counts by half, is a weighted sum of that power.
    """
    cells = failed.size - 1
    period = _PADDING * cells
    damping = _WRAP_AROUND ** (np.arange(cells + 1) / period)
    life = np.fft.rfft(np.diff(failed, prepend=0.0) * damping, period)
    window = 1 / damping
    window[-1] /= 2
    terms = np.fft.rfft(window, period).conj() * (2 / period)
    terms[[0, -1]] /= 2
    tails: list[float] = []
    while not tails or tails[-1] > _NEGLIGIBLE * tails[0]:
        terms *= life
        tails.append(float(terms.real.sum()))
        if len(tails) % 8 == 0:
            checkpoint()
            # High frequencies die out as lives add up, which keeps long horizons cheap.
            alive = np.abs(terms) > 1e-18
            terms, life = terms[alive], life[alive]
        _check_count(len(tails))
    return np.array(tails)


def _check_count(renewals: float) -> None:
    if renewals > MOST_RENEWALS:
        text = _("One piece could be replaced more than {count} times in this time.")
        raise InputError(text.format(count=MOST_RENEWALS))
