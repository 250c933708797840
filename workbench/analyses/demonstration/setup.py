"""A test's levels and plan, from the study and from what the engineer has typed."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from workbench.analyses.demonstration.subject import Subject, subject_of
from workbench.analyses.requirements.trials import with_related_systems
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _
from workbench.common.places import value_at
from workbench.demonstration.counted import CountedPlan, counted_plan
from workbench.demonstration.timed import Risks, TimedPlan, fixed_plan, sequential_plan
from workbench.laws import Law
from workbench.study.schema.checklist.demonstration import Demonstration
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)
# The search's own error must not round a required 50 000 h up to 50 100 h.
_SEARCH_ERROR = 5e-5
_LEAST_FAILURE = 1e-10
_LONGEST = 1e15
_MOST_PIECES = 10**6


def plan_inputs(study: Study, system: System) -> tuple[Study, System, Demonstration]:
    """The test is kept apart from the design, so that its edits leave the design's results."""
    test = system.demonstration
    data = next((each for each in study.life_data if each.id == test.life_data), None)
    if test.unit is None and data is not None:
        test = replace(test, unit=data.unit)
    excerpt = with_related_systems(study, system)[0]
    bare: dict[str, Any] = {
        name: tuple(replace(each, demonstration=Demonstration()) for each in getattr(excerpt, name))
        for name in ("arrays", "stations")
    }
    excerpt = replace(excerpt, **bare)
    return excerpt, value_at(excerpt, system.place), test


def mtbf_over(law: Law, time: float) -> float:
    """The time run for each failure, among new pieces that run to `time` or to their failure."""
    failure = law.failure(time)
    if not failure:
        return math.inf
    if law.survival(time) < 1e-9:
        return law.mean_life()
    return time / 2 * float(_WEIGHTS @ law.survival(time / 2 * (_NODES + 1))) / failure


def rounded(number: float, is_up: bool, digits: int = 3) -> float:
    step = 10.0 ** (math.floor(math.log10(number)) + 1 - digits)
    steps = number / step
    whole = math.ceil(steps * (1 - _SEARCH_ERROR)) if is_up else int(steps * (1 + _SEARCH_ERROR))
    return float(f"{whole * step:.12g}")


@dataclass(frozen=True)
class Setup:
    """Levels are MTBFs for a timed plan, and chances of failure in one trial for a counted one.

    `needed` is the level that the system's requirements call for, if they bound it.
    """

    system: System
    test: Demonstration
    subject: Subject
    needed: float | None
    rejectable: float
    is_typed: bool

    @property
    def place(self) -> Place:
        return (*self.system.place, "demonstration")

    @property
    def risks(self) -> Risks:
        return Risks(self.test.supplier_risk, self.test.customer_risk)


@dataclass(frozen=True)
class TimedSetup(Setup):
    plan: TimedPlan

    @property
    def acceptable(self) -> float:
        return self.rejectable * self.test.ratio

    @property
    def is_too_lax(self) -> bool:
        return self.needed is not None and self.rejectable < self.needed

    @property
    def pieces(self) -> int:
        return self.test.pieces or math.ceil(self.plan.longest / self.test.piece_time)

    @property
    def piece_time(self) -> float:
        return self.plan.longest / self.pieces

    @property
    def predicted(self) -> float:
        return mtbf_over(self.subject.law, self.piece_time)


@dataclass(frozen=True)
class CountedSetup(Setup):
    plan: CountedPlan
    piece_time: float

    @property
    def acceptable(self) -> float:
        return self.rejectable / self.test.ratio

    @property
    def is_too_lax(self) -> bool:
        return self.needed is not None and self.rejectable > self.needed * (1 + 1e-6)

    @property
    def predicted(self) -> float:
        return self.subject.law.failure(self.piece_time)


def setup_of(study: Study, system: System, test: Demonstration) -> TimedSetup | CountedSetup:
    subject = subject_of(study, system, test.unit)
    try:
        if test.kind == "survival":
            return _counted(study, system, test, subject)
        return _timed(system, test, subject)
    except InputError as error:
        place = error.place or ("ratio",)
        raise InputError(str(error), (*system.place, "demonstration", *place)) from None


def timed_plan(kind: str, ratio: float, risks: Risks, rejectable: float) -> TimedPlan:
    make = sequential_plan if kind == "sequential" else fixed_plan
    plan = make(ratio, risks).scaled(rejectable)
    if plan.accept_at[0] < 1000:
        return plan
    # Whole hours, so that a log which has run for the printed time is accepted.
    return TimedPlan(
        *(tuple(float(round(t)) for t in ts) for ts in (plan.accept_at, plan.reject_by))
    )


def _no_level(subject: Subject, field: str) -> InputError:
    text = _("The study gives no level that a test of “{name}” could show. Type one.")
    return InputError(text.format(name=subject.name), (field,))


def _timed(system: System, test: Demonstration, subject: Subject) -> TimedSetup:
    risks, factor = Risks(test.supplier_risk, test.customer_risk), subject.factor or 1.0
    length = timed_plan(test.kind, test.ratio, risks, 1.0).longest

    def level_over(time: float) -> float:
        level = min(factor * mtbf_over(subject.law, time / factor), _LONGEST)
        return level if subject.factor else level / test.ratio

    first = test.mtbf or level_over(test.piece_time)
    pieces = test.pieces or math.ceil(length * first / test.piece_time)
    if pieces > _MOST_PIECES and not test.pieces:
        text = _("The test of “{name}” would take over a million pieces. Allow more time on each.")
        raise InputError(text.format(name=subject.name), ("piece_time",))
    time = length * first / pieces
    if test.mtbf is None:
        # The level of an object that wears depends on the time on a piece, which it sets in turn.
        def excess(log_time: float) -> float:
            return math.log(length * level_over(math.exp(log_time)) / pieces) - log_time

        ends = math.log(1 / _LONGEST), math.log(_LONGEST * length) + 1
        if excess(ends[0]) > 0:
            from scipy.optimize import brentq  # slow to import, and few studies need it

            time = math.exp(brentq(excess, *ends, xtol=1e-9))
    level = level_over(time)
    if test.mtbf is None and level * test.ratio >= _LONGEST:
        raise _no_level(subject, "mtbf")
    needed = rounded(level, True) if subject.factor else None
    rejectable = test.mtbf or needed or rounded(level, False)
    plan = timed_plan(test.kind, test.ratio, risks, rejectable)
    return TimedSetup(system, test, subject, needed, rejectable, test.mtbf is not None, plan)


def _counted(study: Study, system: System, test: Demonstration, subject: Subject) -> CountedSetup:
    asked = system.requirements
    usual = asked.time if asked.survival else asked.mission or study.settings.mission_time
    time = test.mission or usual
    level = subject.law.failure(time / (subject.factor or 1.0))
    needed = rounded(level, False) if subject.factor and level > _LEAST_FAILURE else None
    if test.survival is not None:
        rejectable = 1 - test.survival
    elif level > _LEAST_FAILURE:
        rejectable = needed or rounded(level * test.ratio, True)
    else:
        raise _no_level(subject, "survival")
    if rejectable >= 1:
        raise _no_level(subject, "survival")
    risks = Risks(test.supplier_risk, test.customer_risk)
    plan = counted_plan(rejectable / test.ratio, rejectable, risks)
    is_typed = test.survival is not None
    return CountedSetup(system, test, subject, needed, rejectable, is_typed, plan, time)
