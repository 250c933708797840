"""A plain simulator of one history, event by event, with the textbook's smoothing formulas."""

import numpy as np

from workbench.simulation.workers import stream


def lives_of(model, seed, histories, depth=3000):
    """[member][history] is that member's successive lives in batch 0."""
    return [
        member.lives(stream(seed, 0, at), (depth, histories)).T
        for at, member in enumerate(model.members)
    ]


class Forecast:
    def __init__(self, model, mean):
        self.model, self.floor = model, 0.1 / mean
        self.level, self.trend, self.seasons, self.n = 1 / mean, 0.0, [1.0] * model.season, 0

    def observe(self, rate):
        p, at, old = self.model, self.n % self.model.season, self.level
        self.level = p.alpha * rate / self.seasons[at] + (1 - p.alpha) * (old + self.trend)
        self.trend = p.beta * (self.level - old) + (1 - p.beta) * self.trend
        if p.monitoring == "winters":
            ratio = rate / max(self.level, self.floor)
            self.seasons[at] = p.chi * ratio + (1 - p.chi) * self.seasons[at]
        self.n += 1

    @property
    def rate(self):
        return max(self.floor, (self.level + self.trend) * self.seasons[self.n % self.model.season])


def history(model, wears, pace, lives):
    """Failures, cost per hour, availability, inspections and renewals. `wears` is by member."""
    supply = [iter(each.tolist()) for each in lives]
    life, born = [next(each) for each in supply], [0.0] * len(supply)
    forecasts = {at: Forecast(model, model.members[at].mean) for at in wears}
    events = []

    def interval():
        if not wears:
            return np.inf
        if model.monitoring == "fixed":
            return pace
        is_ideal = model.monitoring == "ideal"
        return pace / max(1 / life[at] if is_ideal else forecasts[at].rate for at in wears)

    inspection = interval()
    while True:
        # A wear within 1e-9 of a level has reached it.
        due, at = min((born[at] + life[at] * (1 - 1e-9), at) for at in range(len(life)))
        if min(due, inspection) >= model.life:
            break
        if due <= inspection:
            events.append(("failure", model.members[at].failure))
            born[at], life[at] = born[at] + life[at], next(supply[at])
            continue
        events.append(("inspection", model.inspection))
        for at, wear in wears.items():
            forecasts[at].observe(1 / life[at])
            if (inspection - born[at]) / life[at] >= wear - 1e-9:
                events.append(("renewal", model.members[at].renewal))
                born[at], life[at] = inspection, next(supply[at])
        inspection += interval()
    kinds = [kind for kind, _ in events]
    return [
        kinds.count("failure"),
        sum(event_cost.cost for _, event_cost in events) / model.life,
        1 - sum(event_cost.time for _, event_cost in events) / model.life,
        kinds.count("inspection"),
        kinds.count("renewal"),
    ]
