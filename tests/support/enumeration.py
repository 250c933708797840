"""Oracles for trees, written from the definitions: they judge each state of the units in turn."""

from fractions import Fraction

import numpy as np

from workbench.arrays import criteria as kinds


def events(tree):
    """Each independent failure as (law, share of its hazard, slot, level it strikes, which unit).

    A common cause strikes the parent of its group; level -1 is the whole array.
    """
    found, parents = [], 1
    for index, level in enumerate(tree.levels):
        for slot, law in level.laws.items():
            share = level.common_cause
            found += [(law, 1 - share, slot, index, i) for i in range(parents * level.count)]
            found += [(law, share, slot, index - 1, i) for i in range(parents if share else 0)]
        parents *= level.count
    return found


def works(tree, failed):
    """`failed` has a row for each state and a column for each of the `events`."""
    counts, states, total = [level.count for level in tree.levels], len(failed), tree.channels
    sizes = np.cumprod([1, *counts])
    dead = {path: [np.zeros((states, n), bool) for n in sizes] for path in ("transmit", "receive")}
    for column, (_law, _share, slot, level, unit) in enumerate(events(tree)):
        for path, other in (("transmit", "receive"), ("receive", "transmit")):
            if not slot.startswith(other):
                dead[path][level + 1][:, unit] |= failed[:, column]
    tx, rx = (
        np.any([np.repeat(own, total // own.shape[1], axis=1) for own in dead[path]], axis=0)
        for path in dead
    )
    live_tx, live_rx = total - tx.sum(axis=1), total - rx.sum(axis=1)
    either = [a | b for a, b in zip(*dead.values(), strict=True)]
    good = np.ones(states, bool)
    for each in tree.criteria:
        match each:
            case kinds.ChannelCount():
                good &= (tx | rx).sum(axis=1) <= each.allowed
            case kinds.TransmitRange():
                good &= live_tx**2 >= float((1 - Fraction(str(each.loss))) ** 4 * total**2)
            case kinds.TwoWayRange():
                good &= live_tx**2 * live_rx >= float(
                    (1 - Fraction(str(each.loss))) ** 4 * total**3
                )
            case kinds.DigitalSubarrays():
                out = (tx | rx).reshape(states, counts[0], -1).sum(axis=2)
                good &= (out > each.allowed_in_subarray).sum(axis=1) <= each.allowed_subarrays
            case kinds.LevelLimits():
                down = either[-1]
                for level, own in zip(tree.levels[::-1], either[-2::-1], strict=True):
                    down = own | (down.reshape(states, -1, level.count).sum(axis=2) > level.allowed)
                good &= ~down[:, 0]
            case _:
                raise AssertionError(each)
    return good


def _logs(tree, t):
    return np.array([share * law.log_survival(t) for law, share, *_rest in events(tree)])


def enumerated(tree, times):
    """P and Q, each summed by itself over all the states."""
    size = len(events(tree))
    assert size <= 18
    failed = (np.arange(1 << size)[:, None] >> np.arange(size) & 1).astype(bool)
    good = works(tree, failed)
    logs = [_logs(tree, t) for t in times]
    chances = np.array([np.where(failed, -np.expm1(x), np.exp(x)).prod(axis=1) for x in logs])
    return chances[:, good].sum(axis=1), chances[:, ~good].sum(axis=1)


def sampled(tree, t, trials, seed):
    """The share of random states at time `t` in which the array works."""
    logs = _logs(tree, t)
    chances = np.random.default_rng(seed).random((logs.size, trials), dtype=np.float32)
    return works(tree, (chances < -np.expm1(logs)[:, None]).T).mean()
