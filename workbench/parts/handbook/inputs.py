"""What a stress model asks for: a number within limits, or one of some options."""

from collections.abc import Iterable
from dataclasses import dataclass

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.common.measures import Measure
from workbench.common.numerals import format_quantity
from workbench.parts.handbook.labels import KIND_LABELS, OPTION_LABELS, kind_label
from workbench.parts.handbook.stresses import PLACE

WATT = N_("W")
AMPERE = N_("A")
GIGAHERTZ = N_("GHz")
HOUR = N_("h")


@dataclass(frozen=True, slots=True)
class Input:
    """`key` is what the user types. `name` and `symbol` are the untranslated label and unit."""

    key: str
    name: str
    symbol: str = ""
    least: float | None = None
    most: float | None = None
    options: tuple[str, ...] | None = None
    is_whole: bool = False
    # Whether real parts lie beyond the limits, so that a maker's figure is the remedy.
    limits_model: bool = False

    @property
    def label(self) -> str:
        name = _(self.name)
        return name.format(kind=kind_label(self.key)) if self.key in KIND_LABELS else name

    @property
    def unit(self) -> str:
        return _(self.symbol)

    def text(self, value: float | str) -> str:
        """A number with its unit, or an option in words."""
        if isinstance(value, str):
            return _(OPTION_LABELS.get(value, value))
        return format_quantity(value, Measure(self.symbol))

    def refusal(self, problem: str, place: tuple[str, ...] = PLACE) -> InputError:
        where = f"{self.label} ({self.key})" if place == PLACE else self.label
        return InputError(_("{where}: {problem}").format(where=where, problem=problem), place)

    def option(self, value: float | str) -> str | None:
        """The option that was meant, whatever its case."""
        if isinstance(value, str) and value in (self.options or ()):
            return value
        typed = value.casefold().replace("-", "_") if isinstance(value, str) else f"{value:g}"
        return next((each for each in self.options or () if each.casefold() == typed), None)


def choice(key: str, name: str, options: Iterable[str]) -> Input:
    return Input(key, name, options=tuple(options))


def count(key: str, name: str, least: float, most: float, limits_model: bool = False) -> Input:
    return Input(key, name, "", least, most, is_whole=True, limits_model=limits_model)


def ranged(key: str, name: str, symbol: str, least: float, most: float) -> Input:
    return Input(key, name, symbol, least, most, limits_model=True)


ASSUME = choice("assume", N_("Outside the handbook's models"), ["nearest"])
# These stand for fields of the row itself.
LOAD = Input("load", N_("Load factor"))
POWER = Input("power", N_("Dissipated power"), WATT)
AMBIENT = Input("ambient", N_("Ambient temperature"), "°C")
RISE = Input("rise", N_("Rise above the ambient"), "°C")
TEMPERATURE = Input("temperature", N_("Temperature"), "°C")
QUALITY = Input("quality", N_("Quality level"))
