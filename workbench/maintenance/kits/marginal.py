"""One option of each type, for the least loss within a budget or the least cost within a loss.

Marginal analysis takes the steps in the order of their gain for the price. Each kit on its way is
the best for its own cost, but a limit falls between two of them. The last step's gain for the price
bounds how far a better kit can stray from these, and a search within that bound finishes the work.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workbench.common.cancellation import checkpoint
from workbench.laws import Floats

Indexes = NDArray[np.intp]

_MOST_KITS = 1500
_MOST_AT_ONCE = 200_000
# Prices such as 0.1 and 0.2 must fit a budget of 0.3.
_ROUNDING = 1e-12


class Options(NamedTuple):
    """Of one type. The costs rise and the losses fall. Both add up over the types."""

    costs: Floats
    losses: Floats


class Choice(NamedTuple):
    """`is_best` unless the search had to drop some of its kits."""

    picks: list[int]
    is_best: bool


def undominated(costs: Floats, losses: Floats) -> Indexes:
    """By rising cost, those that lose less than any cheaper one."""
    order = np.argsort(costs, kind="stable")  # quick, as they come in sorted runs
    least = np.minimum.accumulate(losses[order])
    order = order[np.append(True, least[1:] < least[:-1])]
    return np.asarray(order[np.append(np.diff(costs[order]) > 0, True)])


class Margins:
    """`costs` and `losses` are of the kits on the way, from the cheapest to the fullest."""

    def __init__(self, types: Sequence[Options]) -> None:
        self._types = types
        self._hulls = [_hull(each) for each in types]
        pairs = list(zip(types, self._hulls, strict=True))
        spent = np.concatenate([np.diff(each.costs[hull]) for each, hull in pairs])
        gained = -np.concatenate([np.diff(each.losses[hull]) for each, hull in pairs])
        owners = np.repeat(np.arange(len(types)), [len(hull) - 1 for hull in self._hulls])
        order = np.argsort(-gained / spent, kind="stable")
        self._owners, self._worth = owners[order], (gained / spent)[order]
        self.costs = sum(each.costs[0] for each in types) + np.append(0, spent[order].cumsum())
        # Summed from the small end, so that the last losses keep their digits.
        left = np.append(gained[order][::-1].cumsum()[::-1], 0)
        self.losses = sum(each.losses[-1] for each in types) + left

    def best_within(self, budget: float) -> Choice | None:
        """None if even the cheapest options cost more."""
        budget *= 1 + _ROUNDING
        steps = int(np.searchsorted(self.costs, budget, "right")) - 1
        if steps < 0:
            return None
        if steps == self._worth.size:
            return Choice(self._after(steps), True)
        return _improved(self._types, self._after(steps), self._worth[steps], budget)

    def cheapest_for(self, loss: float) -> Choice | None:
        """None if even the fullest kit loses more."""
        steps = int(np.searchsorted(-self.losses, -loss))
        if steps > self._worth.size:
            return None
        if not steps:
            return Choice(self._after(0), True)
        swapped = [Options(each.losses, each.costs) for each in self._types]
        return _improved(swapped, self._after(steps), 1 / self._worth[steps - 1], loss)

    def _after(self, steps: int) -> list[int]:
        taken = np.bincount(self._owners[:steps], minlength=len(self._types))
        return [hull[count] for hull, count in zip(self._hulls, taken, strict=True)]


def _hull(options: Options) -> list[int]:
    """The options between which the gain for the price falls: a step may be several pieces."""
    costs, losses, hull = options.costs.tolist(), options.losses.tolist(), [0]
    worths = [float("inf")]
    for at in range(1, len(costs)):
        while True:
            worth = (losses[hull[-1]] - losses[at]) / (costs[at] - costs[hull[-1]])
            if worth <= worths[-1]:
                break
            del hull[-1], worths[-1]
        hull.append(at)
        worths.append(worth)
    return hull


def _improved(types: Sequence[Options], picks: list[int], worth: float, limit: float) -> Choice:
    """The least loss for a cost up to `limit`, which `picks` keep to.

    They have the least loss + worth·cost of all kits, so any change of a type adds to that sum.
    """
    changes = [
        (each.costs - each.costs[at], each.losses - each.losses[at])
        for each, at in zip(types, picks, strict=True)
    ]
    excesses = [losses + worth * costs for costs, losses in changes]
    nearest = [np.partition(each, 1)[1] if each.size > 1 else np.inf for each in excesses]
    room = limit - sum(each.costs[at] for each, at in zip(types, picks, strict=True))
    costs, losses = np.zeros(1), np.zeros(1)
    least, found, is_best = 0.0, (0, 0), True
    trail: list[tuple[int, Indexes, Indexes]] = []
    for kind in np.argsort(nearest, kind="stable").tolist():
        bound = least + worth * room
        if nearest[kind] >= bound or not costs.size:
            break
        checkpoint()
        tried = np.flatnonzero(excesses[kind] < bound)
        if tried.size > (most := _MOST_AT_ONCE // costs.size):
            tried, is_best = tried[np.argsort(excesses[kind][tried])[:most]], False
        costs = np.add.outer(changes[kind][0][tried], costs).ravel()
        losses = np.add.outer(changes[kind][1][tried], losses).ravel()
        excess = losses + worth * costs
        kept = np.flatnonzero(excess < bound)
        if not kept.size:
            break
        kept = kept[undominated(costs[kept], losses[kept])]
        if kept.size > _MOST_KITS:
            # Of two kits with like excess, the one nearer the limit is likelier to end well.
            distance = abs(costs[kept] - room)
            score = excess[kept] / bound + distance / distance.max()
            kept, is_best = kept[np.sort(np.argpartition(score, _MOST_KITS)[:_MOST_KITS])], False
        option, before = np.divmod(kept, costs.size // tried.size)
        trail.append((kind, tried[option], before))
        costs, losses = costs[kept], losses[kept]
        last = int(np.searchsorted(costs, room, "right")) - 1
        if last >= 0 and losses[last] < least:
            least, found = float(losses[last]), (len(trail), last)
    picks, (depth, at) = picks.copy(), found
    for kind, options, before in reversed(trail[:depth]):
        picks[kind], at = int(options[at]), int(before[at])
    return Choice(picks, is_best)
