"""Many formula laws of one kind in series, evaluated together.

A large stack is split into buckets by its laws' own parameters, and each bucket's sums are kept.
Changing, adding or removing a law touches one or two buckets, so the stack that an edit makes
works out only those. A kept sum is the very one that would be computed afresh.
"""

from collections.abc import Sequence

import numpy as np

from workbench.common.caches import computed_once, plain_cache

from .formula_law import EARLY, FormulaLaw, Wear, parameters_of
from .numerics.state import Floats, batches, log_sum

_LEAST_IN_BUCKET, _MOST_BUCKETS = 24, 32
# Tables ask for the same few times again. Longer vectors are a simulation's.
_MOST_KEPT_TIMES = 400
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # 2⁶⁴ over the golden ratio spreads round numbers too


class Stack:
    def __init__(
        self, kind: type[FormulaLaw], laws: Sequence[FormulaLaw], counts: Sequence[float]
    ) -> None:
        self._kind = kind
        # A row for each parameter, then one of the counts; a column for each law.
        self._table = np.vstack([parameters_of(laws), counts])

    def wear(self, t: Floats) -> Wear:
        if len(self._buckets) == 1 or t.size > _MOST_KEPT_TIMES:
            return Wear(*_summed(self._kind, self._table, t))
        height, times = len(self._table), t.tobytes()
        sums = [_kept_sum(self._kind, height, bucket, times) for bucket in self._buckets]
        return Wear(*_joined(sums))

    @computed_once
    def _buckets(self) -> list[bytes]:
        fitting = min(max(self._table.shape[1] // _LEAST_IN_BUCKET, 1), _MOST_BUCKETS)
        count = np.uint64(1 << (fitting.bit_length() - 1))
        bits = self._table[:-1].view(np.uint64).sum(axis=0)
        bucket_of = (bits * _MIXER >> np.uint64(56)) % count
        return [self._table[:, bucket_of == bucket].tobytes() for bucket in np.unique(bucket_of)]


@plain_cache(1024)
def _kept_sum(kind: type[FormulaLaw], height: int, bucket: bytes, times: bytes) -> Floats:
    return _summed(kind, np.frombuffer(bucket).reshape(height, -1), np.frombuffer(times))


def _summed(kind: type[FormulaLaw], table: Floats, t: Floats) -> Floats:
    """The rows of a `Wear`."""
    total = None
    for columns in batches(table.shape[1], 4 * t.size):
        each, counts = kind._wear(t, table[:-1, columns, None]), table[-1, columns]
        # Unlike a matrix product, einsum starts no BLAS threads.
        cumulative = np.einsum("i,it->t", counts, each.cumulative)
        log_early = np.log(cumulative)
        early = cumulative < EARLY
        if early.any():
            log_early[early] = log_sum(each.log_early[:, early] + np.log(counts)[:, None])
        batch = np.array([cumulative, np.einsum("i,it->t", counts, each.hazard), log_early])
        total = batch if total is None else _joined([total, batch])
    assert total is not None
    return total


def _joined(sums: Sequence[Floats]) -> Floats:
    stacked = np.array(sums)
    total: Floats = stacked.sum(axis=0)
    early = total[0] < EARLY
    total[2] = np.log(total[0])
    if early.any():
        total[2, early] = log_sum(stacked[:, 2, early])
    return total
