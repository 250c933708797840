"""The study: the whole document, immutable. An edit makes a new one."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Annotated

from workbench.common.caches import computed_once
from workbench.common.durations import Clock
from workbench.common.errors import Place
from workbench.common.field_specs import Caption, Choice, Number, links, place_fields
from workbench.common.i18n import N_
from workbench.common.measures import HOURS, PERCENT
from workbench.common.places import records
from workbench.parts.part import Model
from workbench.study.schema.arrays import Array
from workbench.study.schema.checklist.failure_modes import FailureModes
from workbench.study.schema.facilities import Facility
from workbench.study.schema.fleets import Fleet
from workbench.study.schema.life_data import LifeData
from workbench.study.schema.logs import FailureLog
from workbench.study.schema.monitors import Monitor
from workbench.study.schema.note import NoteSettings
from workbench.study.schema.scenarios import Change, PinnedCurve, Scenario
from workbench.study.schema.stations import Station, System
from workbench.study.schema.sweeps import ResultKey, Sensitivity, Sweep
from workbench.study.schema.uncertainties import Uncertainties
from workbench.study.schema.units import Unit


@dataclass(frozen=True, slots=True)
class Settings:
    model: Annotated[
        Model,
        Choice(
            N_("Design model"),
            {
                Model.E: N_("E: constant rates"),
                Model.EXW: N_("E×W: sudden failures and Weibull wear"),
                Model.EXDN: N_("E×DN: sudden failures and DN wear"),
            },
            hint=N_("The model that parts lists follow wherever only one answer is given."),
        ),
    ] = Model.EXW
    gamma: Annotated[
        float,
        Number(
            N_("γ of the gamma-percent life"),
            PERCENT,
            least=0.001,
            below=1,
            hint=N_("Influence coefficients are taken at this life too."),
        ),
    ] = 0.9
    mission_time: Annotated[
        float,
        Number(
            N_("Operating time t₀"),
            HOURS,
            above=0,
            most=1e15,
            hint=N_("The probability of failure-free operation is stated for this time."),
            clock=Clock.OPERATING,
        ),
    ] = 1000.0
    default_cv: Annotated[
        float,
        Number(
            N_("Default coefficient of variation"),
            least=0.001,
            most=100,
            hint=N_("Assumed for the DN law of a part whose row gives none."),
        ),
    ] = 1.0


@dataclass(frozen=True, slots=True)
class AssumedFigure:
    """The program put `value` at the place `input`. It is assumed for as long as it stays there."""

    input: Annotated[
        tuple[str | int, ...], Caption(N_("The keys, ids and row indexes that lead to the input"))
    ]
    value: int | float


@dataclass(frozen=True)
class Study:
    title: Annotated[str, Caption(N_("Title"))] = ""
    settings: Settings = Settings()
    units: tuple[Unit, ...] = ()
    arrays: tuple[Array, ...] = ()
    stations: tuple[Station, ...] = ()
    logs: tuple[FailureLog, ...] = ()
    life_data: tuple[LifeData, ...] = ()
    fleets: tuple[Fleet, ...] = ()
    monitors: tuple[Monitor, ...] = ()
    scenarios: tuple[Scenario, ...] = ()
    sweeps: tuple[Sweep, ...] = ()
    sensitivity: Sensitivity = Sensitivity()
    uncertainties: Uncertainties = Uncertainties()
    ghosts: tuple[PinnedCurve, ...] = ()
    note: NoteSettings = NoteSettings()
    facilities: tuple[Facility, ...] = ()
    assumed: tuple[AssumedFigure, ...] = ()
    # Not among the settings, since no calculation reads it.
    shows_comparison: Annotated[
        bool,
        Caption(
            N_("Compare with other models"),
            hint=N_(
                "Shows the other two models and the published approximations beside the answer. "
                "Requirements are judged by the design model alone."
            ),
        ),
    ] = False
    failure_modes: FailureModes = FailureModes()

    @property
    def item_places(self) -> list[Place]:
        groups = (
            self.units,
            self.systems,
            self.facilities,
            self.logs,
            self.life_data,
            self.fleets,
            self.monitors,
        )
        return [item.place for group in groups for item in group]

    @property
    def systems(self) -> tuple[System, ...]:
        return (*self.arrays, *self.stations)

    def array(self, array_id: str | None) -> Array | None:
        at = self._array_positions.get(array_id)
        return None if at is None else self.arrays[at]

    def unit(self, unit_id: str | None) -> Unit | None:
        at = self._unit_positions.get(unit_id)
        return None if at is None else self.units[at]

    @computed_once
    def _array_positions(self) -> dict[str | None, int]:
        return {array.id: at for at, array in enumerate(self.arrays)}

    @computed_once
    def _unit_positions(self) -> dict[str | None, int]:
        return {unit.id: at for at, unit in enumerate(self.units)}

    def units_within(self, unit_ids: Iterable[str]) -> tuple[Unit, ...]:
        """These units and all the modules inside them, however deep."""
        found: set[int] = set()
        waiting = list(unit_ids)
        while waiting:
            at = self._unit_positions.get(waiting.pop())
            if at is not None and at not in found:
                found.add(at)
                waiting += self.units[at].inner_ids
        return tuple(self.units[at] for at in sorted(found))

    @computed_once
    def nesting(self) -> dict[str, int]:
        """The longest chain of parts lists from each unit down. A circle counts once round."""
        depths: dict[str, int] = {}
        waiting = [(unit, False) for unit in self.units]
        while waiting:
            unit, is_explored = waiting.pop()
            if is_explored:
                below = max((depths.get(each, 0) for each in unit.inner_ids), default=0)
                depths[unit.id] = below + (unit.law is None)
            elif unit.id not in depths:
                depths[unit.id] = 0
                waiting.append((unit, True))
                waiting += [(each, False) for each in map(self.unit, unit.inner_ids) if each]
        return depths

    def plan_owner(self, system: System) -> System:
        """The top-level system whose plan governs this one: its first station, or else itself."""
        return self._stations_by_item.get(system.id, system)

    @computed_once
    def _stations_by_item(self) -> dict[str, Station]:
        return {item: each for each in reversed(self.stations) for item in each.item_ids}

    def excerpt(self, *ids: str) -> "Study":
        """The settings, these items and what they rest on, so that other edits do not matter.

        Each array comes with the plan that governs it, and with its station if that may set its
        clock or its waits for spares.
        """
        stations = tuple(station for station in self.stations if station.id in ids)
        stations = stations or self._bearing_stations(ids)
        wanted = set(ids).union(*(station.item_ids for station in stations))
        positions = self._array_positions
        own = (self.arrays[at] for at in sorted(positions[i] for i in wanted if i in positions))
        arrays = tuple(array.under(self.plan_owner(array).plan) for array in own)
        units = self.units_within(wanted.union(*(array.unit_ids for array in arrays)))
        facilities = tuple(each for each in self.facilities if each.id in ids)
        return Study("", self.settings, units, arrays, stations, facilities=facilities)

    def _bearing_stations(self, ids: Iterable[str]) -> tuple[Station, ...]:
        """An array with a unit that is always on has the same clock in any station. The station's
        stock matters only to pieces that may wait for a spare, to the check by simulation, and
        where a kit is sized as a whole.
        """
        owners = {
            station.id
            for array in filter(None, map(self.array, ids))
            if (station := self._stations_by_item.get(array.id))
            and (
                all(unit.can_be_off for unit in self.units_within(array.unit_ids))
                or station.plan.is_checked
                or station.spares.is_joint
                or array.spares.is_joint
                or any(
                    each.replaced == "at_once" or each.is_delivered
                    for each in map(station.plan.of_type, array.unit_ids)
                )
            )
        }
        return tuple(each for each in self.stations if each.id in owners) if owners else ()

    @computed_once
    def has_duty(self) -> bool:
        return any(unit.duty < 1 for unit in self.units)

    def new_id(self, stem: str) -> str:
        return next(self.new_ids(stem))

    def new_ids(self, stem: str) -> Iterator[str]:
        """Ids that nothing has or still points to, so that a broken link never heals by luck."""
        taken = set()
        for _place, record in records(self):
            owner: type = type(record)
            taken.add(getattr(record, "id", None))
            taken.update(getattr(record, name) for name in links(owner))
            taken.update(*(getattr(record, name) or () for name in place_fields(owner)))
            if isinstance(record, Change):
                taken.add(record.value)
            elif isinstance(record, ResultKey | PinnedCurve):
                taken.update(re.split("[:/]", record.section))
        return (name for number in count(1) if (name := f"{stem}-{number}") not in taken)
