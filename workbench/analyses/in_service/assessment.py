"""A system under its plan: by formula where one holds, and otherwise by simulation."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from workbench.analyses.core.section import Value
from workbench.analyses.in_service.values import index_values
from workbench.common.caches import locked_cache
from workbench.common.errors import InputError
from workbench.common.i18n import _, current_language
from workbench.maintenance.in_service.formula import by_formula
from workbench.maintenance.in_service.indices import Indices, indices_of
from workbench.maintenance.in_service.kit import (
    TypeStock,
    limited_stocks,
    shares_of_stocks,
    with_waits,
)
from workbench.maintenance.in_service.model import (
    KitRules,
    LimitedStock,
    Reserve,
    ServedMember,
    ServedSystem,
    Terms,
)
from workbench.maintenance.in_service.outcome import Grid, MemberOutcome, WithError
from workbench.maintenance.kits.sizing import SizedKit, sized_kit
from workbench.simulation.in_service import Effort, simulate_member
from workbench.study.building.served_systems import served_system
from workbench.study.building.supplies import supplies_of
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study

# A formula whose bias passes this share of its failures is simulated as well.
_LARGEST_BIAS = 0.12
# A simulation with a greater error than this share has stopped for want of time.
_ROUGH = 0.03
# With fewer failures in a life than this, no simulation would see one.
_FEWEST_SIMULATED = 1e-5
# Two 95 % intervals would part by chance for one member in twenty, and these for one in 300.
_WIDENING = 1.5
# The jobs of one system start together, and all but the first can take its simulation.
_ONE_AT_A_TIME = {effort: threading.Lock() for effort in Effort}
# Stoppages of a fixed length have no error, and differ by rounding alone.
_TIE = 1e-9


class Recount(NamedTuple):
    """One member's failures, by formula and by simulation."""

    member: ServedMember
    formula: WithError
    simulated: WithError

    @property
    def agrees(self) -> bool:
        allowed = self.formula.error + _WIDENING * self.simulated.error
        return abs(self.formula.value - self.simulated.value) <= allowed


class StockCheck(NamedTuple):
    """One member simulated with spares that never run out, and with the kit's."""

    member: ServedMember
    ample: MemberOutcome
    limited: MemberOutcome

    @property
    def agrees(self) -> bool:
        pairs = [(self.ample.failures, self.limited.failures)]
        if self.ample.stoppage and self.limited.stoppage:
            pairs.append((self.ample.stoppage, self.limited.stoppage))
        # Long waits are few and widen their own interval, so only the ample run's error counts.
        return all(
            now.value - was.value <= _WIDENING * was.error + _TIE * was.value for was, now in pairs
        )


@dataclass(frozen=True, eq=False)
class Assessment:
    """`outcomes` are of one copy of each member, and `values` carry the requirements."""

    system: ServedSystem
    outcomes: Sequence[MemberOutcome]
    indices: Indices
    values: Sequence[Value]
    recounts: Sequence[Recount] = ()
    simulated: Sequence[MemberOutcome] = ()  # the check's, with ample spares
    stock_checks: Sequence[StockCheck] = ()
    sized: SizedKit | None = None  # where the types are sized together

    @property
    def lacking(self) -> list[TypeStock]:
        """Its types that the indices take to be in stock, but that the kit has too few of."""
        own = {slot.piece.id for member in self.system.members for slot in member.slots}
        return [each for each in self.sized.lacking if each.type_id in own] if self.sized else []

    @property
    def is_refuted(self) -> bool:
        """By the simulation."""
        return not all(each.agrees for each in self.recounts) or not all(
            each.agrees for each in self.stock_checks
        )

    @property
    def is_disputed(self) -> bool:
        return self.is_refuted or (bool(self.lacking) and any(v.requirement for v in self.values))

    def judged(self, required: Requirements) -> list[Value]:
        """A shortage only makes things worse, so what is missed without it stays missed."""
        values = index_values(self.indices, required)
        if not (self.is_refuted or self.lacking):
            return values
        return [replace(each, is_disputed=self.is_refuted or not each.is_missed) for each in values]

    def value(self, key: str) -> Value:
        return next(each for each in self.values if each.key == key)


def assessment_of(
    study: Study,
    system: System,
    effort: Effort = Effort.FULL,
    before_check: Callable[[Assessment], None] | None = None,
) -> Assessment:
    """`study` and `system` are from an excerpt. Only the full effort checks by simulation.

    `before_check` is given the figures as soon as they are known, if a check is to follow.
    """
    try:
        served, check = served_system(study, system), None
        if effort is Effort.FULL and (system.plan.is_checked or relies_on_stock(system, served)):
            owner = study.plan_owner(system)
            types = [slot.piece.id for member in served.members for slot in member.slots]
            check = KitRules(supplies_of(study, owner, types), owner.spares.sufficiency)
        asked = effort, current_language(), system.requirements, served
        if check is not None and before_check is not None:
            before_check(_assess_once(*asked, None))
        return _assess_once(*asked, check)
    except InputError as error:
        raise InputError(str(error), error.place or (*system.place, "plan")) from None


def relies_on_stock(system: System, served: ServedSystem) -> bool:
    """The formulas give no wait to a piece that is replaced at a repair, yet it can run out."""
    required = system.requirements
    return any((required.restoration_time, required.availability, required.utilisation)) and any(
        not slot.is_at_once and system.plan.of_type(slot.piece.id).is_delivered
        for member in served.members
        for slot in member.slots
    )


def assess(
    system: ServedSystem, required: Requirements, effort: Effort, check: KitRules | None = None
) -> Assessment:
    """With `check`, a simulation must bear out the formulas, and the kit by those rules."""
    sized = chosen_kit(system)
    system, grid = with_waits(system, sized.waits if sized else {}), Grid(system.terms)
    formulas = [
        _formula_once(system.terms, member) if sized else by_formula(member, system.terms, grid)
        for member in system.members
    ]

    def with_bias_up_to(share: float) -> Assessment:
        outcomes = [
            _closer(member, system.terms, effort, formula, share)
            for member, formula in zip(system.members, formulas, strict=True)
        ]
        _check_repair_times(system, outcomes)
        indices = indices_of(system, grid, outcomes)
        return Assessment(system, outcomes, indices, index_values(indices, required), sized=sized)

    found = with_bias_up_to(_LARGEST_BIAS)
    if any(value.is_in_doubt for value in found.values):
        found = with_bias_up_to(0.0)
    if check is None:
        return replace(found, values=found.judged(required)) if found.lacking else found

    def stocks_of(member: ServedMember, outcome: MemberOutcome) -> tuple[LimitedStock, ...]:
        if sized:
            return shares_of_stocks(member, outcome, system.terms, sized.stocks)
        return limited_stocks(member, outcome, system.terms, check.supplies, check.sufficiency)

    # A member that was simulated for its figures keeps that run.
    runs = [
        partial(_simulated, member, system.terms, effort if outcome.histories else Effort.CHECK)
        for member, outcome in zip(system.members, found.outcomes, strict=True)
    ]
    simulated = [run() for run in runs]
    recounts = [
        Recount(member, formula.failures, own.failures)
        for member, formula, own in zip(system.members, formulas, simulated, strict=True)
        if formula is not None
    ]
    stock_checks = [
        StockCheck(member, ample, run(stocks))
        for member, outcome, run, ample in zip(
            system.members, found.outcomes, runs, simulated, strict=True
        )
        if (stocks := stocks_of(member, outcome))
    ]
    found = replace(found, recounts=recounts, simulated=simulated, stock_checks=stock_checks)
    return replace(found, values=found.judged(required))


def chosen_kit(system: ServedSystem) -> SizedKit | None:
    """None unless the types are sized together. Another service period gets another kit."""
    if system.joint_kit is None:
        return None
    whole, own = system.joint_kit.whole, system.terms
    terms = replace(whole.terms, policy=own.policy, period=own.period)
    return _sized_once(system.joint_kit.rules, replace(whole, terms=terms))


@locked_cache(16)
def _formula_once(terms: Terms, member: ServedMember) -> MemberOutcome | None:
    """A member that the kit gives no wait has the outcome that the kit was sized by."""
    return by_formula(member, terms, Grid(terms))


@locked_cache(64)
def _sized_once(rules: KitRules, whole: ServedSystem) -> SizedKit:
    """Always with the same effort, so that an offer is judged with the kit that it leads to."""
    terms = whole.terms
    outcomes = [
        None
        if all(slot.is_at_once for slot in member.slots)
        else _formula_once(terms, member) or _simulated(member, terms, Effort.QUICK)
        for member in whole.members
    ]
    return sized_kit(whole, outcomes, rules)


# The many quick runs of a what-if must not push out the full ones.
@locked_cache(8, lambda effort, *_rest: effort.name, len(Effort))
def _assess_once(
    effort: Effort,
    _language: str,  # the values' labels are in it
    required: Requirements,
    system: ServedSystem,
    check: KitRules | None,
) -> Assessment:
    return assess(system, required, effort, check)


def is_rough(outcome: MemberOutcome) -> bool:
    """Whether the full effort would simulate the member for longer, and so move the figures."""
    failures, error = outcome.failures
    if outcome.histories:
        return error > _ROUGH * failures
    return error > _LARGEST_BIAS * failures and failures >= _FEWEST_SIMULATED


def _closer(
    member: ServedMember, terms: Terms, effort: Effort, formula: MemberOutcome | None, bias: float
) -> MemberOutcome:
    """The formula's outcome, unless its bias passes that share and a simulation does better."""
    if formula is None:
        return _simulated(member, terms, effort)
    failures, error = formula.failures
    if error <= bias * failures or failures < _FEWEST_SIMULATED:
        return formula
    try:
        simulated = _simulated(member, terms, effort)
    except InputError:  # it is too large to simulate, and the formula states its bias
        return formula
    return simulated if simulated.failures.error < error else formula


def _simulated(
    member: ServedMember, terms: Terms, effort: Effort, stocks: tuple[LimitedStock, ...] = ()
) -> MemberOutcome:
    unpriced = replace(terms, planned_cost=None, repair_cost=None, downtime_cost=0.0)
    with _ONE_AT_A_TIME[effort]:
        return _simulated_once(effort, unpriced, replace(member, copies=Reserve()), stocks)


@locked_cache(32, lambda effort, *_rest: effort.name, len(Effort))
def _simulated_once(
    effort: Effort, terms: Terms, member: ServedMember, stocks: tuple[LimitedStock, ...]
) -> MemberOutcome:
    """An edit of a cost, a requirement or another member does not simulate this one again."""
    return simulate_member(member, terms, Grid(terms), effort, stocks, may_reuse=True)


def _check_repair_times(system: ServedSystem, outcomes: Sequence[MemberOutcome]) -> None:
    for member, outcome in zip(system.members, outcomes, strict=True):
        if member.copies.spare and outcome.stoppage is None:
            raise InputError(
                _(
                    "An array with a reserve is repaired while the reserve works. Type the "
                    "emergency repair time, or the restoration times of its units."
                )
            )
