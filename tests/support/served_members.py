"""Small members for the in-service tests, and a plain simulator of them, event by event."""

import math
import random
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from workbench.arrays.levels import TreeLevel
from workbench.arrays.tree import Tree
from workbench.laws import Exponential, Redundant, Series, Standby, Weibull
from workbench.maintenance.in_service.model import PieceType, Reserve, ServedMember, ServedSlot


@dataclass(frozen=True)
class Kind:
    """The Weibull pieces in the one slot of a level."""

    mean: float
    shape: float = 1.0
    reserve: Reserve = Reserve()
    is_at_once: bool = False
    restoration: float | None = None
    wait: float = 0.0

    @property
    def law(self):
        if self.shape == 1:
            return Exponential(mean=self.mean)
        return Weibull(mean=self.mean, shape=self.shape)

    @property
    def position_law(self):
        group, beta = self.reserve, self.reserve.common_cause
        own = Series(self.law, counts=[1 - beta]) if beta else self.law
        if group.total == 1:
            return own
        if group.ageing == group.switch == 1:
            whole = Redundant(own, total=group.total, allowed=group.spare)
        else:
            whole = Standby(
                own,
                needed=group.needed,
                reserve=group.spare,
                ageing=group.ageing,
                switch=group.switch,
            )
        return Series(self.law, whole, counts=[beta, 1]) if beta else whole


def array_of(*levels, common_cause=0.0):
    """Each level is (count, allowed, kind), from the top down. The common cause is the last's."""
    tree, slots, positions = [], [], 1
    for at, (count, allowed, kind) in enumerate(levels):
        positions *= count
        tree.append(TreeLevel(count, allowed, laws={"module": kind.position_law}))
        piece = PieceType(f"type-{at}", kind.law, kind.restoration, kind.wait)
        slots.append(ServedSlot(at, "module", piece, positions, kind.reserve, kind.is_at_once))
    tree[-1] = replace(tree[-1], common_cause=common_cause)
    return ServedMember("member", Tree(tuple(tree)), tuple(slots))


def group_of(kind):
    return replace(array_of((1, 0, kind)), is_array=False)


class _Position:
    """Each live copy is the hours of work left in it, and each repair the hours that it lacks."""

    def __init__(self, kind, terms, draw):
        self.kind, self.group, self.terms, self.draw = kind, kind.reserve, terms, draw
        self.working, self.waiting, self.repairs, self.failed = [], [], [], 0
        for _copy in range(self.group.total):
            self.add()

    @property
    def is_up(self):
        return len(self.working) >= self.group.needed

    def add(self):
        kind = self.kind
        scale = kind.mean / math.gamma(1 + 1 / kind.shape)
        own = scale / (1 - self.group.common_cause) ** (1 / kind.shape)
        self.waiting.append(self.draw.weibullvariate(own, kind.shape))
        if not self.is_up:
            self.working.append(self.waiting.pop(0))

    def next_event(self):
        """A common cause is for constant rates only, so it can be drawn anew each time."""
        ageing, rate = self.group.ageing, self.group.common_cause / self.kind.mean
        self.shock = self.draw.expovariate(rate) if rate else math.inf
        waiting = [left / ageing for left in self.waiting if ageing]
        return min([*self.working, *waiting, *self.repairs, self.shock])

    def run(self, hours):
        """Tells how many copies have failed."""
        live, at_work = len(self.working) + len(self.waiting), len(self.working)
        if hours == self.shock:
            self.working, self.waiting = [], []
        self.working = [left - hours for left in self.working if left - hours > 1e-9]
        aged = hours * self.group.ageing
        self.waiting = [left - aged for left in self.waiting if left - aged > 1e-9]
        lost = live - len(self.working) - len(self.waiting)
        self.failed += lost
        if len(self.working) < at_work and self.waiting and self.draw.random() < self.group.switch:
            self.working.append(self.waiting.pop(0))
        self.repair_for(hours)
        return lost

    def repair_for(self, hours):
        left = [each - hours for each in self.repairs if each - hours > 1e-9]
        for _done in range(len(self.repairs) - len(left)):
            self.failed -= 1
            self.add()
        self.repairs, most = left, 1 if self.terms.is_in_turn else math.inf
        while self.kind.is_at_once and len(self.repairs) < min(self.failed, most):
            self.repairs.append(self.draw.expovariate(1 / (self.kind.restoration + self.kind.wait)))

    def renew(self):
        count, self.failed, self.repairs = self.failed, 0, []
        for _copy in range(count):
            self.add()
        return count


def _is_broken(levels, positions):
    failed = []
    for at in reversed(range(len(levels))):
        own = [not each.is_up for each in positions[at]]
        if failed:
            count, allowed, _kind = levels[at + 1]
            own = [
                x or sum(failed[i * count : (i + 1) * count]) > allowed for i, x in enumerate(own)
            ]
        failed = own
    return sum(failed) > levels[0][1]


def _history(levels, terms, is_array, draw):
    """The times are the types' restoration times."""
    sizes = np.cumprod([count for count, _allowed, _kind in levels])
    by_level = [
        [_Position(kind, terms, draw) for _place in range(size)]
        for size, (_count, _allowed, kind) in zip(sizes, levels, strict=True)
    ]
    positions, totals = [each for level in by_level for each in level], Counter()
    now, service = 0.0, terms.period or math.inf

    def replace_in(chosen):
        counts = [(each.kind, each.renew()) for each in chosen]
        totals["pieces"] += sum(count for kind, count in counts if not kind.is_at_once)
        times = [kind.restoration for kind, count in counts for _piece in range(count)]
        return sum(times) if terms.is_in_turn else max(times, default=0.0)

    while True:
        hours, cause = min((each.next_event(), at) for at, each in enumerate(positions))
        is_event = hours < min(service, terms.life) - now
        hours = hours if is_event else min(service, terms.life) - now
        now += hours
        totals["pieces"] += sum(each.run(hours) * each.kind.is_at_once for each in positions)
        if not is_event:
            if service >= terms.life:
                return totals
            service += terms.period
            totals["service_work"] += replace_in([x for x in positions if not x.kind.is_at_once])
        elif _is_broken(levels, by_level):
            totals["failures"] += 1
            totals["top_causes"] += cause < sizes[0]
            position = positions[cause]
            if is_array or not position.kind.is_at_once:
                totals["stopped"] += replace_in(positions) + position.kind.wait
            while not position.is_up:
                totals["stopped"] += min(position.repairs)
                position.repair_for(min(position.repairs))


def plain_totals(levels, terms, histories, is_array=True):
    """The mean of each total over the histories, with its standard error."""
    draw = random.Random(7)
    runs = [_history(levels, terms, is_array, draw) for _history_number in range(histories)]
    found = {}
    for name in ("failures", "pieces", "stopped", "service_work", "top_causes"):
        values = np.array([run[name] for run in runs], dtype=float)
        found[name] = values.mean(), values.std(ddof=1) / math.sqrt(histories)
    return found
