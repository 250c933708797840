"""The parts and units that do not last the assigned life."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from workbench.analyses.topology.wording import percent
from workbench.arrays.renewal import has_constant_rate
from workbench.common.i18n import _
from workbench.parts.part import DEFAULT_GAMMA, Part
from workbench.study.building.clocks import operating_share
from workbench.study.building.unit_laws import unit_law
from workbench.study.schema.stations import System
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit


class PartLife(NamedTuple):
    """`life` is in the system's operating hours, and None for a row that states none."""

    unit_id: str
    part: Part | None  # None for a unit with a typed law
    basis: str
    life: float | None
    warranted: float | None = None


def lives(study: Study, system: System, unit_ids: Iterable[str]) -> Iterator[PartLife]:
    """Of every row of these units and of the modules inside them."""
    share = operating_share(study, system)
    for unit in _fitted(study, unit_ids):
        if unit.law is not None:
            yield _of_law(study, unit, system.plan.assigned_life)
            continue
        # A module that is on for part of the system's time lasts longer by the system's clock.
        scale = unit.life_factor * share / unit.duty if unit.duty else None
        for part in unit.parts:
            if scale and not part.is_blank and part.quantity != 0 and part.module is None:
                basis, life = _stated(part)
                warranted = part.min_time and part.min_time * scale
                yield PartLife(unit.id, part, basis, life and life * scale, warranted)


def _fitted(study: Study, unit_ids: Iterable[str]) -> tuple[Unit, ...]:
    """A row with a quantity of 0 brings in no inner module."""
    ids = list(unit_ids)
    units = (
        replace(unit, parts=tuple(part for part in unit.parts if part.quantity != 0))
        for unit in study.units_within(ids)
    )
    return Study(units=tuple(units)).units_within(ids)


def _gamma_basis(gamma: float) -> str:
    return _("Life for γ = {gamma}").format(gamma=percent(gamma))


def _stated(part: Part) -> tuple[str, float | None]:
    if part.gamma_life is not None:
        return _gamma_basis(part.gamma or DEFAULT_GAMMA), part.gamma_life
    if part.min_time is not None:
        return _("Minimum operating time"), part.min_time
    return _("Mean life in wear"), min(
        filter(None, (part.weibull_mean, part.dn_mean)), default=None
    )


def _of_law(study: Study, unit: Unit, assigned: float) -> PartLife:
    """A constant rate states no life: its MTTF says nothing of wear."""
    law, gamma = unit_law(study, unit), study.settings.gamma
    if has_constant_rate(law, assigned):
        return PartLife(unit.id, None, "", None)
    return PartLife(unit.id, None, _gamma_basis(gamma), law.gamma_life(gamma))
