"""The best period of a system's arrays for one aim, with all that is said about it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from workbench.analyses.maintenance.groups import SeriesGroup
from workbench.arrays.joint_simulated import SimulatedLaw
from workbench.common.i18n import _
from workbench.maintenance.at_failure import AtFailure
from workbench.maintenance.period import Loss, LossTerm, Optimum, run_to_failure
from workbench.study.building.inventory import arrays_of
from workbench.study.schema.arrays import Array
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study


class Aim(StrEnum):
    TIME = "time"
    COST = "cost"

    @property
    def label(self) -> str:
        return _("Best utilisation") if self is Aim.TIME else _("Least cost")

    @property
    def fields(self) -> tuple[str, str]:
        return f"planned_{self}", f"repair_{self}"

    def prices(self, array: Array) -> list[float]:
        """Those of p and r that are given."""
        return list(filter(None, (price_of(array, name) for name in self.fields)))


def price_of(array: Array, name: str) -> float | None:
    price: float | None = getattr(array.period, name) or getattr(array.plan, name)
    return price


def given_aims(study: Study, system: System) -> list[Aim]:
    """The aims for which every array has both its figures."""
    arrays = arrays_of(study, system)
    return [aim for aim in Aim if arrays and all(len(aim.prices(each)) == 2 for each in arrays)]


@dataclass(frozen=True)
class PeriodPlan:
    """`unplanned` is L when run to failure. The errors are 0 unless a law is simulated."""

    aim: Aim
    loss: Loss
    unplanned: float
    best: Optimum | None
    band: tuple[float, float] = (0.0, math.inf)
    loss_error: float = 0.0
    period_error: float = 0.0
    unplanned_error: float = 0.0

    @property
    def is_time(self) -> bool:
        return self.aim is Aim.TIME

    @property
    def pays(self) -> bool:
        return self.best is not None and self.best.beats(self.unplanned)

    def shown(self, loss: float) -> float:
        """Utilisation for times, and L itself for costs."""
        return 1 / (1 + loss) if self.is_time else loss


def plans_of(
    groups: Sequence[SeriesGroup], aims: Sequence[Aim], tolerance: float
) -> list[PeriodPlan]:
    failed = [
        AtFailure(group.tree).failed_channels() * group.failed_copies
        if group.between < math.inf
        else 0.0
        for group in groups
    ]
    return [_plan(groups, failed, aim, tolerance) for aim in aims]


def _plan(
    groups: Sequence[SeriesGroup], failed: Sequence[float], aim: Aim, tolerance: float
) -> PeriodPlan:
    terms, unplanned, unplanned_error = [], 0.0, 0.0
    for group, channels in zip(groups, failed, strict=True):
        (planned, repair), tree = aim.prices(group.item), group.tree
        copies = group.member.needed + group.member.reserve
        terms.append(LossTerm(group.law, tree.channel_law, tree.channels, planned, repair, copies))
        own = run_to_failure(group.between, channels, planned, repair)
        unplanned, unplanned_error = unplanned + own, unplanned_error + own * group.between_error
    loss = Loss(terms)
    best = loss.optimum(unplanned)
    if best is None:
        return PeriodPlan(aim, loss, unplanned, None)
    error, spread, at = 0.0, 0.0, np.array([best.period])
    for group, term in zip(groups, terms, strict=True):
        if isinstance(group.own, SimulatedLaw):
            share = group.failed_copies * float(group.own.relative_error(at)[0])
            error -= share * term.repair * term.law.log_survival(best.period) / best.period
    if error:
        # Any period whose L is within both errors of the least might be the true best.
        spread = max(abs(end - best.period) for end in loss.band(best, 2 * error / best.loss))
    band = loss.band(best, tolerance)
    return PeriodPlan(aim, loss, unplanned, best, band, error, spread, unplanned_error)
