"""Stretches a unit's law in time, by changing the figures that the user typed."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, TypeVar

from workbench.errors import Place
from workbench.fields import numbers
from workbench.parts.part import Part
from workbench.study.units import PARAMETERS, TypedLaw, Unit

Record = TypeVar("Record", Part, TypedLaw)

_PART_FIGURES = ("rate", "min_time", "gamma_life", "weibull_mean", "dn_mean")
_LAW_FIGURES = ("rate", "mean", "second_mean")


def scaling_changes(units: Iterable[Unit], factor: float) -> list[tuple[Place, Any]]:
    """The changes that make these units live `factor` times as long: P(t) becomes P(t/factor).

    The modules inside a parts list must be among `units`, as `Study.units_within` gives them.
    """
    return [
        (("units", unit.id, "parts"), tuple(_scaled(part, factor) for part in unit.parts))
        if unit.law is None
        else (("units", unit.id, "law"), _scaled(unit.law, factor))
        for unit in units
    ]


def factor_limits(units: Iterable[Unit]) -> tuple[float, float]:
    """The least and the greatest factor that keep every figure within its field's limits."""
    low, high = 0.0, math.inf
    for unit in units:
        records: tuple[Part | TypedLaw, ...] = unit.parts if unit.law is None else (unit.law,)
        for record in records:
            owner: type = type(record)
            for name, value in _figures(record):
                field = numbers(owner)[name]
                least, most = (field.least or 0) / value, (field.most or math.inf) / value
                if name == "rate":
                    least, most = 1 / most, 1 / least if least else math.inf
                low, high = max(low, least), min(high, most)
    return low, high


def _figures(record: Part | TypedLaw) -> Iterator[tuple[str, float]]:
    if isinstance(record, Part):
        names: Iterable[str] = _PART_FIGURES
    else:
        names = (name for name in PARAMETERS[record.family] if name in _LAW_FIGURES)
    return ((name, value) for name in names if (value := getattr(record, name)))


def _scaled(record: Record, factor: float) -> Record:
    # Thirteen digits drop the rounding dust, so that 250 000 h does not read 249 999.99999999997.
    changed: dict[str, Any] = {
        name: float(f"{value / factor if name == 'rate' else value * factor:.13g}")
        for name, value in _figures(record)
    }
    return replace(record, **changed)
