"""Equal units, of which some may fail."""

from dataclasses import KW_ONLY, dataclass

from . import checks
from .law import Law, checked_law
from .numerics import binomial
from .numerics.state import Floats, State


@dataclass(frozen=True)
class Redundant(Law):
    """`total` independent units, all in use, of which `allowed` may fail."""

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
