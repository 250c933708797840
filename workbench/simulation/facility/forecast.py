"""Holt and Holt–Winters forecasts of wear rates, for many histories at once."""

import numpy as np
from numpy.typing import NDArray

from workbench.laws import Floats
from workbench.simulation.facility.model import FacilityModel

_FLOOR = 0.1  # of the starting rate; a falling trend would otherwise forecast no wear at all


class Smoother:
    """Arrays are (member, lane). All lanes are at the same inspection, so they share a season."""

    def __init__(self, model: FacilityModel, start: Floats, lanes: int) -> None:
        self._model, self._floor = model, _FLOOR * start[:, None]
        self._trend = np.zeros((len(start), lanes))
        self._expected: Floats = self._trend + start[:, None]  # level + trend
        seasons = model.season if model.monitoring == "winters" else 0
        self._seasons: list[Floats] = [np.ones_like(self._trend) for _ in range(seasons)]

    def forecast(self) -> Floats:
        rates = self._expected * self._seasons[0] if self._seasons else self._expected
        return np.maximum(rates, self._floor)

    def observe(self, rates: Floats) -> None:
        model = self._model
        change = (rates / self._seasons[0] if self._seasons else rates) - self._expected
        change *= model.alpha
        level = self._expected + change
        self._trend += model.beta * change
        if self._seasons:
            ratio = rates / np.maximum(level, self._floor)
            self._seasons.append(model.chi * ratio + (1 - model.chi) * self._seasons.pop(0))
        self._expected = level + self._trend

    def keep(self, lanes: NDArray[np.intp]) -> None:
        self._trend, self._expected = self._trend.take(lanes, 1), self._expected.take(lanes, 1)
        self._seasons = [season.take(lanes, 1) for season in self._seasons]
