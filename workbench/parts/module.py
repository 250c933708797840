"""The module that a parts list makes: its law and each row's influence, model by model."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from workbench.laws import Exponential, Floats, Law, Series, cumulative_hazards
from workbench.parts.calibration import RowFit
from workbench.parts.part import Model, Part


class PartsModule:
    """The rows in series under one model. No row may be blocked in that model.

    `inner` gives the law of each module that a row stands for.
    """

    def __init__(
        self,
        parts: Sequence[Part],
        fits: Sequence[RowFit],
        model: Model,
        inner: Mapping[str, Law],
    ) -> None:
        self._quantities = np.array([part.quantity or 0 for part in parts], dtype=float)
        self._rates = np.array([fit.constant_rate(model) for fit in fits], dtype=float)
        self._rows: list[int] = []
        self._laws: list[Law] = []
        counts = []
        for row, (part, fit) in enumerate(zip(parts, fits, strict=True)):
            if not part.quantity:
                continue
            law = fit.wear(model) if part.module is None else inner[part.module]
            if law is not None:
                self._rows.append(row)
                self._laws.append(law)
                counts.append(part.quantity)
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
            hazards[self._rows] += cumulative_hazards(self._laws, time)
        hazards *= self._quantities
        shares: Floats = hazards / hazards.sum()
        return shares
