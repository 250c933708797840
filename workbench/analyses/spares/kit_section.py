"""The one list of spares to order for a top-level system."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from workbench.analyses.core.notation import number as n
from workbench.analyses.core.section import (
    Cell,
    Column,
    Formula,
    Method,
    Offer,
    Section,
    Statement,
    Table,
    Value,
    assumption,
    explanation,
    finding,
    invitation,
)
from workbench.analyses.in_service.assessment import Assessment, assessment_of
from workbench.analyses.in_service.section import lacking_notices
from workbench.analyses.spares.joint_kit import cost_chart, fleet_finding, headline, how_sized
from workbench.analyses.spares.stocks import common_cause_notices, stock_chart, stock_formula
from workbench.common.errors import InputError
from workbench.common.field_specs import Choice, captions
from workbench.common.i18n import N_, _
from workbench.common.measures import HOURS, PERCENT, PIECES, PLAIN
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_exact, format_number, format_quantity
from workbench.maintenance.in_service.kit import (
    TypeStock,
    kit,
    kit_availability,
    simulated_sufficiencies,
)
from workbench.study.building.inventory import inventory
from workbench.study.building.supplies import supplies_of, unpriced
from workbench.study.schema.plan import TypePlan
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study

_NO_TIME = 1e-3
_ROUND_SUFFICIENCIES = (0.9, 0.95, 0.99, 0.999, 0.9999, 0.99999, 0.999999)
_AVAILABILITY = {
    "K": N_("the availability of the kit"),
    "K_i": N_("the share of time that the system is not waiting for a spare of type i"),
}


@dataclass(frozen=True)
class _Line:
    name: str
    given: TypePlan
    found: TypeStock

    @property
    def cost(self) -> float | None:
        if self.given.price is None:
            return None if self.found.stock else 0.0
        return self.given.price * self.found.stock

    @property
    def of_group(self) -> "_Line":
        return replace(self, found=replace(self.found, stock=self.found.in_group))

    @property
    def always_waits(self) -> bool:
        return bool(self.found.wait) and not self.found.stock

    @property
    def method(self) -> Method:
        return Method.SIMULATED if self.found.is_simulated else Method.FORMULA


def kit_section(study: Study, system: System) -> Section:
    units = [kind.unit for kind in inventory(study, system)]
    supplies = supplies_of(study, system, (unit.id for unit in units))
    if errors := [*unpriced(study, system, (unit.id for unit in units))]:
        return Section(notices=[Notice(Severity.ERROR, str(each), each.place) for each in errors])
    assessed, wanted = _assessment(study, system), system.spares.sufficiency
    sized, joint = assessed.sized, assessed.system.joint_kit
    found = sized.stocks if sized else kit(assessed.system, assessed.outcomes, supplies, wanted)
    stocks = {each.type_id: each for each in found}
    lines = [_Line(unit.name, system.plan.of_type(unit.id), stocks[unit.id]) for unit in units]
    lasted = {}
    if assessed.simulated:
        lasted = simulated_sufficiencies(assessed.system, assessed.simulated, found)
    is_each, stations = system.spares.sizing == "each", system.spares.stations
    demands = [(line.name, line.found.demand) for line in lines]
    charts = [stock_chart("kit", _("Stock against sufficiency"), _("Stock"), demands, system)]
    lead, method, cost = [_size(lines, wanted)], [], _fleet_cost(lines, stations)
    if sized and joint:
        method = [*how_sized(sized, joint.rules)]
        if not is_each:
            lead = [finding(headline(sized, joint.rules))]
            charts = [cost_chart(sized, joint.rules, cost or 0.0)]
        if stations > 1:
            lead.append(fleet_finding(sized, joint.rules, cost))
    lacking = [*lacking_notices(study, system, assessed)]
    is_short = bool(lacking) or not all(each.agrees for each in assessed.stock_checks)
    if is_short:
        lead[0] = finding(f"{lead[0]} {_('The kit holds too few spares.')}")
    return Section(
        values=[
            *_values(lines, wanted if is_each else None),
            *_fleet_values(lines, stations, cost),
        ],
        tables=[_list(lines), *_group_list(lines, stations), *_supply_times(lines)],
        charts=charts,
        statements=[
            *lead,
            *_findings(lines, system),
            *_confirmation(lines, assessed, lasted),
            *(assumption(each.text) for each in lacking),
            *method,
            *_assumptions(lines),
        ],
        offers=[*_enough(assessed, system)] or [*_offers(lines, system, is_short)],
        is_urgent=is_short,
        notices=[*common_cause_notices(study, system)],
    )


def _assessment(study: Study, system: System) -> Assessment:
    """The indices may need restoration times, but the demand hardly depends on them."""
    try:
        return assessment_of(study, system)
    except InputError:
        if all(unit.restoration_time for unit in study.units):
            raise
    units = (replace(u, restoration_time=u.restoration_time or _NO_TIME) for u in study.units)
    unchecked = replace(system, plan=replace(system.plan, is_checked=False))
    return assessment_of(replace(study, units=tuple(units)), unchecked)


def _total_cost(lines: Sequence[_Line]) -> float | None:
    """A total that leaves a type out would pass for the kit's."""
    costs = [line.cost for line in lines if line.cost is not None]
    is_priced = len(costs) == len(lines) and any(line.given.price for line in lines)
    return math.fsum(costs) if is_priced else None


def _fleet_cost(lines: Sequence[_Line], stations: int) -> float | None:
    single, group = _total_cost(lines), _total_cost([line.of_group for line in lines])
    return None if single is None or group is None else stations * single + group


def _fleet_values(lines: Sequence[_Line], stations: int, cost: float | None) -> Iterator[Value]:
    if stations == 1:
        return
    for line in (line for line in lines if line.found.group):
        label = _("{unit}: stock of the group kit").format(unit=line.name)
        key = f"group_stock:{line.given.unit}"
        yield Value(key, label, line.found.in_group, PIECES, None, line.method)
    if cost is not None:
        group = _total_cost([line.of_group for line in lines])
        yield Value("group_cost", _("Cost of the group kit"), group, method=Method.FORMULA)
        yield Value("fleet_cost", _("Cost of all the kits"), cost, method=Method.FORMULA)


def _values(lines: Sequence[_Line], wanted: float | None) -> Iterator[Value]:
    """`wanted` is the sufficiency that each type is stocked to, if it is."""
    is_simulated = any(line.found.is_simulated for line in lines)
    method = Method.SIMULATED if is_simulated else Method.FORMULA
    for line in lines:
        key, label = f"stock:{line.given.unit}", _("{unit}: stock to order").format(unit=line.name)
        formula = stock_formula(line.found.demand, line.found.stock, wanted) if wanted else None
        yield Value(key, label, line.found.stock, PIECES, formula, line.method)
    if (cost := _total_cost(lines)) is not None:
        yield Value("cost", _("Cost of the kit"), cost, method=method)
    together = math.prod(line.found.sufficiency for line in lines)
    yield Value(
        "sufficiency", _("Sufficiency of all types together"), together, PERCENT, None, method
    )
    stocks = [line.found for line in lines]
    if (share := kit_availability(stocks)) is not None:
        each = [n(one.availability, 7) for one in stocks if one.availability is not None]
        product = Formula("K = ∏K_i", "·".join(each), _AVAILABILITY) if len(each) > 1 else None
        label = _("Availability of the kit")
        yield Value("availability", label, share, PLAIN, product, is_probability=True)


def _supply_name(given: TypePlan) -> str:
    caption = captions(TypePlan)["supply"]
    assert isinstance(caption, Choice)
    return _(caption.options[given.supply])


def _list(lines: Sequence[_Line]) -> Table:
    columns = [
        Column("unit", _("Unit type")),
        Column("stock", _("To order"), PIECES),
        Column("sufficiency", _("Sufficiency"), PERCENT),
        Column("fitted", _("Fitted"), PIECES),
        Column("used", _("Used in the life"), PIECES),
        Column("replaced", _("When replaced")),
        Column("supply", _("Way of supply")),
        Column("wait", _("Mean wait"), HOURS),
        Column("price", _("Price")),
        Column("cost", _("Cost of the stock")),
    ]
    rows: list[list[Cell]] = []
    for line in lines:
        found = line.found
        ways = [(_("at a service"), found.is_at_service), (_("at once"), found.is_at_once)]
        rows.append(
            [
                line.name,
                found.stock,
                found.sufficiency,
                found.fitted,
                found.used,
                "; ".join(way for way, is_so in ways if is_so),
                _supply_name(line.given),
                found.wait,
                line.given.price,
                None if line.given.price is None else line.cost,
            ]
        )
    total: dict[str, Cell] = {
        "unit": _("Total"),
        "stock": sum(line.found.stock for line in lines),
        "cost": _total_cost(lines),
    }
    rows.append([total.get(column.key) for column in columns])
    return Table("kit", _("Spares to order"), columns, rows, marked=[len(lines)])


def _group_list(lines: Sequence[_Line], stations: int) -> Iterator[Table]:
    columns = [
        Column("unit", _("Unit type")),
        Column("stock", _("To order"), PIECES),
        Column("sufficiency", _("Sufficiency"), PERCENT),
        Column("fitted", _("Fitted in the fleet"), PIECES),
        Column("wait", _("Mean wait"), HOURS),
        Column("price", _("Price")),
        Column("cost", _("Cost of the stock")),
    ]
    held = [(line.of_group, group) for line in lines if (group := line.found.group)]
    rows: list[list[Cell]] = [
        [
            line.name,
            group.stock,
            group.sufficiency,
            stations * line.found.fitted,
            group.wait,
            line.given.price,
            line.cost,
        ]
        for line, group in held
    ]
    if held:
        pieces = sum(group.stock for _line, group in held)
        cost = _total_cost([line for line, _group in held])
        rows.append([_("Total"), pieces, None, None, None, None, cost])
        yield Table("group_kit", _("Group kit to order"), columns, rows, marked=[len(held)])


def _supply_times(lines: Sequence[_Line]) -> Iterator[Table]:
    rows: list[list[Cell]] = [
        [line.name, line.given.delivery, line.given.top_up if line.found.supply.top_up else None]
        for line in lines
        if not line.found.supply.is_never_refilled
    ]
    times = (Column(key, _(captions(TypePlan)[key].label), HOURS) for key in ("delivery", "top_up"))
    if rows:
        title = _("Times of supply, in calendar hours")
        yield Table("supply", title, [Column("unit", _("Unit type")), *times], rows)


def _size(lines: Sequence[_Line], wanted: float) -> Statement:
    text = _("For a sufficiency of {wanted} % of each type, the kit holds {pieces}.").format(
        wanted=format_exact(wanted, PERCENT),
        pieces=format_quantity(sum(line.found.stock for line in lines), PIECES),
    )
    if (cost := _total_cost(lines)) is not None:
        text += " " + _("It costs {cost}.").format(cost=format_number(cost))
    return finding(text)


def _findings(lines: Sequence[_Line], system: System) -> Iterator[Statement]:
    yield finding(
        _("The assigned life, {life} of operation, is expected to use {pieces}.").format(
            life=format_quantity(system.plan.assigned_life, HOURS, 9),
            pieces=format_quantity(round(sum(line.found.used for line in lines)), PIECES),
        )
    )
    for line in lines:
        if line.always_waits:
            text = _(
                "This sufficiency calls for no spare of “{unit}”, so each of its failures waits "
                "{wait}. A sufficiency above {chance} stocks one."
            )
            if system.spares.is_joint:
                text = _("The kit has no spare of “{unit}”, so each of its failures waits {wait}.")
            yield finding(
                text.format(
                    unit=line.name,
                    wait=format_quantity(line.found.wait, HOURS),
                    chance=format_quantity(line.found.sufficiency, PERCENT),
                )
            )
    names = ", ".join(line.name for line in lines if None in (line.cost, line.of_group.cost))
    if names and any(line.given.price for line in lines):
        yield invitation(
            _("For the kit's cost, type the price of: {units}.").format(units=names),
            _("The kit has no total cost, for lack of the price of: {units}.").format(units=names),
        )


def _offers(lines: Sequence[_Line], system: System, is_short: bool) -> Iterator[Offer]:
    """The least round sufficiency that stocks every type whose failures would all wait.

    For a kit that is short, it is at least the next one up.
    """
    if system.spares.sizing == "budget":
        return
    is_aimed = system.spares.sizing in ("availability", "budget_availability")
    chances = [
        line.found.sufficiency
        for line in lines
        if line.always_waits and not (is_aimed and line.found.is_single_point)
    ]
    if is_short and not is_aimed:
        chances.append(system.spares.sufficiency)
    if chances and (wanted := next((p for p in _ROUND_SUFFICIENCIES if p > max(chances)), None)):
        label = _("Raise the sufficiency to {wanted} %").format(
            wanted=format_exact(wanted, PERCENT)
        )
        yield Offer(label, [((*system.place, "spares", "sufficiency"), wanted)])


def _enough(assessed: Assessment, system: System) -> Iterator[Offer]:
    """In a kit that reaches a sufficiency as a whole, each type does."""
    if assessed.sized and assessed.lacking:
        place, wanted = (*system.place, "spares"), assessed.sized.trusted
        sizing = "sufficiency" if system.spares.sizing == "budget" else system.spares.sizing
        text = _("Raise the sufficiency to {wanted} %")
        if sizing != system.spares.sizing:
            text = _("Drop the budget, and size the kit for a sufficiency of {wanted} %")
        label = text.format(wanted=format_exact(wanted, PERCENT))
        yield Offer(label, [((*place, "sizing"), sizing), ((*place, "sufficiency"), wanted)])


def _confirmation(
    lines: Sequence[_Line], assessed: Assessment, lasted: Mapping[str, float]
) -> Iterator[Statement]:
    if lasted:
        shares = "; ".join(
            f"{line.name} ({format_quantity(lasted[line.given.unit], PERCENT, 3)})"
            for line in lines
            if line.given.unit in lasted
        )
        text = _("The share of simulated lives that a stock bought once lasts is: {shares}.")
        yield explanation(text.format(shares=shares))
    if not all(each.agrees for each in assessed.stock_checks):
        yield finding(_("In the simulation, shortages of these spares make the system worse."))
    elif assessed.stock_checks:
        yield explanation(
            _(
                "A simulation with these stocks confirms them: shortages add no more to the "
                "failures and the restoration time than its error."
            )
        )
    elif any(each.found.is_at_service and not each.found.supply.is_bought_once for each in lines):
        fact = _("The indices take the pieces that wait for a service to be always in stock.")
        advice = _("To confirm that, check the plan by simulation.")
        yield invitation(f"{fact} {advice}", fact)


def _assumptions(lines: Sequence[_Line]) -> Iterator[Statement]:
    stocks = [line.found for line in lines]
    risks = [
        f"{line.name} ({format_quantity(round(1 - line.found.sufficiency, 9), PERCENT, 2)})"
        for line in lines
        if line.found.supply.is_never_refilled
    ]
    if risks:
        text = _(
            "A type that is bought once with no delivery time is taken never to wait for a spare. "
            "The chance that it runs out within the life is: {risks}."
        )
        yield assumption(text.format(risks="; ".join(risks)))
    if any(not each.supply.is_bought_once for each in stocks):
        yield explanation(
            _(
                "A stock that is topped up covers the time between top-ups and the delivery. One "
                "for one, it covers the pieces that are being repaired or delivered. Both are "
                "taken where the life makes the demand greatest."
            )
        )
    if any(each.wait is not None for each in stocks):
        yield explanation(
            _(
                "A wait is in operating hours. It adds to the time that a piece is out, and to "
                "the restoration time."
            )
        )
    if any(each.wait is not None and each.is_at_service for each in stocks):
        yield assumption(
            _(
                "Where a type is replaced both at once and at services, its wait is that of a "
                "stock for the first use alone."
            )
        )
    yield assumption(_("Spares do not age on the shelf."))
