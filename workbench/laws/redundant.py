"""Equal units, of which some may fail."""

from dataclasses import KW_ONLY, dataclass

from . import checks
from .law import Law, checked_law
from .numerics import binomial
from .numerics.state import Floats, State


@dataclass(frozen=True)
class Redundant(Law):
    """Equal, independent units, all in use, of which some may fail. With p and q of one unit,

        P = Σ C(total, k)·q^k·p^(total - k),  for k from 0 to allowed.

    Args:
        unit: The law of one unit.
        total: The number of units.
        allowed: How many may fail: fewer than `total`.

    Example:
        >>> from workbench.laws import Exponential
        >>> two_of_three = Redundant(Exponential(mean=1000), total=3, allowed=1)
        >>> round(two_of_three.survival(100), 4)  # 3·exp(-0.2) - 2·exp(-0.3)
        0.9746
        >>> round(two_of_three.mean_life(), 1)  # 1000·(1/3 + 1/2)
        833.3
    """

    unit: Law
    _: KW_ONLY
    total: int
    allowed: int

    def __post_init__(self) -> None:
        checked_law(self.unit)
        total = checks.unit_count(self.total)
        vars(self).update(total=total, allowed=checks.allowed_failures(self.allowed, total))

    def threshold_life(self) -> float | None:
        """The mean by threshold: when allowed + 1 units are expected to have failed.

        None when that is all of them.
        """
        return threshold_life(self.unit, self.total, self.allowed)

    def _state(self, t: Floats) -> State:
        unit = self.unit._state(t)
        log_p, log_q, on_edge = binomial.tails(self.total, self.allowed, unit.log_p, unit.log_q)
        # The group fails when it has no spare left and any of its working units fails.
        return State(log_p, log_q, (self.total - self.allowed) * on_edge * unit.hazard)


def threshold_life(unit: Law, total: int, allowed: int) -> float | None:
    left = total - allowed - 1
    return unit.gamma_life(left / total) if left else None
