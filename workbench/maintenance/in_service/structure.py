"""A member's structure, evaluated on the states of its positions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workbench.arrays.joint import has_own_law
from workbench.arrays.joint_paths import SeparatePaths
from workbench.arrays.levels import LevelTree
from workbench.arrays.rules import Count, TwoWay
from workbench.laws import Floats, Law, State
from workbench.maintenance.in_service.model import ServedMember
from workbench.maintenance.in_service.positions import ListedLaw, PositionStates, state_of

Indexes = NDArray[np.int64]

# The step in ln(odds) by which a count's generating function is differentiated.
_TILT = 1e-6


class RuleState(NamedTuple):
    """If not `is_exact`, the state is that of a stricter rule."""

    state: State
    is_exact: bool


def rule_states(member: ServedMember, states: Sequence[State]) -> Iterator[RuleState]:
    """`states` go by slot. The member has failed when any one of its rules is broken."""
    laws: list[dict[str, Law]] = [{} for _level in member.tree.levels]
    for slot, state in zip(member.slots, states, strict=True):
        laws[slot.level][slot.name] = ListedLaw(state)
    levels = (replace(at, laws=own) for at, own in zip(member.tree.levels, laws, strict=True))
    layout, size = LevelTree(tuple(levels)).layout, states[0].hazard.size
    for rule in member.tree.rules:
        if not isinstance(rule, TwoWay):
            yield RuleState(state_of(rule.law(layout), size), True)
        elif has_own_law(rule, layout):
            yield RuleState(state_of(SeparatePaths(rule, layout), size), True)
        else:
            yield RuleState(
                state_of(Count(rule.balanced(layout.channels)).law(layout), size), False
            )


class AtStoppage(NamedTuple):
    """Given a failure at each of some times, with a row for each slot.

    `none_out[i]` is the chance that no piece of the first i + 1 slots in `order` is out.
    """

    cause: Floats
    out: Floats
    none_out: Floats


def at_stoppage(
    member: ServedMember, positions: Sequence[PositionStates], at: Indexes, order: Sequence[int]
) -> AtStoppage:
    """The failure frequency sums over the states on the edge of failure.

    Changing a slot's odds weighs those states by its failed count, and so gives that count's mean.
    """
    states = [State(*(column[at] for column in each.state)) for each in positions]
    slots, variants = range(len(states)), [states]
    silent = [each._replace(hazard=np.zeros(at.size)) for each in states]
    sound = State(np.zeros(at.size), np.full(at.size, -np.inf), np.zeros(at.size))
    for own in slots:
        variants.append([states[i] if i == own else silent[i] for i in slots])
        variants.append([_tilted(states[i]) if i == own else states[i] for i in slots])
    for count in range(1, len(order)):
        variants.append([sound if i in order[:count] else states[i] for i in slots])
    joined = [State.joined([variant[i] for variant in variants]) for i in slots]
    with np.errstate(all="ignore"):
        flows = [each.log_p + np.log(each.hazard) for each, _exact in rule_states(member, joined)]
        flow = np.logaddexp.reduce(flows).reshape(len(variants), at.size)
        gain = flow[1:] - flow[0]
    cause, slope = np.exp(gain[: 2 * len(states) : 2]), gain[1 : 2 * len(states) : 2] / _TILT
    out: list[Floats] = []
    log_clear = []
    for slot, position, state in zip(member.slots, positions, states, strict=True):
        failed, pieces = np.exp(state.log_q), position.out[at]
        down = (slot.positions * failed + slope[len(out)] + cause[len(out)]).clip(0, slot.positions)
        lost = position.out_when_failed
        in_working = ((pieces - failed * lost) / (1 - failed).clip(1e-300)).clip(0, lost - 1)
        out.append(down * lost + (slot.positions - down) * in_working)
        log_clear.append(slot.pieces * np.log1p(-(pieces / slot.reserve.total).clip(0, 1 - 1e-16)))
    clear = np.cumsum([log_clear[i] for i in order[:-1]], axis=0).reshape(-1, at.size)
    none_out = np.vstack([np.exp(gain[2 * len(states) :] + clear), np.zeros(at.size)])
    return AtStoppage(cause, np.array(out), none_out.clip(0, 1))


def _tilted(state: State) -> State:
    scale = np.log1p(np.exp(state.log_q) * np.expm1(_TILT))
    return State(state.log_p - scale, state.log_q + _TILT - scale, state.hazard)
