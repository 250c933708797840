"""What-ifs point to rows by their indexes, and follow them when an edit moves them."""

from typing import Any

from workbench.common.errors import Place
from workbench.common.field_specs import place_fields
from workbench.common.places import exists, records, value_at, with_value
from workbench.study.schema.study import Study


def followed(before: Study, after: Study) -> Study:
    """`after`, with each `input` of its what-ifs moved along with the row that it points into."""
    for name in ("scenarios", "sweeps", "uncertainties", "ghosts"):
        # A what-if that this very edit has changed already speaks of the new rows.
        if getattr(before, name) is not getattr(after, name):
            continue
        for place, record in records(getattr(after, name), (name,)):
            owner: type = type(record)
            for field in place_fields(owner):
                old = getattr(record, field)
                if old and (new := moved(old, before, after)) != old:
                    after = with_value(after, (*place, field), new)
    return after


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
