"""The mean stoppage of a simulated member and its causes, also where few failures were seen."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from workbench.laws import Floats
from workbench.maintenance.in_service.outcome import WithError
from workbench.simulation.array.criterion_counters import FailureTimes, failure_time
from workbench.simulation.array.histories import causes_of, new_slot_states
from workbench.simulation.array.lives import NumberedKeys
from workbench.simulation.array.model import ArrayModel
from workbench.simulation.array.records import Records, Total

_ENOUGH = 30
_UNSEEN = 3  # so many stoppages of another kind are missed in 5 % of runs
_UNSERVICED_UNITS, _UNSERVICED_HISTORIES = 100_000, (2, 200)


class Stoppages(NamedTuple):
    """`causes` and `failed` go by the model's slots."""

    length: WithError | None
    wait: float
    causes: Floats
    failed: Floats


class _Bounds(NamedTuple):
    shortest: float
    cautious: float
    wait: float
    causes: Floats
    failed: Floats


def stoppages(model: ArrayModel, records: Records, totals: Floats, seed: int) -> Stoppages:
    failures, stopped = totals[:, Total.FAILURES], totals[:, Total.STOPPED]
    seen, failing = failures.sum(), np.count_nonzero(failures)
    mean, wait = (float(totals[:, at].sum() / max(seen, 1)) for at in (Total.STOPPED, Total.WAITED))
    causes, failed, error = records.causes / max(seen, 1), records.found_failed / max(seen, 1), 0.0
    if failing > 1:
        squares = ((stopped - mean * failures) ** 2).sum() * failing / (failing - 1)
        error = float(stdtrit(failing - 1, 0.975) * math.sqrt(squares) / seen)
    bounds = _of_group(model) if model.setup.is_repaired_singly else _of_array(model, seed)
    cautious, weight = max(bounds.cautious, mean), _UNSEEN / (_UNSEEN + float(seen))
    unseen = weight * (cautious - bounds.shortest)
    if seen >= _ENOUGH:
        error = max(error, unseen)
    else:
        mean += weight * (cautious - mean)
        wait += weight * max(bounds.wait - wait, 0)
        error = (1 - weight) * error + unseen
    if not seen:
        causes, failed = bounds.causes, bounds.failed
    if model.setup.is_repaired_singly:
        is_known = model.slots[0].outage is not None
    else:
        is_known = model.durations.knows_emergency
    return Stoppages(WithError(mean, error) if is_known else None, wait, causes, failed)


def _of_group(model: ArrayModel) -> _Bounds:
    """A failed switch leaves one piece in repair, and a common cause calls for several repairs."""
    slot = model.slots[0]
    assert slot.copies is not None
    reserve, outage = slot.copies.reserve, slot.outage or 0.0
    in_repair = [
        1 if model.setup.is_in_turn else n + 1 for n in range(reserve.spare, reserve.total)
    ]
    usual = longest = 1 / in_repair[0]
    if reserve.common_cause:
        longest = sum(1 / each for each in in_repair)
    if reserve.switch < 1:
        longest = max(longest, 1.0)
    failed = np.array([reserve.spare + 1.0])
    return _Bounds(usual * outage, longest * outage, longest * slot.wait, np.ones(1), failed)


def _of_array(model: ArrayModel, seed: int) -> _Bounds:
    """From the first stoppage with no service or repair, when the most pieces have gathered."""
    waiting = replace(model, slots=tuple(slot.waiting() for slot in model.slots))
    count = int(np.clip(_UNSERVICED_UNITS // model.size, *_UNSERVICED_HISTORIES))
    states = new_slot_states(waiting, count, NumberedKeys(seed, 0))
    ends = failure_time(model.rules, FailureTimes(model.counts, states))
    ends = np.where(ends < np.inf, ends, -1.0)
    causes = causes_of(states, ends, ends >= 0).mean(axis=0)
    pieces = np.stack(
        [np.bincount(s.failed_pieces(ends) // s.slot.pieces, minlength=count) for s in states], 1
    ).astype(float)
    alone = model.durations.emergency(np.eye(len(states)))
    wait = max(slot.wait for slot in model.slots)
    cautious = max(model.durations.emergency(pieces).mean(), alone.max()) + wait
    return _Bounds(float(alone.min()), float(cautious), wait, causes, pieces.mean(axis=0))
