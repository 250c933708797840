"""The inputs that a what-if can vary, and the changes that give one a value.

Three hold no value in the study: an empty ambient, a predicted rate, and a condition of all the
modules together, whose place is ("all_modules", the condition's name).
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from workbench.common.errors import InputError, Place
from workbench.common.field_specs import Choice, Number, captions
from workbench.common.i18n import _
from workbench.common.numerals import format_quantity
from workbench.common.places import exists, records, value_at
from workbench.parts.conditions import Conditions
from workbench.parts.part import Part
from workbench.parts.rates import is_predicted, row_rate
from workbench.study.editing.conditions_in_force import (
    AMBIENT,
    CONDITIONS,
    ENVIRONMENT,
    ambient_of,
    is_condition_in_force,
)
from workbench.study.editing.inputs import fields_in_use, input_name
from workbench.study.schema.study import Study
from workbench.study.schema.units import Unit

ALL_MODULES = "all_modules"
DESIGN: tuple[Place, ...] = (("settings",), ("arrays",), ("stations",), ("units",), ("facilities",))
_UNSTATED = "unstated"


@dataclass(frozen=True)
class Input:
    """`value` is None where the field is empty, or where the modules' choices differ."""

    place: Place
    field: Number | Choice
    value: Any

    @property
    def options(self) -> list[str]:
        """A number has none."""
        options = self.field.options if isinstance(self.field, Choice) else ()
        return [each for each in options if each != _UNSTATED]

    @property
    def is_whole(self) -> bool:
        return isinstance(self.field, Number) and self.field.whole

    @property
    def is_temperature(self) -> bool:
        return isinstance(self.field, Number) and self.field.is_temperature

    @property
    def condition(self) -> str:
        """The name of the modules' condition that it is, if it is one."""
        is_condition = self.place[0] == ALL_MODULES or self.place[2:3] == ("conditions",)
        return str(self.place[-1]) if is_condition and self.place[-1] in CONDITIONS else ""

    def name(self, study: Study) -> str:
        if self.place[0] == ALL_MODULES:
            return f"{_('All modules')} › {_(self.field.label)}"
        return input_name(study, self.place)

    def text(self, value: Any, digits: int = 6) -> str:
        if isinstance(self.field, Choice):
            return _(self.field.options[value])
        return format_quantity(value, self.field.measure, digits)


def varied_inputs(study: Study, *within: Place) -> Iterator[Input]:
    """Those in force that have a value, under each of these places."""
    for top in within:
        for place, record in records(value_at(study, top), top):
            owner: type = type(record)
            for name in fields_in_use(study, place, record):
                field = captions(owner)[name]
                if isinstance(field, Number) and field.is_run_setting:
                    continue
                at = (*place, name)
                if (value := present_value(study, at)) is not None:
                    assert isinstance(field, Number | Choice)
                    yield Input(at, field, value)


def joint_inputs(study: Study) -> Iterator[Input]:
    """Each condition that moves the rates of several modules."""
    for name in CONDITIONS:
        if len(units_moved_by(study, name)) > 1:
            yield input_at(study, (ALL_MODULES, name))


def units_moved_by(study: Study, condition: str) -> list[Unit]:
    return [unit for unit in study.units if is_condition_in_force(unit, condition)]


def input_at(study: Study, place: Place) -> Input:
    """Raises InputError unless a what-if can vary what is at the place."""
    name = str(place[-1]) if place else ""
    if place == (ALL_MODULES, name) and name in CONDITIONS:
        field = captions(Conditions)[name]
        assert isinstance(field, Number | Choice)
        return Input(place, field, _joint_value(study, name))
    if place[:1] in DESIGN and len(place) > 1 and exists(study, place):
        owner: type = type(value_at(study, place[:-1]))
        caption = captions(owner).get(name)
        if isinstance(caption, Number) or (
            isinstance(caption, Choice) and owner is Conditions and name in CONDITIONS
        ):
            return Input(place, caption, present_value(study, place))
    raise InputError(_("The input chosen here has been deleted. Choose another one."))


def present_value(study: Study, place: Place) -> Any:
    """What is typed there, or else what the calculation takes in its stead."""
    record, name = value_at(study, place[:-1]), str(place[-1])
    if isinstance(record, Conditions) and name in CONDITIONS:
        return _condition(value_at(study, place[:2]), name)
    if is_predicted_rate(study, place):
        return _predicted_rate(record, value_at(study, place[:2]).conditions)
    return getattr(record, name)


def is_predicted_rate(study: Study, place: Place) -> bool:
    return place[2::2] == ("parts", "rate") and is_predicted(value_at(study, place[:-1]))


def changes_for(study: Study, place: Place, value: Any) -> list[tuple[Place, Any]]:
    if place[0] == ALL_MODULES:
        name = str(place[1])
        units = units_moved_by(study, name)
        if name != AMBIENT:
            return [((*unit.place, "conditions", name), value) for unit in units]
        return warmed(units, value - (_joint_value(study, name) or 0.0))
    if is_predicted_rate(study, place):
        # The module's conditions would move a typed rate, while a prediction allows for them.
        if (present := present_value(study, place)) is None:
            return []
        factor = ("K", value / present)
        return [((*place[:-1], "factors"), (*value_at(study, place[:-1]).factors, factor))]
    return [(place, value)]


def warmed(units: list[Unit], degrees: float) -> list[tuple[Place, float]]:
    return [
        ((*unit.place, "conditions", AMBIENT), round(ambient_of(unit) + degrees, 9))
        for unit in units
    ]


def _condition(unit: Unit, name: str) -> Any:
    if name == AMBIENT:
        return ambient_of(unit)
    value = getattr(unit.conditions, name)
    if name == ENVIRONMENT and value == _UNSTATED:
        value = unit.conditions.stated_for
    return None if value == _UNSTATED else value


def _joint_value(study: Study, name: str) -> Any:
    """The ambient is the hottest module's, and the others keep their distance from it."""
    values = {_condition(unit, name) for unit in units_moved_by(study, name)}
    if name == AMBIENT:
        return max(values, default=None)
    return values.pop() if len(values) == 1 else None


def _predicted_rate(part: Part, conditions: Conditions) -> float | None:
    """While it is on. None if the row is refused, or is not counted."""
    return row_rate(part, replace(conditions, duty=1.0)).mean or None
