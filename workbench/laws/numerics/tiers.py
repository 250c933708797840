"""The exact distribution of live channels in a tree, worked from the channels up.

Only the number of units that are out in a tier matters, and only up to the most that leaves
enough channels. Each step turns the tree's conditional for every such number in one tier into its
conditional for every number in the tier above. Arrays have a row for each number and a column for
each time.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from workbench.common.caches import computed_once
from workbench.common.cancellation import checkpoint

from . import binomial
from .state import LOG_FLOOR, Floats, State, log_sum
from .tier_blocks import MOST_RISE, block_sums, block_width, coefficients

# A tier keeps its binomial coefficients when there are no more than this many.
_MOST_KEPT = 2_000_000


class _ConditionalState(NamedTuple):
    log_scaled_p: Floats
    """ln P, less needed·ln p of each tier below: what is left stays small as P underflows."""
    log_q: Floats
    critical: list[Floats]
    """For each tier below, the expected number of units whose failure would end the tree."""


@dataclass(frozen=True)
class Tier:
    """`total` units, `count` under each parent. With more than `allowed` out, the tree is."""

    count: int
    total: int
    allowed: int

    @property
    def needed(self) -> int:
        return self.total - self.allowed

    @property
    def terms(self) -> int:
        """About how many `above` sums at one time."""
        return (self.allowed // self.count + 2) * (self.allowed + 1) // 2

    @computed_once
    def _lost(self) -> list[int]:
        """The units that are out through their parents, for each bearable number of those."""
        return list(range(0, self.allowed + 1, self.count))

    def _log_ways(self, lost: int) -> Floats:
        """The ways in which 0, 1, … of the remaining units can fail, up to the limit."""
        return binomial.log_choose(self.total - lost, np.arange(self.allowed - lost + 1))[:, None]

    @computed_once
    def _kept_ways(self) -> list[Floats] | None:
        if len(self._lost) * self.allowed > 2 * _MOST_KEPT:
            return None
        return [self._log_ways(lost) for lost in self._lost]

    @computed_once
    def _kept_blocks(self) -> list[tuple[Floats, Floats]]:
        return list(coefficients(self.count, self.total, self.allowed))

    @computed_once
    def _waiting(self) -> tuple[Floats, Floats]:
        """Negative binomial terms: the needed-th live unit is met after so many failed ones.

        They come as the numbers failed and ln of the ways, in blocks of one parent's units.
        """
        size = min(self.count, self.allowed + 1)
        failed = np.arange(self.allowed + 1 - len(self._lost) * size, self.allowed + 1.0)
        real = np.maximum(failed, 0)
        ways = np.where(failed < 0, -np.inf, binomial.log_choose(self.needed - 1 + real, real))
        return real.reshape(-1, size, 1), ways.reshape(-1, size, 1)

    @computed_once
    def _edge(self) -> tuple[Floats, Floats]:
        """The failures that leave just the needed units, and ln of the ways, by parents out."""
        spare = self.allowed - np.array(self._lost, dtype=float)[:, None]
        return spare, binomial.log_choose(self.needed + spare, spare)

    @computed_once
    def _polynomials(self) -> tuple[Floats, Floats, Floats] | None:
        """Each block as its first term times a polynomial in q, if no coefficient overflows.

        They come as the first terms' numbers failed, ln of their ways, and the coefficients.
        """
        failed, ways = (each[..., 0].copy() for each in self._waiting)
        padding = int(np.isinf(ways[0]).sum())
        failed[0], ways[0] = np.roll(failed[0], -padding), np.roll(ways[0], -padding)
        rises = ways - ways[:, :1]
        if len(ways) == 1 or rises.max() > MOST_RISE:
            return None
        return failed[:, :1], ways[:, :1], np.exp(rises)

    def _blocks(self, log_q: Floats) -> Floats:
        if self._polynomials is not None:
            # The blocks share their powers of q, which spares all but a few exponentials.
            failed, ways, factors = self._polynomials
            powers = np.exp(np.arange(factors.shape[1])[:, None] * log_q)
            sums: Floats = np.log(np.einsum("bk,kt->bt", factors, powers))
            return sums + (ways + failed * log_q)
        failed, ways = self._waiting
        terms = failed * log_q
        terms += ways
        return log_sum(terms, axis=1)

    def _log_too_few(self, log_p: Floats, log_q: Floats, blocks: Floats | None = None) -> Floats:
        """ln of the probability that too few of this tier's units work, by parents out."""
        terms = binomial.tails(self.total, self.allowed, log_p, log_q).log_more[None]
        if len(self._lost) == 1:
            return terms
        if blocks is None:
            blocks = self._blocks(log_q)
        # Each further parent out adds the chance that its block held the needed-th live unit.
        return np.logaddexp.accumulate(np.concatenate([terms, blocks[:0:-1] + self.needed * log_p]))

    def as_channels(self, log_p: Floats, log_q: Floats) -> _ConditionalState:
        """The state by parents out, when this is the lowest tier."""
        blocks = self._blocks(log_q)
        log_scaled_p = np.logaddexp.accumulate(blocks)[::-1]
        spare, ways = self._edge
        critical = self.needed * np.exp(ways + spare * log_q - log_scaled_p)
        return _ConditionalState(log_scaled_p, self._log_too_few(log_p, log_q, blocks), [critical])

    def above(self, below: _ConditionalState, log_p: Floats, log_q: Floats) -> _ConditionalState:
        """The state by parents out, from the state by this tier's units out."""
        out = np.arange(self.allowed + 1.0)[:, None]
        critical = [(self.total - out) * _one_more_is_fatal(below), *below.critical]
        surviving = below.log_scaled_p + (self.allowed - out) * log_p
        failing = below.log_q + (self.total - out) * log_p
        too_few = self._log_too_few(log_p, log_q)
        if self.terms <= _MOST_KEPT and block_width(self.count, self.total, self.allowed):
            blocks = self._kept_blocks
            log_scaled_p, critical = block_sums(blocks, self.count, log_q, surviving, critical)
            log_failed, _none = block_sums(blocks, self.count, log_q, failing)
            return _ConditionalState(log_scaled_p, np.logaddexp(log_failed, too_few), critical)

        powers = out * log_q
        rows = np.empty((2 + len(critical), len(self._lost), log_p.size))
        for row, lost in enumerate(self._lost):
            checkpoint()
            ways = self._log_ways(lost) if self._kept_ways is None else self._kept_ways[row]
            chances = ways + powers[: ways.size]
            weights = chances + surviving[lost:]
            rows[0, row] = log_sum(weights)
            chances += failing[lost:]
            rows[1, row] = log_sum(chances)
            for tier, counts in enumerate(critical, 2):
                rows[tier, row] = np.einsum("it,it->t", weights, counts[lost:])
            rows[2:, row] /= weights.sum(axis=0)
        return _ConditionalState(rows[0], np.logaddexp(rows[1], too_few), list(rows[2:]))


def _one_more_is_fatal(conditional: _ConditionalState) -> Floats:
    """1 - P(one more unit out)/P, as a difference in whichever tail is the smaller."""
    q, log_p = np.exp(conditional.log_q), conditional.log_scaled_p
    fatal = np.ones_like(q)
    fatal[:-1] = np.where(
        q[:-1] < 0.5, (q[1:] - q[:-1]) / (1 - q[:-1]), -np.expm1(log_p[1:] - log_p[:-1])
    )
    return np.maximum(fatal, 0.0)


def tree_state(tiers: list[Tier], units: list[State]) -> State:
    """The state of the whole tree from that of one unit in each tier, top first."""
    logs = [(np.maximum(u.log_p, LOG_FLOOR), np.maximum(u.log_q, LOG_FLOOR)) for u in units]
    conditional = tiers[-1].as_channels(*logs[-1])
    for tier, (log_p, log_q) in zip(tiers[-2::-1], logs[-2::-1], strict=True):
        conditional = tier.above(conditional, log_p, log_q)

    log_p, log_q, hazard = (
        conditional.log_scaled_p[0],
        conditional.log_q[0],
        np.zeros(units[0].log_p.size),
    )
    for tier, unit, critical in zip(tiers, units, conditional.critical, strict=True):
        log_p = log_p + tier.needed * unit.log_p
        hazard += critical[0] * unit.hazard
    return State.from_tails(log_p, np.where(log_q > LOG_FLOOR, log_q, -np.inf), hazard)
