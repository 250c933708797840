"""Brings a module's parts list up to a revised one, and says what that changes."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, Literal

from workbench.parts.names import name_key
from workbench.parts.part import DESCRIPTIVE, Part

# What the design decides. All the other fields are reliability data.
_FROM_THE_LIST = ("name", "quantity", "designators")
# These stand or fall together: a new base rate under an old operating rate would do nothing.
_THE_RATE = ("rate", "base_rate", "factors", "source")
_FIELDS = tuple(field.name for field in fields(Part) if field.name != "unread")
_BLANK = Part()


@dataclass(frozen=True)
class RevisedRow:
    """`kept` is a figure that the revised list gives differently, and that stays as it was."""

    kind: Literal["added", "removed", "changed", "kept"]
    name: str
    field: str = "quantity"
    before: Any = None
    after: Any = None


def revised(
    old: Sequence[Part], new: Sequence[Part], take_rates: bool = False
) -> tuple[tuple[Part, ...], list[RevisedRow]]:
    """Rows are matched by name. Figures already entered stay, unless `take_rates` is on."""
    waiting: dict[str, deque[Part]] = defaultdict(deque)
    for part in old:
        if not part.is_blank:
            waiting[name_key(part.name)].append(part)
    first_of_name = {key: rows[0] for key, rows in waiting.items()}
    parts: list[Part] = []
    changes: list[RevisedRow] = []
    for part in new:
        key = name_key(part.name)
        before = _taken(waiting[key], part) if key else None
        if before is not None:
            parts.append(_merged(before, part, take_rates))
            changes += _differences(before, part, parts[-1])
            continue
        # One more row of a part that is already known gets its figures too.
        known = first_of_name.get(key) if key else None
        parts.append(part if known is None else _merged(known, part, take_rates=True))
        changes.append(RevisedRow("added", part.name, after=part.quantity))
    lists_modules = any(part.module is not None for part in new)
    for part in (part for rows in waiting.values() for part in rows):
        # A flat list does not give the modules nested here by hand, or a scenario's placeholders.
        if (part.module is not None and not lists_modules) or part == Part(part.name, 0):
            parts.append(part)
        else:
            changes.append(RevisedRow("removed", part.name, before=part.quantity))
    return tuple(parts), changes


def _taken(rows: deque[Part], part: Part) -> Part | None:
    """Of several rows with one name, that with the same designators, or else the next."""
    if not rows:
        return None
    if part.designators and rows[0].designators != part.designators:
        same = next((row for row in rows if row.designators == part.designators), None)
        if same is not None:
            rows.remove(same)
            return same
    return rows.popleft()


def _has(part: Part, field: str) -> bool:
    return bool(getattr(part, field) != getattr(_BLANK, field))


def _merged(old: Part, new: Part, take_rates: bool) -> Part:
    first, second = (new, old) if take_rates else (old, new)
    rated = first if first.rate is not None or first.base_rate is not None else second
    values = {}
    for field in _FIELDS:
        if field in _FROM_THE_LIST or (field in DESCRIPTIVE and _has(new, field)):
            giver = new
        elif field in _THE_RATE:
            giver = rated
        else:
            # How sure a guess is belongs to the kind that was guessed.
            giver = first if _has(first, "kind" if field == "certainty" else field) else second
        values[field] = getattr(giver, field)
    merged = Part(**values)
    # A cell of the file that cannot be read matters only where nothing else fills the gap.
    unread = tuple(
        each for each in new.unread if each[0] not in _FIELDS or not _has(merged, each[0])
    )
    return replace(merged, unread=unread)


def _differences(old: Part, new: Part, merged: Part) -> Iterator[RevisedRow]:
    for field in _FIELDS[1:]:
        before, offered, after = (getattr(part, field) for part in (old, new, merged))
        if after != before:
            yield RevisedRow("changed", new.name, field, before, after)
        elif _has(new, field) and offered != before:
            yield RevisedRow("kept", new.name, field, before, offered)
