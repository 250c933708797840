"""Where an array's requirements in service must hold, besides under the plan that governs it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from workbench.analyses.core.analysis import with_excerpt
from workbench.analyses.core.section import Value
from workbench.analyses.in_service.assessment import assessment_of
from workbench.analyses.in_service.values import is_required_in_service
from workbench.common.i18n import _
from workbench.common.measures import HOURS
from workbench.common.numerals import format_quantity
from workbench.study.schema.arrays import Array
from workbench.study.schema.plan import Plan
from workbench.study.schema.stations import Station, System
from workbench.study.schema.study import Study


class ArrayCase(NamedTuple):
    """An array under a station's plan, in its excerpt. The life may be the array's own."""

    study: Study
    array: Array
    is_own_life: bool = False

    @property
    def key(self) -> str:
        return "own_life" if self.is_own_life else self.array.id

    def named(self, value: Value) -> Value:
        label = f"{self.array.name}: {value.label}"
        if self.is_own_life:
            label = _("{index}, over the array's own assigned life of {life}").format(
                index=value.label, life=format_quantity(self.array.plan.life, HOURS)
            )
        return replace(value, key=f"{self.key}:{value.key}", label=label)


def other_cases(study: Study, system: System) -> tuple[ArrayCase, ...]:
    """Of a station, the arrays that another one governs. `study` is the whole one."""
    if isinstance(system, Array):
        return tuple(_over_own_life(study, system))
    shared = (each for each in _arrays(study, system) if study.plan_owner(each).id != system.id)
    return tuple(_in_station(study, system, each) for each in shared)


def cases_under(study: Study, system: System) -> tuple[ArrayCase, ...]:
    """All that a station's plan bears on."""
    if isinstance(system, Array):
        return ()
    cases = []
    for array in _arrays(study, system):
        cases.append(_in_station(study, system, array))
        if study.plan_owner(array).id == system.id:
            cases += _over_own_life(study, array)
    return tuple(cases)


def with_other_cases(study: Study, system: System) -> tuple[Any, ...]:
    return (*with_excerpt(study, system), other_cases(study, system))


def required_values(cases: Sequence[ArrayCase]) -> Iterator[Value]:
    for case in cases:
        values = assessment_of(case.study, case.array).values
        yield from (case.named(each) for each in values if each.requirement)


def _arrays(study: Study, station: Station) -> Iterator[Array]:
    arrays = filter(None, map(study.array, dict.fromkeys(station.item_ids)))
    return (each for each in arrays if is_required_in_service(each.requirements))


def _in_station(study: Study, station: Station, array: Array) -> ArrayCase:
    return ArrayCase(study.excerpt(station.id), array.under(station.plan))


def _over_own_life(study: Study, array: Array) -> Iterator[ArrayCase]:
    """Its requirements were set for the life in its own plan, unless that was left as it comes."""
    life, plan = array.plan.assigned_life, study.plan_owner(array).plan
    if life not in (plan.assigned_life, Plan().life) and is_required_in_service(array.requirements):
        over_life = array.under(replace(plan, life=life, years=None))
        yield ArrayCase(study.excerpt(array.id), over_life, is_own_life=True)
