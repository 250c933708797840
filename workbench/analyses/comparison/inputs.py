"""The simulation's setup from a study, and what the formulas say of the same setup."""

from dataclasses import replace

import numpy as np

from workbench.analyses.in_service.assessment import chosen_kit
from workbench.common.errors import InputError
from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.maintenance.at_failure import AtFailure
from workbench.maintenance.in_service.kit import with_waits
from workbench.maintenance.period import Loss, LossTerm, optimal_period, run_to_failure
from workbench.simulation.array.setup import Policy, Setup
from workbench.simulation.in_service import member_setup
from workbench.study.building.served_systems import served_system
from workbench.study.schema.arrays import Array
from workbench.study.schema.plan import Plan
from workbench.study.schema.study import Study


def setup_of(study: Study, array: Array) -> Setup:
    """The array as it is simulated in service, under every policy and with the page's stocks."""
    plan, wanted = array.plan, array.comparison
    typed = plan.period if plan.policy == "period" else None
    served = served_system(study, array if typed else array.under(replace(plan, policy="failure")))
    if any(slot.is_at_once for slot in served.members[0].slots) and (sized := chosen_kit(served)):
        served = with_waits(served, sized.waits)
    (member,) = served.members
    needed = ["planned_cost", "repair_cost"]
    if any(slot.piece.restoration is None for slot in member.slots):
        needed = ["planned_time", "repair_time", *needed]
    for name in needed:
        if getattr(plan, name) is None:
            text = _("The simulation needs a value for “{field}”.")
            field = _(captions(Plan)[name].label)
            raise InputError(
                text.format(field=field), (*study.plan_owner(array).place, "plan", name)
            )
    setup = replace(
        member_setup(member, served.terms),
        stock=tuple(
            (stock.unit, stock.quantity)
            for stock in wanted.stocks
            if stock.quantity is not None and stock.unit in array.unit_ids
        ),
        is_restocked=wanted.is_restocked,
    )
    period = typed or optimal_period(setup.tree, *_prices(setup, wanted.aim == "cost"))
    policies = tuple(each for each in Policy if period or each is not Policy.PERIOD)
    return replace(setup, period=period, policies=policies)


def _prices(setup: Setup, as_cost: bool) -> tuple[float, float]:
    """Of one planned replacement and of one emergency repair.

    A lacking time is taken from the restoration times, which is close enough to choose a period.
    """
    slots = setup.served.values()
    commonest = max(slots, key=lambda slot: slot.pieces).piece.restoration or 0.0
    planned = setup.planned_time or commonest
    repair = setup.repair_time or max(slot.piece.restoration or 0.0 for slot in slots)
    if not as_cost:
        return planned, repair
    return (
        setup.planned_cost + setup.downtime_cost * planned,
        setup.repair_cost + setup.downtime_cost * repair,
    )


def formula_losses(setup: Setup, as_cost: bool) -> dict[Policy, float]:
    """Cost or downtime per hour where there is a formula, which takes each service as a renewal."""
    is_timed = setup.planned_time and setup.repair_time and setup.service_stops
    if setup.outages or not (is_timed or (as_cost and not setup.downtime_cost)):
        return {}
    tree, (planned, repair) = setup.tree, _prices(setup, as_cost)
    periods = {Policy.TIME: tree.law().gamma_life(setup.gamma), Policy.PERIOD: setup.period}
    loss = Loss([LossTerm.of(tree, planned, repair)])
    losses = {policy: float(loss(np.array([at]))[0]) for policy, at in periods.items() if at}
    failed = AtFailure(tree).failed_channels()
    losses[Policy.FAILURE] = run_to_failure(tree.law().mean_life(), failed, planned, repair)
    return losses
