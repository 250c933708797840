"""What one failure in each place does to a system in which all else works."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from workbench.analyses.topology.single_points import member_where, slot_where
from workbench.analyses.topology.wording import percent
from workbench.arrays.drivers import stopping_share
from workbench.arrays.layout import Path
from workbench.arrays.tree import Tree
from workbench.common.i18n import _
from workbench.study.building.array_laws import array_tree
from workbench.study.building.system_laws import ageing_of, member_item
from workbench.study.schema.arrays import Array, Slot
from workbench.study.schema.checklist.failure_modes import SeverityName
from workbench.study.schema.stations import Member, System
from workbench.study.schema.study import Study

# One channel of a small array can cost this share of the range, and is then no minor loss.
NOTICEABLE_LOSS = 0.01


@dataclass(frozen=True)
class Effect:
    """With `is_covered`, a reserve takes over, and the rest is what follows once it is spent."""

    stops: bool = False
    channels: int = 0
    of: int = 0
    range_loss: float = 0.0
    is_two_way: bool = False
    is_covered: bool = False
    by: Literal["", "common", "switch"] = ""

    @property
    def is_stoppage(self) -> bool:
        return self.stops and not self.is_covered

    @property
    def severity(self) -> SeverityName:
        """Harm to people or to other equipment is for the engineer to judge."""
        if self.is_covered:
            return "minor"
        if self.stops:
            return "critical"
        return "marginal" if self.channels > 1 or self.range_loss >= NOTICEABLE_LOSS else "minor"

    @property
    def harm(self) -> tuple[bool, bool, float]:
        return not self.is_covered, self.stops, self.range_loss

    @property
    def text(self) -> str:
        if self.stops:
            text = _("the system stops")
        else:
            text = (
                _("channels lost: {count} of {total}, two-way range −{loss}")
                if self.is_two_way
                else _("channels lost: {count} of {total}, transmit range −{loss}")
            ).format(count=self.channels, total=self.of, loss=percent(self.range_loss, 3))
        if self.is_covered:
            return _("No effect while the reserve lasts; then {effect}").format(effect=text)
        if self.by == "common":
            return _("By a common cause, {effect}").format(effect=text)
        if self.by == "switch":
            return _("If the switch-over fails, {effect}").format(effect=text)
        return text[:1].upper() + text[1:]


class Position(NamedTuple):
    """A waiting piece counts among the `ageing` as fast as it ages. The effects' shares make 1."""

    unit_id: str
    where: str
    pieces: int
    ageing: float
    effects: list[tuple[Effect, float]]


def positions(study: Study, system: System) -> Iterator[Position]:
    if isinstance(system, Array):
        yield from _in_array(study, system)
        return
    for index, member in enumerate(system.members):
        item = member_item(study, system, index)
        own = [Position(item.id, "", 1, 1.0, [(Effect(stops=True), 1.0)])]
        for each in _in_array(study, item) if isinstance(item, Array) else own:
            yield Position(
                each.unit_id,
                member_where(study, system, index, each.where),
                each.pieces * (member.needed + member.reserve),
                each.ageing * (member.needed + member.reserve * ageing_of(member)),
                [
                    (outer, share * part)
                    for effect, share in each.effects
                    for outer, part in _in_group(member, effect)
                    if part
                ],
            )


def _in_group(member: Member, effect: Effect) -> list[tuple[Effect, float]]:
    """A reserve copy takes over only from one that has stopped."""
    if not (member.reserve and effect.is_stoppage):
        return [(effect, 1.0)]
    alone = 1 - member.common_cause
    return [
        (Effect(stops=True, is_covered=True), alone * member.switch_success),
        (Effect(stops=True, by="common"), member.common_cause),
        (Effect(stops=True, by="switch"), alone * (1 - member.switch_success)),
    ]


def _in_array(study: Study, array: Array) -> Iterator[Position]:
    # The subarray approximation is a published approximation, and judges nothing.
    exact = replace(array, criteria=replace(array.criteria, method="exact", stand_in=None))
    tree = array_tree(study, exact, None)
    for slot in array.slots():
        own, common = slot.reserve, array.levels[slot.level].common_cause
        effects = [
            (replace(effect, is_covered=own.reserve > 0), (1 - common) * share)
            for effect, share in _effects(array, tree, slot, False)
        ] + [
            (replace(effect, by="common"), common * share)
            for effect, share in _effects(array, tree, slot, True)
        ]
        ageing = slot.positions * (own.needed + own.reserve * own.ageing)
        where = slot_where(array, slot)
        yield Position(slot.unit_id, where, slot.pieces, ageing, [e for e in effects if e[1]])


def _effects(array: Array, tree: Tree, slot: Slot, is_common: bool) -> list[tuple[Effect, float]]:
    """Under a limit on the peak side lobe, a failure stops the array only in some places."""
    stops = stopping_share(tree, slot.level, slot.name, is_common)
    return [(Effect(stops=True), stops), (_loss(array, slot, is_common), 1 - stops)]


def _loss(array: Array, slot: Slot, is_common: bool) -> Effect:
    lost = _channels_lost(array, slot.level + (not is_common))
    own = math.prod(level.count for level in array.levels[slot.level + (not is_common) :])
    # A unit above that counts as failed is out on both paths.
    sends, receives = (
        lost > own or path.holds(slot.name) for path in (Path.TRANSMIT, Path.RECEIVE)
    )
    is_two_way = receives and (array.two_paths or array.criteria.by_two_way_range)
    power = sends / 2 + is_two_way / 4
    loss = 1 - (1 - lost / array.channels) ** power
    return Effect(False, lost, array.channels, loss, is_two_way)


def _channels_lost(array: Array, depth: int) -> int:
    """With those of each unit above that the criteria then count as failed."""
    given, counts = array.criteria, [level.count for level in array.levels]
    if given.by_subarrays and math.prod(counts[depth:]) > given.allowed_in_subarray:
        depth = min(depth, 1)
    while given.by_levels and depth and not array.levels[depth - 1].allowed:
        depth -= 1
    return math.prod(counts[depth:])
