"""Units that must all work, evaluated by kind so that thousands of them cost little."""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import numpy as np

from workbench.common.caches import computed_once
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _

from . import checks
from .elementary import Exponential
from .formula_law import EARLY, FormulaLaw, Wear, parameters_of, state_of
from .law import Law, checked_law
from .numerics.state import Floats, State
from .stack import Stack
from .wear_table import WearTable

# From this many laws on, a table of the series is quicker than the series.
_LONG = 100
_BAD_COUNT = N_("A quantity must be a number, zero or above, not {value}.")


class _Plan(NamedTuple):
    rate: float
    stacks: list[Stack]
    singles: list[tuple[Law, float]]


@dataclass(frozen=True, init=False, eq=False)
class Series(Law):
    """Independent units that must all work. A series of nothing never fails.

        P = Π P_i^n_i.

    Args:
        laws: The law of each type of unit.
        counts: The quantities n_i, which need not be whole. Without them, one of each.

    Example:
        >>> module = Series(Exponential(rate=1e-4), Exponential(rate=2e-4), counts=[3, 1])
        >>> round(module.survival(1000), 4)  # exp(-(3·0.1 + 0.2))
        0.6065
    """

    laws: tuple[Law, ...]
    counts: tuple[float, ...]
    if TYPE_CHECKING:
        _height: int  # of the series nested in it
        _holds_long: bool  # whether any of those is long

    def __init__(self, *laws: Law, counts: Iterable[float] | None = None) -> None:
        # A long parts list has thousands of laws, of a kind or two.
        kinds = {type(law): law for law in laws}
        for law in kinds.values():
            checked_law(law)
        if counts is None:
            quantities = (1.0,) * len(laws)
        else:
            quantities = tuple([checks.non_negative(count, _BAD_COUNT) for count in counts])
        if len(quantities) != len(laws):
            raise InputError(
                _("Each law needs one quantity. Laws: {laws}; quantities: {counts}.").format(
                    laws=len(laws), counts=len(quantities)
                )
            )
        nested = [law for law in laws if type(law) is Series] if Series in kinds else []
        vars(self).update(
            laws=laws,
            counts=quantities,
            _height=max((each._height + 1 for each in nested), default=0),
            _holds_long=any(each._holds_long or len(each.laws) >= _LONG for each in nested),
        )

    def __eq__(self, other: object) -> bool:
        """Each pair of nested series is compared once, however many paths lead to it."""
        if not isinstance(other, Series) or type(other) is not type(self):
            return NotImplemented
        pending, seen = [(self, other)], set()
        while pending:
            one, two = pending.pop()
            if one is two or (id(one), id(two)) in seen:
                continue
            seen.add((id(one), id(two)))
            if one.counts != two.counts:
                return False
            for first, second in zip(one.laws, two.laws, strict=True):
                if type(first) is Series and type(second) is Series:
                    pending.append((first, second))
                elif first is not second and first != second:
                    return False
        return True

    def __hash__(self) -> int:
        return self._hash

    @computed_once
    def _hash(self) -> int:
        return hash((self.laws, self.counts))

    @computed_once
    def _regrouped(self) -> "Series":
        """The same law, with all but its nested series gathered in one, which can have a table."""
        pairs = list(zip(self.laws, self.counts, strict=True))
        own = [pair for pair in pairs if type(pair[0]) is not Series]
        pairs = [pair for pair in pairs if type(pair[0]) is Series]
        pairs.append((Series(*(law for law, _n in own), counts=[n for _law, n in own]), 1.0))
        return Series(*(law for law, _n in pairs), counts=[n for _law, n in pairs])

    @computed_once
    def _plan(self) -> _Plan:
        kinds = _flattened(self)
        constants = zip(*kinds.pop(Exponential, ([], [])), strict=True)
        rate = math.fsum(law.rate * count for law, count in constants)
        singles: list[tuple[Law, float]] = []
        stacks = []
        for kind, (laws, counts) in kinds.items():
            if issubclass(kind, FormulaLaw) and len(laws) > 1:
                stacks.append(Stack(kind, laws, counts))
            else:
                singles += zip(laws, counts, strict=True)
        return _Plan(checks.non_negative(rate, checks.BAD_RATE), stacks, singles)

    @computed_once
    def _sole(self) -> Law | None:
        """The one law that the whole series comes down to, if it does."""
        rate, stacks, singles = self._plan
        if not stacks and not singles:
            return Exponential(rate=rate)
        is_alone = not rate and not stacks and len(singles) == 1 and singles[0][1] == 1
        return singles[0][0] if is_alone else None

    def _state(self, t: Floats) -> State:
        if self._sole is not None:
            return self._sole._state(t)
        if len(self.laws) >= _LONG:
            return self._table.wear(t, self._summed).state()
        return state_of(*self._sums(t))

    @computed_once
    def _table(self) -> WearTable:
        return WearTable(self._summed)

    def _summed(self, t: Floats) -> Wear:
        cumulative, hazard, log_early = self._sums(t)
        return Wear(cumulative, hazard, log_early())

    def _sums(self, t: Floats) -> tuple[Floats, Floats, Callable[[], Floats]]:
        """H and h, and the way to `Wear.log_early`, which few times need."""
        rate, stacks, singles = self._plan
        cumulative, hazard = rate * t if rate else np.zeros(t.size), np.empty(t.size)
        hazard.fill(rate)
        earlies = []
        for law, count in singles:
            log_p, log_q, own = law._state(t)
            cumulative -= log_p if count == 1 else count * log_p
            hazard += own if count == 1 else count * own
            earlies.append((log_q, count))
        for stack in stacks:
            wear = stack.wear(t)
            cumulative += wear.cumulative
            hazard += wear.hazard
            earlies.append((wear.log_early, 1.0))

        def log_early() -> Floats:
            total = math.log(rate) + np.log(t) if rate else np.full(t.size, -np.inf)
            early = cumulative < EARLY
            for each, count in earlies:
                np.logaddexp(total, each + math.log(count), out=total, where=early)
            return total

        return cumulative, hazard, log_early

    def _exact_mean(self) -> float | None:
        return None if self._sole is None else self._sole.mean_life()


def _flattened(whole: Series) -> dict[type[Law], tuple[list[Any], list[float]]]:
    """All in nested series, by kind, with the whole quantities.

    The tallest series goes first, so each is opened once, when all its copies have been counted.
    A long one stays whole, for its table, unless that would nest one table in another.
    """
    kinds: dict[type[Law], tuple[list[Any], list[float]]] = defaultdict(lambda: ([], []))
    pending, copies = [(0, 0, whole)], {id(whole): 1.0}
    regrouped = []  # kept alive, so that their ids stay theirs
    while pending:
        series = heapq.heappop(pending)[-1]
        held = copies[id(series)]
        if series is not whole and len(series.laws) >= _LONG:
            if not series._holds_long:
                kinds[Series][0].append(series)
                kinds[Series][1].append(held)
                continue
            regrouped.append(series := series._regrouped)
        for law, count in zip(series.laws, series.counts, strict=True):
            if not count:
                continue
            if type(law) is Series:
                if id(law) not in copies:
                    heapq.heappush(pending, (-law._height, -len(copies), law))
                copies[id(law)] = copies.get(id(law), 0.0) + held * count
            else:
                laws, counts = kinds[type(law)]
                laws.append(law)
                counts.append(held * count)
    return kinds


def cumulative_hazards(laws: Iterable[Law], t: float) -> Floats:
    """H = -ln P of each law at one time. Formula laws of one kind are evaluated together.

    Args:
        laws: Any laws. The result is in their order.
        t: The time, in hours.

    Example:
        >>> from workbench.laws import Weibull
        >>> laws = [Exponential(rate=1e-3), Weibull(scale=1000, shape=2)]
        >>> cumulative_hazards(laws, 500).round(6).tolist()  # 0.001·500 and 0.5²
        [0.5, 0.25]
    """
    time = checks.times(t).reshape(1)
    given = list(laws)
    by_type: dict[type[Law], list[int]] = defaultdict(list)
    for index, law in enumerate(given):
        by_type[type(law)].append(index)
    result = np.zeros(len(given))
    with np.errstate(all="ignore"):
        for kind, indexes in by_type.items():
            group = [given[index] for index in indexes]
            checked_law(group[0])
            if issubclass(kind, FormulaLaw):
                parameters = parameters_of(cast(list[FormulaLaw], group))
                result[indexes] = kind._wear(time, parameters).cumulative
            else:
                result[indexes] = [-law._state(time).log_p[0] for law in group]
    return result
