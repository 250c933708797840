"""Reads and changes a study by place, such as ("units", "unit-1", "parts", 3, "quantity").

A step is a field's name, an item's id in a collection, or a row's index.

A record may name sparse tables in `SPARSE`, each with its type of row. Such a table has a row for
every id, and stores only those that differ from the default.
"""

from collections.abc import Iterator
from dataclasses import fields, is_dataclass, replace
from functools import cache
from typing import Any, TypeVar

from workbench.common.caches import locked_cache
from workbench.common.errors import Place
from workbench.common.field_specs import Caption, captions

Node = TypeVar("Node")

# From this many items on, a collection is indexed.
_LONG = 64


def _index(items: tuple[Any, ...], step: str | int) -> int:
    if isinstance(step, int):
        if not 0 <= step < len(items):
            raise KeyError(step)
        return step
    if len(items) >= _LONG:
        return _positions(id(items), items)[step]
    for index, item in enumerate(items):
        if getattr(item, "id", None) == step:
            return index
    raise KeyError(step)


@locked_cache(8)
def _positions(_identity: int, items: tuple[Any, ...]) -> dict[str | None, int]:
    """The identity comes first, so that no two collections are compared item by item."""
    return {getattr(item, "id", None): index for index, item in enumerate(items)}


def value_at(node: Any, place: Place) -> Any:
    """Raises KeyError if there is no such place."""
    sparse = None
    for step in place:
        if isinstance(node, tuple):
            node = _sparse_row(node, sparse, step) if sparse else node[_index(node, step)]
        elif isinstance(step, str) and step in getattr(node, "__dataclass_fields__", ()):
            node, sparse = getattr(node, step), sparse_type(node, step)
        else:
            raise KeyError(step)
    return node


def sparse_type(record: object, name: str) -> type | None:
    """The type of the rows, if this field of the record is a sparse table."""
    tables: dict[str, type] = getattr(record, "SPARSE", {})
    return tables.get(name)


def _sparse_row(rows: tuple[Any, ...], kind: type, step: str | int) -> Any:
    if isinstance(step, int):
        return rows[_index(rows, step)]
    return next((row for row in rows if row.id == step), None) or kind(step)


def _with_sparse_row(rows: tuple[Any, ...], kind: type, place: Place, value: Any) -> Any:
    old = _sparse_row(rows, kind, place[0])
    new = with_value(old, place[1:], value)
    kept = () if new == kind(new.id) else (new,)
    at = rows.index(old) if old in rows else len(rows)
    return (*rows[:at], *kept, *rows[at + 1 :])


def exists(node: Any, place: Place) -> bool:
    try:
        value_at(node, place)
    except KeyError:
        return False
    return True


def caption_at(node: Any, place: Place) -> Caption:
    owner: type = type(value_at(node, place[:-1]))
    return captions(owner)[str(place[-1])]


def with_value(node: Node, place: Place, value: Any) -> Node:
    """A copy with one value replaced. All that is off the path is shared with the original."""
    changed: Any = value
    if place and isinstance(node, tuple):
        index = _index(node, place[0])
        changed = (*node[:index], with_value(node[index], place[1:], value), *node[index + 1 :])
    elif place:
        owner: Any = node
        name = str(place[0])
        if len(place) > 1 and (kind := sparse_type(node, name)):
            child = _with_sparse_row(getattr(node, name), kind, place[1:], value)
        else:
            child = with_value(getattr(node, name), place[1:], value)
        changed = replace(owner, **{name: child})
    result: Node = changed
    return result


def with_item(node: Node, collection: Place, item: Any) -> Node:
    return with_value(node, collection, (*value_at(node, collection), item))


def without_item(node: Node, place: Place) -> Node:
    items = value_at(node, place[:-1])
    index = _index(items, place[-1])
    return with_value(node, place[:-1], items[:index] + items[index + 1 :])


def records(node: Any, place: Place = ()) -> Iterator[tuple[Place, Any]]:
    """Every dataclass within `node`, itself included, with its place."""
    if isinstance(node, tuple):
        for index, item in enumerate(node):
            yield from records(item, (*place, getattr(item, "id", index)))
    elif is_dataclass(node):
        yield place, node
        owner: type = type(node)
        for name in branches(owner):
            child = getattr(node, name)
            first = child[0] if isinstance(child, tuple) and child else child
            if is_dataclass(first):
                yield from records(child, (*place, name))


@cache
def branches(owner: type) -> tuple[str, ...]:
    """The fields that may hold records. One with a caption is an input, and holds none."""
    return tuple(field.name for field in fields(owner) if field.name not in captions(owner))
