"""A group of copies that are replaced as they fail, as a Markov chain in its steady state."""

from typing import NamedTuple

import numpy as np

from workbench.laws import Floats
from workbench.maintenance.in_service.model import Reserve


class RepairedGroup(NamedTuple):
    """The failure rate while it works, and the mean stoppage and copies out at a failure."""

    hazard: Floats
    stoppage: Floats
    failed: Floats

    @property
    def unavailability(self) -> Floats:
        down = self.hazard * self.stoppage
        return down / (1 + down)


def repaired_group(group: Reserve, rate: Floats, outage: float, is_in_turn: bool) -> RepairedGroup:
    """Each copy fails at `rate`, and is out for an exponential time of mean `outage`.

    A stoppage ends with the first repair, and so returns to the state that it began in. The working
    states then form a birth-and-death chain in the number of copies out.
    """
    out = np.arange(group.spare + 1.0).reshape(-1, *[1] * rate.ndim)
    own = (1 - group.common_cause) * rate
    next_repair = outage / (np.ones_like(out) if is_in_turn else out + 1)
    survived = (group.needed * group.switch + (group.spare - out) * group.ageing) * own
    fatal = group.needed * own * np.where(out < group.spare, 1 - group.switch, 1)
    with np.errstate(divide="ignore"):
        steps = np.log(survived * next_repair)[:-1]
    log_shares = np.concatenate([np.zeros((1, *rate.shape)), steps.cumsum(axis=0)])
    shares = np.exp(log_shares - log_shares.max(axis=0))
    flows = shares / shares.sum(axis=0) * fatal
    # A common cause takes every copy, and enough of them must be back before the group works.
    shock = group.common_cause * rate
    crews = np.ones(group.needed) if is_in_turn else group.total - np.arange(group.needed)
    hazard = flows.sum(axis=0) + shock
    down = (flows * next_repair).sum(axis=0) + shock * outage * (1 / crews).sum()
    failed = (flows * (out + 1)).sum(axis=0) + shock * group.total
    per_failure = np.where(hazard > 0, hazard, np.inf)
    return RepairedGroup(hazard, down / per_failure, failed / per_failure)
