"""The least common factor on the unit types' lives whose printed limits meet the requirements."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from workbench.analyses.apportionment.limits import SuppliedType, predicted
from workbench.analyses.core.section import Method, Value
from workbench.analyses.in_service.causes import failures_by_type
from workbench.analyses.requirements.adjustments import Adjustment, weighted_adjustment
from workbench.analyses.requirements.search import Standing, solve
from workbench.analyses.requirements.trials import Changes, Checks, Goal, Trial, goals_of
from workbench.common.errors import InputError
from workbench.simulation.in_service import Effort
from workbench.study.building.clocks import operating_law
from workbench.study.building.inventory import arrays_of, inventory
from workbench.study.editing.scaling import scaling_changes, with_own_modules
from workbench.study.schema.stations import Station, System
from workbench.study.schema.study import Study

# The steps above the search's own that are tried, if a printed figure fails the verdict's test.
_STEPS_UP = (0, 1, 4, 12)
# A check by simulation takes seconds, and is not repeated for lives this near to those checked.
NEAR = 0.15


@dataclass(frozen=True)
class Apportioned:
    """`trial` has the printed MTTFs. The limits suffice if nothing is `unmet` or at `fault`."""

    factor: float
    trial: Trial
    governing: Goal | None
    unmet: Sequence[Goal]
    fault: str


def goals_within(study: Study, system: System) -> Iterator[Goal]:
    """A station's own goals hold those in service of an array that another station governs."""
    yield from goals_of(study, system)
    for array in arrays_of(study, system) if isinstance(system, Station) else ():
        is_governed = study.plan_owner(array).id == system.id
        yield from (goal for goal in goals_of(study, array) if is_governed or goal.life)


def supplied_types(now: Trial, system: System) -> list[SuppliedType]:
    study, given = now.study, system.apportionment
    kinds = inventory(study, system)
    figures = [
        predicted(operating_law(study, system, kind.unit), study.settings.gamma) for kind in kinds
    ]
    weights = {kind.unit.id: 1.0 for kind in kinds}
    if given.weighting == "own":
        weights = {key: given.of_type(key).weight for key in weights}
    elif given.weighting == "failures":
        weights = failures_by_type(now.assessment(system.place, Effort.FULL))
    types = [
        SuppliedType(kind.unit, kind.pieces, own, weights.get(kind.unit.id, 0.0))
        for kind, own in zip(kinds, figures, strict=True)
    ]
    types = [
        replace(each, weight=0.0)
        if each.may_never_fail or given.of_type(each.unit.id).is_held
        else each
        for each in types
    ]
    most = max((each.weight for each in types), default=0.0) or 1.0
    return [replace(each, weight=each.weight / most) for each in types]


def apportion(
    now: Trial, system: System, goals: Sequence[Goal], types: Sequence[SuppliedType]
) -> tuple[Apportioned | None, dict[Goal, Value]]:
    """Gives up the goals that no factor meets, one by one, and says how near each came.

    There are no limits if it has to give up them all.
    """
    nearest: dict[Goal, Value] = {}
    by_mean, by_other = (_adjustment(now.study, types, each) for each in (True, False))
    held = [goal for goal in goals if now.value(goal).is_known]
    while held:
        # What falls short is not made worse, but a restoration time hardly depends on the rates.
        if any(goal not in held and goal.key != "restoration" for goal in goals):
            by_mean = replace(by_mean, steps=range(by_mean.start, by_mean.steps.stop))
        unmet = [goal for goal in held if not now.value(goal).is_confirmed]
        standing = Standing(now, system.place, held, unmet, (), is_checked_later=True)
        solved = solve(standing, by_mean)
        answer = solved.answer
        if answer.is_met and not solved.left:
            steps = (min(answer.step + each, by_mean.steps[-1]) for each in _STEPS_UP)
            for step in dict.fromkeys(steps):
                checks = _checks(now, system, goals, types, by_mean.value(step))
                found = _checked(now, system, goals, step, by_mean, by_other, checks)
                if not (found.fault or set(found.unmet) & set(held)):
                    break
            return replace(found, governing=answer.binding), nearest
        given_up = solved.left or [goal for goal in held if goal == answer.binding]
        if not given_up:
            raise InputError(answer.refusal, system.place)
        if not (answer.is_met or answer.refusal):
            nearest |= {goal: solved.trial.latest(goal) for goal in given_up}
        held = [goal for goal in held if goal not in given_up]
    return None, nearest


def _adjustment(study: Study, types: Sequence[SuppliedType], is_by_mean: bool) -> Adjustment:
    apart = with_own_modules(study, [each.unit for each in types])
    scaled = [
        (each, apart.units_within([each.unit.id])) for each in types if not each.may_never_fail
    ]

    def changes(factor: float) -> Changes:
        found = [
            change
            for each, units in scaled
            for change in scaling_changes(units, each.stretch(factor, is_by_mean))
        ]
        return [(("units",), apart.units), *found]

    return weighted_adjustment([u for each, units in scaled if each.weight for u in units], changes)


def _checks(
    now: Trial, system: System, goals: Sequence[Goal], types: Sequence[SuppliedType], factor: float
) -> Checks:
    stretches = (each.stretch(factor, True) for each in types if not each.may_never_fail)
    is_near = all(abs(each - 1) <= NEAR for each in stretches)
    return Checks.NONE if is_near and not _fault(now, system, goals) else Checks.ALL


def _fault(trial: Trial, system: System, goals: Sequence[Goal]) -> str:
    owners = dict.fromkeys([system.place, *(goal.owner for goal in goals)])
    return next(filter(None, map(trial.fault, owners)), "")


def _checked(
    now: Trial,
    system: System,
    goals: Sequence[Goal],
    step: int,
    by_mean: Adjustment,
    by_other: Adjustment,
    checks: Checks,
) -> Apportioned:
    """Each column of limits is judged as the verdict would judge it.

    The two differ in the fourth digit, so the plan's check of the formulas is made for one.
    """
    trial = now.after(by_mean.changes(step), checks)
    other = now.after(by_other.changes(step), Checks.NONE)

    def is_met(goal: Goal) -> bool:
        value = trial.value(goal)
        efforts = [Effort.QUICK] * (value.method is not Method.SIMULATED) + [Effort.FULL]
        return value.is_confirmed and any(other.value(goal, e).is_confirmed for e in efforts)

    unmet = [goal for goal in goals if not is_met(goal)]
    return Apportioned(by_mean.value(step), trial, None, unmet, _fault(trial, system, goals))
