"""Which rates a module's conditions and a row's stresses move. It is found by trying them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from workbench.common.caches import locked_cache
from workbench.common.limits import MOST_ITEMS
from workbench.parts.conditions import Conditions
from workbench.parts.part import Part
from workbench.parts.rates import is_predicted, row_rate
from workbench.study.schema.units import Unit

AMBIENT, ENVIRONMENT, QUALITY = "ambient", "works_in", "parts_quality"
CONDITIONS: dict[str, tuple[Any, ...]] = {
    AMBIENT: (0.0, 25.0, 50.0),
    ENVIRONMENT: ("GB", "GM", "NU"),
    QUALITY: ("commercial", "military"),
}
_MODULE_TRIALS = CONDITIONS | {"reference_temperature": (25.0, 50.0)}
STRESSES: dict[str, tuple[float, ...]] = {
    "load": (0.1, 0.9),
    "temperature": (50.0, 100.0),
    "rise": (0.0, 25.0),
    "power": (0.01, 0.5),
    "thermal_resistance": (0.1, 10.0),
    "reference_temperature": (50.0, 100.0),
    "activation_energy": (0.3, 0.7),
}


def is_stress_in_force(part: Part, conditions: Conditions, name: str) -> bool:
    if not (is_predicted(part) or _has_reference(part, conditions) or "reference" in name):
        return False
    tried = (part.with_value(name, each) for each in STRESSES[name])
    return _differ(row_rate(each, conditions).mean for each in tried)


def is_condition_in_force(unit: Unit, name: str) -> bool:
    """Those that are not tried here always are."""
    if name not in _MODULE_TRIALS:
        return True
    return unit.law is None and _moves_any(unit.id, name, _trials(unit, name), unit.parts)


def rows_moved_by(unit: Unit, name: str) -> set[int]:
    return set() if unit.law else set(_moved_rows(name, _trials(unit, name), unit.parts))


def _trials(unit: Unit, name: str) -> list[Conditions]:
    return [replace(unit.conditions, **{name: each}) for each in _MODULE_TRIALS[name]]


# The navigator asks after every edit.
@locked_cache(4, lambda unit_id, *_rest: unit_id, MOST_ITEMS)
def _moves_any(_unit_id: str, name: str, trials: list[Conditions], parts: tuple[Part, ...]) -> bool:
    return next(_moved_rows(name, trials, parts), None) is not None


def _moved_rows(name: str, trials: list[Conditions], parts: tuple[Part, ...]) -> Iterator[int]:
    for row, part in enumerate(parts):
        may_move = name == ENVIRONMENT or is_predicted(part) or _has_reference(part, trials[0])
        if may_move and part.quantity and _differ(row_rate(part, each).mean for each in trials):
            yield row


def _has_reference(part: Part, conditions: Conditions) -> bool:
    return part.reference_temperature is not None or conditions.reference_temperature is not None


def _differ(rates: Iterable[float | None]) -> bool:
    return len(set(rates)) > 1
