"""The forecast of any array, from seeded trials that place the failed modules at random."""

import math
from collections.abc import Sequence

import numpy as np

from workbench.arrays.joint_sampling import Times, Trials
from workbench.arrays.layout import Path
from workbench.arrays.tree import Tree
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.field_data.forecast import ArrayForecast, Population, times_ahead
from workbench.laws import Floats
from workbench.laws.reserved import Reserved

Places = Sequence[tuple[int, str]]  # the level and the slot of each place that a type fills

_SEED = 1
_MODULE_TRIALS = 2_000_000
_FEWEST_TRIALS, _MOST_TRIALS = 200, 4000
_MOST_MODULES = 100_000
# An array fails long before most of its modules do, so at first only the earliest are timed.
_FIRST_SHARE, _FEWEST_USED = 0.125, 64
_STEPS = np.linspace(0, 1, 2048)


class _Placed(Trials):
    """Trials whose failure times are put in from outside."""

    def put(self, tier: int, slot: str, times: Times) -> None:
        path = Path((slot.rpartition("_")[0],))
        shaped = times.reshape(self._shapes[tier])
        held = self._drawn[tier]
        held[path] = np.minimum(held[path], shaped) if path in held else shaped


class PlacedModules:
    """Every forecast reuses the same random numbers, so that the steps of a log run smoothly."""

    def __init__(self, tree: Tree, places: Sequence[Places], gamma: float) -> None:
        self._tree, self._places, self._gamma = tree, places, gamma
        counts = [level.count for level in tree.levels]
        self._sizes = [math.prod(counts[:tier]) for tier in range(len(counts) + 1)]
        pieces = [
            sum(self._sizes[level + 1] * sum(self._group(level, slot)) for level, slot in each)
            for each in places
        ]
        if sum(pieces) > _MOST_MODULES:
            text = _("This forecast is simulated, which takes up to {most} modules, not {count}.")
            raise InputError(text.format(most=_MOST_MODULES, count=sum(pieces)))
        self.trials = min(max(_MODULE_TRIALS // sum(pieces), _FEWEST_TRIALS), _MOST_TRIALS)
        self.cost = self.trials * sum(pieces)
        random = np.random.default_rng(_SEED)
        # For each type: rising chances, and the module that has drawn each of them.
        self._chances = [np.sort(random.random((self.trials, count))) for count in pieces]
        self._owners = [
            random.permuted(np.arange(each.size).reshape(each.shape), axis=1)
            for each in self._chances
        ]
        self._share = _FIRST_SHARE

    def _group(self, level: int, slot: str) -> tuple[int, int]:
        """The working pieces of a position, and those in reserve, which age as they do."""
        law = self._tree.levels[level].laws[slot]
        return (law.needed, law.reserve) if isinstance(law, Reserved) else (1, 0)

    def _ends(self, stocks: Sequence[Population]) -> tuple[Times, list[Times]]:
        """When the array fails in each trial, and each type's earliest failure times."""
        layout, ahead = self._tree.layout, times_ahead(stocks, _STEPS)
        random = np.random.default_rng(_SEED + 1)
        trials = _Placed(layout, [{} for _tier in layout.tiers], self.trials, random)
        earliest, last_used = [], []
        for index, stock in enumerate(stocks):
            lost = stock.shares @ stock.lost(ahead) if stock.counts.size else np.ones(ahead.size)
            lost, count, start = np.minimum(lost, 1), self._chances[index].shape[1], 0
            used = min(count, stock.failed + max(_FEWEST_USED, math.ceil(self._share * count)))
            chances, owners = (
                self._chances_left(index, stock.failed, used),
                self._owners[index][:, :used],
            )
            for level, slot in self._places[index]:
                needed, reserve = self._group(level, slot)
                size = self._sizes[level + 1] * (needed + reserve)
                common = self._tree.levels[level].common_cause
                own = _times(chances, lost, 1 - common, ahead)
                own[:, : stock.failed] = 0
                placed = np.full((self.trials, count), np.inf, dtype=np.float32)
                placed.ravel()[owners] = own
                here = placed[:, start : start + size]
                if needed + reserve > 1:
                    here = np.sort(here.reshape(self.trials, -1, needed + reserve))[..., reserve]
                trials.put(level + 1, slot, here)
                is_here = size == count or (owners % count - start) // size == 0
                earliest.append(own if size == count else np.where(is_here, own, np.inf))
                last_used += [own[:, -1]] if used < count else []
                start += size
                if common:
                    shared = random.random((self.trials, self._sizes[level]))
                    trials.put(level, slot, _times(shared, lost, common * needed, ahead))
        ends = np.min([trials.broken_at(rule) for rule in self._tree.rules], axis=0)
        # The modules left out fail later than the last one used, so they matter only past it.
        if any((last < ends).any() for last in last_used):
            self._share *= 2
            return self._ends(stocks)
        return ends, earliest

    def forecast(self, stocks: Sequence[Population]) -> ArrayForecast:
        checkpoint()
        ends, earliest = self._ends(stocks)
        before = sum(np.count_nonzero(each < ends[:, None], axis=1) for each in earliest)
        borne = np.maximum(before - sum(each.failed for each in stocks), -1)
        worst = min(int((1 - self._gamma) * self.trials), self.trials - 1)
        ends = np.sort(ends).astype(float)
        reach = math.ceil(1.96 * math.sqrt(self.trials * self._gamma * (1 - self._gamma)))
        early, late = ends.take([worst - reach, worst + reach], mode="clip")
        spread = float(ends.std()) if ends[-1] < math.inf else math.inf
        return ArrayForecast(
            lambda time: float(np.mean(ends > time)),
            float(ends[worst]),
            float(ends.mean()),
            int(np.sort(borne)[worst]),
            self.trials,
            (float(late - early) / 2, 1.96 * spread / math.sqrt(self.trials)),
        )

    def _chances_left(self, index: int, failed: int, used: int) -> Floats:
        """The lowest chances are the failed modules. The others are uniform above the last."""
        chances = self._chances[index][:, :used]
        if not failed:
            return chances
        last = chances[:, failed - 1 : failed]
        return np.asarray((chances - last) / (1 - last))


def _times(chances: Floats, lost: Floats, share: float, ahead: Floats) -> Times:
    """The failure times under `share` of the hazard whose failure curve is `lost`."""
    times = np.interp(chances, 1 - (1 - lost) ** share, ahead, right=np.inf)
    return times.astype(np.float32)
