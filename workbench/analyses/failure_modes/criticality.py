"""The criticality C = β·α·λ·t·n of each mode, for each effect that its unit type can have."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from workbench.analyses.failure_modes.effects import Effect, Position
from workbench.common.cancellation import checkpoint
from workbench.common.i18n import N_
from workbench.laws import Law
from workbench.maintenance.in_service.positions import renewals
from workbench.study.editing.mode_rows import ModeRow
from workbench.study.schema.checklist.failure_modes import SEVERITIES

# Each class with the least chance of meeting the effect within the time t.
CLASSES = {
    "frequent": (N_("Frequent"), 0.2),
    "probable": (N_("Probable"), 0.1),
    "occasional": (N_("Occasional"), 0.01),
    "remote": (N_("Remote"), 0.001),
    "improbable": (N_("Improbable"), 0.0),
}
RANKS = {name: at for at, name in enumerate(SEVERITIES)}


@dataclass(frozen=True)
class Line:
    """`pieces` are all those of the type that age, and `part` of their failures have the effect."""

    mode: ModeRow
    unit_id: str
    effect: Effect
    part: float
    pieces: float
    rate: float
    time: float

    @property
    def chance(self) -> float:
        typed = self.mode.row.chance
        return self.part * (1.0 if typed is None else typed)

    @property
    def criticality(self) -> float:
        return self.chance * self.mode.share * self.rate * self.time * self.pieces

    @property
    def severity(self) -> str:
        return self.mode.row.severity or self.effect.severity

    @property
    def is_played_down(self) -> bool:
        return self.effect.is_stoppage and RANKS[self.severity] > RANKS["critical"]


def probability_class(criticality: float) -> str:
    chance = -math.expm1(-criticality)
    return next(key for key, (_label, least) in CLASSES.items() if chance >= least)


def mean_rate(law: Law, life: float) -> float:
    """The failures an hour, over the life, in a place whose failed piece is always replaced."""
    checkpoint()
    return float(renewals(law, np.array([life]))[0]) / life


def lines_of(
    modes: Sequence[ModeRow], places: Sequence[Position], rates: dict[str, float], time: float
) -> Iterator[Line]:
    """A mode's worst effect comes first."""
    pieces: dict[str, dict[Effect, float]] = defaultdict(lambda: defaultdict(float))
    for place in places:
        for effect, share in place.effects:
            pieces[place.unit_id][effect] += place.ageing * share
    for mode in modes:
        if mode.unit_id is not None:
            own = pieces[mode.unit_id]
            total, rate = math.fsum(own.values()), rates[mode.unit_id]
            for effect in sorted(own, key=lambda each: each.harm, reverse=True):
                yield Line(mode, mode.unit_id, effect, own[effect] / total, total, rate, time)
