"""The engine against a plain simulator that takes one history, failure by failure."""

import itertools
import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import chi2

from workbench import Weibull
from workbench.arrays.criteria import LevelLimits
from workbench.arrays.layout import Path
from workbench.arrays.levels import TreeLevel
from workbench.arrays.rules import Count, Nested, Subarrays, TwoWay
from workbench.arrays.tree import Tree
from workbench.simulation.array import condition_strategies
from workbench.simulation.array.histories import RunningHistories, new_slot_states
from workbench.simulation.array.lives import new_keys, next_keys, uniforms
from workbench.simulation.array.model import prepare
from workbench.simulation.array.setup import Policy, Setup

SHAPE = 2.0
PLAIN = (Policy.FAILURE, Policy.PERIOD, Policy.TIME, Policy.COUNT)


def wearing(mean):
    return Weibull(mean=mean, shape=SHAPE)


class Clock:
    """The engine's random numbers for one position, through the Weibull law's own inverse."""

    def __init__(self, key, scale):
        self.key, self.scale = key, scale
        self.start(0.0)

    def start(self, now):
        self.born = now
        self.end = now + self.scale * (-math.log(uniforms(self.key)[0])) ** (1 / SHAPE)
        self.key = next_keys(self.key)


class Unit:
    def __init__(self, name, kind, address, clock, scale):
        self.name, self.kind, self.address = name, kind, address
        self.clock, self.scale, self.failed_at = clock, scale, None

    def wear(self, time):
        return ((time - self.clock.born) / self.scale) ** SHAPE


def build(setup, histories, seed):
    """For each history, its units, and each common cause with the units that it strikes."""
    random, arrays, counts = np.random.default_rng(seed), [([], []) for _ in range(histories)], []
    for index, level in enumerate(setup.tree.levels):
        counts.append(level.count)
        addresses, beta = list(itertools.product(*map(range, counts))), level.common_cause
        for name, law in level.laws.items():
            scale = law.mean_life() / math.gamma(1 + 1 / SHAPE)
            keys = new_keys(random, (histories, len(addresses), 1))
            shared = new_keys(random, (histories, len(addresses) // level.count, 1)) if beta else []
            for row, (units, shocks) in enumerate(arrays):
                own = scale / (1 - beta) ** (1 / SHAPE)
                made = [
                    Unit(name, setup.types[index, name], address, Clock(key, own), scale)
                    for address, key in zip(addresses, keys[row], strict=True)
                ]
                units += made
                for group, key in enumerate(shared[row] if beta else []):
                    members = made[group * level.count : (group + 1) * level.count]
                    shocks.append((Clock(key, scale / beta ** (1 / SHAPE)), members))
    return arrays


class Reference:
    def __init__(self, model, setup, policy, units, shocks):
        self.setup, self.policy, self.units, self.shocks = setup, policy, units, shocks
        self.rules, self.gamma_life = model.rules, model.gamma_life
        self.counts = [level.count for level in setup.tree.levels]
        self.channels = list(itertools.product(*map(range, self.counts)))
        self.shelf, self.orders, self.owed = dict(setup.stock), [], Counter()
        self.now = self.down = self.cost = self.whole_at = 0.0
        self.failures = self.services = self.spares = 0
        self.past = []  # the type and the wear of each unit that has been replaced

    def failed(self):
        return [unit for unit in self.units if unit.failed_at is not None]

    def out(self, path=Path.EITHER):
        dead = {unit.address for unit in self.failed() if path.holds(unit.name)}
        return [c for c in self.channels if any(c[: n + 1] in dead for n in range(len(c)))]

    def reading(self, rule):
        """Whether the rule is broken, the count that is watched, and its allowed value."""
        if isinstance(rule, Count):
            out = len(self.out(rule.path))
            return out > rule.allowed, out, rule.allowed
        if isinstance(rule, TwoWay):
            total, lost = (
                len(self.channels),
                [len(self.out(p)) for p in (Path.TRANSMIT, Path.RECEIVE)],
            )

            def bears(transmit, receive):
                kept = (1 - transmit / total) ** 2 * (1 - receive / total)
                return sum(
                    (1 - (transmit + n) / total) ** 2 * (1 - (receive + n) / total)
                    >= (1 - rule.loss) ** 4
                    for n in range(total - max(transmit, receive))
                ) * (kept > 0)

            return not bears(*lost), bears(0, 0) - bears(*lost), bears(0, 0) - 1
        if isinstance(rule, Subarrays):
            out = Counter(channel[0] for channel in self.out())
            lost = sum(count > rule.in_subarray for count in out.values())
            if rule.allowed:
                return lost > rule.allowed, lost, rule.allowed
            return lost > 0, max(out.values(), default=0), rule.in_subarray
        dead, watched = {unit.address for unit in self.failed()}, (0, 0)
        for level, allowed in reversed(list(enumerate(rule.allowed))):
            groups = Counter(address[:-1] for address in dead if len(address) == level + 1)
            dead |= {parent for parent, count in groups.items() if count > allowed}
            if allowed:
                watched = max(groups.values(), default=0), allowed
        return () in dead, *watched

    def is_broken(self):
        return any(self.reading(rule)[0] for rule in self.rules)

    def has_reached(self, margin):
        readings = [self.reading(rule) for rule in self.rules]
        return any(count >= max(allowed - margin, 1) for _, count, allowed in readings)

    def factor(self, kind, is_cautious):
        own = [unit for unit in self.units if unit.kind == kind]
        wears = [wear for each, wear in self.past if each == kind]
        failures = len(wears) + sum(unit.failed_at is not None for unit in own)
        exposure = sum(wears) + sum(unit.wear(unit.failed_at or self.now) for unit in own)
        if is_cautious and failures > 6:
            is_later = all(unit.failed_at != self.now for unit in own)
            return chi2.ppf(self.setup.confidence, 2 * (failures + is_later)) / 2 / exposure
        return failures / exposure if failures else 1.0

    def channel_chances(self, wear_of, is_cautious, out):
        """For an array of one level: the chance that each channel not in `out` is lost."""
        factors = {kind: self.factor(kind, is_cautious) for kind in self.setup.types.values()}
        wear = Counter()
        for unit in self.units:
            if unit.address not in out:
                wear[unit.address] += factors[unit.kind] * wear_of(unit)
        return -np.expm1(-np.array(list(wear.values())))

    def is_due(self):
        setup, now = self.setup, self.now
        if self.policy is Policy.TIME:
            return now >= self.whole_at + self.gamma_life or self.has_reached(0)
        if self.policy is Policy.COUNT:
            return self.has_reached(setup.margin)
        if self.policy in (Policy.FAILURE, Policy.PERIOD):
            return False
        allowed, out, ahead = self.rules[0].allowed, self.out(), setup.lead_time

        def coming(unit):
            return unit.wear(now + ahead) - unit.wear(now)

        def as_new(unit):
            return ((now - self.whole_at) / unit.scale) ** SHAPE

        if self.policy is Policy.FORECAST:
            return (
                len(out) + self.channel_chances(coming, True, out).sum() >= allowed - setup.margin
            )
        ahead = setup.horizon or ahead
        wear_of, out = (coming, out) if setup.rule == "conditional" else (as_new, [])
        spread = np.ones(1)
        for chance in self.channel_chances(wear_of, setup.rule == "bound", out):
            spread = np.convolve(spread, [1 - chance, chance])
        return spread[: allowed - len(out) + 1].sum() <= setup.gamma

    def fit(self, is_call):
        setup, calendar = self.setup, self.now + self.down
        for order in [each for each in self.orders if each[0] <= calendar + 1e-7]:
            self.orders.remove(order)
            self.shelf[order[1]] += order[2]
        fitted = []
        for unit in sorted(self.failed(), key=lambda unit: -unit.failed_at):
            if self.shelf.get(unit.kind, 1):
                self.past.append((unit.kind, unit.wear(unit.failed_at)))
                unit.failed_at = None
                unit.clock.start(self.now)
                fitted.append(unit)
                if unit.kind in self.shelf:
                    self.shelf[unit.kind] -= 1
        for clock, members in self.shocks:
            if clock.end == math.inf or members[0] in fitted:
                clock.start(self.now)
        for kind in self.shelf if setup.is_restocked else []:
            used = sum(unit.kind == kind for unit in fitted)
            left = sum(unit.kind == kind for unit in self.failed())
            owed = left if is_call else max(self.owed[kind] - used, 0)
            if wanted := used + owed - self.owed[kind]:
                self.orders.append((calendar + setup.lead_time, kind, wanted))
            self.owed[kind] = owed
        if not self.failed():
            self.whole_at = self.now
        self.spares += len(fitted)
        self.pay(len(fitted))
        return len(fitted)

    def pay(self, pieces):
        self.down += pieces * self.setup.planned_time
        self.cost += pieces * self.setup.planned_cost

    def delivery(self):
        return min((due for due, kind, _ in self.orders if self.owed[kind]), default=math.inf)

    def repair(self):
        self.fit(True)
        self.failures += 1
        self.down += self.setup.repair_time
        self.cost += self.setup.repair_cost
        while self.is_broken():
            if self.delivery() == math.inf:
                self.down += self.setup.life - self.now
                return False
            self.down = max(self.down, self.delivery() - self.now)
            self.fit(False)
        return True

    def service(self, is_call, is_scheduled=False):
        if self.fit(is_call) or is_scheduled:
            self.services += 1
            self.pay(1)

    def run(self):
        setup, periods = self.setup, 1
        while True:
            working = [(unit.clock, [unit]) for unit in self.units if unit.failed_at is None]
            clock, struck = min(working + self.shocks, key=lambda each: each[0].end)
            visit = periods * setup.period if self.policy is Policy.PERIOD else math.inf
            if self.policy is Policy.TIME and self.whole_at + self.gamma_life > self.now:
                visit = self.whole_at + self.gamma_life
            delivery = max(self.delivery() - self.down, self.now)
            self.now = min(clock.end, visit, delivery, setup.life)
            if self.now == setup.life:
                break
            if self.now == visit:
                periods += 1
                self.service(True, is_scheduled=True)
            elif self.now == delivery:
                self.service(False)
            else:
                clock.end, lost = math.inf, [unit for unit in struck if unit.failed_at is None]
                for unit in lost:
                    unit.failed_at = self.now
                if self.is_broken():
                    if not self.repair():
                        break
                elif lost and not any(self.owed.values()) and self.is_due():
                    self.service(True)
        cost = (self.cost + setup.downtime_cost * self.down) / setup.life
        return self.now / (self.now + self.down), cost, self.failures, self.services, self.spares


def setup_of(*levels, **changes):
    types = {(at, name): name.rpartition("_")[2] for at, x in enumerate(levels) for name in x.laws}
    tree = Tree(levels, (LevelLimits(),))
    setup = Setup(tree, types, 3000.0, tuple(Policy), 170.0, 0.5, 12.0, 3.0, 90.0, 2.0)
    return replace(setup, **{"lead_time": 60.0, **changes})


def both(setup, policy, histories, rules=None):
    model = prepare(setup)
    model = replace(model, rules=rules or model.rules)
    found = RunningHistories(
        model, policy, new_slot_states(model, histories, np.random.default_rng(5))
    ).finish()
    plain = [Reference(model, setup, policy, *each).run() for each in build(setup, histories, 5)]
    return found, np.array(plain)


STOCKS = {
    "unlimited": {},
    "restocked": {"stock": (("module", 2), ("supply", 0))},
    "slow": {"stock": (("module", 3),), "lead_time": 500.0},
    "not restocked": {"stock": (("module", 25), ("supply", 4)), "is_restocked": False},
}
ONE_LEVEL = TreeLevel(16, 5, laws={"module": wearing(900), "supply": wearing(3000)})


@pytest.mark.parametrize("stock", STOCKS)
@pytest.mark.parametrize("policy", PLAIN)
def test_each_history_matches_under_wear_and_limited_stock(policy, stock):
    found, plain = both(setup_of(ONE_LEVEL, **STOCKS[stock]), policy, 8)
    assert found == pytest.approx(plain, rel=1e-6)


@pytest.mark.parametrize("stock", ["unlimited", "restocked"])
@pytest.mark.parametrize(
    "rules",
    [
        (Count(7),),
        (Nested((1, 1, 1)),),
        (Nested((0, 0, 2)),),
        (Subarrays(1, 2),),
        (Subarrays(0, 4),),
        (TwoWay(0.3, 9),),
        (Count(5, Path.TRANSMIT), Nested((2, 0, 1))),
    ],
    ids=str,
)
def test_each_history_matches_in_a_deep_tree_with_two_paths_and_common_cause(rules, stock):
    bottom = {"transmit_module": wearing(2000), "receive_module": wearing(2500)}
    setup = setup_of(
        TreeLevel(3, 1, 0.05, {"supply": wearing(5000)}),
        TreeLevel(2, 1),
        TreeLevel(3, 1, 0.1, bottom),
        **STOCKS[stock],
    )
    for policy in PLAIN:
        found, plain = both(setup, policy, 3, rules)
        assert found == pytest.approx(plain, rel=1e-6)


@pytest.mark.parametrize("stock", ["unlimited", "restocked", "not restocked"])
@pytest.mark.parametrize(
    ("policy", "rule"),
    [(Policy.RELIABILITY, "point"), (Policy.RELIABILITY, "bound"), (Policy.FORECAST, "point")],
)
def test_each_history_matches_when_the_log_decides(policy, rule, stock, monkeypatch):
    monkeypatch.setattr(condition_strategies, "PROBES", 64)  # every failure is examined
    level = TreeLevel(16, 5, laws={"module": wearing(900)})
    found, plain = both(setup_of(level, rule=rule, **STOCKS[stock]), policy, 5)
    assert found == pytest.approx(plain, rel=1e-6)


@pytest.mark.parametrize("policy", [Policy.RELIABILITY, Policy.FORECAST])
def test_age_bands_and_probes_leave_the_means_as_they_are(policy):
    level = TreeLevel(48, 12, laws={"module": wearing(900), "supply": wearing(3000)})
    found, plain = both(setup_of(level, life=2000.0, stock=(("module", 9),)), policy, 30)
    gap = found - plain
    assert (abs(gap.mean(axis=0)) <= 3 * gap.std(axis=0, ddof=1) / math.sqrt(len(gap)) + 1e-9).all()
    assert found[:, 3:].mean(axis=0) == pytest.approx(plain[:, 3:].mean(axis=0), rel=0.04)
