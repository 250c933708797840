"""A study as one of its scenarios has it, and what an edit made in a scenario comes to."""

from collections.abc import Iterator
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

from workbench.common.errors import InputError, Place
from workbench.common.field_specs import Choice, Number, captions
from workbench.common.i18n import _
from workbench.common.places import exists, records, sparse_type, value_at, with_value, without_item
from workbench.common.rows import Row
from workbench.parts.part import Part
from workbench.study.editing.inputs import is_input
from workbench.study.editing.row_tracking import followed, moved
from workbench.study.schema.scenarios import Change, Scenario
from workbench.study.schema.study import Study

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
    return [each for each in only or scenario.changes if not is_input(baseline, each.input)]


def newly_lost(before: Study, after: Study) -> list[str]:
    """The names of the scenarios whose changed inputs an edit has deleted."""
    known = {each.id: len(lost_changes(before, each)) for each in before.scenarios}
    return [
        each.name
        for each in after.scenarios
        if len(lost_changes(after, each)) > known.get(each.id, len(each.changes))
    ]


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
    study, is_restructured = _edited(baseline, scenario_id, seen, wanted)
    if wanted.scenarios is not seen.scenarios:
        study = _without_abandoned_rows(baseline, study)
    return study, is_restructured


def with_placeholders_blank(study: Study) -> Study:
    """The study as it is computed and reported. The other rows keep their numbers."""
    for place in _placeholders(study):
        if not (row := value_at(study, place)).is_blank:
            study = with_value(study, place, type(row)())
    return study


def _placeholders(study: Study) -> set[Place]:
    """The rows that only hold a place for what a scenario puts there."""
    used = {change.input[:4] for scenario in study.scenarios for change in scenario.changes}
    tables = _tables(study)
    return {
        place
        for place in used
        if place[:-1] in tables
        and exists(study, place)
        and (row := value_at(study, place)) == _left_out(row)
    }


def _without_abandoned_rows(before: Study, after: Study) -> Study:
    """A placeholder goes with the last change that fills it."""
    abandoned = _placeholders(before) - _placeholders(after)
    study = after
    for place in sorted(abandoned, reverse=True):
        if exists(after, place) and value_at(after, place) is value_at(before, place):
            study = without_item(study, place)
    return after if study is after else followed(after, study)


def _edited(
    baseline: Study, scenario_id: str | None, seen: Study, wanted: Study
) -> tuple[Study, bool]:
    scenario = next((each for each in baseline.scenarios if each.id == scenario_id), None)
    if scenario is None:
        return _clear_of_scenarios(baseline, followed(baseline, wanted)), False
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
        return _restructured(baseline, scenario, seen, wanted), True
    study = replace(wanted, **{name: getattr(grown, name) for name in _VARIED})
    if changes == {each.input: each for each in scenario.changes}:
        return study, False
    kept = (
        change
        for place, change in changes.items()
        if not exists(grown, place) or change.value != value_at(grown, place)
    )
    return with_value(study, (*scenario.place, "changes"), tuple(kept)), False


def _restructured(baseline: Study, scenario: Scenario, seen: Study, wanted: Study) -> Study:
    """`wanted`, with the baseline's values back wherever it still holds the scenario's."""
    study, overwritten = followed(seen, wanted), set()
    for change in scenario.changes:
        place = moved(change.input, seen, wanted)
        if not (exists(wanted, place) and exists(baseline, change.input)):
            continue
        if value_at(wanted, place) == value_at(seen, change.input):
            study = with_value(study, place, value_at(baseline, change.input))
        else:
            overwritten.add(place)
    if not overwritten:
        return study
    changes = value_at(study, scenario.place).changes
    kept = tuple(change for change in changes if change.input not in overwritten)
    return with_value(study, (*scenario.place, "changes"), kept)


def _clear_of_scenarios(before: Study, after: Study) -> Study:
    """When the baseline takes a blank row that scenarios have filled, they get a new one."""
    used = {change.input[:4] for scenario in before.scenarios for change in scenario.changes}
    tables = _tables(before)
    for old in sorted(place for place in used if place[:-1] in tables and exists(before, place)):
        row, place = value_at(before, old), moved(old, before, after)
        if row.is_blank and exists(after, place) and not value_at(after, place).is_blank:
            rows = value_at(after, place[:3])
            after = with_value(after, place[:3], (*rows, type(row)()))
            for at, change in records(after.scenarios, ("scenarios",)):
                if isinstance(change, Change) and change.input[:4] == place:
                    new = (*place[:3], len(rows), *change.input[4:])
                    after = with_value(after, (*at, "input"), new)
    return after


def _tables(study: Study) -> list[Place]:
    parts: list[Place] = [(*unit.place, "parts") for unit in study.units]
    return parts + [(*facility.place, "elements") for facility in study.facilities]


def _appended(seen: Study, wanted: Study) -> Iterator[tuple[Place, tuple[Row, ...]]]:
    """Rows typed or pasted past a table's end, in a form that leaves the baseline's results be."""
    for place in (each for each in _tables(seen) if exists(wanted, each)):
        old, new = value_at(seen, place), value_at(wanted, place)
        if 0 < len(new) - len(old) <= _MOST_NEW_ROWS and not _has_moved_rows(old, new):
            yield place, tuple(map(_left_out, new[len(old) :]))


def _left_out(row: Row) -> Row:
    return Part(row.name, 0) if isinstance(row, Part) and not row.is_blank else type(row)()


def _has_moved_rows(old: tuple[Any, ...], new: tuple[Any, ...]) -> bool:
    known = {id(row) for row in old}
    return any(
        id(row) in known and (at >= len(old) or row != old[at]) for at, row in enumerate(new)
    )


def _differences(old: Any, new: Any, place: Place) -> Iterator[tuple[Place, Any]]:
    if old is new or old == new:
        return
    if is_dataclass(old) and type(old) is type(new):
        for field in fields(old):
            steps: list[Place] = [(field.name,)]
            if sparse_type(old, field.name):
                rows = getattr(old, field.name) + getattr(new, field.name)
                steps = [(field.name, key) for key in dict.fromkeys(row.id for row in rows)]
            for step in steps:
                yield from _differences(value_at(old, step), value_at(new, step), (*place, *step))
    elif isinstance(old, tuple) and any(map(is_dataclass, old[:1] + new[:1])):
        if len(old) != len(new) or _has_moved_rows(old, new):
            raise _RestructuredError
        for at, (before, after) in enumerate(zip(old, new, strict=True)):
            yield from _differences(before, after, (*place, getattr(before, "id", at)))
    elif is_dataclass(old) or is_dataclass(new) or place[-1] == "id":
        raise _RestructuredError
    else:
        yield place, new
