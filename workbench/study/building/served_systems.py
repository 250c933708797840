"""A system of a study under its plan. Refusals carry the place of the input at fault."""

from collections.abc import Iterator
from dataclasses import replace

from workbench.arrays.drivers import is_single_point
from workbench.arrays.levels import TreeLevel
from workbench.arrays.tree import Tree
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _
from workbench.common.limits import MOST_SERVICES
from workbench.common.numerals import format_number
from workbench.laws import Law
from workbench.maintenance.in_service.kit import waits_of, with_waits
from workbench.maintenance.in_service.model import (
    JointKit,
    PieceType,
    Reserve,
    ServedMember,
    ServedSlot,
    ServedSystem,
    StrategyRules,
    Terms,
)
from workbench.parts.part import Model
from workbench.study.building.array_laws import array_law, array_tree
from workbench.study.building.clocks import operating_law
from workbench.study.building.supplies import kit_rules, supplies_of
from workbench.study.building.system_laws import ageing_of, member_item, member_laws
from workbench.study.schema.arrays import Array
from workbench.study.schema.plan import Plan
from workbench.study.schema.stations import Station, System
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit


def served_system(study: Study, system: System) -> ServedSystem:
    """Under the design model. `study` is an excerpt, so a governed array has its station's plan."""
    served, owner = _without_waits(study, system), study.plan_owner(system)
    at_once = [slot.piece.id for each in served.members for slot in each.slots if slot.is_at_once]
    if not at_once and not owner.spares.is_joint:
        return served
    # A station keeps one stock for all its members, so their demand sets its array's waits too.
    whole = _without_waits(study, owner) if owner.id != system.id else served
    if owner.spares.is_joint:
        return replace(served, joint_kit=JointKit(kit_rules(study, owner, whole), whole))
    supplies = supplies_of(study, owner, at_once)
    return with_waits(served, waits_of(whole, supplies, owner.spares.sufficiency))


def _without_waits(study: Study, system: System) -> ServedSystem:
    terms = terms_of(study, system)
    if isinstance(system, Array):
        members = [_array_member(study, system, system.plan)]
    else:
        members = list(_station_members(study, system))
    for member in members:
        _check_outages(study, member, terms)
    return ServedSystem(terms, tuple(members))


def terms_of(study: Study, system: System) -> Terms:
    plan = system.plan
    if plan.policy == "period":
        _check_period(plan, (*system.place, "plan", "period"))
    return Terms(
        plan.assigned_life,
        system.requirements.mission or study.settings.mission_time,
        plan.policy,
        plan.period if plan.policy == "period" else None,
        plan.service_stops,
        plan.replaced == "in_turn",
        plan.planned_time,
        plan.repair_time,
        plan.planned_cost,
        plan.repair_cost,
        plan.downtime_cost,
        plan.hours_a_year,
        plan.seed,
    )


def _check_period(plan: Plan, place: Place) -> None:
    if plan.period is None:
        raise InputError(_("Type the service period, or take the best one."), place)
    if plan.assigned_life / plan.period > MOST_SERVICES:
        text = _("The assigned life may hold at most {most} services. Lengthen the period.")
        raise InputError(text.format(most=format_number(MOST_SERVICES)), place)


def _unsimulated(study: Study, array: Array, model: Model | None) -> Law:
    """An array's law from new plays no part in service, so it is not worth a simulation."""
    tree = array_tree(study, array, model)
    return tree.channel_law if tree.is_simulated else array_law(study, array, model)


def _station_members(study: Study, station: Station) -> Iterator[ServedMember]:
    groups = member_laws(study, station, study.settings.model, _unsimulated)
    for index, member in enumerate(station.members):
        item = member_item(study, station, index)
        reserve = Reserve(member.needed)
        if member.reserve:
            reserve = Reserve(
                member.needed,
                member.reserve,
                ageing_of(member),
                member.switch_success,
                member.common_cause,
            )
        if isinstance(item, Array):
            yield replace(_array_member(study, item, station.plan), copies=reserve)
            continue
        # With nothing in reserve the station stands, so the piece cannot wait.
        is_at_once = not member.reserve or station.plan.of_type(item.id).replaced != "service"
        slot = ServedSlot(0, "module", _piece(study, station, item), 1, reserve, is_at_once)
        tree = Tree((TreeLevel(1, laws={slot.name: groups[index]}),))
        yield ServedMember(item.id, tree, (slot,), is_array=False)


def _array_member(study: Study, array: Array, plan: Plan) -> ServedMember:
    tree = array_tree(study, array, study.settings.model)
    # The subarray approximation is a published approximation, and judges nothing in service.
    exact = replace(tree, nested=False) if tree.nested else tree
    slots = []
    for slot in array.slots():
        unit, own = study.unit(slot.unit_id), slot.reserve
        assert unit is not None  # the tree has refused a deleted one
        if own.reserve:
            _check_no_common_cause(array, slot.level)
        reserve = Reserve(own.needed, own.reserve, own.ageing)
        of_type = plan.of_type(unit.id)
        # The array stands until such a piece is replaced, so its wait for a spare must count.
        is_at_once = of_type.replaced == "at_once" or (
            of_type.is_delivered
            and not own.reserve
            and (unit.restoration_time, plan.repair_time) != (None, None)
            and is_single_point(exact, slot.level, slot.name)
        )
        slots.append(
            ServedSlot(
                slot.level,
                slot.name,
                _piece(study, array, unit),
                slot.positions,
                reserve,
                is_at_once,
            )
        )
    given = array.strategy
    rules = StrategyRules(
        given.gamma,
        given.rule,
        given.estimator,
        given.confidence,
        given.horizon,
        given.margin,
        given.lead_time or 0.0,
    )
    return ServedMember(array.id, exact, tuple(slots), strategy=rules)


def _check_no_common_cause(array: Array, level: int) -> None:
    """The formula and the simulation split whole positions, so a reserve would hide the cause."""
    if array.levels[level].common_cause:
        text = _(
            "Level {number} of “{array}” has both a reserve and a common-cause share, which cannot "
            "be computed in service. Set the share to 0, and enter the common cause as a unit with "
            "its own failure rate on the level above, or as a member of the station."
        )
        raise InputError(
            text.format(number=level + 1, array=array.name),
            (*array.place, "levels", level, "common_cause"),
        )


def _piece(study: Study, system: System, unit: Unit) -> PieceType:
    return PieceType(unit.id, operating_law(study, system, unit), unit.restoration_time)


def _check_outages(study: Study, member: ServedMember, terms: Terms) -> None:
    """How often redundant pieces stop a system depends on how long each is out."""
    for slot in member.slots:
        is_redundant = member.is_array or slot.reserve.spare
        if slot.is_at_once and is_redundant and slot.outage(terms) is None:
            unit = study.unit(slot.piece.id)
            assert unit is not None
            text = _("“{unit}” is replaced at once, so it needs a restoration time.")
            raise InputError(text.format(unit=unit.name), (*unit.place, "restoration_time"))
