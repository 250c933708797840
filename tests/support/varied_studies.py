"""Seeded studies of every kind of item, as users leave them: finished, half-typed or damaged."""

import random
from contextlib import suppress
from dataclasses import replace

from workbench.common.errors import InputError
from workbench.common.field_specs import Choice, Link, Number, captions
from workbench.common.places import records, value_at, with_value, without_item
from workbench.parts.conditions import Conditions
from workbench.parts.part import Model, Part
from workbench.study.editing.varied_inputs import varied_inputs
from workbench.study.schema.arrays import Array, ArrayLevel, SlotReserve
from workbench.study.schema.comparison import Comparison, Stock
from workbench.study.schema.criteria import Aperture, Criteria
from workbench.study.schema.facilities import Element, Facility, FacilityRun, Inspection, Search
from workbench.study.schema.fleets import Fleet, FleetRow
from workbench.study.schema.life_data import LifeData, LifeRow
from workbench.study.schema.logs import FailureLog, LogRow
from workbench.study.schema.maintenance import Period, Service
from workbench.study.schema.monitors import IntervalRow, Monitor
from workbench.study.schema.note import Contents, NoteSettings
from workbench.study.schema.plan import Plan, TypePlan
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.scenarios import Change, Scenario
from workbench.study.schema.stations import Member, Station
from workbench.study.schema.strategy import Strategy
from workbench.study.schema.study import Settings, Study
from workbench.study.schema.sweeps import ResultKey, Sensitivity, Span, Sweep
from workbench.study.schema.uncertainties import ErrorFactor, Uncertainties
from workbench.study.schema.units import TypedLaw, Unit

NAMES = (
    "ППМ",
    "Module",
    "Джерело вторинного електроживлення ДВЖ-27 з резервованим вентилятором",
    "C_x0805_ <0805> & «X7R»",
    "TX/RX: [1+1]?",
    "=50% {spare} $\\alpha$",
    "'Line one\nline two'",
    "",
)
# A slip in one of these only makes the test slow.
RUN_LENGTHS = ("most_histories", "histories", "trials", "draws", "wear_step", "lead_step")
DESIGN = (("units",), ("arrays",), ("stations",), ("facilities",))


class Dice(random.Random):
    def chance(self, share=0.5):
        return self.random() < share

    def spread(self, low, high):
        """Even in the logarithm, with the few digits that a user types."""
        return float(f"{low * (high / low) ** self.random():.3g}")

    def maybe(self, value, share=0.6):
        return value if self.chance(share) else None

    def some(self, make, *counts):
        return tuple(make(at) for at in range(self.choice(counts)))

    def name(self):
        return self.choice(NAMES)

    def record(self, owner, *given, **named):
        """With any of its choices that are not given."""
        for name, caption in captions(owner).items():
            if isinstance(caption, Choice) and name not in named:
                named[name] = self.choice(list(caption.options))
        return owner(*given, **named)


def varied_study(seed):
    dice = Dice(seed)
    units = []
    for at in range(dice.randint(1, 3)):
        units.append(unit(dice, f"unit-{at}", [each.id for each in units]))
    ids = [each.id for each in units]
    arrays = dice.some(lambda at: array(dice, f"array-{at}", ids), 0, 1, 1, 1, 1, 2)
    items = ids + [each.id for each in arrays] * 3
    study = Study(
        dice.name(),
        Settings(dice.choice(list(Model)), dice.choice([0.9, 0.95]), dice.spread(10, 1e4)),
        tuple(units),
        arrays,
        dice.some(lambda at: station(dice, f"station-{at}", items, ids), 0, 1, 1),
        dice.some(lambda at: log(dice, f"log-{at}", arrays), 0, 0, 1),
        dice.some(lambda at: life_data(dice, f"data-{at}", ids), 0, 0, 0, 1),
        dice.some(lambda at: fleet(dice, f"fleet-{at}", ids), 0, 0, 0, 1),
        dice.some(lambda at: monitor(dice, f"monitor-{at}"), 0, 0, 0, 1),
        facilities=dice.some(lambda at: facility(dice, f"facility-{at}"), 0, 0, 1),
        note=NoteSettings(contents=contents(dice)),
    )
    study = with_what_ifs(dice, study)
    for _ in range(dice.choice([0, 0, 2, 5, 12])):
        study = unfinished(dice, study)
    return study


def unit(dice, key, inner):
    restoration = dice.maybe(dice.spread(0.2, 10), 0.8)
    if dice.chance(0.6):
        law = dice.record(
            TypedLaw,
            mean=dice.spread(2e4, 1e6),
            rate=dice.spread(1e-6, 5e-5),
            second_mean=dice.spread(2e4, 1e6),
            shape=dice.spread(0.8, 4),
            cv=dice.spread(0.3, 1.2),
        )
        return Unit(key, dice.name(), law=law, restoration_time=restoration)
    conditions = Conditions()
    if dice.chance(0.25):
        conditions = dice.record(Conditions, duty=dice.choice([1.0, 0.3]), dormant_share=0.05)
    parts = dice.some(lambda _at: part(dice, inner), 1, 2, 5)
    return Unit(key, dice.name(), parts, None, restoration, conditions)


def part(dice, inner):
    if inner and dice.chance(0.3):
        return Part(dice.name(), dice.randint(1, 3), module=dice.choice(inner))
    row = dice.record(Part, dice.name(), dice.randint(1, 20), dice.spread(1e-8, 4e-7))
    if dice.chance(0.4):
        row = replace(row, sudden_share=0.2, min_time=2.5e4, gamma_life=dice.spread(5e4, 1e5))
    if dice.chance(0.2):
        row = replace(row, rate=None, base_rate=row.rate, factors=(("Ke", 0.5),), source="ТУ")
    return row


def plan(dice, ids):
    def type_plan(key):
        times = {"delivery": dice.maybe(dice.spread(24, 2e3)), "top_up": dice.maybe(8760.0, 0.8)}
        return dice.record(TypePlan, key, price=dice.maybe(dice.spread(1, 500)), **times)

    is_timed, is_priced = dice.chance(), dice.chance(0.6)
    return dice.record(
        Plan,
        dice.spread(1e4, 2e5),
        dice.maybe(dice.spread(1, 20), 0.3),
        dice.choice([8760.0, 8760.0, 2000.0]),
        policy=dice.choice(["failure", "period", dice.record(Plan).policy]),
        period=dice.maybe(dice.spread(2e3, 2e4), 0.9),
        service_stops=dice.chance(0.7),
        planned_time=0.1 if is_timed else None,
        repair_time=20.0 if is_timed else None,
        planned_cost=3.0 if is_priced else None,
        repair_cost=1000.0 if is_priced else None,
        downtime_cost=dice.choice([0.0, 50.0]),
        types=tuple(type_plan(key) for key in ids if dice.chance(0.4)),
        is_checked=dice.chance(0.1),
    )


def requirement_fields(dice, ids):
    return {
        "requirements": Requirements(
            dice.maybe(dice.spread(1e3, 1e5), 0.3),
            dice.maybe(dice.spread(1e2, 1e4), 0.3),
            dice.choice([0.9, 0.99]),
            dice.maybe(dice.choice([0.9, 0.999]), 0.3),
            dice.choice([24.0, 1000.0]),
            mtbf=dice.maybe(dice.spread(1e3, 1e5), 0.2),
            restoration_time=dice.maybe(dice.spread(0.5, 8), 0.2),
            availability=dice.maybe(0.999, 0.2),
            utilisation=dice.maybe(0.99, 0.2),
            survival_in_service=dice.maybe(0.99, 0.15),
            readiness=dice.maybe(0.99, 0.15),
            mission=dice.maybe(24.0),
        ),
        "plan": plan(dice, ids),
    }


def array(dice, key, ids):
    two_paths = dice.chance(0.3)

    def level(_at):
        count = dice.choice([1, 2, 4, 6, 8])
        slots = {"module": dice.choice(ids), "supply": dice.maybe(dice.choice(ids), 0.3)}
        if two_paths:
            slots |= {"transmit_module": dice.choice(ids), "receive_module": dice.choice(ids)}
        if dice.chance(0.2):
            name = dice.choice(list(slots))
            slots[f"{name}_reserve"] = dice.record(SlotReserve, dice.choice([1, 1, 2]), 1)
        share = 0.05 if dice.chance(0.15) else 0.0
        return ArrayLevel(dice.name(), count, dice.randrange(count), common_cause=share, **slots)

    switches = [name for name in captions(Criteria) if name.startswith("by_")]
    chosen = dice.sample([*switches, "by_levels", "by_channels"], dice.choice([1, 1, 1, 2]))
    criteria = dice.record(
        Criteria,
        allowed_channels=dice.randint(0, 3),
        transmit_range_loss=0.15,
        two_way_range_loss=0.2,
        side_lobe_rise=12.0,
        allowed_in_subarray=dice.randint(0, 1),
        method=dice.choice(["exact", "exact", "nested"]),
        **{name: name in chosen for name in switches},
    )
    return Array(
        key,
        dice.name(),
        dice.some(level, 1, 2, 2, 3),
        criteria,
        two_paths,
        dice.record(Aperture, dice.chance(0.15), trials=4),
        service=Service(dice.maybe(dice.spread(1, 500))),
        period=Period(0.2, 10.0, 2.0, 500.0) if dice.chance(0.15) else Period(),
        strategy=dice.record(Strategy, lead_time=dice.maybe(200.0)),
        comparison=dice.record(
            Comparison,
            dice.chance(0.3),
            stocks=dice.some(lambda _at: Stock(dice.choice(ids), dice.randint(0, 5)), 0, 1),
            most_histories=10,
        ),
        **requirement_fields(dice, ids),
    )


def station(dice, key, items, ids):
    def member(_at):
        counts = dice.choice([1, 1, 2]), dice.choice([0, 0, 1, 2])
        return dice.record(
            Member, dice.choice(items), *counts, switch_success=dice.choice([1, 0.9])
        )

    return Station(key, dice.name(), dice.some(member, 1, 2, 3), **requirement_fields(dice, ids))


def log(dice, key, arrays):
    def row(at):
        event = "replacement" if dice.chance(0.3) and at else "failure"
        return LogRow(time=500.0 * (at + 1), event=event)

    owner = dice.choice(arrays).id if arrays else None
    return FailureLog(key, dice.name(), owner, rows=dice.some(row, 0, 1, 3, 8))


def life_data(dice, key, ids):
    def row(_at):
        time = dice.spread(100, 1e4)
        return dice.record(LifeRow, time, count=dice.maybe(3), since=dice.maybe(time / 2, 0.05))

    return LifeData(key, dice.name(), dice.maybe(dice.choice(ids)), rows=dice.some(row, 0, 1, 9))


def fleet(dice, key, ids):
    rows = dice.some(lambda _at: FleetRow(dice.name(), dice.randint(0, 6), 100.0), 0, 1, 6)
    given = {"period_time": dice.maybe(720.0), "rate": 2e-5, "unit": dice.choice(ids)}
    return dice.record(Fleet, key, dice.name(), rows=rows, **given)


def monitor(dice, key):
    rows = dice.some(lambda _at: IntervalRow(dice.spread(200, 8000)), 0, 2, 12)
    rates = {"rate": dice.maybe(5e-4), "worse_rate": dice.maybe(1e-3)}
    return dice.record(Monitor, key, dice.name(), repair_time=dice.maybe(10.0), rows=rows, **rates)


def facility(dice, key):
    def element(_at):
        work = dict.fromkeys(("repair_time", "repair_cost", "renewal_time", "renewal_cost"), 1.0)
        life = {"mean": dice.spread(5e3, 3e4), "cv": 0.8, "wear": 0.5}
        return dice.record(Element, dice.name(), price=20.0, **life, **work)

    return Facility(
        key,
        dice.name(),
        3e4,
        dice.maybe(dice.spread(1e3, 1e4)),
        *(1.0, 10.0, 0.5, 1.0, 2.0),
        elements=dice.some(element, 1, 3),
        inspection=dice.record(Inspection, interval=3000.0, lead=0.5),
        simulation=FacilityRun(dice.chance(), most_histories=100),
        search=dice.record(
            Search,
            dice.chance(0.4),
            runs_through=dice.chance(),
            wear_step=0.4,
            lead_step=0.5,
            histories=50,
        ),
    )


def contents(dice):
    if dice.chance(0.6):
        return Contents()
    # The verification is slow, and the same for every study.
    switches = (name for name in captions(Contents) if name not in ("verification", "working"))
    return Contents(**{name: dice.chance() for name in switches}, working="always")


def with_what_ifs(dice, study):
    inputs = [each for each in varied_inputs(study, *DESIGN) if not each.options]

    def change(_at):
        chosen = dice.choice(inputs)
        try:
            return Change(chosen.place, chosen.field.checked(chosen.value * 2))
        except InputError:
            return Change(chosen.place, chosen.value)

    def result():
        if not study.systems or dice.chance():
            return ResultKey()
        kind, value = dice.choice([("availability", "availability"), ("period", "period_cost")])
        return ResultKey(f"{kind}:{dice.choice(study.systems).id}", value)

    def sweep(at):
        across, family = (Span(dice.choice(inputs).place) for _ in range(2))
        family = family if dice.chance(0.3) else Span()
        return Sweep(f"sweep-{at}", dice.name(), result(), across, 3, family, 2, dice.maybe(1e3))

    def scenario(at):
        return Scenario(f"scenario-{at}", dice.name(), dice.some(change, 0, 1, 3))

    factors = dice.some(lambda _at: ErrorFactor(dice.choice(study.units).place, 3.0), 0, 0, 0, 1)
    return replace(
        study,
        scenarios=dice.some(scenario, 0, 0, 1, 2),
        sweeps=dice.some(sweep, 0, 0, 1),
        sensitivity=Sensitivity(result(), is_exported=dice.chance(0.15)),
        uncertainties=Uncertainties(factors, draws=100),
    )


def unfinished(dice, study):
    """With an item or a row deleted, a blank row added, or one input emptied or mistyped."""
    place, record = dice.choice(list(records(study))[1:])
    is_listed = isinstance(value_at(study, place[:-1]), tuple)
    if is_listed and dice.chance(0.2):
        return without_item(study, place)
    if is_listed and hasattr(record, "is_blank") and dice.chance(0.2):
        return with_value(study, place[:-1], (*value_at(study, place[:-1]), type(record)()))
    edits = [
        (name, value)
        for name, caption in captions(type(record)).items()
        if name not in RUN_LENGTHS
        for value in slips(study, record, name, caption)
    ]
    if not edits:
        return study
    name, value = dice.choice(edits)
    return with_value(study, (*place, name), value)


def slips(study, record, name, caption):
    """The odd values that the field's editor lets through."""
    if isinstance(caption, Link) and not isinstance(record, TypePlan):
        yield from () if isinstance(record, Stock) else (None, "deleted")
        yield from (each.id for each in study.units[-1:])
    elif isinstance(caption, Number):
        now = getattr(record, name) or 1
        far = (now + 1, now * 10) if caption.whole else (now / 1e6, now * 1e6, caption.most)
        for value in (None, caption.least, *far):
            with suppress(InputError):
                yield caption.checked(value)
