"""k working pieces with n in reserve, as a station, a slot and a parts list all have them."""

from dataclasses import dataclass, field, replace

import numpy as np

from .law import Law
from .numerics.state import Floats, State
from .redundant import Redundant
from .series import Series
from .standby import Standby


def with_reserve(piece: Law, needed: int, reserve: int, ageing: float, switch: float = 1.0) -> Law:
    """The simplest law that describes the group."""
    if not reserve:
        return piece if needed == 1 else Series(piece, counts=[needed])
    if ageing == 1 and switch == 1:
        return Redundant(piece, total=needed + reserve, allowed=reserve)
    return Standby(piece, needed=needed, reserve=reserve, ageing=ageing, switch=switch)


@dataclass(frozen=True)
class Reserved(Law):
    """A position of several pieces. It knows its piece, so that the piece can be varied."""

    piece: Law
    needed: int
    reserve: int
    ageing: float = 1.0
    group: Law = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        vars(self)["group"] = with_reserve(self.piece, self.needed, self.reserve, self.ageing)

    def _state(self, t: Floats) -> State:
        # Nested modules reach one group by many paths, all with the same times.
        latest = vars(self).get("_latest")
        if latest is None or not np.array_equal(latest[0], t):
            latest = vars(self)["_latest"] = t.copy(), self.group._state(t)
        return State(*(values.copy() for values in latest[1]))

    def _exact_mean(self) -> float | None:
        return self.group._exact_mean()


def piece_of(position: Law) -> Law:
    return position.piece if isinstance(position, Reserved) else position


def with_piece(position: Law, piece: Law) -> Law:
    """The same position, filled with pieces of another law."""
    return replace(position, piece=piece) if isinstance(position, Reserved) else piece


def with_scaled_pieces(position: Law, factor: float) -> Law:
    """The same position with each piece's hazard multiplied by `factor` at all times."""
    if factor == 1:
        return position
    return with_piece(position, Series(piece_of(position), counts=[factor]))


def working_pieces(position: Law) -> Law:
    """The position without its reserve."""
    if isinstance(position, Reserved):
        return with_reserve(position.piece, position.needed, 0, 1.0)
    return position
