"""A setup checked, and turned into the tables that its histories are drawn from."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from workbench.arrays.drivers import is_single_point
from workbench.arrays.rules import Count, Nested, Rule, Subarrays, TwoWay
from workbench.arrays.tree import Tree
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.field_data.tabulated import TabulatedLaw
from workbench.maintenance.in_service.model import LimitedStock
from workbench.simulation.array.copies import CopyRules
from workbench.simulation.array.criterion_counters import monitored_rules, no_count_to_watch
from workbench.simulation.array.durations import Durations
from workbench.simulation.array.lives import LifeSampler
from workbench.simulation.array.setup import Policy, Setup
from workbench.simulation.array.units import SimulatedSlot

MOST_UNITS = 500_000
MOST_VISITS = 20_000

_BATCH_SECONDS, _BATCH_UNITS, _MOST_HISTORIES = 0.3, 500_000, 4000
# Rough seconds: for a visit of the whole batch, and in each history for a visit, a unit at a
# visit, and a replacement. They set the batch's size, which must not depend on the machine.
_PLAIN_COSTS, _MONITORED_COSTS = (1.5e-4, 3e-7, 3e-9, 5e-8), (2e-3, 4e-5, 2e-8, 3e-7)


@dataclass(frozen=True, eq=False)
class ArrayModel:
    """`setup` has lost its tree, whose laws are in `slots`. `counts` go by tier.

    `stock` maps each type that can run out to its supply. `gamma_life` is strategy 1's period.
    """

    setup: Setup
    counts: tuple[int, ...]
    slots: tuple[SimulatedSlot, ...]
    rules: tuple[Rule, ...]
    stock: dict[int, LimitedStock]
    durations: Durations
    gamma_life: float
    batch_size: int
    remarks: tuple[str, ...]

    @property
    def size(self) -> int:
        """The numbers that one pass over a history works through."""
        sizes = (s.pieces * max(s.copies.passes_ahead if s.copies else 0, 1) for s in self.slots)
        return max(sum(sizes), math.prod(self.counts))


def is_monitored(setup: Setup, policy: Policy) -> bool:
    """Whether the policy needs the log's estimates. With no lead time, strategy 4 is strategy 3."""
    return policy is Policy.RELIABILITY or (policy is Policy.FORECAST and setup.lead_time > 0)


def too_many_events() -> InputError:
    return InputError(
        _(
            "The assigned life holds too many failures and services to simulate. Shorten "
            "it, or check the period and the units' lives."
        )
    )


def prepare(setup: Setup) -> ArrayModel:
    """With batches of a size that suits all the setup's policies."""
    model = tabulate(setup)
    gamma_life, median = (float(t) for t in setup.tree.law().gamma_life([setup.gamma, 0.5]))
    size = _batch_size(setup, model.slots, gamma_life, median)
    return replace(model, gamma_life=gamma_life, batch_size=size)


def tabulate(setup: Setup) -> ArrayModel:
    """The array's own law can be slow to find, so only strategy 1 has it worked out here."""
    tree = setup.tree
    _check(setup)
    kinds: dict[object, int] = {}
    slots = tuple(_slots(setup, kinds))
    stock = _stock(setup, kinds, slots)
    counts = (1, *(level.count for level in tree.levels))
    rules = monitored_rules(tree.rules, counts)
    return ArrayModel(
        replace(setup, tree=Tree(()), types={}, served={}),
        counts,
        slots,
        rules,
        stock,
        durations_of(setup, slots),
        float(tree.law().gamma_life(setup.gamma)) if Policy.TIME in setup.policies else math.inf,
        1,
        tuple(_remarks(setup, slots, rules, bool(stock))),
    )


def durations_of(setup: Setup, slots: tuple[SimulatedSlot, ...]) -> Durations:
    served = [setup.served.get((slot.tier - 1, slot.name)) for slot in slots]
    restorations = tuple(each.piece.restoration if each else None for each in served)
    return Durations(setup.planned_time, setup.repair_time, restorations, setup.is_in_turn)


def _stock(
    setup: Setup, kinds: dict[object, int], slots: tuple[SimulatedSlot, ...]
) -> dict[int, LimitedStock]:
    delivery = setup.lead_time if setup.is_restocked else None
    given = [*(LimitedStock(name, count, delivery) for name, count in setup.stock), *setup.supplies]
    waiting = {slot.kind for slot in slots if not slot.is_at_once}
    # Spares that come at once never run out.
    limited = [each for each in given if each.top_up or each.delivery != 0]
    return {kinds[each.type_id]: each for each in limited if kinds.get(each.type_id) in waiting}


def _check(setup: Setup) -> None:
    if not 0 < setup.life < math.inf:
        raise InputError(_("The service life must be a finite time above 0."))
    if Policy.PERIOD in setup.policies and not (setup.period and setup.period > 0):
        raise InputError(_("Periodic service needs a period above 0."))
    stocks = [*(count for _name, count in setup.stock), *(each.count for each in setup.supplies)]
    if any(count < 0 for count in stocks):
        raise InputError(_("A stock of spares cannot be negative."))
    if setup.tree.peak:
        _check_peak(setup)
    size, units = 1, 0
    for level in setup.tree.levels:
        size *= level.count
        units += size * len(level.laws)
    units += sum(slot.pieces - slot.positions for slot in setup.served.values())
    if not units:
        raise InputError(_("The array has no units to simulate."))
    if max(units, size) > MOST_UNITS:
        text = _("The simulation takes up to {most} units, not {count}.")
        raise InputError(text.format(most=MOST_UNITS, count=max(units, size)))


def _check_peak(setup: Setup) -> None:
    if set(setup.policies) - {Policy.FAILURE, Policy.PERIOD}:
        raise no_count_to_watch()
    if not all(is_single_point(setup.tree, *place) for place in setup.outages):
        raise InputError(
            _(
                "The criterion on the peak side lobe cannot be simulated with units of the array "
                "that are replaced at once. Let them wait for a service, or shorten the period "
                "and switch off the check by simulation, so that the formulas suffice."
            )
        )


def _slots(setup: Setup, kinds: dict[object, int]) -> Iterator[SimulatedSlot]:
    size, shortest = 1, 1e-12 * setup.life
    for index, level in enumerate(setup.tree.levels):
        size, share = size * level.count, level.common_cause
        for name, law in level.laws.items():
            checkpoint()
            table = TabulatedLaw(law)
            kind = kinds.setdefault(setup.types.get((index, name), (index, name)), len(kinds))
            own = LifeSampler(table, 1 - share, shortest)
            shared = LifeSampler(table, share, shortest) if share else None
            slot = SimulatedSlot(
                name, index + 1, size, level.count, kind, table, share, own, shared, table
            )
            yield _with_copies(setup, slot, shortest)


def _with_copies(setup: Setup, slot: SimulatedSlot, shortest: float) -> SimulatedSlot:
    place = (slot.tier - 1, slot.name)
    served = setup.served.get(place)
    if served is None or (served.reserve.total == 1 and place not in setup.outages):
        return slot
    reserve, outage = served.reserve, setup.outages.get(place)
    piece = slot.law if reserve.total == 1 else TabulatedLaw(served.piece.law)
    if place in setup.outages and reserve.total * setup.life > MOST_VISITS * piece.mean:
        raise too_many_events()
    share = reserve.common_cause if reserve.spare else 0.0
    copies = CopyRules(
        reserve,
        LifeSampler(piece, 1 - share, shortest),
        LifeSampler(piece, share, shortest) if share else None,
        # Only a piece that stops the clock may lack an outage, so its length does not matter.
        (outage or 0.0) if place in setup.outages else None,
        setup.is_in_turn,
        shortest,
    )
    wait = served.piece.wait if place in setup.outages else 0.0
    return replace(slot, piece=piece, copies=copies, outage=outage, wait=wait)


def _batch_size(
    setup: Setup, slots: tuple[SimulatedSlot, ...], gamma_life: float, median: float
) -> int:
    life = setup.life

    def failed_by(time: float) -> float:
        ends = np.array([min(time, life)])
        return sum(slot.pieces * -math.expm1(-slot.piece.cumulative(ends)[0]) for slot in slots)

    replaced = max(failed_by(life), sum(slot.pieces * life / slot.piece.mean for slot in slots))
    units = max(sum(slot.pieces for slot in slots), setup.tree.channels)
    fixed = each = 0.0
    for policy in setup.policies:
        cycle = median if policy in (Policy.FAILURE, Policy.PERIOD) else gamma_life
        visits = 1 + replaced / max(failed_by(cycle), 1)
        if policy is Policy.PERIOD and setup.period:
            visits = max(visits, life / setup.period)
        elif policy is Policy.TIME:
            visits = max(visits, life / max(gamma_life, 1e-300))
        if visits > MOST_VISITS:
            text = _(
                "One service life would take about {count} services and repairs, and the "
                "simulation takes up to {most}. Shorten the life, or check the period and "
                "the units' lives."
            )
            raise InputError(text.format(count=f"{visits:.0f}", most=MOST_VISITS))
        costs = _MONITORED_COSTS if is_monitored(setup, policy) else _PLAIN_COSTS
        fixed += visits * costs[0]
        each += visits * (costs[1] + units * costs[2]) + replaced * costs[3]
    # Many visits make any batch long; it then must hold enough histories to be worth them.
    size = max(_BATCH_SECONDS - fixed, fixed) / max(each, 1e-9)
    return max(int(min(size, _BATCH_UNITS / units, _MOST_HISTORIES)), 1)


def _remarks(
    setup: Setup, slots: tuple[SimulatedSlot, ...], rules: tuple[Rule, ...], is_limited: bool
) -> Iterator[str]:
    monitored = any(is_monitored(setup, policy) for policy in setup.policies)
    counted = {Policy.TIME, Policy.COUNT, Policy.FORECAST} & set(setup.policies)
    wearing = [slot for slot in slots if slot.piece.rate is None]
    if is_limited and not setup.is_restocked and not setup.downtime_cost:
        yield _(
            "An array that runs out of spares stays down. Downtime has no cost here, so that "
            "makes it look cheap: compare the utilisation too."
        )
    if (
        counted
        and any(isinstance(rule, Count) for rule in rules)
        and slots[0].tier < slots[-1].tier
    ):
        yield _(
            "The strategies count channels out. One failure on a higher level takes many, "
            "and can jump over the margin."
        )
    if counted and any(isinstance(rule, Nested | Subarrays) for rule in rules):
        yield _(
            "The strategies count the failed units on the highest level where any may fail, "
            "in its worst group."
        )
    if monitored and wearing:
        yield _(
            "Strategies 2 and 4 estimate a factor on each type's failure rate, where a failure "
            "log stretches its life. The two agree for exponential and Weibull laws."
        )
    if monitored and setup.estimator != "likelihood":
        yield _("The simulation estimates by maximum likelihood, not by the chosen estimator.")
    if monitored and any(isinstance(rule, TwoWay) for rule in rules):
        yield _(
            "In looking ahead, a channel lost on transmit alone counts as two thirds of a "
            "channel, and one lost on receive alone as a third."
        )
    if Policy.RELIABILITY in setup.policies and len(rules) > 1:
        yield _("Strategy 2 goes by the lowest PFO among the criteria, each taken alone.")
    if any(slot.common_cause for slot in wearing):
        yield _("A group's common cause wears with the age of the group's first unit.")
