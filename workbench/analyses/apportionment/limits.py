"""What one unit type's supplier is asked for, in the round figures that are printed."""

import math
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import NamedTuple

from workbench.laws import Law
from workbench.study.schema.units import Unit

_MEAN_DIGITS, _PRINTED_DIGITS = 3, 4
# A type that would have to improve by less than this is left as predicted.
_LEAST_FACTOR = 1.001
_AGES_IN_MEANS = (0.001, 0.1, 1.0, 3.0)


class Limits(NamedTuple):
    """A type with a constant rate has a `rate`, and any other a `gamma_life`."""

    mean: float
    rate: float | None
    gamma_life: float | None


@dataclass(frozen=True)
class SuppliedType:
    """The greatest `weight` is 1, and that of a type which stays as predicted is 0."""

    unit: Unit
    pieces: int
    predicted: Limits
    weight: float

    @property
    def may_never_fail(self) -> bool:
        return math.isinf(self.predicted.mean)

    def limits(self, factor: float) -> Limits:
        """For a life `factor`^weight times as long. Where it stays, the prediction meets them."""
        now, own = self.predicted, factor**self.weight
        mean = _rounded(now.mean * own, _MEAN_DIGITS, ROUND_CEILING)
        longer, lower = ROUND_CEILING, ROUND_FLOOR
        if own < _LEAST_FACTOR and mean >= _rounded(now.mean, _PRINTED_DIGITS, ROUND_FLOOR):
            mean, longer, lower = now.mean, lower, longer
        stretch = mean / now.mean
        return Limits(
            _rounded(mean, _PRINTED_DIGITS, longer),
            now.rate and _rounded(now.rate / stretch, _PRINTED_DIGITS, lower),
            now.gamma_life and _rounded(now.gamma_life * stretch, _PRINTED_DIGITS, longer),
        )

    def stretch(self, factor: float, is_by_mean: bool) -> float:
        """How many times as long a unit lives that just has the MTTF, or else the other limit."""
        now, asked = self.predicted, self.limits(factor)
        if now.rate and asked.rate and not is_by_mean:
            return now.rate / asked.rate
        if now.gamma_life and asked.gamma_life and not is_by_mean:
            return asked.gamma_life / now.gamma_life
        return asked.mean / now.mean


def predicted(law: Law, gamma: float) -> Limits:
    mean = law.mean_life()
    if math.isinf(mean):
        return Limits(mean, None, None)
    if all(math.isclose(law.hazard(age * mean) * mean, 1, rel_tol=1e-6) for age in _AGES_IN_MEANS):
        return Limits(mean, 1 / mean, None)
    return Limits(mean, None, law.gamma_life(gamma))


def _rounded(number: float, digits: int, rounding: str) -> float:
    # Nine digits drop the dust, which would carry a round figure on to the next one.
    return float(Context(digits, rounding).create_decimal(f"{number:.9g}"))
