"""Laws given by a formula, which can be evaluated for many parameter sets at once."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from .law import Law
from .numerics.state import Floats, State, log_failed

# Below this H, ln Q comes from `Wear.log_early`, as H itself is about to underflow.
EARLY = 1e-280


class Wear(NamedTuple):
    """H and h, which add up over a series, and a form of ln Q that holds where H < EARLY."""

    cumulative: Floats
    hazard: Floats
    log_early: Floats

    def state(self) -> State:
        log_q = np.where(self.cumulative < EARLY, self.log_early, log_failed(self.cumulative))
        return State(-self.cumulative, log_q, self.hazard)


def state_of(cumulative: Floats, hazard: Floats, log_early: Callable[[], Floats]) -> State:
    """As `Wear.state`, with `log_early` worked out only if a time needs it."""
    if cumulative.size and not cumulative.item(cumulative.argmin()) >= EARLY:
        return Wear(cumulative, hazard, log_early()).state()
    return State(-cumulative, log_failed(cumulative), hazard)


class FormulaLaw(Law):
    """A law whose `_wear` broadcasts the times against its parameters."""

    @property
    @abstractmethod
    def _parameters(self) -> tuple[float, ...]:
        """The arguments of `_wear`."""

    @staticmethod
    @abstractmethod
    def _wear(t: Floats, parameters: Floats) -> Wear:
        """The first axis of `parameters` runs over them; the rest broadcasts against `t`."""

    def _state(self, t: Floats) -> State:
        return self._wear(t, np.array(self._parameters)).state()


def parameters_of(laws: Sequence[FormulaLaw]) -> Floats:
    """A row for each parameter, and a column for each of the laws, which are of one kind."""
    flat = np.fromiter(chain.from_iterable([law._parameters for law in laws]), float)
    return flat.reshape(len(laws), -1).T.copy()


def scaled_time(t: Floats, scale: Floats) -> Floats:
    """t/scale. An infinite scale never ages, even in infinite time."""
    return np.where(scale < np.inf, t / scale, 0.0)
