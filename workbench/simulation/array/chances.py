"""The chance that a count of failures stays within what may fail."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc

from workbench.laws import Floats

_MOST_OUTCOMES = 32


def at_most(allowed: ArrayLike, total: ArrayLike, chance: ArrayLike) -> Floats:
    """The binomial distribution function. `total` need not be whole."""
    bears, rest, each = np.broadcast_arrays(allowed, np.subtract(total, allowed), chance)
    held = (bears >= 0).astype(float)
    is_open = (bears >= 0) & (rest > 0)
    held[is_open] = 1 - betainc(bears[is_open] + 1, rest[is_open], np.clip(each[is_open], 0, 1))
    return held


def at_most_of_unequal(allowed: ArrayLike, chances: Floats) -> Floats:
    """Of unequal chances along the last axis, by the binomial with their mean and variance."""
    mean, square = chances.sum(axis=-1), np.maximum((chances**2).sum(axis=-1), 1e-300)
    each = square / np.maximum(mean, 1e-150)
    return at_most(allowed, mean / each, each)


def pool_holds(
    reserve: Floats,
    live: Floats,
    wear: Floats,
    above: Sequence[tuple[Floats, Floats]],
    step: Floats | None = None,
) -> Floats:
    """That at most `reserve` of the `live` channels go out, each by its own cumulative `wear`.

    `above` gives the live units and their wear on each higher tier, from the top down. Such a
    unit takes an even share of the live channels with it. With a `step`, a channel's own failure
    costs only that part of a channel, and comes as much more often.
    """
    live = np.maximum(live, 1)[..., None]
    lost, weights = np.zeros(live.shape), np.ones(live.shape)
    for units, own in above:
        units = np.maximum(units, 1)[..., None]
        left = np.maximum(np.rint(units * (1 - lost / live)), 0)[..., None]
        share = live / units
        failed, chances = _outcomes(
            left, -np.expm1(-own)[..., None, None], float((reserve[..., None] / share).max())
        )
        lost = (lost[..., None] + failed * share[..., None]).reshape(*live.shape[:-1], -1)
        weights = (weights[..., None] * chances).reshape(lost.shape)
        lost, weights = _merged(lost, weights)
    lost = np.rint(lost)
    bears = np.where(weights > 1e-9, reserve[..., None] - lost, -1)
    if step is not None:
        # Half a step is the correction for continuity.
        bears = np.where(bears < 0, -1, np.maximum(bears / step[..., None] - 0.5, 0))
        wear = wear / step
    held = at_most(bears, live - lost, -np.expm1(-wear)[..., None])
    return np.asarray((weights * held).sum(axis=-1))


def _outcomes(units: Floats, chance: Floats, most: float) -> tuple[Floats, Floats]:
    """The likely numbers of failed units up to `most`, in bands if they are many."""
    mean = units * chance
    reach = 5 * np.sqrt(mean) + 3
    first = np.maximum(np.floor(mean - reach), 0)
    span = np.maximum(np.minimum(np.ceil(mean + reach), np.floor(most) + 1) - first + 1, 1)
    step = np.ceil(span / _MOST_OUTCOMES)
    ends = first + step * np.arange(1, int(np.ceil(span / step).max()) + 1) - 1
    return ends - (step - 1) / 2, np.diff(at_most(ends, units, chance), prepend=0.0)


def _merged(lost: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Neighbouring outcomes joined at their mean, so that a deep tree does not multiply them."""
    size = lost.shape[-1]
    if size <= 4 * _MOST_OUTCOMES:
        return lost, weights
    order, starts = lost.argsort(axis=-1), np.arange(0, size, -(-size // (4 * _MOST_OUTCOMES)))
    totals, moments = (
        np.add.reduceat(np.take_along_axis(each, order, -1), starts, axis=-1)
        for each in (weights, weights * lost)
    )
    return moments / np.maximum(totals, 1e-300), totals
