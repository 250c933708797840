"""Checks on a law's parameters. Each takes the translated message, with a {value} placeholder."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _

from .numerics.state import Floats

BAD_MEAN = N_("The mean life must be a number above zero, not {value}.")
BAD_RATE = N_("The failure rate must be a number, zero or above, not {value}.")
BAD_CV = N_("The coefficient of variation must be a number above zero, not {value}.")
_BAD_TIME = N_("A time must be a number of hours, zero or above, not {value}.")


def _refusal(message: str, value: object) -> InputError:
    return InputError(_(message).format(value=repr(value) if isinstance(value, str) else value))


def number(value: object, message: str, accepts: Callable[[float], bool]) -> float:
    if type(value) is float and accepts(value):  # a long parts list makes a law of every row
        return value
    if isinstance(value, (str, bytes, bool)):
        raise _refusal(message, value)
    try:
        result = float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        raise _refusal(message, value) from None
    if not accepts(result):
        raise _refusal(message, value)
    return result


def positive(value: object, message: str) -> float:
    return number(value, message, lambda x: 0 < x < math.inf)


def non_negative(value: object, message: str) -> float:
    return number(value, message, lambda x: 0 <= x < math.inf)


def share(value: object, message: str) -> float:
    return number(value, message, lambda x: 0 <= x <= 1)


def life(value: object, message: str = BAD_MEAN) -> float:
    """A time scale. Infinity is the life of a unit that never fails."""
    return number(value, message, lambda x: x > 0)


def whole(value: object, message: str, least: int, most: float = math.inf) -> int:
    return int(number(value, message, lambda x: least <= x <= most and x.is_integer()))


def numbers(values: ArrayLike, message: str, low: float, high: float) -> Floats:
    """An array of any shape whose entries all lie from `low` to `high`."""
    if type(values) is float and low <= values <= high:
        return np.array(values)
    try:
        given = np.asarray(values)
        if given.dtype.kind not in "iufO":
            raise TypeError
        array = given.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise _refusal(message, values) from None
    good = (array >= low) & (array <= high)
    if np.count_nonzero(good) < good.size:
        raise _refusal(message, given[~good].flat[0])
    return array


def times(values: ArrayLike) -> Floats:
    return numbers(values, _BAD_TIME, 0, math.inf)


def allowed_failures(allowed: object, total: int) -> int:
    count = whole(
        allowed, N_("The number that may fail must be a whole number, 0 or more, not {value}."), 0
    )
    if count >= total:
        raise InputError(
            _("At most {most} of {total} may fail, not {allowed}: at least one must work.").format(
                most=total - 1, total=total, allowed=count
            )
        )
    return count


def unit_count(value: object) -> int:
    message = N_("The number of units must be a whole number from 1 to a billion, not {value}.")
    return whole(value, message, 1, 10**9)


def exactly_one(**options: object) -> None:
    first, second = options
    if (options[first] is None) == (options[second] is None):
        raise InputError(
            _("Give exactly one of “{first}” and “{second}”.").format(first=first, second=second)
        )
