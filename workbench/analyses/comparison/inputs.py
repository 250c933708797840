"""The simulation's setup from a study, and what the formulas say of the same setup."""

from dataclasses import replace

import numpy as np

from workbench.common.errors import InputError
from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.maintenance.at_failure import AtFailure
from workbench.maintenance.period import Loss, LossTerm, optimal_period, run_to_failure
from workbench.simulation.array.setup import Policy, Setup
from workbench.study.building.array_laws import array_tree
from workbench.study.schema.arrays import Array
from workbench.study.schema.plan import Plan
from workbench.study.schema.study import Study

_PRICES = ("planned_time", "repair_time", "planned_cost", "repair_cost")


def setup_of(study: Study, array: Array) -> Setup:
    tree, strategy, wanted = (
        array_tree(study, array, study.settings.model),
        array.strategy,
        array.comparison,
    )
    planned_time, repair_time, planned_cost, repair_cost = (_price(array, name) for name in _PRICES)
    setup = Setup(
        tree=tree,
        types={(slot.level, slot.name): slot.unit_id for slot in array.slots()},
        life=array.plan.assigned_life,
        policies=tuple(Policy),
        period=None,
        planned_time=planned_time,
        repair_time=repair_time,
        planned_cost=planned_cost,
        repair_cost=repair_cost,
        downtime_cost=array.plan.downtime_cost,
        gamma=strategy.gamma,
        rule=strategy.rule,
        estimator=strategy.estimator,
        confidence=strategy.confidence,
        horizon=strategy.horizon,
        margin=strategy.margin,
        lead_time=strategy.lead_time or 0.0,
        stock=tuple(
            (stock.unit, stock.quantity)
            for stock in wanted.stocks
            if stock.quantity is not None and stock.unit in array.unit_ids
        ),
        is_restocked=wanted.is_restocked,
    )
    typed = array.plan.period if array.plan.policy == "period" else None
    period = typed or optimal_period(tree, *_prices(setup, wanted.aim == "cost"))
    policies = tuple(each for each in Policy if period or each is not Policy.PERIOD)
    return replace(setup, period=period, policies=policies)


def _price(array: Array, name: str) -> float:
    price: float | None = getattr(array.plan, name)
    if price is None:
        text = _("The simulation needs a value for “{field}”.")
        field = _(captions(Plan)[name].label)
        raise InputError(text.format(field=field), (*array.place, "plan", name))
    return price


def _prices(setup: Setup, as_cost: bool) -> tuple[float, float]:
    """Of one planned replacement and of one emergency repair."""
    if not as_cost:
        return setup.planned_time, setup.repair_time
    return (
        setup.planned_cost + setup.downtime_cost * setup.planned_time,
        setup.repair_cost + setup.downtime_cost * setup.repair_time,
    )


def formula_losses(setup: Setup, as_cost: bool) -> dict[Policy, float]:
    """Cost or downtime per hour where there is a formula, which takes each service as a renewal."""
    tree, (planned, repair) = setup.tree, _prices(setup, as_cost)
    periods = {Policy.TIME: tree.law().gamma_life(setup.gamma), Policy.PERIOD: setup.period}
    loss = Loss([LossTerm.of(tree, planned, repair)])
    losses = {policy: float(loss(np.array([at]))[0]) for policy, at in periods.items() if at}
    failed = AtFailure(tree).failed_channels()
    losses[Policy.FAILURE] = run_to_failure(tree.law().mean_life(), failed, planned, repair)
    return losses
