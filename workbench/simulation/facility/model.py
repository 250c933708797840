"""What the facility simulation is given, and the figures that it gives back."""

import math
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

import numpy as np

from workbench.laws import Floats
from workbench.simulation.tally import Tally

Monitoring = Literal["fixed", "holt", "winters", "ideal"]
LEAST_WEAR = 0.05


@dataclass(frozen=True)
class EventCost:
    """The downtime of one event, and its whole cost, that of the downtime included."""

    time: float
    cost: float


@dataclass(frozen=True)
class SimulatedElement:
    law: Literal["dn", "dm"]
    mean: float
    cv: float
    failure: EventCost
    renewal: EventCost

    def lives(self, random: np.random.Generator, shape: tuple[int, int]) -> Floats:
        if self.law == "dn":
            return self.mean * random.wald(1, self.cv**-2, shape)
        median = self.mean / (1 + self.cv**2 / 2)
        lives: Floats = median * np.exp(2 * np.arcsinh(self.cv / 2 * random.standard_normal(shape)))
        return lives


@dataclass(frozen=True)
class FacilityModel:
    members: tuple[SimulatedElement, ...]
    life: float
    inspection: EventCost
    monitoring: Monitoring = "ideal"
    alpha: float = 0.5
    beta: float = 0.5
    chi: float = 0.5
    season: int = 4

    @property
    def most_lives(self) -> float:
        """About how many lives one history can draw, whatever is maintained and how."""
        depth = max(self.life / member.mean + member.cv**2 for member in self.members)
        return len(self.members) * (depth + 1) / LEAST_WEAR


@dataclass(frozen=True)
class Plans:
    """Ways to maintain the same members. Plan p renews `maintained[i]` at `wears[p][i]`.

    `paces[p]` is its lead ratio, or its interval in hours where that is fixed.
    """

    maintained: tuple[int, ...] = ()
    wears: tuple[tuple[float, ...], ...] = ((),)
    paces: tuple[float, ...] = (1.0,)


class Outcome(IntEnum):
    """Of one history. The counts are over the whole service life."""

    FAILURES = 0
    COST = 1
    AVAILABILITY = 2
    INSPECTIONS = 3
    RENEWALS = 4


class Estimates:
    """The figures of each plan, from the histories so far."""

    def __init__(self, model: FacilityModel, plans: Plans) -> None:
        self.life = model.life
        self.tally = Tally(len(plans.paces), len(Outcome))
        self._totals = np.zeros((2, len(model.members), len(plans.paces)))

    def add(self, figures: Floats, totals: Floats) -> None:
        self.tally.add(figures)
        self._totals += totals

    @property
    def by_member(self) -> Floats:
        """The mean failures and the mean renewals, each by member and plan."""
        return self._totals / self.tally.count

    @property
    def mtbf(self) -> Floats:
        """Infinite where no history has failed."""
        with np.errstate(divide="ignore"):
            return self.life / self.tally.mean[:, Outcome.FAILURES]

    @property
    def shown_mtbf(self) -> Floats:
        """The MTBF, or its lower 95 % bound where no history has failed."""
        bound = self.life * self.tally.count / -math.log(0.05)
        return np.where(np.isinf(self.mtbf), bound, self.mtbf)

    @property
    def mtbf_error(self) -> Floats:
        return self.shown_mtbf * self.relative_error(Outcome.FAILURES)

    def relative_error(self, figure: Outcome) -> Floats:
        mean, error = self.tally.mean[:, figure], self.tally.error[:, figure]
        return error / np.where(mean > 0, mean, 1)
