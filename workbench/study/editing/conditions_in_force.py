"""Which rates a module's conditions and a row's stresses move. It is found by trying them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from workbench.common.caches import locked_cache
from workbench.common.limits import MOST_ITEMS
from workbench.parts.conditions import Conditions
from workbench.parts.handbook.tables import COLUMNS, TEMPERATURES
from workbench.parts.part import Part
from workbench.parts.rates import is_predicted, row_rate, rows_with_working
from workbench.parts.temperature import has_reference
from workbench.study.schema.units import Unit

AMBIENT, ENVIRONMENT, QUALITY = "ambient", "works_in", "parts_quality"
CONDITIONS = (AMBIENT, ENVIRONMENT, QUALITY)
DEGREES_EACH_WAY = 40
_ROOM_TEMPERATURE = 25.0
_TRIALS: dict[str, tuple[Any, ...]] = {
    ENVIRONMENT: ("GB", "GM", "NU"),
    QUALITY: ("commercial", "military"),
    "reference_temperature": (25.0, 50.0),
}
STRESSES: dict[str, tuple[float, ...]] = {
    "load": (0.1, 0.9),
    "temperature": (50.0, 100.0),
    "rise": (0.0, 25.0),
    "power": (0.01, 0.5),
    "thermal_resistance": (0.1, 10.0),
    "reference_temperature": (50.0, 100.0),
    "activation_energy": (0.3, 0.7),
}


def ambient_of(unit: Unit) -> float:
    """The typed one, or else the one that its rates now hold at."""
    conditions = unit.conditions
    if conditions.ambient is not None:
        return conditions.ambient
    stated, column = conditions.reference_temperature, COLUMNS.get(conditions.works_in)
    if column is not None and (stated is None or any(map(is_predicted, unit.parts))):
        return float(TEMPERATURES["ambient"][column])
    return _ROOM_TEMPERATURE if stated is None else stated


def is_stress_in_force(part: Part, conditions: Conditions, name: str) -> bool:
    if not (is_predicted(part) or has_reference(part, conditions)):
        return False
    tried = (part.with_value(name, each) for each in STRESSES[name])
    return _differ(row_rate(each, conditions).mean for each in tried)


def is_condition_in_force(unit: Unit, name: str) -> bool:
    """Those that are not tried here always are."""
    if name != AMBIENT and name not in _TRIALS:
        return True
    return unit.law is None and _moves_any(unit.id, name, _trials(unit, name), unit.parts)


def rows_moved_by(unit: Unit, name: str) -> set[int]:
    return set() if unit.law else set(_moved_rows(name, _trials(unit, name), unit.parts))


def _trials(unit: Unit, name: str) -> list[Conditions]:
    values = _TRIALS.get(name)
    if values is None:
        # The first is cold enough for a row that is too hot at the others.
        values = (0.0, ambient_of(unit), ambient_of(unit) + DEGREES_EACH_WAY)
    return [replace(unit.conditions, **{name: each}) for each in values]


# The navigator asks after every edit.
@locked_cache(4, lambda unit_id, *_rest: unit_id, MOST_ITEMS)
def _moves_any(_unit_id: str, name: str, trials: list[Conditions], parts: tuple[Part, ...]) -> bool:
    return next(_moved_rows(name, trials, parts), None) is not None


def _moved_rows(name: str, trials: list[Conditions], parts: tuple[Part, ...]) -> Iterator[int]:
    for row in range(len(parts)) if name == ENVIRONMENT else rows_with_working(parts, trials[0]):
        if parts[row].quantity and _differ(row_rate(parts[row], each).mean for each in trials):
            yield row


def _differ(rates: Iterable[float | None]) -> bool:
    return len(set(rates)) > 1
