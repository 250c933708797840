"""A study as one of its scenarios has it, and what an edit made in a scenario comes to."""

from collections.abc import Iterator
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

from workbench.errors import InputError, Place
from workbench.fields import Choice, Number, captions, place_fields
from workbench.i18n import _
from workbench.parts.part import Part
from workbench.rows import Row
from workbench.study.document import Study
from workbench.study.places import exists, records, value_at, with_value
from workbench.study.scenarios import Change, Scenario

Node = TypeVar("Node")

# The design. All else, such as the logs and the note's settings, is the same in every scenario.
_VARIED = ("settings", "units", "arrays", "stations", "facilities", "uncertainties")
# Each cell of a new row is a change of its own, so a whole new list goes into the baseline.
_MOST_NEW_ROWS = 100


class _RestructuredError(Exception):
    """The edit adds, removes or moves something, which a list of changed values cannot hold."""


def in_scenario(baseline: Study, scenario: Scenario) -> Study:
    """Changes to inputs that are no longer there are passed over; `lost_changes` lists them."""
    study = baseline
    for change in scenario.changes:
        if change not in lost_changes(baseline, scenario, change):
            study = with_value(study, change.input, _checked(baseline, scenario, change))
    return study


def lost_changes(baseline: Study, scenario: Scenario, *only: Change) -> list[Change]:
    return [each for each in only or scenario.changes if not exists(baseline, each.input)]


def _checked(baseline: Study, scenario: Scenario, change: Change) -> Any:
    """A file may hold anything here, so the value is held to its field's own limits."""
    place, value = change.input, change.value
    record = value_at(baseline, place[:-1])
    owner: type = type(record)
    caption = captions(owner).get(str(place[-1])) if is_dataclass(record) else None
    present = value_at(baseline, place)
    try:
        if isinstance(caption, Number) and isinstance(value, int | float | None):
            return caption.checked(value)
    except InputError:
        pass
    else:
        if isinstance(caption, Choice):
            options = {option: option for option in caption.options}
            if value in options or (value is None and getattr(owner(), str(place[-1])) is None):
                return options.get(value)  # type: ignore[arg-type]
        elif (caption or place[-1:] == ("unread",)) and not isinstance(caption, Number):
            kinds = {type(value), type(present)}
            if len(kinds) == 1 or (kinds == {str, type(None)} and hasattr(caption, "target")):
                return value
    text = _("The scenario “{name}” holds a value that its input cannot take: {value}.")
    raise InputError(text.format(name=scenario.name, value=value), scenario.place)


def edited(
    baseline: Study, scenario_id: str | None, seen: Study, wanted: Study
) -> tuple[Study, bool]:
    """The new baseline, after the study on show was edited from `seen` to `wanted`.

    Changed values go into the scenario on show, and so do new last rows of a table. Any other edit
    that restructures the design goes into the baseline, and then the second result is True.
    """
    scenario = next((each for each in baseline.scenarios if each.id == scenario_id), None)
    if scenario is None:
        return followed(baseline, wanted), False
    grown, shown = baseline, seen
    for place, rows in _appended(seen, wanted):
        grown, shown = (
            with_value(each, place, value_at(each, place) + rows) for each in (grown, shown)
        )
    try:
        changes = {each.input: each for each in scenario.changes}
        for name in _VARIED:
            for place, value in _differences(getattr(shown, name), getattr(wanted, name), (name,)):
                changes[place] = Change(place, value)
    except _RestructuredError:
        wanted = followed(seen, wanted)
        for change in scenario.changes:
            place = _moved(change.input, seen, wanted)
            if exists(wanted, place) and exists(baseline, change.input):
                wanted = with_value(wanted, place, value_at(baseline, change.input))
        return wanted, True
    study = replace(wanted, **{name: getattr(grown, name) for name in _VARIED})
    if changes == {each.input: each for each in scenario.changes}:
        return study, False
    kept = (
        change
        for place, change in changes.items()
        if not exists(grown, place) or change.value != value_at(grown, place)
    )
    return with_value(study, (*scenario.place, "changes"), tuple(kept)), False


def _appended(seen: Study, wanted: Study) -> Iterator[tuple[Place, tuple[Row, ...]]]:
    """Rows typed or pasted past a table's end, in a form that leaves the baseline's results be."""
    tables = [(*unit.place, "parts") for unit in seen.units]
    tables += [(*facility.place, "elements") for facility in seen.facilities]
    for place in (each for each in tables if exists(wanted, each)):
        old, new = value_at(seen, place), value_at(wanted, place)
        if 0 < len(new) - len(old) <= _MOST_NEW_ROWS and not _has_moved_rows(old, new):
            yield place, tuple(map(_left_out, new[len(old) :]))


def _left_out(row: Row) -> Row:
    return Part(row.name, 0) if isinstance(row, Part) and not row.is_blank else type(row)()


def _has_moved_rows(old: tuple[Any, ...], new: tuple[Any, ...]) -> bool:
    # Blank rows are all one object, and none of them can be told to have moved.
    known = {id(row) for row in old if not getattr(row, "is_blank", False)}
    return any(
        id(row) in known and (at >= len(old) or row != old[at]) for at, row in enumerate(new)
    )


def _differences(old: Any, new: Any, place: Place) -> Iterator[tuple[Place, Any]]:
    if old is new or old == new:
        return
    if is_dataclass(old) and type(old) is type(new):
        for field in fields(old):
            name = field.name
            yield from _differences(getattr(old, name), getattr(new, name), (*place, name))
    elif isinstance(old, tuple) and any(map(is_dataclass, old[:1] + new[:1])):
        if len(old) != len(new) or _has_moved_rows(old, new):
            raise _RestructuredError
        for at, (before, after) in enumerate(zip(old, new, strict=True)):
            yield from _differences(before, after, (*place, getattr(before, "id", at)))
    elif is_dataclass(old) or is_dataclass(new) or place[-1] == "id":
        raise _RestructuredError
    else:
        yield place, new


def followed(before: Study, after: Study) -> Study:
    """`after`, with each `input` of its what-ifs moved along with the row that it points into."""
    for name in ("scenarios", "sweeps", "uncertainties"):
        # A what-if that this very edit has changed already speaks of the new rows.
        if getattr(before, name) is not getattr(after, name):
            continue
        for place, record in records(getattr(after, name), (name,)):
            owner: type = type(record)
            for field in place_fields(owner):
                old = getattr(record, field)
                if old and (new := _moved(old, before, after)) != old:
                    after = with_value(after, (*place, field), new)
    return after


def _moved(place: Place, before: Study, after: Study) -> Place:
    """A deleted row's index becomes −1, so that it never points to the row that took its place."""
    for depth, step in enumerate(place):
        if isinstance(step, int) and exists(before, place[: depth + 1]):
            if not exists(after, place[:depth]):
                return place
            old, new = value_at(before, place[:depth]), value_at(after, place[:depth])
            return (*place[:depth], _new_index(old, new, step), *place[depth + 1 :])
    return place


def _new_index(old: tuple[Any, ...], new: tuple[Any, ...], index: int) -> int:
    row = old[index]
    if index < len(new) and new[index] is row:
        return index
    # Rows that an edit has not touched are the same objects.
    same = next((at for at, each in enumerate(new) if each is row), None)
    if same is not None:
        return same
    untouched = {id(each) for each in old}
    fresh = [at for at, each in enumerate(new) if id(each) not in untouched]
    name = getattr(row, "name", None)
    named = [at for at in fresh if name and getattr(new[at], "name", None) == name]
    if named:
        return index if index in named else named[0]
    # One row changed where it stands has been renamed; among many, it has been replaced.
    is_in_place = index in fresh and len(old) == len(new) and (len(fresh) == 1 or not name)
    return index if is_in_place else -1
