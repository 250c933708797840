"""The study's inputs by name, for whatever varies them."""

from collections.abc import Iterator
from typing import Any

from workbench.common.errors import Place
from workbench.common.field_specs import Caption, Choice, Link, Number, captions, numbers
from workbench.common.i18n import _
from workbench.common.numerals import NO_VALUE, format_quantity
from workbench.common.places import exists, value_at
from workbench.parts.conditions import Conditions
from workbench.parts.factors import factors_text
from workbench.parts.part import Part
from workbench.parts.rates import is_predicted
from workbench.study.editing.conditions_in_force import (
    CONDITIONS,
    STRESSES,
    is_condition_in_force,
    is_stress_in_force,
)
from workbench.study.editing.items import TABLES_BY_UNIT
from workbench.study.editing.plans import governing_place
from workbench.study.schema.arrays import ALL_SLOTS, ArrayLevel, reserve_field
from workbench.study.schema.checklist.apportionment import TypeWeight
from workbench.study.schema.criteria import SWITCHES, Criteria
from workbench.study.schema.plan import Plan, TypePlan
from workbench.study.schema.stations import Member
from workbench.study.schema.study import Study
from workbench.study.schema.uncertainties import ErrorFactor
from workbench.study.schema.units import PARAMETERS, TypedLaw, Unit

_SLOTS: dict[str | int, str] = {reserve_field(slot): slot for slot in ALL_SLOTS}


def fields_in_use(study: Study, place: Place, record: object) -> Iterator[str]:
    """The numbers and the conditions of the record at `place` that are read, less the empty ones.

    An empty ambient and a predicted rate have a value all the same.
    """
    if _is_set_aside(study, place):
        return
    owner: type = type(record)
    own = CONDITIONS if owner is Conditions else ()
    for name in dict.fromkeys([*numbers(owner), *own]):
        is_implied = name in own or (
            name == "rate" and isinstance(record, Part) and is_predicted(record)
        )
        if (is_implied or getattr(record, name) is not None) and _is_used(
            study, place, record, name
        ):
            yield name


def is_input(study: Study, place: Place) -> bool:
    """False once its item or row is deleted, or the unit that its row of a plan is for."""
    if place[2:4] in TABLES_BY_UNIT and place[4:] and study.unit(str(place[4])) is None:
        return False
    return exists(study, place)


def is_in_use(study: Study, place: Place) -> bool:
    """False for an input that the study keeps but, as it is now set, does not read."""
    record, name = value_at(study, place[:-1]), str(place[-1])
    owner: type = type(record)
    is_used = (name not in numbers(owner) and name not in CONDITIONS) or _is_used(
        study, place[:-1], record, name
    )
    if name == "standby" and not record.reserve:
        return False
    return is_used and not _is_set_aside(study, place)


def _is_set_aside(study: Study, place: Place) -> bool:
    """Kept but not read: a governed array's plan, an empty slot's reserve, a typed unit's parts."""
    if governing_place(study, place) != place or _is_of_empty_slot(study, place):
        return True
    unit = study.unit(str(place[1])) if place[2:3] in (("parts",), ("conditions",)) else None
    return unit is not None and unit.law is not None


def _slot_of(place: Place) -> str | None:
    """The slot whose reserve the place is, or is within."""
    return _SLOTS.get(place[4]) if len(place) > 4 and place[2] == "levels" else None


def _is_of_empty_slot(study: Study, place: Place) -> bool:
    if (slot := _slot_of(place)) is None:
        return False
    array = value_at(study, place[:2])
    return slot not in array.slot_names or value_at(study, (*place[:4], slot)) is None


def _is_used(study: Study, place: Place, record: object, name: str) -> bool:
    match record:
        case TypedLaw():
            return name in PARAMETERS[record.family]
        case Criteria():
            return name not in SWITCHES or getattr(record, SWITCHES[name])
        case Plan() if name == "life":
            return record.years is None
        case Plan() if name == "period":
            return record.policy == "period"
        case TypePlan() if name == "top_up":
            return record.supply == "periodic"
        case Conditions():
            return is_condition_in_force(value_at(study, place[:2]), name)
        case Part() if name in STRESSES:
            return is_stress_in_force(record, value_at(study, place[:2]).conditions, name)
        case Part():
            return name != "reserve" or record.module is not None
        case Unit():
            return record.law is None or name != "life_factor"
    return True


def _caption(study: Study, place: Place) -> Caption | None:
    owner: type = type(value_at(study, place[:-1]))
    return captions(owner).get(str(place[-1]))


def input_name(study: Study, place: Place, caption: Caption | None = None) -> str:
    """Such as "Transceiver › К10-17 › Quantity". `caption` replaces the field's own."""
    record, steps = value_at(study, place[:-1]), []
    if isinstance(record, ErrorFactor) and exists(study, record.input):
        place, own = (*record.input, ""), place
    else:
        own = place
    for depth in range(2, len(place)):
        node = value_at(study, place[:depth])
        name = getattr(
            study.unit(node.unit) if isinstance(node, TypePlan | TypeWeight) else node, "name", ""
        )
        if isinstance(node, Member):
            name = getattr(study.array(node.item) or study.unit(node.item), "name", "")
        if name or isinstance(row := place[depth - 1], int):
            steps.append(name or _("row {number}").format(number=int(row) + 1))
    if slot := _slot_of(place):
        steps.append(_(captions(ArrayLevel)[slot].label))
    if isinstance(record, Criteria) and place[-1] in SWITCHES and place[-1] != "allowed_channels":
        steps.append(_(captions(Criteria)[SWITCHES[str(place[-1])]].label))
    caption = caption or _caption(study, own)
    return " › ".join([*steps, _(caption.label) if caption else _("Unreadable cells")])


def input_text(study: Study, place: Place, value: Any) -> str:
    """A value of that input as it is read, with its unit."""
    caption = _caption(study, place)
    if isinstance(caption, Number):
        return format_quantity(value, caption.measure, digits=8)
    if isinstance(value, bool):
        return _("on") if value else _("off")
    if not value:
        return NO_VALUE
    if isinstance(caption, Choice):
        return _(caption.options.get(value, value))
    if isinstance(caption, Link):
        item = study.unit(value) or study.array(value)
        return item.name if item else _("(deleted)")
    if place[-1] == "factors":
        return factors_text(value)
    return "; ".join(text for _field, text in value) if isinstance(value, tuple) else str(value)
