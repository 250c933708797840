"""The study's inputs by name, for whatever varies them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from workbench.errors import Place
from workbench.fields import Caption, Choice, Link, Number, captions, numbers
from workbench.i18n import _
from workbench.numerals import NO_VALUE, format_quantity
from workbench.parts.factors import factors_text
from workbench.study.document import Study
from workbench.study.places import records, value_at
from workbench.study.units import PARAMETERS, TypedLaw


@dataclass(frozen=True)
class Input:
    place: Place
    number: Number
    value: float


def numeric_inputs(study: Study, *within: Place) -> Iterator[Input]:
    """Those that have a value, under each of these places."""
    for top in within:
        for place, record in records(value_at(study, top), top):
            owner: type = type(record)
            for name, number in numbers(owner).items():
                is_unused = isinstance(record, TypedLaw) and name not in PARAMETERS[record.family]
                if (value := getattr(record, name)) is not None and not is_unused:
                    yield Input((*place, name), number, value)


def _caption(study: Study, place: Place) -> Caption | None:
    owner: type = type(value_at(study, place[:-1]))
    return captions(owner).get(str(place[-1]))


def input_name(study: Study, place: Place) -> str:
    """Such as "Transceiver › К10-17 › Quantity"."""
    steps = []
    for depth in range(2, len(place)):
        name = getattr(value_at(study, place[:depth]), "name", "")
        if name or isinstance(row := place[depth - 1], int):
            steps.append(name or _("row {number}").format(number=int(row) + 1))
    caption = _caption(study, place)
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
