"""How long a visit takes, from the pieces that it replaces: a row a history, a column a slot."""

from dataclasses import dataclass

import numpy as np

from workbench.laws import Floats


@dataclass(frozen=True)
class Durations:
    """`planned` is p and `repair` is r. `restorations` go by slot. What is lacking counts as 0."""

    planned: float | None
    repair: float | None
    restorations: tuple[float | None, ...]
    is_in_turn: bool

    def replacing(self, pieces: Floats) -> Floats:
        if self.planned is None:
            return self._restoring(pieces)
        return np.asarray(self.planned * pieces.sum(axis=1))

    def emergency(self, pieces: Floats) -> Floats:
        """Neither p nor a type's restoration time is overruled by the other, shorter one."""
        if self.is_in_turn:
            work = pieces @ np.maximum(self._times, self.planned or 0.0)
        else:
            work = np.maximum(self._restoring(pieces), self.replacing(pieces))
        return np.asarray((self.repair or 0.0) + work)

    def knows_replacing(self, slot: int) -> bool:
        return self.planned is not None or self.restorations[slot] is not None

    @property
    def knows_emergency(self) -> bool:
        return self.repair is not None or None not in self.restorations

    @property
    def _times(self) -> Floats:
        return np.array([each or 0.0 for each in self.restorations])

    def _restoring(self, pieces: Floats) -> Floats:
        times = self._times
        return np.asarray(pieces @ times if self.is_in_turn else ((pieces > 0) * times).max(axis=1))
