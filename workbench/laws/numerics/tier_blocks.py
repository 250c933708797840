"""The sums of a tier with many units and few under each parent, taken block by block.

Each number of parents out needs a sum over the further failures, so the terms go as the square of
the failures allowed. In a block of them the coefficients do not depend on time, and the rest is
shared between the sums. So a block needs a product of vectors, and one exponential for all of it.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from workbench.common.cancellation import checkpoint

from . import binomial
from .state import Floats

_WIDEST = 32
_FEWEST_SUMS = 16
# With ln of a coefficient within this of a block's largest, underflow drops a term under e⁻¹⁰⁰.
MOST_RISE = 600
_LOWEST = -np.finfo(float).max


def block_width(count: int, total: int, allowed: int) -> int:
    """A multiple of `count`, or 0 where blocks would gain nothing."""
    width = count * (min(_WIDEST, int(MOST_RISE / math.log(total + 1))) // count)
    return width if width >= 2 * count and allowed >= max(_FEWEST_SUMS * count, 2 * width) else 0


def coefficients(count: int, total: int, allowed: int) -> Iterator[tuple[Floats, Floats]]:
    """For each block, by parents out: ln of its largest coefficient, and the others over that."""
    width = block_width(count, total, allowed)
    for start in range(0, allowed + 1, width):
        lost = np.arange(0.0, allowed - start + 1, count)[:, None]
        failed = start + np.arange(width)
        ways = binomial.log_choose(total - lost, np.minimum(failed, allowed - lost))
        ways[lost + failed > allowed] = -np.inf
        top = ways.max(axis=1, keepdims=True)
        yield top, np.exp(ways - top)


def block_sums(
    blocks: Sequence[tuple[Floats, Floats]],
    count: int,
    log_q: Floats,
    logs: Floats,
    averaged: Sequence[Floats] = (),
) -> tuple[Floats, list[Floats]]:
    """ln of the sum over j of ways·qʲ·exp(logs[lost + j]), and the means that its terms weight."""
    width = blocks[0][1].shape[1]

    def windows(values: Floats, padding: float) -> Floats:
        padded = np.concatenate([values, np.full((width - 1, log_q.size), padding)])
        return sliding_window_view(padded, width, axis=0)[::count].swapaxes(1, 2)

    terms = np.add(windows(logs, -np.inf), np.arange(width)[:, None] * log_q, order="C")
    scales = np.maximum(terms.max(axis=1), _LOWEST)
    terms -= scales[:, None]
    np.exp(terms, out=terms)
    values = [windows(each, 0.0) for each in averaged]

    top, total = np.full(scales.shape, _LOWEST), np.zeros(scales.shape)
    means = np.zeros((len(values), *scales.shape))
    for index, (largest, ways) in enumerate(blocks):
        checkpoint()
        own, shifted = slice(len(ways)), slice(index * width // count, None)
        sums = np.einsum("rj,rjt->rt", ways, terms[shifted])
        log_sums = (largest + np.log(sums)) + (scales[shifted] + index * width * log_q)
        higher = np.maximum(top[own], log_sums)
        old, new = np.exp(top[own] - higher), np.exp(log_sums - higher)
        top[own], total[own] = higher, total[own] * old + new
        for mean, each in zip(means, values, strict=True):
            weighted = np.einsum("rj,rjt,rjt->rt", ways, terms[shifted], each[shifted])
            mean[own] = mean[own] * old + weighted / np.where(sums, sums, 1) * new
    return top + np.log(total), list(means / total)
