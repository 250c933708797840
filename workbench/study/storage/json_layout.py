"""Lays a study out as JSON that a person can read and compare: one table row a line."""

import json
from dataclasses import fields, is_dataclass
from typing import Any

from workbench.common.cancellation import checkpoint

_INDENT = "  "


def members(record: Any) -> dict[str, Any]:
    return {field.name: getattr(record, field.name) for field in fields(record)}


def laid_out(node: Any, indent: str = "") -> str:
    if is_dataclass(node):
        node = members(node)
    inner = indent + _INDENT
    if isinstance(node, dict) and node:
        lines = [f"{_line(key)}: {laid_out(value, inner)}" for key, value in node.items()]
        opening, closing = "{}"
    elif isinstance(node, tuple) and node and is_dataclass(node[0]):
        # An item with an id is a document of its own; one without is a row of a table.
        lines = [laid_out(item, inner) if hasattr(item, "id") else _row(item) for item in node]
        opening, closing = "[]"
    else:
        return _line(node)
    return f"{opening}\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}{closing}"


def _row(row: Any) -> str:
    checkpoint()
    return _line(row)


def _filled_cells(row: Any) -> Any:
    if not is_dataclass(row):
        return row.item()  # a NumPy scalar
    # Only emptiness is left out, so changing a numeric default never changes a saved study.
    return {
        field.name: value
        for field in fields(row)
        if (value := getattr(row, field.name)) != field.default or field.default not in _EMPTY
    }


_EMPTY = (None, "", ())
_line = json.JSONEncoder(ensure_ascii=False, default=_filled_cells).encode
