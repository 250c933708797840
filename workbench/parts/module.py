"""The module that a parts list makes: its law and each row's influence, model by model."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from workbench.common.errors import InputError
from workbench.laws import DN, Exponential, Floats, Law, Series, Weibull, cumulative_hazards
from workbench.laws.reserved import Reserved
from workbench.parts.calibration import RowFit, wear_laws
from workbench.parts.part import Model, Part


class PartsModule:
    """The rows in series under one model. No row may be blocked in that model.

    `inner` gives the law of each module that a row stands for. Such a module has its own
    `duty` and `life_factor`, so these act on the parts alone. A refusal's place starts at its row.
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
        wears = wear_laws(fits, model)
        running = self._stress * [
            fit.rate if wear is None else fit.sudden_rate
            for fit, wear in zip(fits, wears, strict=True)
        ]
        self._rates = (duty * running + [fit.in_use.idle for fit in fits]) / life_factor
        if (stretch := life_factor / duty) != 1:
            wears = [wear and _stretched(wear, stretch) for wear in wears]
        if inner:
            wears = [
                wear if part.module is None else inner[part.module]
                for part, wear in zip(parts, wears, strict=True)
            ]
            for row, part in enumerate(parts):
                if part.has_reserve:
                    # The whole group is one factor of the product.
                    wears[row], self._quantities[row] = _group(part, inner, row), 1
        self._rows = [row for row in np.flatnonzero(self._quantities).tolist() if wears[row]]
        self._laws = [law for row in self._rows if (law := wears[row])]
        counts = (self._quantities * self._stress)[self._rows].tolist()
        self.constant_rate = math.fsum((self._quantities * self._rates).tolist())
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


def _group(part: Part, inner: Mapping[str, Law], row: int) -> Law:
    assert part.module is not None
    ageing = float(part.standby != "cold")
    try:
        return Reserved(inner[part.module], part.quantity or 0, part.reserve or 0, ageing)
    except InputError as error:
        raise InputError(str(error), (row, "standby" if not ageing else "quantity")) from None


def _stretched(wear: Law, factor: float) -> Law:
    if isinstance(wear, Weibull):
        return Weibull(scale=wear.scale * factor, shape=wear.shape)
    assert isinstance(wear, DN)
    return DN(mean=wear.mean * factor, cv=wear.cv)
