"""The table of failure modes as the engineer sees it: the stored rows and the default ones."""

import math
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from workbench.common.i18n import LANGUAGES, N_, _, language
from workbench.study.schema.arrays import Array
from workbench.study.schema.checklist.failure_modes import FailureMode
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study

DEFAULT_MODE = N_("Loss of function")
OTHER_MODES = N_("Other modes")
# Thirds that are typed as 33.33 % make a whole.
SHARE_TOLERANCE = 2e-4


class ModeRow(NamedTuple):
    """`at` is None for a row that is not stored, and `unit_id` for one that is left over."""

    row: FailureMode
    at: int | None
    unit_id: str | None
    share: float = 0.0


def top_systems(study: Study) -> list[System]:
    return [each for each in study.systems if study.plan_owner(each).id == each.id]


def type_ids(study: Study, systems: Iterable[System]) -> list[str]:
    """The unit types that stand in these systems, in the study's order."""
    used: set[str] = set()
    for system in systems:
        for item_id in [system.id] if isinstance(system, Array) else system.item_ids:
            array = study.array(item_id)
            used.update(array.unit_ids if array else [item_id])
    return [unit.id for unit in study.units if unit.id in used]


def unit_labels(study: Study) -> dict[str, str]:
    """Names that tell the units apart, even those that the study calls alike."""
    counts = Counter(folded(unit.name) for unit in study.units)
    return {
        unit.id: unit.name if counts[folded(unit.name)] == 1 else f"{unit.name} ({unit.id})"
        for unit in study.units
    }


def folded(text: str) -> str:
    text = unicodedata.normalize("NFKC", text)
    return " ".join(text.replace("’", "'").replace("ʼ", "'").split()).casefold()


def in_any_language(source: str) -> set[str]:
    found = set()
    for code in LANGUAGES:
        with language(code):
            found.add(folded(_(source)))
    return found


def mode_name(row: FailureMode) -> str:
    return row.mode or _(DEFAULT_MODE)


def unit_name(labels: dict[str, str], row: FailureMode) -> str:
    if row.unit is None:
        return dict(row.unread).get("unit", "")
    return labels.get(row.unit, _("(deleted)"))


def owners(study: Study) -> list[str | None]:
    """The unit of each stored row. A row that has only a name goes to the unit of that name."""
    by_name = {folded(label): key for key, label in unit_labels(study).items()}
    return [
        row.unit or by_name.get(folded(dict(row.unread).get("unit", "")))
        for row in study.failure_modes.rows
    ]


def mode_rows(study: Study, systems: Iterable[System]) -> list[ModeRow]:
    """Type by type, and then the rows whose unit stands in no system of the study."""
    stored, in_use = study.failure_modes.rows, set(type_ids(study, study.systems))
    by_type, left_over = defaultdict(list), []
    for at, owner in enumerate(owners(study)):
        if owner in in_use:
            by_type[owner].append(at)
        else:
            left_over.append(ModeRow(stored[at], at, None))
    types = type_ids(study, systems)
    return [each for key in types for each in _of_type(key, stored, by_type[key])] + left_over


def _of_type(unit_id: str, stored: Sequence[FailureMode], own: Sequence[int]) -> list[ModeRow]:
    shares = [stored[at].share for at in own]
    rest, empty = max(1 - math.fsum(filter(None, shares)), 0.0), shares.count(None)
    rows = [
        ModeRow(stored[at], at, unit_id, rest / empty if share is None else share)
        for at, share in zip(own, shares, strict=True)
    ]
    if not empty and rest > SHARE_TOLERANCE:
        rows.append(
            ModeRow(FailureMode(unit_id, _(OTHER_MODES) if own else ""), None, unit_id, rest)
        )
    return rows
