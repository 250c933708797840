"""Turns the raw data of a study file into a `Study`, or says what is wrong with it and where."""

import json
from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import TYPE_CHECKING, Any

from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError, Place
from workbench.common.field_specs import Number, numbers
from workbench.common.i18n import N_, _
from workbench.common.places import records, value_at, with_value
from workbench.study.schema.study import Study

if TYPE_CHECKING:
    from pydantic import TypeAdapter

_UNKNOWN_KEY = N_("This key is unknown. It is misspelt, or comes from a newer program.")
_MISSING = N_("A value is needed.")
_CAUSES = {
    "unexpected_keyword_argument": _UNKNOWN_KEY,
    "extra_forbidden": _UNKNOWN_KEY,
    "missing": _MISSING,
    "missing_argument": _MISSING,
    "finite_number": N_("The value must be a finite number."),
    "float_type": N_("A number is needed, not {found}."),
    "int_type": N_("A whole number is needed, not {found}."),
    "string_type": N_("A text in quotes is needed, not {found}."),
    "bool_type": N_("Either true or false is needed, not {found}."),
    "tuple_type": N_("A list in square brackets is needed, not {found}."),
    "dataclass_type": N_("A group of keys in braces is needed, not {found}."),
    # The text has been parsed once already, so only these two can still stop pydantic's parser.
    "json_invalid": N_(
        "The file is damaged: a text has half of a character, or brackets are nested too deeply."
    ),
    "too_long": N_("The list has too many items."),
    "enum": N_("{found} is not one of the choices: {choices}."),
    "literal_error": N_("{found} is not one of the choices: {choices}."),
}
_OTHER_CAUSE = N_("The value {found} cannot be used here.")
_LONGEST_QUOTE = 40
_LONG_TABLE, _ROWS_AT_ONCE = 50, 500


class ValueRefusedError(InputError):
    """Keeps the cause apart, for a value that an older file has at another place."""

    cause = ""


def validated(raw: Mapping[str, Any]) -> Study:
    """Long tables go in pieces, since pydantic lets no other thread run while it works."""
    tables: dict[Place, list[Any]] = {}
    study: Study = _records(Study, [_shortened(raw, (), tables)], raw, lambda _index: ())[0]
    _check_records(study)
    for location, table in tables.items():
        place = _by_ids(raw, location)
        rows = list(value_at(study, place))
        for start in range(len(rows), len(table), _ROWS_AT_ONCE):
            checkpoint()
            piece = table[start : start + _ROWS_AT_ONCE]
            rows += _records(type(rows[0]), piece, raw, partial(_row_location, location, start))
        _check_records(tuple(rows), place)
        study = with_value(study, place, tuple(rows))
    return study


def _shortened(node: Any, location: Place, tables: dict[Place, list[Any]]) -> Any:
    """With only the first row of each long table. Those go into `tables`."""
    if isinstance(node, dict):
        return {key: _shortened(each, (*location, key), tables) for key, each in node.items()}
    if not isinstance(node, list) or not node or not isinstance(node[0], dict):
        return node
    if "id" in node[0]:
        return [_shortened(each, (*location, at), tables) for at, each in enumerate(node)]
    if len(node) < _LONG_TABLE:
        return node
    tables[location] = node
    return node[:1]


def _row_location(table: Place, start: int, index: int) -> Place:
    return (*table, start + index)


def _records(
    kind: type, data: list[Any], raw: Mapping[str, Any], location_of: Callable[[int], Place]
) -> tuple[Any, ...]:
    from pydantic import ValidationError

    try:
        # Only in JSON mode does strict validation take a list for a tuple and a dict for a class.
        return _adapter(kind).validate_json(json.dumps(data))
    except ValidationError as error:
        first = error.errors(include_url=False)[0]
        index, *within = first["loc"] or (0,)
        location = (*location_of(int(index)), *within)
        raise refusal_at(_by_ids(raw, location), _cause(first)) from error


def refusal_at(place: Place, cause: str) -> InputError:
    if not place:
        return InputError(cause)
    steps = (
        _("row {number}").format(number=step + 1) if isinstance(step, int) else step
        for step in place
    )
    text = _("At {place}: {cause}").format(place=" › ".join(steps), cause=cause)
    error = ValueRefusedError(text, place)
    error.cause = cause
    return error


@cache
def _adapter(kind: Any) -> "TypeAdapter[tuple[Any, ...]]":
    from pydantic import ConfigDict, TypeAdapter

    # A bare dataclass takes no config, but one inside a tuple inherits it.
    config = ConfigDict(strict=True, extra="forbid", allow_inf_nan=False)
    return TypeAdapter(tuple[kind, ...], config=config)


def _cause(error: Mapping[str, Any]) -> str:
    found = json.dumps(error["input"], ensure_ascii=False, default=str)
    if len(found) > _LONGEST_QUOTE:
        found = found[:_LONGEST_QUOTE] + "…"
    choices = error.get("ctx", {}).get("expected", "").replace(" or ", ", ").replace("'", '"')
    return _(_CAUSES.get(error["type"], _OTHER_CAUSE)).format(found=found, choices=choices)


def _by_ids(node: Any, location: Place) -> Place:
    """The location with an item's id, where it has one, instead of its index."""
    place = []
    for step in location:
        try:
            node = node[step]
        except (LookupError, TypeError):
            node = None
        item_id = node.get("id") if isinstance(step, int) and isinstance(node, dict) else None
        place.append(item_id if isinstance(item_id, str) and item_id else step)
    return tuple(place)


def _check_records(node: Any, start: Place = ()) -> None:
    seen: set[Place] = set()
    for place, record in records(node, start):
        checkpoint()
        if place in seen:
            raise refusal_at(place, _("Two items have this id."))
        seen.add(place)
        owner: type = type(record)
        for name, number in numbers(owner).items():
            if (value := getattr(record, name)) is not None:
                _check_limits(number, value, (*place, name))


def _check_limits(number: Number, value: Any, place: Place) -> None:
    if isinstance(value, tuple):
        for index, item in enumerate(value):
            _check_limits(number, item, (*place, index))
    elif value is not None:
        try:
            number.checked(value)
        except InputError as error:
            raise refusal_at(place, str(error)) from error
