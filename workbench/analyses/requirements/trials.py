"""A study with some changes made, held against each requirement as the verdict would hold it."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any

import numpy as np

from workbench.analyses.core.section import Method, Requirement, Value
from workbench.analyses.in_service import is_assessed
from workbench.analyses.in_service.assessment import (
    Assessment,
    assess,
    assessment_of,
    is_rough,
    relies_on_stock,
)
from workbench.analyses.in_service.other_plans import other_cases, with_other_cases
from workbench.analyses.in_service.values import required_in_service
from workbench.analyses.life.design_model import design_model
from workbench.analyses.life.life_note import required_lives
from workbench.analyses.life.methods import marked_lives
from workbench.analyses.requirements.sketch_laws import fitted_softness, system_sketch
from workbench.arrays.allocation import LifeRequirement
from workbench.arrays.joint_simulated import SimulatedLaw
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _
from workbench.common.places import value_at, with_value
from workbench.laws import Law
from workbench.maintenance.in_service.model import ServedSystem
from workbench.simulation.in_service import Effort
from workbench.study.building.served_systems import served_system
from workbench.study.building.system_laws import is_simulated, system_law, with_sampling_error
from workbench.study.building.unit_laws import models_of
from workbench.study.editing.plans import units_in_use
from workbench.study.schema.requirements import Requirements
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study

Changes = Sequence[tuple[Place, Any]]

_LEAST_SLACK, _MOST_SLACK = 1e-12, 50.0
# The errors by which a rough figure must clear its requirement for the full effort to confirm it.
# A longer simulation has a quarter of the error, which leaves 3.5 standard deviations. The truth
# may lie at the very end of a formula's bias, and be simulated with as great an error again.
_CLEAR_SIMULATED, _CLEAR_FORMULA = 2, 3
_LEAST_DOUBT = 0.02


class Checks(Enum):
    """Which of the verdict's checks by simulation a trial repeats."""

    ALL = auto()
    STOCK = auto()  # only where the indices rely on the stock
    NONE = auto()


@dataclass(frozen=True)
class Goal:
    """One requirement of the system at `owner`. `asked` has no number, and `life` is from new.

    With a `case` it is an array's, under another plan than the one that governs it.
    """

    owner: Place
    key: str
    life: LifeRequirement | None
    asked: Value = field(compare=False)
    case: str = ""

    @property
    def judged(self) -> Place:
        return (*self.owner, self.case) if self.case else self.owner

    def name_in(self, study: Study, own: Place) -> str:
        """With its system's name, unless that is the one at `own`."""
        if self.owner == own:
            return self.asked.label
        name = value_at(study, self.owner).name
        return _("“{name}”: {requirement}").format(name=name, requirement=self.asked.label)


def goals_of(study: Study, system: System) -> Iterator[Goal]:
    for asked in required_in_service(study, system):
        yield Goal(system.place, asked.key, None, asked)
    for case in other_cases(study, system):
        for asked in required_in_service(study, case.array):
            yield Goal(system.place, asked.key, None, case.named(asked), case.key)
    given = system.requirements
    for asked in required_lives(study, system):
        assert asked.requirement is not None
        limit = asked.requirement.limit
        if asked.key == "survival":
            life, goal = LifeRequirement(given.time, limit), Requirement(limit, is_probability=True)
            asked = replace(asked, key="survival_at_required_time", requirement=goal)
        else:
            life = LifeRequirement(limit, None if asked.key == "mean_life" else given.gamma)
        yield Goal(system.place, asked.key, life, asked)


def with_related_systems(study: Study, system: System) -> tuple[Study, System]:
    """An excerpt with every system that a change to this one, or to its plan, may touch."""

    def unit_ids(user: System) -> set[str]:
        used = (unit.id for unit in units_in_use(study, user))
        return {unit.id for unit in study.units_within(used)}

    owner = study.plan_owner(system)
    shared = unit_ids(owner)
    related = (each.id for each in study.systems if shared & unit_ids(each))
    excerpt = study.excerpt(system.id, owner.id, *related)
    # An array's own plan may hold a life that it is judged over too.
    arrays = tuple(filter(None, (study.array(each.id) for each in excerpt.arrays)))
    excerpt = replace(excerpt, arrays=arrays)
    return excerpt, value_at(excerpt, system.place)


class Trial:
    """With no `base` it is the study as it stands, which is always judged with the full effort.

    `simulations` counts those of all the trials of one base.
    """

    def __init__(
        self, study: Study, base: "Trial | None" = None, checks: Checks = Checks.ALL
    ) -> None:
        self.study, self._base, self.checks = study, base, checks
        self.simulations: Counter[Effort] = base.simulations if base else Counter()
        self._inputs: dict[Place, tuple[Any, ...]] = {}
        self._laws: dict[Place, Law] = {}
        self._assessed: dict[tuple[Place, Effort], Assessment] = {}
        self._lives: dict[Goal, Value] = {}
        self._systems: dict[Place, ServedSystem] = {}
        self._softness: dict[Goal, dict[str, float]] = base._softness if base else {}
        self._sketch_slacks: dict[Goal, float] = {}
        self._offsets: dict[Goal, tuple[float, float]] = {}

    def after(self, changes: Changes, checks: Checks) -> "Trial":
        study = self.study
        for place, value in changes:
            study = with_value(study, place, value)
        return Trial(study, self, checks)

    def touches(self, owner: Place) -> bool:
        return self._base is not None and self.inputs(owner) != self._base.inputs(owner)

    def inputs(self, owner: Place) -> tuple[Any, ...]:
        """The very excerpt and system that the verdict's own jobs get, or those of a case."""
        if owner not in self._inputs:
            excerpt, system, cases = with_other_cases(self.study, value_at(self.study, owner[:2]))
            self._inputs[owner[:2]] = excerpt, system
            self._inputs |= {(*owner[:2], each.key): (each.study, each.array) for each in cases}
        return self._inputs[owner]

    def value(self, goal: Goal, effort: Effort = Effort.FULL) -> Value:
        if self._base and not self.touches(goal.judged):
            return self._base.value(goal)
        if goal.life is None:
            return self.assessment(goal.judged, effort).value(goal.key)
        if goal not in self._lives:
            (study, system), law = self.inputs(goal.owner), self._law(goal.owner)
            if goal.life.survival is None:
                number = law.mean_life()
            elif goal.key.startswith("gamma"):
                number = law.gamma_life(goal.life.survival)
            else:
                number = law.survival(goal.life.time)
            model = design_model(study)
            value = replace(goal.asked, number=number, model=model)
            (self._lives[goal],) = marked_lives([value], study, system, {model: law})
        return self._lives[goal]

    def latest(self, goal: Goal) -> Value:
        """With the full effort, if that has been made."""
        return self.value(goal, self._effort_made(goal.judged))

    def with_error(self, goal: Goal) -> Value | None:
        """The latest figure with its error, where the law or the figure is simulated or rough."""
        is_simulated = self.is_simulated(goal.owner)
        if goal.life:
            return self.value(goal) if is_simulated else None
        found = self.assessment(goal.judged, self._effort_made(goal.judged))
        value = found.value(goal.key)
        if value.is_known and (is_simulated or any(map(is_rough, found.outcomes))):
            return replace(value, error=getattr(found.indices, goal.key).error)
        return value if value.is_known and value.error else None

    def slack(self, goal: Goal) -> float:
        """Zero or more if a brief calculation confirms it. In logarithms, to guide a search."""
        if goal.life and not self.is_simulated(goal.owner):
            return goal.life.slack(self._law(goal.owner))
        return _slack(self.value(goal, Effort.QUICK))

    def is_simulated(self, owner: Place) -> bool:
        """Whether the system's law from new is."""
        study, system = self.inputs(owner)
        return is_simulated(study, system, design_model(study))

    def sketch_slack(self, goal: Goal) -> float:
        """Of a life from new, with no simulation."""
        if goal not in self._sketch_slacks:
            assert goal.life is not None
            self._sketch_slacks[goal] = goal.life.slack(self._sketch(goal))
        return self._sketch_slacks[goal]

    def sketch_offset(self, goal: Goal) -> tuple[float, float]:
        """What the simulation adds to the sketch's slack at the required PFO, and its error."""
        if self._base and not self.touches(goal.owner):
            return self._base.sketch_offset(goal)
        if goal not in self._offsets:
            self._offsets[goal] = self._offset(goal)
        return self._offsets[goal]

    def _offset(self, goal: Goal) -> tuple[float, float]:
        assert goal.life is not None
        study, system = self.inputs(goal.owner)
        law, survival = self._law(goal.owner), goal.life.survival
        sampled = with_sampling_error(study, system, design_model(study), law)
        if not isinstance(sampled, SimulatedLaw):
            return 0.0, 0.0
        time = law.mean_life() if survival is None else law.gamma_life(survival)
        if not 0 < time < math.inf:
            return 0.0, 0.0
        if survival is None:
            error = (self.value(goal).error or 0.0) / time
        else:
            error = float(sampled.relative_error(np.array([time]))[0])
        offset = -LifeRequirement(time, survival).slack(self._sketch(goal))
        return offset if math.isfinite(offset) else 0.0, math.log1p(error)

    def doubt(self, goal: Goal) -> float:
        """The slack that a brief calculation needs in order to stand for the full one.

        It is 0 where the full one costs no more, or has to be made for a check.
        """
        if goal.life or not self.touches(goal.judged) or self._is_checked(goal.judged):
            return 0.0
        found = self.assessment(goal.judged, Effort.QUICK)
        value, figure = found.value(goal.key), getattr(found.indices, goal.key)
        if not (any(map(is_rough, found.outcomes)) and value.is_known):
            return 0.0
        errors = _CLEAR_SIMULATED if value.method is Method.SIMULATED else _CLEAR_FORMULA
        if goal.key == "mtbf":  # its own error is lopsided, and a bound has none
            failures, error = found.indices.failures
            worst = replace(value, number=found.system.terms.life / (failures + errors * error))
        else:
            assert value.number is not None and value.requirement is not None
            way = 1 if value.requirement.is_ceiling else -1
            worst = replace(value, number=value.number + way * errors * figure.error)
        worst = replace(worst, error=None, is_disputed=False, is_lower_bound=False)
        return max(_slack(value) - _slack(worst), _LEAST_DOUBT)

    def is_clear(self, goal: Goal) -> bool:
        """Whether a brief calculation leaves no need for the full one."""
        return 0 < self.doubt(goal) <= self.slack(goal)

    def assessment(self, owner: Place, effort: Effort) -> Assessment:
        if self._base and not self.touches(owner):
            return self._base.assessment(owner, Effort.FULL)
        effort = effort if self._base else Effort.FULL
        if (owner, effort) not in self._assessed:
            checkpoint()
            study, system = self.inputs(owner)
            if effort is Effort.FULL and self.checks is Checks.NONE:
                found = assess(self._served(owner), system.requirements, effort)
            elif effort is Effort.FULL:
                is_checked = self.checks is Checks.ALL and system.plan.is_checked
                plan = replace(system.plan, is_checked=is_checked)
                found = assessment_of(study, replace(system, plan=plan))
            else:
                # With no requirement to be in doubt, nothing is simulated while a formula holds.
                found = assess(self._served(owner), Requirements(), effort)
                found = replace(found, values=found.judged(system.requirements))
            self._assessed[owner, effort] = found
            self.simulations[effort] += self._is_newly_simulated(owner, found)
        return self._assessed[owner, effort]

    def fault(self, owner: Place) -> str:
        """What would leave the verdict on that system incomplete; empty if nothing would."""
        study, system = self.inputs(owner)
        try:
            for model in models_of(study):
                system_sketch(study, system, model, {})
            is_judged = is_assessed(self.study, value_at(self.study, owner))
            is_checked = is_judged and self._is_checked(owner)
            effort = Effort.FULL if is_checked else self._effort_made(owner)
            found = self.assessment(owner, effort) if is_judged else None
        except InputError as error:
            return str(error)
        if found is None or not found.is_disputed:
            return ""
        if found.is_refuted:
            return _("A formula and a simulation disagree.")
        return _("The kit holds too few spares.")

    def _is_checked(self, owner: Place) -> bool:
        system = self.inputs(owner)[1]
        if self.checks is Checks.ALL and system.plan.is_checked:
            return True
        return relies_on_stock(system, self._served(owner))

    def _served(self, owner: Place) -> ServedSystem:
        if owner not in self._systems:
            self._systems[owner] = served_system(*self.inputs(owner))
        return self._systems[owner]

    def _sketch(self, goal: Goal) -> Law:
        """Fitted to the study as it stands, at the required PFO or else at the median."""
        assert goal.life is not None
        model = design_model(self.study)
        if goal not in self._softness:
            study, system = (self._base or self).inputs(goal.owner)
            self._softness[goal] = fitted_softness(study, system, model, goal.life.survival or 0.5)
        study, system = self.inputs(goal.owner)
        return system_sketch(study, system, model, self._softness[goal])

    def _effort_made(self, owner: Place) -> Effort:
        return Effort.FULL if (owner, Effort.FULL) in self._assessed else Effort.QUICK

    def _law(self, owner: Place) -> Law:
        if owner not in self._laws:
            study, system = self.inputs(owner)
            self._laws[owner] = system_law(study, system, design_model(study))
        return self._laws[owner]

    def _is_newly_simulated(self, owner: Place, found: Assessment) -> bool:
        if self._base is None:
            return False
        before = self._base._assessed.get((owner, Effort.FULL))
        kept = before.system.members if before and before.system.terms == found.system.terms else ()
        pairs = zip(found.system.members, found.outcomes, strict=True)
        return any(
            (own.histories or found.simulated or is_rough(own)) and each not in kept
            for each, own in pairs
        )


def _slack(value: Value) -> float:
    goal = value.requirement
    if goal is None or value.number is None or not value.is_known:
        return -_MOST_SLACK
    error = value.error or 0.0
    if goal.is_probability:
        has, needs = 1 - goal.limit, 1 - value.number + error
    elif goal.is_ceiling:
        has, needs = goal.limit, value.number + error
    else:
        has, needs = value.number - error, goal.limit
    size = abs(math.log(has / needs)) if has > 0 and needs > 0 else _MOST_SLACK
    return min(max(size, _LEAST_SLACK), _MOST_SLACK) * (1 if value.is_confirmed else -1)
