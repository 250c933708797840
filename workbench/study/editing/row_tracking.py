"""What-ifs and assumed figures point to rows by index, and follow them when they move."""

from collections.abc import Callable, Iterable
from typing import Any

from workbench.common.errors import Place
from workbench.common.field_specs import place_fields
from workbench.common.places import exists, records, value_at, with_value
from workbench.study.schema.study import Study

_WHAT_IFS = ("scenarios", "sweeps", "uncertainties", "ghosts", "assumed")


def followed(before: Study, after: Study) -> Study:
    """`after`, with each `input` of its what-ifs moved along with the row that it points into."""
    # A what-if that this very edit has changed already speaks of the new rows.
    names = [name for name in _WHAT_IFS if getattr(before, name) is getattr(after, name)]
    return _with_inputs(after, names, lambda place: moved(place, before, after))


def repointed(study: Study, old: Place, new: Place) -> Study:
    """With each `input` that lies within `old` at the same place within `new`."""
    depth = len(old)
    return _with_inputs(study, _WHAT_IFS, lambda at: new + at[depth:] if at[:depth] == old else at)


def _with_inputs(study: Study, names: Iterable[str], move: Callable[[Place], Place]) -> Study:
    for name in names:
        for place, record in records(getattr(study, name), (name,)):
            owner: type = type(record)
            for field in place_fields(owner):
                old = getattr(record, field)
                if old and (new := move(old)) != old:
                    study = with_value(study, (*place, field), new)
    return study


def moved(place: Place, before: Study, after: Study) -> Place:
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
