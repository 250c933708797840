"""The least step of one adjustment that leaves every requirement confirmed.

Lives from new rise with the step. Indices in service need not, so nothing is taken on trust: the
search only proposes steps, and one stands when the verdict's own test has passed it, or when a
brief simulation has passed it by so much that the verdict's longer one will too.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from workbench.analyses.core.section import Method, Value
from workbench.analyses.in_service.assessment import Assessment
from workbench.analyses.in_service.period_search import PeriodSearch
from workbench.analyses.requirements.adjustments import Adjustment, AdjustmentKind
from workbench.analyses.requirements.sketches import least_by_sketch
from workbench.analyses.requirements.trials import Checks, Goal, Trial
from workbench.arrays.allocation import STEPS_PER_DECADE, Answer, allocate, first_met
from workbench.common.errors import InputError, Place
from workbench.simulation.in_service import Effort
from workbench.study.schema.requirements import Requirements

# For one adjustment: the brief simulations after which it is narrowed no more, and the full checks.
_MOST_SIMULATIONS, _MOST_CHECKS = 8, 3
_MOST_FOR_PERIOD = 20
# A period that is shorter by up to this factor is preferred if it needs no full simulation.
_NEAR_PERIOD = 1.2

# The probes for a missed index, in strides. The end of the range comes after them.
_PROBES = (1, 8, 32)
# A probe that closes less of the gap than this share is followed by the end of the range.
_LEAST_GAIN = 0.02
# A brief simulation does not tell apart two steps whose slacks are closer than this.
_CLOSE, _CLOSE_IF_ROUGH = 0.03, 0.12
# The indices that depend on the failures alone, and not on how long the system stands.
_BY_FAILURES = ("mtbf", "survival")


@dataclass(frozen=True)
class Standing:
    """The study as it stands, for the system at `own`. `faulty` systems cannot be judged."""

    trial: Trial
    own: Place
    goals: Sequence[Goal]
    unmet: Sequence[Goal]
    faulty: Sequence[Place]
    is_checked_later: bool = False  # the caller repeats the plan's check on the step that it takes

    @property
    def checks(self) -> Checks:
        """A plan's check by simulation takes seconds a row, too long for a mere relaxation."""
        if self.is_checked_later:
            return Checks.NONE
        return Checks.ALL if self.unmet else Checks.STOCK


@dataclass(frozen=True)
class Solved:
    """`left` are other systems' requirements that are unmet now, and stay so at this step."""

    adjustment: Adjustment
    answer: Answer[Goal]
    trial: Trial
    left: Sequence[Goal] = ()

    @property
    def needed(self) -> float | None:
        return self.adjustment.value(self.answer.step) if self.answer.is_met else None

    @property
    def reached(self) -> Value | None:
        """The binding figure at the needed step, if it has an error to state."""
        goal = self.answer.binding
        if goal is None or not self.answer.is_met or goal in self.left:
            return None
        return self.trial.with_error(goal)


def solve(standing: Standing, adjustment: Adjustment) -> Solved:
    """Gives up another system's requirement only if it is unmet now and this cannot mend it."""
    search = _Search(standing, adjustment)
    held = [goal for goal in standing.goals if goal.owner not in standing.faulty]
    held = [goal for goal in held if goal.owner == standing.own or search.bears_on(goal)]
    while True:
        answer = search.answer(held)
        others = [goal for goal in held if goal in standing.unmet and goal.owner != standing.own]
        if answer.is_met or not others:
            break
        given_up = [answer.binding] if answer.binding in others else others
        held = [goal for goal in held if goal not in given_up]
    left = [goal for goal in standing.unmet if goal not in held] if answer.is_met else []
    return Solved(adjustment, answer, search.at(answer.step), left)


class _Search:
    def __init__(self, standing: Standing, adjustment: Adjustment) -> None:
        self._standing, self._adjustment = standing, adjustment
        self._trials: dict[int, Trial] = {}
        self._judged: set[int] = set()
        self._refusals: dict[int, str] = {}
        self._spent_before = standing.trial.simulations[Effort.QUICK]
        ends = self.at(adjustment.steps[0]), self.at(adjustment.steps[-1])
        places = (system.place for system in standing.trial.study.systems)
        self._touched = [place for place in places if any(end.touches(place) for end in ends)]

    def at(self, step: int) -> Trial:
        if step not in self._trials:
            changes = self._adjustment.changes(step)
            self._trials[step] = self._standing.trial.after(changes, self._standing.checks)
        return self._trials[step]

    def bears_on(self, goal: Goal) -> bool:
        is_upkeep = self._adjustment.kind in (AdjustmentKind.PERIOD, AdjustmentKind.SERVICE)
        return goal.owner in self._touched and not (is_upkeep and goal.life)

    def answer(self, held: Sequence[Goal]) -> Answer[Goal]:
        adjustment, unmet = self._adjustment, self._standing.unmet
        steps = adjustment.steps
        start = min(max(adjustment.start, steps[0]), steps[-1])
        if stuck := [goal for goal in held if goal in unmet and not self.bears_on(goal)]:
            return Answer(start, False, stuck[0])
        if floored := next(filter(self._is_below_repair_time, unmet), None):
            return Answer(start, False, floored)
        lowest: Answer[Goal] = Answer(steps[0], True, None)
        # What already falls short is not made worse by a relaxation.
        if spared := [goal for goal in unmet if goal not in held and self.bears_on(goal)]:
            lowest = Answer(start, True, spared[0])
        # A mean life costs a whole integral, so it comes last.
        lives = [goal for goal in held if goal.life and self.bears_on(goal)]
        lives.sort(key=lambda goal: goal.key == "mean_life")
        indices = [goal for goal in held if not goal.life]
        if (
            indices
            and adjustment.kind is AdjustmentKind.LIFE
            and lowest.step < start - STEPS_PER_DECADE
        ):
            lowest = Answer(start - STEPS_PER_DECADE, True, None)  # a simulation would take long
        if lives:
            found = self._from_new(lives, range(lowest.step, steps[-1] + 1), start)
            if not found.is_met:
                return found
            lowest = found if found.step > lowest.step else lowest
        if adjustment.kind is AdjustmentKind.PERIOD:
            return self._confirmed(held, self._periods(indices, start))
        found = self._in_service(indices, lowest, max(start, lowest.step)) if indices else lowest
        return self._confirmed(held, self._with_steps_up(found, start))

    def _from_new(self, goals: Sequence[Goal], steps: range, start: int) -> Answer[Goal]:
        now, stride = self._standing.trial, self._adjustment.stride
        if any(now.is_simulated(goal.owner) for goal in goals):
            return least_by_sketch(now, self.at, goals, steps, start, stride)
        return allocate(lambda goal, step: self.at(step).slack(goal), goals, steps, start, stride)

    def _is_below_repair_time(self, goal: Goal) -> bool:
        """Where every repair takes the plan's fixed time, no search can find a shorter one."""
        kind, own, limit = self._adjustment.kind, self._standing.own, goal.asked.requirement
        is_of_copies = kind is AdjustmentKind.RESERVE and own[0] == "stations"
        if goal.key != "restoration" or goal.owner != own or limit is None:
            return False
        served = self._standing.trial.assessment(own, Effort.FULL).system
        is_fixed = not any(
            member.copies.spare or any(slot.is_at_once for slot in member.slots)
            for member in served.members
        )
        changed = {
            place[-1] for place, _value in self._adjustment.changes(self._adjustment.steps[-1])
        }
        is_unmoved = not (changed & {"repair_time", "replaced"} or is_of_copies)
        return is_fixed and is_unmoved and (served.terms.repair_time or 0) > limit.limit

    def slack(self, goals: Iterable[Goal], step: int) -> float:
        return min(self._slack(goal, step) for goal in goals)

    def _slack(self, goal: Goal, step: int) -> float:
        self._judged.add(step)
        now = self._standing.trial
        if step == self._adjustment.start and self._is_simulated_now(goal):
            return now.slack(goal)  # the present value, but for its rounding
        if step not in self._refusals:
            try:
                return self.at(step).slack(goal)
            except InputError as error:
                self._refusals[step] = str(error)
        return -math.inf

    def _is_simulated_now(self, goal: Goal) -> bool:
        now = self._standing.trial
        return self._adjustment.stride > 1 and now.value(goal).method is Method.SIMULATED

    def _doubt(self, goal: Goal, step: int) -> float:
        """Of a step whose slack has been asked for."""
        is_now = step == self._adjustment.start
        if is_now or step in self._refusals or self._standing.is_checked_later:
            return 0.0
        return self.at(step).doubt(goal)

    def _clearance(self, goals: Iterable[Goal], step: int) -> float:
        """The slack beyond what spares the step a full simulation."""
        return min(self._slack(goal, step) - self._doubt(goal, step) for goal in goals)

    def _worst(self, goals: Sequence[Goal], step: int) -> Goal:
        return min(goals, key=lambda goal: self._slack(goal, step))

    def _result(self, goals: Sequence[Goal], step: int, missed: int) -> Answer[Goal]:
        """Met at `step` with what binds at the step `missed`, or else what is missed at `step`."""
        if self.slack(goals, step) < 0:
            return Answer(step, False, self._worst(goals, step), self._refusals.get(step, ""))
        return Answer(step, True, self._worst(goals, missed))

    def _in_service(self, goals: Sequence[Goal], lowest: Answer[Goal], start: int) -> Answer[Goal]:
        missed = [goal for goal in goals if self._slack(goal, start) < 0]
        if not missed:
            step = self._narrowed(goals, 1, lowest.step, start)
            if step == lowest.step:
                return lowest
            below = [each for each in self._judged if each < step]
            return self._result(goals, step, max(below, default=step))
        found = self._probed(goals, missed, start, self._adjustment.steps[-1])
        is_too_long = any(goal.key == "restoration" for goal in missed)
        if not found.is_met and is_too_long and self._adjustment.kind is AdjustmentKind.LIMIT:
            fewer = self._probed(goals, missed, start, lowest.step)
            return fewer if fewer.is_met else found
        return found

    def _probed(
        self, goals: Sequence[Goal], missed: Sequence[Goal], start: int, end: int
    ) -> Answer[Goal]:
        """The step nearest to `start` that mends what is `missed`, held against all the goals."""
        way, tried = (1 if end >= start else -1), [start]
        reaches = [min(each * self._adjustment.stride, abs(end - start)) for each in _PROBES]
        probes = list(dict.fromkeys([*(start + way * each for each in reaches), end]))
        while probes:
            last, step = tried[-1], probes.pop(0)
            tried.append(step)
            before, slack = self.slack(missed, last), self.slack(missed, step)
            if slack >= 0:
                step = self._cleared(missed, last, step)
                return self._result(goals, self._narrowed(missed, way, last, step, True), last)
            if step in self._refusals or (way < 0 and slack <= before):
                break
            if self._is_missed_throughout(missed, end):
                tried.append(end)
                break
            is_flat = slack < before * (1 - _LEAST_GAIN)
            if is_flat and not self._is_in_doubt(missed, step) and len(tried) > self._fewest_probes:
                probes = probes[-1:]
        best = max(reversed(tried), key=lambda each: self.slack(missed, each))
        return Answer(best, False, self._worst(missed, best), self._refusals.get(tried[-1], ""))

    def _is_missed_throughout(self, goals: Sequence[Goal], end: int) -> bool:
        """Where a figure can only gain from a step, a miss at the end is a miss at every step."""
        kind = self._adjustment.kind
        if kind is AdjustmentKind.LIFE:
            goals = [goal for goal in goals if goal.key in _BY_FAILURES]
        elif kind is not AdjustmentKind.SERVICE:
            return False
        return any(
            self._slack(goal, end) < 0
            and end not in self._refusals
            and self.at(end).value(goal, Effort.QUICK).is_missed
            for goal in goals
        )

    def _cleared(self, goals: Sequence[Goal], missed: int, met: int) -> int:
        """A step up to three strides past `met` that needs no full simulation, if there is one."""
        steps, stride = self._adjustment.steps, self._adjustment.stride
        lacking = -self._clearance(goals, met)
        if lacking <= 0 or stride == 1 or met < missed:
            return met
        slope = (self.slack(goals, met) - self.slack(goals, missed)) / (met - missed)
        # The slope is as rough as the simulations, and a brief one costs a tenth of a full one.
        reaches = min(max(2 * lacking / slope, stride), 3 * stride), 3 * stride
        further = (min(met + math.ceil(each), steps[-1]) for each in reaches)
        return next((step for step in further if self._clearance(goals, step) >= 0), met)

    @property
    def _fewest_probes(self) -> int:
        """Probes by formula cost little, so they are all made."""
        return 1 if self.spent else len(_PROBES)

    @property
    def spent(self) -> int:
        return self._standing.trial.simulations[Effort.QUICK] - self._spent_before

    def _narrowed(
        self, goals: Sequence[Goal], way: int, far: int, met: int, is_far_missed: bool = False
    ) -> int:
        """From a step that is `met` towards `far`, which lies the other `way`."""

        measure = self._clearance if self._clearance(goals, met) >= 0 else self.slack

        def slack(step: int) -> float:
            return measure(goals, way * step)

        def is_enough(step: int) -> bool:
            doubt = self.slack(goals, way * step) - self._clearance(goals, way * step)
            close = min(max(_CLOSE, doubt), _CLOSE_IF_ROUGH)
            return self.spent >= _MOST_SIMULATIONS or (self.spent > 0 and slack(step) < close)

        low, high, stride = way * far, way * met, self._adjustment.stride
        return way * first_met(
            slack, low, high, high, stride, is_enough, low if is_far_missed else None
        )

    def _is_in_doubt(self, goals: Iterable[Goal], step: int) -> bool:
        """Whether a longer calculation may yet confirm them all."""
        if step in self._refusals:
            return False
        values = (self.at(step).value(goal, Effort.QUICK) for goal in goals)
        return all(value.is_known and not value.is_missed for value in values)

    def _periods(self, goals: Sequence[Goal], start: int) -> list[Answer[Goal]]:
        """The longest periods that a brief calculation passes, or else the nearest miss."""
        if self.slack(goals, 1) >= 0:
            return [Answer(1, True, None)]
        try:
            search = _LongestPeriod(self, self._standing, goals)
            with suppress(_EffortSpentError):
                search.best()
        except InputError as error:
            return [Answer(start, False, None, str(error))]
        counts = sorted(search.tried)
        if met := [count for count in counts if not search.shortfall(count)]:
            longer = max((count for count in counts if count < met[0]), default=1)
            near = (count for count in met if count <= met[0] * _NEAR_PERIOD)
            first = next((count for count in near if self._clearance(goals, count) >= 0), met[0])
            return [self._result(goals, count, longer) for count in met if count >= first]
        best = min(counts, key=search.shortfall)
        return [self._result(goals, best, best)]

    def _with_steps_up(self, found: Answer[Goal], start: int) -> Iterator[Answer[Goal]]:
        """The steps to check in turn. A relaxation comes back towards the present value."""
        yield found
        step, top = found.step, self._adjustment.steps[-1]
        if step < start:
            later = [(step + start + 1) // 2, start]
        else:
            stride = self._adjustment.stride
            later = [min(step + stride // 8 + 1, top), min(step + stride + 1, top)]
        if found.is_met:
            yield from (replace(found, step=each) for each in dict.fromkeys(later) if each != step)

    def _confirmed(self, held: Sequence[Goal], proposed: Iterable[Answer[Goal]]) -> Answer[Goal]:
        """The first step that passes the verdict's test."""
        failed: Answer[Goal] | None = None
        is_exacting = self._standing.is_checked_later
        for answer, _check in zip(proposed, range(_MOST_CHECKS), strict=False):
            if not answer.is_met and (answer.refusal or not self._is_in_doubt(held, answer.step)):
                return answer
            trial = self.at(answer.step)
            try:
                unclear = (g for g in held if is_exacting or not trial.is_clear(g))
                lacking = next((g for g in unclear if not trial.value(g).is_confirmed), None)
            except InputError as error:
                return Answer(answer.step, False, None, str(error))
            if lacking is None and (fault := self._new_fault(trial)):
                return Answer(answer.step, False, None, fault)
            if lacking is None:
                return replace(answer, is_met=True, binding=(failed or answer).binding)
            failed = Answer(answer.step, False, lacking)
        assert failed is not None
        return failed

    def _new_fault(self, trial: Trial) -> str:
        faults = ((owner, trial.fault(owner)) for owner in self._touched if trial.touches(owner))
        before = self._standing.trial
        return next((fault for owner, fault in faults if fault and not before.fault(owner)), "")


class _EffortSpentError(Exception):
    pass


class _LongestPeriod(PeriodSearch):
    """Goes by the fewest services, and by the requirements of every system under the plan."""

    def __init__(self, search: _Search, standing: Standing, goals: Sequence[Goal]) -> None:
        self._search, self._own, self._goals = search, standing.own, goals
        served = standing.trial.assessment(standing.own, Effort.FULL).system
        super().__init__(served, Requirements())

    def at(self, intervals: int) -> Assessment:
        if self.tried and intervals not in self.tried and self._search.spent >= _MOST_FOR_PERIOD:
            raise _EffortSpentError
        self.tried[intervals] = self._search.at(intervals).assessment(self._own, Effort.QUICK)
        return self.tried[intervals]

    def _go_longer(self) -> None:
        """Fewer services do not mend too many failures, and each such period is simulated."""
        found = self._search.at(self._first)
        by_failures = (goal for goal in self._goals if goal.key in _BY_FAILURES)
        if any(found.value(goal, Effort.QUICK).is_missed for goal in by_failures):
            self.at(1)
        else:
            super()._go_longer()

    def loss(self, intervals: int) -> float:
        return math.inf if self.shortfall(intervals) else intervals

    def shortfall(self, intervals: int) -> float:
        self.at(intervals)
        return sum(max(-self._search.slack([goal], intervals), 0) for goal in self._goals)
