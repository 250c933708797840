"""A plain simulator of one history, event by event, with the textbook's smoothing formulas."""

import numpy as np

from workbench.simulation.workers import stream


def lives_of(plant, seed, histories, depth=3000):
    """[member][history] is that member's successive lives in batch 0."""
    return [
        member.lives(stream(seed, 0, at), (depth, histories)).T
        for at, member in enumerate(plant.members)
    ]


class Forecast:
    def __init__(self, plant, mean):
        self.plant, self.floor = plant, 0.1 / mean
        self.level, self.trend, self.seasons, self.n = 1 / mean, 0.0, [1.0] * plant.season, 0

    def observe(self, rate):
        p, at, old = self.plant, self.n % self.plant.season, self.level
        self.level = p.alpha * rate / self.seasons[at] + (1 - p.alpha) * (old + self.trend)
        self.trend = p.beta * (self.level - old) + (1 - p.beta) * self.trend
        if p.monitoring == "winters":
            ratio = rate / max(self.level, self.floor)
            self.seasons[at] = p.chi * ratio + (1 - p.chi) * self.seasons[at]
        self.n += 1

    @property
    def rate(self):
        return max(self.floor, (self.level + self.trend) * self.seasons[self.n % self.plant.season])


def history(plant, wears, pace, lives):
    """Failures, cost per hour, availability, inspections and renewals. `wears` is by member."""
    supply = [iter(each.tolist()) for each in lives]
    life, born = [next(each) for each in supply], [0.0] * len(supply)
    forecasts = {at: Forecast(plant, plant.members[at].mean) for at in wears}
    events = []

    def interval():
        if not wears:
            return np.inf
        if plant.monitoring == "fixed":
            return pace
        is_ideal = plant.monitoring == "ideal"
        return pace / max(1 / life[at] if is_ideal else forecasts[at].rate for at in wears)

    inspection = interval()
    while True:
        # A wear within 1e-9 of a level has reached it.
        due, at = min((born[at] + life[at] * (1 - 1e-9), at) for at in range(len(life)))
        if min(due, inspection) >= plant.life:
            break
        if due <= inspection:
            events.append(("failure", plant.members[at].failure))
            born[at], life[at] = born[at] + life[at], next(supply[at])
            continue
        events.append(("inspection", plant.inspection))
        for at, wear in wears.items():
            forecasts[at].observe(1 / life[at])
            if (inspection - born[at]) / life[at] >= wear - 1e-9:
                events.append(("renewal", plant.members[at].renewal))
                born[at], life[at] = inspection, next(supply[at])
        inspection += interval()
    kinds = [kind for kind, _ in events]
    return [
        kinds.count("failure"),
        sum(outlay.cost for _, outlay in events) / plant.life,
        1 - sum(outlay.time for _, outlay in events) / plant.life,
        kinds.count("inspection"),
        kinds.count("renewal"),
    ]
