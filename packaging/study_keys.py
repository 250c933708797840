"""Writes docs/reference/study-keys.md from the study's dataclasses. A test keeps it current."""

import json
from collections.abc import Iterator
from dataclasses import MISSING, Field, fields, is_dataclass
from pathlib import Path
from typing import Any, get_args, get_origin, get_type_hints

from workbench.common.field_specs import Choice, Link, Number, captions
from workbench.study.schema.study import Study

PAGE = Path(__file__).resolve().parent.parent / "docs" / "reference" / "study-keys.md"
_HEAD = """# The keys of the study file

Made from the schema by `python packaging/study_keys.py`. A number with no unit is a plain fraction
or a count. See [the study file](study-file.md) for the rest of the format.
"""
_UNLABELLED = {
    "id": "Unique name that links refer to",
    "unread": "Typed text that is no valid value, as `[key, text]` pairs",
}


def page() -> str:
    owners: list[type] = [Study]
    lines = [_HEAD]
    for owner in owners:
        lines += [f"## {owner.__name__}\n", "| Key | Holds | Default |", "|---|---|---|"]
        hints = get_type_hints(owner)
        for field in fields(owner):
            inner = list(_records_in(hints[field.name]))
            owners += [each for each in inner if each not in owners]
            holds = _meaning(owner, field.name, inner, get_origin(hints[field.name]) is tuple)
            lines.append(f"| `{field.name}` | {holds} | {_default(field)} |")
        lines.append("")
    return "\n".join(lines)


def _records_in(hint: Any) -> Iterator[type]:
    if isinstance(hint, type) and is_dataclass(hint):
        yield hint
    for argument in get_args(hint):
        yield from _records_in(argument)


def _meaning(owner: type, name: str, inner: list[type], is_list: bool) -> str:
    if inner:
        link = f"[{inner[0].__name__}](#{inner[0].__name__.lower()})"
        return f"A list of {link}" if is_list else link
    caption = captions(owner).get(name)
    if caption is None:
        return _UNLABELLED.get(name, name.replace("_", " ").capitalize())
    if isinstance(caption, Number) and caption.measure.base:
        return f"{caption.label}, {caption.measure.base}"
    if isinstance(caption, Choice):
        return f"{caption.label}: " + ", ".join(f"`{option}`" for option in caption.options)
    if isinstance(caption, Link):
        return f"{caption.label}: an id in " + " or ".join(
            f"`{at}`" for at in caption.target.split()
        )
    return caption.label


def _default(field: "Field[Any]") -> str:
    if field.default is MISSING:
        return "required"
    if is_dataclass(field.default) or field.default in (None, "", ()):
        return ""
    return f"`{json.dumps(field.default, ensure_ascii=False, default=str)}`"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
