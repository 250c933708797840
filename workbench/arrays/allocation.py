"""The inverse problem: the least step of an adjustment that meets every requirement."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Generic, TypeVar

from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.laws import Law

Required = TypeVar("Required")

STEPS_PER_DECADE = 900
# An exact tie meets its requirement. This covers the error of a mean, and a verdict allows more.
_TIE = 1e-8


@dataclass(frozen=True, slots=True)
class LifeRequirement:
    """P(time) ≥ `survival`, or without it, a mean life of at least `time`."""

    time: float
    survival: float | None = None

    def slack(self, law: Law) -> float:
        """Zero or more when it is met. In logarithms, where adjustments act almost linearly."""
        if self.survival is None:
            reached, asked = law.mean_life(), self.time
        else:
            reached, asked = -math.log(self.survival), -law.log_survival(self.time)
        if asked <= 0:
            return math.inf
        return math.log(ratio) + _TIE if (ratio := reached / asked) > 0 else -math.inf


@dataclass(frozen=True)
class Answer(Generic[Required]):
    """If not `is_met`, `step` is as far as the adjustment goes and `binding` is still missed there.

    Otherwise `binding` is missed one step lower, and is None if there is no lower step.
    `refusal` says why the next step has no result, when that is what ended the search.
    """

    step: int
    is_met: bool
    binding: Required | None
    refusal: str = ""


def three_digits(step: int) -> float:
    """The numbers of three significant digits, in order: step 0 is 1.00 and step 1 is 1.01."""
    decade, rest = divmod(step, STEPS_PER_DECADE)
    return float(f"{100 + rest}e{decade - 2}")


def three_digit_step(number: float) -> int:
    """The step of `three_digits` nearest to a number above zero."""
    mantissa, decade = f"{number:.2e}".split("e")
    return int(decade) * STEPS_PER_DECADE + round(100 * float(mantissa)) - 100


def allocate(
    slack_at: Callable[[Required, int], float],
    requirements: Sequence[Required],
    steps: range,
    start: int,
    stride: int = 1,
) -> Answer[Required]:
    """A higher step must have more slack. The search sets out from `start` by `stride`.

    Each requirement is searched in what those before it leave, so put the costly ones last. Where
    `slack_at` refuses a step, the adjustment ends.
    """
    start = min(max(start, steps[0]), steps[-1])
    refused: dict[int, str] = {}

    @cache
    def slack(requirement: Required, step: int) -> float:
        checkpoint()
        try:
            return slack_at(requirement, step)
        except InputError as error:
            if step == start:
                raise
            refused[step] = str(error)
            return math.inf if step > start else -math.inf

    least, binding = steps[0], None
    while True:
        before = least
        for requirement in requirements:
            if binding is not None and slack(requirement, least) >= 0:
                continue
            found = first_met(
                partial(slack, requirement), least, steps[-1], max(start, least), stride
            )
            if found > steps[-1] or found in refused:
                return Answer(found - 1, False, requirement, refused.get(found, ""))
            if found > least:
                least, binding = found, requirement
        # A second pass proves all requirements at one step, even if a higher step can be worse.
        if least == before:
            refusal = refused.get(least - 1, "")
            return Answer(least, True, None if refusal else binding, refusal)


def first_met(
    slack: Callable[[int], float],
    low: int,
    high: int,
    start: int,
    stride: int,
    is_enough: Callable[[int], bool] = lambda _met: False,
    missed: int | None = None,
) -> int:
    """A step that has slack while the one below has none; `high` + 1 if no step has any.

    It stops sooner at a step with slack that `is_enough`. `missed` is a step known to have none.
    """
    step, last, widths = start, start if missed is None else missed, [math.inf] * 3
    missed, met = low - 1 if missed is None else missed, high + 1
    while True:
        if slack(step) >= 0:
            met = step
        else:
            missed = step
        if met - missed == 1 or (met <= high and is_enough(met)):
            return met
        guess = _secant(last, slack(last), step, slack(step))
        if missed < low or met > high:
            direction = 1 if met > high else -1
            ahead = direction * (guess - step)
            # Overshoot the estimate, so as to close the bracket.
            move = min(1.2 * ahead + 1, 4 * stride) if ahead > 0 else stride
            guess, stride = step + direction * move, 2 * stride
        else:
            widths.append(met - missed)
            if not missed <= guess <= met or widths[-1] > widths[-4] / 2:
                guess = (missed + met) / 2
        last, step = step, min(max(math.ceil(guess), missed + 1), met - 1)


def _secant(x0: int, y0: float, x1: int, y1: float) -> float:
    if y0 == y1 or not math.isfinite(y1 - y0):
        return math.nan
    return x1 - y1 * (x1 - x0) / (y1 - y0)
