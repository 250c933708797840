"""What each input means: its label, unit and limits, declared once beside the field.

A dataclass field annotated with a `Number`, `Choice`, `Link` or `Caption` gets its editor, its
checks on opening and its messages from that annotation.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import get_type_hints

from workbench.common.durations import Clock
from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.common.measures import CELSIUS, HOURS, PERCENT, PIECES, PLAIN, Measure
from workbench.common.numerals import format_quantity, is_blank, parse_number


@dataclass(frozen=True, eq=False)
class Caption:
    """A labelled text or tick box. `label` and `hint` are untranslated."""

    label: str
    hint: str = field(default="", kw_only=True)


@dataclass(frozen=True, eq=False)
class Paragraphs(Caption):
    """A text of several lines."""


@dataclass(frozen=True, eq=False)
class Choice(Caption):
    options: Mapping[str, str]


@dataclass(frozen=True, eq=False)
class Link(Caption):
    """The id of another item of the study, in one of the collections that `target` names."""

    target: str = "units"


@dataclass(frozen=True, eq=False)
class Number(Caption):
    """Limits are in stored units; `above` and `below` exclude the limit itself."""

    measure: Measure = PLAIN
    least: float | None = None
    most: float | None = None
    above: float | None = None
    below: float | None = None
    whole: bool = False
    optional: bool = False
    # It says how a result is computed or shown, and nothing of the design, so no what-if varies it.
    is_run_setting: bool = False
    clock: Clock | None = None  # of a time in hours, which may then be typed in other units

    @property
    def unit(self) -> str:
        return _(self.clock.value) if self.clock else self.measure.label

    @property
    def heading(self) -> str:
        return self.measure.heading(_(self.label))

    @property
    def is_temperature(self) -> bool:
        """On the Celsius scale, where a percent of it means nothing. A rise is not one."""
        return self.measure is CELSIUS and (self.least is None or self.least < 0)

    def parse(self, text: str, mark: str | None = None) -> float | None:
        """The stored value of what the user typed in the shown unit."""
        if is_blank(text):
            return self.checked(None)
        if self.measure is PERCENT:
            text = text.strip().removesuffix("%")
        return self.checked(self.measure.stored(parse_number(text, mark)))

    def checked(self, value: float | None) -> float | None:
        if value is None:
            if self.optional:
                return None
            raise InputError(_("A value is needed."))
        if not math.isfinite(value):
            raise InputError(_("The value must be a finite number."))
        if self.whole and value != int(value):
            raise InputError(_("The value must be a whole number."))
        if self.least is not None and value < self.least:
            raise self._beyond(_("The value must be at least {limit}."), self.least)
        if self.most is not None and value > self.most:
            raise self._beyond(_("The value must be at most {limit}."), self.most)
        if self.above is not None and value <= self.above:
            raise self._beyond(_("The value must be greater than {limit}."), self.above)
        if self.below is not None and value >= self.below:
            raise self._beyond(_("The value must be less than {limit}."), self.below)
        return int(value) if self.whole else value

    def _beyond(self, message: str, limit: float) -> InputError:
        return InputError(message.format(limit=format_quantity(limit, self.measure)))


def pieces(
    label: str, least: int = 0, most: int = 1_000_000, optional: bool = False, hint: str = ""
) -> Number:
    return Number(label, PIECES, least=least, most=most, whole=True, optional=optional, hint=hint)


def hours(label: str, least: float = 1e-3, optional: bool = False, hint: str = "") -> Number:
    clock = Clock.OPERATING
    return Number(label, HOURS, least=least, most=1e15, optional=optional, hint=hint, clock=clock)


def calendar_hours(
    label: str, least: float = 1e-3, optional: bool = False, hint: str = ""
) -> Number:
    return replace(hours(label, least, optional, hint), clock=Clock.CALENDAR)


def run_setting(number: Number) -> Number:
    return replace(number, is_run_setting=True)


def run_precision(hint: str) -> Number:
    return run_setting(Number(N_("Precision"), PERCENT, least=1e-4, most=0.5, hint=hint))


SEED = run_setting(Number(N_("Random seed"), least=0, most=2**32, whole=True))
IN_REPORTS = Caption(N_("Include in the reports"))


@cache
def captions(owner: type) -> dict[str, Caption]:
    """The annotated fields of a dataclass, in their order."""
    return {
        name: note
        for name, hint in get_type_hints(owner, include_extras=True).items()
        for note in getattr(hint, "__metadata__", ())
        if isinstance(note, Caption)
    }


@cache
def numbers(owner: type) -> dict[str, Number]:
    return {name: note for name, note in captions(owner).items() if isinstance(note, Number)}


@cache
def links(owner: type) -> tuple[str, ...]:
    return tuple(name for name, note in captions(owner).items() if isinstance(note, Link))


@cache
def place_fields(owner: type) -> tuple[str, ...]:
    """The fields that point to another input by its place. Their names end in "input"."""
    return tuple(name for name in get_type_hints(owner) if name.endswith("input"))
