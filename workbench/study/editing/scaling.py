"""Stretches a unit's law in time, through a module's life factor or a typed law's figures."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from workbench.common.errors import Place
from workbench.common.field_specs import numbers
from workbench.study.schema.study import Study
from workbench.study.schema.units import PARAMETERS, TypedLaw, Unit

_LAW_FIGURES = ("rate", "mean", "second_mean")


def scaling_changes(units: Iterable[Unit], factor: float) -> list[tuple[Place, Any]]:
    """The changes that make these units live `factor` times as long: P(t) becomes P(t/factor).

    The modules inside a parts list must be among `units`, as `Study.units_within` gives them.
    """
    return [
        ((*unit.place, "life_factor"), _rounded(unit.life_factor * factor))
        if unit.law is None
        else ((*unit.place, "law"), _scaled(unit.law, factor))
        for unit in units
    ]


def with_own_modules(study: Study, types: Sequence[Unit]) -> Study:
    """The same laws, but no two of these types share a module, so each can be scaled alone."""
    within = {each.id: study.units_within([each.id]) for each in types}
    users = Counter(unit.id for units in within.values() for unit in units)
    found = {unit.id: unit for unit in study.units}
    for owner, units in within.items():
        if any(users[unit.id] > 1 for unit in units):
            ids = {unit.id: f"{owner}/{unit.id}" for unit in units} | {owner: owner}
            for unit in units:
                parts = tuple(
                    replace(part, module=ids[part.module]) if part.module in ids else part
                    for part in unit.parts
                )
                found[ids[unit.id]] = replace(unit, id=ids[unit.id], parts=parts)
    return replace(study, units=tuple(found.values()))


def factor_limits(units: Iterable[Unit]) -> tuple[float, float]:
    """The least and the greatest factor that keep every figure within its field's limits."""
    low, high = 0.0, math.inf
    for unit in units:
        owner: type = Unit if unit.law is None else TypedLaw
        figures = [("life_factor", unit.life_factor)] if unit.law is None else _figures(unit.law)
        for name, value in figures:
            field = numbers(owner)[name]
            least, most = (field.least or 0) / value, (field.most or math.inf) / value
            if name == "rate":
                least, most = 1 / most, 1 / least if least else math.inf
            low, high = max(low, least), min(high, most)
    return low, high


def _figures(law: TypedLaw) -> Iterator[tuple[str, float]]:
    names = (name for name in PARAMETERS[law.family] if name in _LAW_FIGURES)
    return ((name, value) for name in names if (value := getattr(law, name)))


def _scaled(law: TypedLaw, factor: float) -> TypedLaw:
    changed: dict[str, Any] = {
        name: _rounded(value / factor if name == "rate" else value * factor)
        for name, value in _figures(law)
    }
    return replace(law, **changed)


def _rounded(value: float) -> float:
    # Thirteen digits drop the rounding dust, so that 250 000 h does not read 249 999.99999999997.
    return float(f"{value:.13g}")
