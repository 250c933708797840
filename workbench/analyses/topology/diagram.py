"""The reliability block diagram of an array or a station. It is drawn whatever is refused."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from workbench.analyses.core.chart import Diagram
from workbench.analyses.core.section import Section
from workbench.analyses.topology import layout
from workbench.analyses.topology.layout import Piece
from workbench.analyses.topology.single_points import SinglePoint, array_points, member_points
from workbench.analyses.topology.wording import (
    item_name,
    level_name,
    percent,
    pooled_limits,
    slot_name,
    standby_name,
)
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _, ngettext
from workbench.study.building.system_laws import member_place
from workbench.study.schema.arrays import (
    RECEIVE_SLOTS,
    SHARED_SLOTS,
    TRANSMIT_SLOTS,
    Array,
    reserve_field,
)
from workbench.study.schema.stations import Station, System
from workbench.study.schema.study import Study

# The room that a diagram usually gets, in lines: it fits a portrait page at a readable size.
_ROOM_WIDTH, _ROOM_HEIGHT = 58.0, 16.0
_LETTERS_IN_LINE = (30, 24, 20, 16, 13, 10)
_LEAD = 0.8


def diagram_section(study: Study, system: System) -> Section:
    if isinstance(system, Array):
        critical = _places(array_points(study, system))
    else:
        members = range(len(system.members))
        critical = set().union(*(_places(member_points(study, system, at)) for at in members))
    tries = (
        _Drawing(study, critical, letters, in_columns).system(system)
        for in_columns in (False, True)
        for letters in _LETTERS_IN_LINE
    )
    # The first of those that have to shrink the least.
    best = min(tries, key=lambda one: max(1, one.width / _ROOM_WIDTH, one.height / _ROOM_HEIGHT))
    whole = layout.leads(best, best.width + 2 * _LEAD)
    title = _("Reliability block diagram of “{name}”").format(name=system.name)
    return Section(diagram=Diagram(title, whole.width, whole.height, whole.boxes, whole.wires))


def _places(points: Iterable[SinglePoint]) -> set[Place]:
    """The system's other sections explain a refusal."""
    places = set()
    with suppress(InputError):
        for point in points:
            places.add(point.place)
    return places


class _Drawing:
    def __init__(self, study: Study, critical: set[Place], letters: int, in_columns: bool) -> None:
        self._study, self._critical = study, critical
        self._letters, self._in_columns = letters, in_columns

    def system(self, system: System) -> Piece:
        if isinstance(system, Station):
            members = [self._member(system, at) for at in range(len(system.members))]
            empty = self._block((*system.place, "members"), _("(no members)"))
            return layout.flowed(members or [empty], _ROOM_WIDTH)
        if not system.levels:
            return self._block((*system.place, "levels"), _("(no levels)"))
        tree = layout.series(list(self._level(system, 0)))
        limits = list(pooled_limits(system.criteria))
        return layout.framed(tree, limits, (*system.place, "criteria")) if limits else tree

    def _block(self, place: Place, *texts: str) -> Piece:
        lines = [line for text in texts for line in layout.wrapped(text, self._letters)]
        return layout.block(lines, place, place in self._critical)

    def _common_cause(self, place: Place, share: float) -> Piece:
        lines = [*layout.wrapped(_("Common cause"), 8), percent(share)]
        return layout.block(lines, place, place in self._critical)

    def _level(self, array: Array, index: int) -> Iterator[Piece]:
        """The group of a level's units, after the common cause that is in series with it."""
        level, place = array.levels[index], (*array.place, "levels", index)
        if level.common_cause:
            yield self._common_cause((*place, "common_cause"), level.common_cause)
        paths = [SHARED_SLOTS, *((TRANSMIT_SLOTS, RECEIVE_SLOTS) if array.two_paths else ())]
        rows = [row for slots in paths if (row := list(self._slots(array, index, slots)))]
        if self._in_columns and len(rows) == 1 and index < len(array.levels) - 1:
            # The levels below make the frame tall enough for a column.
            rows = [[piece] for piece in rows[0]]
        unit = [layout.folded([layout.series(row) for row in rows])] if rows else []
        if index < len(array.levels) - 1:
            unit += self._level(array, index + 1)
        elif not unit:
            text = _("(no unit)") if array.unit_ids else item_name(self._study, None)
            unit.append(self._block((*place, "module"), text))
        group, by_levels = layout.series(unit), array.criteria.by_levels
        if level.count > 1 and (level.allowed or not by_levels):
            group = layout.parallel([group, _others(level.count, (*place, "count"))])
        caption = "{count} × {name}"
        if by_levels and level.allowed:
            caption = ngettext(
                "{count} × {name}, {allowed} may fail",
                "{count} × {name}, {allowed} may fail",
                level.allowed,
            )
        elif by_levels:
            caption = _("{count} × {name}, none may fail")
        name = level_name(array, index)
        caption = caption.format(count=level.count, name=name, allowed=level.allowed)
        yield layout.framed(group, [caption], (*place, "allowed" if by_levels else "count"))

    def _slots(self, array: Array, index: int, slots: Iterable[str]) -> Iterator[Piece]:
        for slot in slots:
            if (unit_id := getattr(array.levels[index], slot)) is not None:
                name, role = item_name(self._study, unit_id), slot_name(slot)
                level, own = (*array.place, "levels", index), array.levels[index].reserve_of(slot)
                texts = [] if name.casefold() == role.casefold() else [f"{role}:"]
                working = self._block((*level, slot), *texts, _counted(own.needed, name))
                if not own.reserve:
                    yield working
                    continue
                at = (*level, reserve_field(slot))
                group = layout.parallel([working, self._spares((*at, "reserve"), own.reserve)])
                yield layout.framed(group, [standby_name(own)], (*at, "standby"))

    def _spares(self, place: Place, count: int) -> Piece:
        return self._block(place, _("{count} in reserve").format(count=count))

    def _member(self, station: Station, index: int) -> Piece:
        member, place = station.members[index], member_place(station, index, "item")
        name = item_name(self._study, member.item)
        working = self._block(place, _counted(member.needed, name))
        if not member.reserve:
            return working
        spares = self._spares(member_place(station, index, "reserve"), member.reserve)
        if member.standby != "hot" or member.switch_success < 1:
            lines = [_("Switch"), percent(member.switch_success)]
            switch = layout.block(lines, member_place(station, index, "switch_success"))
            spares = layout.series([switch, spares])
        group = layout.parallel([working, spares])
        if member.common_cause:
            at = member_place(station, index, "common_cause")
            group = layout.series([self._common_cause(at, member.common_cause), group])
        return layout.framed(group, [standby_name(member)], member_place(station, index, "standby"))


def _counted(count: int, name: str) -> str:
    return name if count == 1 else f"{count} × {name}"


def _others(last: int, place: Place) -> Piece:
    """The branches that repeat the one above them."""
    if last == 2:
        return layout.block([_("No. 2, the same")], place)
    return layout.block([_("Nos. 2…{last}, the same").format(last=last)], place)
