"""Text and rules at fixed places on a sheet, in points from its top left corner."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from workbench.common.errors import InputError
from workbench.common.field_specs import captions
from workbench.common.i18n import _
from workbench.exporting.note.layout.fonts import Face, parts_of, printable, width_of
from workbench.exporting.note.layout.wrapping import wrapped
from workbench.study.schema.note import Pages

LEADING = 1.1
INSET = 1.5
_SMALLEST_TYPE = 4


class Area(NamedTuple):
    left: float
    top: float
    width: float
    height: float


class Rule(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float
    thickness: float


@dataclass(frozen=True)
class Label:
    """Lines in the middle of an area's height. `counts` marks a number that Word keeps right."""

    area: Area
    lines: Sequence[str]
    size: float
    face: Face = "Regular"
    is_centred: bool = True
    counts: Literal["", "sheet", "sheets"] = ""

    @property
    def space_above(self) -> float:
        return (self.area.height - len(self.lines) * LEADING * self.size) / 2


@dataclass(frozen=True)
class Form:
    rules: Sequence[Rule] = ()
    labels: Sequence[Label] = ()


def fitted(
    area: Area,
    text: str,
    size: float,
    face: Face = "Regular",
    is_centred: bool = True,
    field: str = "",
) -> Label:
    """In the largest type up to `size` that fits, with every word whole if that can be done.

    `field` names the field of `Pages` that the text comes from, for the refusal.
    """
    width = area.width - 2 * INSET - 1
    words = [part for word in printable(text).split() for part in parts_of(word)]
    longest = max((width_of(word, 1, face) for word in words), default=0)
    sizes = [half / 2 for half in range(round(2 * size), 2 * _SMALLEST_TYPE - 1, -1)]
    for each in [each for each in sizes if each * longest <= width] + sizes:
        lines = wrapped(text, each, face, width)
        if len(lines) * LEADING * each <= area.height - 1:
            return Label(area, lines, each, face, is_centred)
    name = _(captions(Pages)[field].label) if field else text
    message = _("“{field}” is too long for its box, even in the smallest type. Shorten it.")
    raise InputError(message.format(field=name), ("note", "pages", field))
