"""What is put on test, and how good it must be for the system to meet its requirements."""

import math
from contextlib import suppress
from dataclasses import dataclass

from workbench.analyses.in_service import is_assessed
from workbench.analyses.in_service.assessment import assessment_of
from workbench.analyses.in_service.causes import causes_in_service
from workbench.analyses.requirements.trials import Checks, Goal, Trial, goals_of
from workbench.arrays.drivers import is_single_point
from workbench.common.caches import locked_cache
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _, current_language
from workbench.common.places import value_at
from workbench.laws import Law
from workbench.study.building.array_laws import array_tree
from workbench.study.building.clocks import operating_law
from workbench.study.building.inventory import arrays_of
from workbench.study.building.system_laws import system_law
from workbench.study.editing.plans import units_in_use
from workbench.study.editing.scaling import factor_limits, scaling_changes
from workbench.study.schema.stations import Station, System
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

# The object's life is tried at up to this many times its predicted one, and as many times less.
_FURTHEST = 1024.0
_PRECISION = 1e-5


@dataclass(frozen=True, eq=False)
class Subject:
    """With its life stretched by `factor`, the object just meets the requirement `binding`.

    There is no `factor` if no requirement bounds it. No life of it meets those `beyond`.
    """

    name: str
    unit_id: str | None  # None for the whole system
    law: Law
    is_in_redundant: bool
    factor: float | None = None
    binding: str = ""
    beyond: tuple[str, ...] = ()


def subject_of(study: Study, system: System, unit_id: str | None) -> Subject:
    return _subject(current_language(), study, system.place, unit_id)


# The plan and the log share one search, which an edit of either does not repeat.
@locked_cache(8)
def _subject(_language: str, study: Study, place: Place, unit_id: str | None) -> Subject:
    system: System = value_at(study, place)
    law = system_law(study, system, study.settings.model)
    units = study.units_within(each.id for each in units_in_use(study, system))
    base, is_redundant = Trial(study), _has_redundancy(study, system)
    if unit_id is not None and unit_id not in {each.id for each in units}:
        text = _("The object of the test is not a part of “{name}”. Choose another.")
        raise InputError(text.format(name=system.name), (*place, "demonstration", "unit"))
    if unit_id is None and is_redundant:
        unit_id = _weakest(base, system, law)
    name = system.name
    if unit := study.unit(unit_id):
        name, law, units = (
            unit.name,
            operating_law(study, unit, unit),
            study.units_within([unit.id]),
        )
    return Subject(name, unit_id, law, is_redundant, *_least_factor(base, system, units))


def _has_redundancy(study: Study, system: System) -> bool:
    if isinstance(system, Station) and any(member.reserve for member in system.members):
        return True
    for array in arrays_of(study, system):
        tree = array_tree(study, array, study.settings.model)
        for slot in array.slots():
            if slot.reserve.reserve or not is_single_point(tree, slot.level, slot.name):
                return True
    return False


def _weakest(base: Trial, system: System, law: Law) -> str:
    """The main cause of failures in service or, with no plan, of those from new."""
    study = base.study
    if is_assessed(study, system):
        excerpt, own = base.inputs(system.place)[:2]
        with suppress(InputError):
            for cause in causes_in_service(excerpt, own, assessment_of(excerpt, own)):
                if "mtbf" in cause.indices:
                    return str(cause.place[1])
    time = min(law.gamma_life(study.settings.gamma), system.plan.assigned_life)

    def survival_if_worse(unit: Unit) -> float:
        checkpoint()
        worse = base.after(scaling_changes(study.units_within([unit.id]), 0.8), Checks.STOCK).study
        return system_law(worse, system, study.settings.model).log_survival(time)

    return min(units_in_use(study, system), key=survival_if_worse).id


def _least_factor(
    base: Trial, system: System, units: tuple[Unit, ...]
) -> tuple[float | None, str, tuple[str, ...]]:
    """All else stays as predicted. A test of failures shows nothing of the restoration time."""
    owners = {each.id: each for each in (system, *arrays_of(base.study, system))}.values()
    goals = [g for each in owners for g in goals_of(base.study, each) if g.key != "restoration"]
    low, high = factor_limits(units)
    lowest, highest = math.log(max(low, 1 / _FURTHEST)), math.log(min(high, _FURTHEST))

    def trial(log_factor: float) -> Trial:
        return base.after(scaling_changes(units, math.exp(log_factor)), Checks.STOCK)

    best = trial(highest)
    goals = [goal for goal in goals if best.touches(goal.judged)]
    beyond = [goal for goal in goals if best.slack(goal) < 0 and base.slack(goal) < 0]
    goals = [goal for goal in goals if goal not in beyond]
    labels = tuple(dict.fromkeys(goal.asked.label for goal in beyond))
    if not goals:
        return None, "", labels
    tried: dict[float, tuple[float, Goal]] = {}

    def slack(log_factor: float) -> float:
        if log_factor not in tried:
            own = trial(log_factor)
            tried[log_factor] = min(((own.slack(g), g) for g in goals), key=lambda pair: pair[0])
        return tried[log_factor][0]

    is_met = slack(0.0) >= 0
    near, step, end = 0.0, -0.25 if is_met else 0.25, lowest if is_met else highest
    while (slack(far := min(max(near + step, lowest), highest)) >= 0) == is_met:
        if far == end:
            return None, "", labels
        near, step = far, 2 * step
    from scipy.optimize import brentq  # slow to import, and few studies need it

    # A simulated index is not smooth, so the answer is the least factor that was seen to do.
    brentq(slack, near, far, xtol=_PRECISION, maxiter=16, disp=False)
    least = min(at for at, (own, _goal) in tried.items() if own >= 0)
    failing = max(
        (at for at, (own, _goal) in tried.items() if own < 0 and at < least), default=least
    )
    return math.exp(least), tried[failing][1].asked.label, labels
