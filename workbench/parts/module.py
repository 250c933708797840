"""The module that a parts list makes: its law and each row's influence, model by model."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from workbench.laws import DN, Exponential, Floats, Law, Series, Weibull, cumulative_hazards
from workbench.parts.calibration import RowFit
from workbench.parts.part import Model, Part


class PartsModule:
    """The rows in series under one model. No row may be blocked in that model.

    `inner` gives the law of each module that a row stands for. Such a module has its own
    `duty` and `life_factor`, so these act on the parts alone.
    """

    def __init__(
        self,
        parts: Sequence[Part],
        fits: Sequence[RowFit],
        model: Model,
        inner: Mapping[str, Law],
        duty: float = 1.0,
        life_factor: float = 1.0,
    ) -> None:
        self._quantities = np.array([part.quantity or 0 for part in parts], dtype=float)
        self._stress = np.array([fit.in_use.stress for fit in fits], dtype=float)
        running = self._stress * [fit.constant_rate(model) for fit in fits]
        self._rates = (duty * running + [fit.in_use.idle for fit in fits]) / life_factor
        stretch = life_factor / duty
        self._rows: list[int] = []
        self._laws: list[Law] = []
        counts = []
        for row, (part, fit) in enumerate(zip(parts, fits, strict=True)):
            if not part.quantity:
                continue
            law = (
                _stretched(fit.wear(model), stretch) if part.module is None else inner[part.module]
            )
            if law is not None:
                self._rows.append(row)
                self._laws.append(law)
                counts.append(part.quantity * fit.in_use.stress)
        self.constant_rate = math.fsum(self._quantities * self._rates)
        constant = Exponential(rate=self.constant_rate)
        self.law: Law = Series(constant, *self._laws, counts=[1, *counts]) if counts else constant

    @property
    def is_exponential(self) -> bool:
        return not self._laws

    def influence(self, time: float) -> Floats:
        """Each row's share of the module's cumulative hazard at `time`. They sum to one."""
        hazards = self._rates * time
        if self._laws:
            hazards[self._rows] += self._stress[self._rows] * cumulative_hazards(self._laws, time)
        hazards *= self._quantities
        shares: Floats = hazards / hazards.sum()
        return shares


def _stretched(wear: Law | None, factor: float) -> Law | None:
    if wear is None or factor == 1:
        return wear
    if isinstance(wear, Weibull):
        return Weibull(scale=wear.scale * factor, shape=wear.shape)
    assert isinstance(wear, DN)
    return DN(mean=wear.mean * factor, cv=wear.cv)
