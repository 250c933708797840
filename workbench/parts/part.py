"""One row of a parts list, and the three models that a list is computed under."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Annotated, Any, Literal, Self

from workbench.common.caches import plain_cache
from workbench.common.errors import InputError
from workbench.common.field_specs import Caption, Choice, Link, Number, numbers, pieces
from workbench.common.i18n import N_, _
from workbench.common.measures import (
    CELSIUS,
    CELSIUS_PER_WATT,
    ELECTRONVOLTS,
    PER_MILLION_HOURS,
    PERCENT,
    PIECES,
    THOUSAND_HOURS,
    WATTS,
)
from workbench.common.rows import Row
from workbench.parts.classes import PART_CLASSES, PartClass
from workbench.parts.factors import parse_factors

DEFAULT_GAMMA = 0.95
# These are chosen in the study, so the template leaves them out.
OF_INNER_MODULES = ("module", "reserve", "standby")
# What a CAD program says of a part. Its kind is recognised from these.
DESCRIPTIVE = ("description", "value", "package", "part_number")
STANDBY = {"hot": N_("Hot: ages as if working"), "cold": N_("Cold: does not age")}
CERTAINTIES = {"sure": N_("sure"), "likely": N_("likely"), "guess": N_("a guess")}


class Model(StrEnum):
    E = "E"
    EXW = "ExW"
    EXDN = "ExDN"

    @property
    def label(self) -> str:
        return self.value.replace("x", "×")


def _life(label: str, hint: str) -> Number:
    return Number(label, THOUSAND_HOURS, above=0, most=1e15, optional=True, hint=hint)


GRADUAL_SHARE = Number(
    N_("Gradual failures"),
    PERCENT,
    least=0,
    most=1,
    optional=True,
    hint=N_("The share of the rate that comes from wear. With the sudden share it makes 100 %."),
)


@plain_cache(256)  # rounding is slow, and a list repeats its shares
def _rest_of(share: float) -> float:
    return round(1 - share, 15)


@dataclass(frozen=True, slots=True)
class Part(Row):
    name: Annotated[str, Caption(N_("Part"))] = ""
    quantity: Annotated[
        int | None, Number(N_("Quantity"), PIECES, least=0, most=1e9, whole=True, optional=True)
    ] = None
    rate: Annotated[
        float | None,
        Number(
            N_("Failure rate"),
            PER_MILLION_HOURS,
            least=0,
            most=1,
            optional=True,
            hint=N_("The operating failure rate λ of one piece."),
        ),
    ] = None
    sudden_share: Annotated[
        float | None,
        Number(
            N_("Sudden failures"),
            PERCENT,
            least=0,
            most=1,
            optional=True,
            hint=N_("The share of the rate that does not come from wear."),
        ),
    ] = None
    min_time: Annotated[
        float | None,
        _life(N_("Minimum operating time"), N_("The time for which the maker warrants the rate.")),
    ] = None
    gamma_life: Annotated[
        float | None,
        _life(N_("Gamma-percent life"), N_("The time that γ percent of the pieces outlive.")),
    ] = None
    cv: Annotated[
        float | None,
        Number(
            N_("Coefficient of variation"),
            least=0.001,
            most=100,
            optional=True,
            hint=N_("ν of the DN law. If empty, the study's default is assumed."),
        ),
    ] = None
    gamma: Annotated[
        float | None,
        Number(
            N_("γ of the life"),
            PERCENT,
            above=0,
            below=1,
            optional=True,
            hint=N_("The probability that the gamma-percent life is stated for; 95 % if empty."),
        ),
    ] = None
    weibull_shape: Annotated[
        float | None,
        Number(
            N_("Weibull shape"),
            least=0.05,
            most=1000,
            optional=True,
            hint=N_("Calibrated from the row, unless you type your own."),
        ),
    ] = None
    weibull_mean: Annotated[
        float | None,
        _life(N_("Weibull mean"), N_("Calibrated from the row, unless you type your own.")),
    ] = None
    dn_mean: Annotated[
        float | None,
        _life(N_("DN mean"), N_("Calibrated from the row, unless you type your own.")),
    ] = None
    module: Annotated[
        str | None,
        Link(
            N_("Inner module"),
            hint=N_("Makes the row stand for another module of the study instead of a part."),
        ),
    ] = None
    designators: Annotated[str, Caption(N_("Designators"))] = ""
    part_class: Annotated[PartClass | None, Choice(N_("Class"), PART_CLASSES)] = None
    source: Annotated[str, Caption(N_("Source of the rate"))] = ""
    base_rate: Annotated[
        float | None,
        Number(
            N_("Base rate"),
            PER_MILLION_HOURS,
            least=0,
            most=1,
            optional=True,
            hint=N_("Multiplied by the factors. Used when the row has no operating rate."),
        ),
    ] = None
    factors: Annotated[
        tuple[tuple[str, float], ...],
        Caption(N_("Factors"), hint=N_("Named multipliers of the base rate: Kp = 0.4; Ke = 2")),
    ] = ()
    quality: Annotated[str, Caption(N_("Quality level"))] = ""
    dormant_rate: Annotated[
        float | None,
        Number(N_("Dormant rate"), PER_MILLION_HOURS, least=0, most=1, optional=True),
    ] = None
    load: Annotated[float | None, Number(N_("Load factor"), least=0, most=10, optional=True)] = None
    temperature: Annotated[
        float | None, Number(N_("Temperature"), CELSIUS, least=-273, most=1000, optional=True)
    ] = None
    reserve: Annotated[
        int | None,
        pieces(
            N_("In reserve"),
            most=20,
            optional=True,
            hint=N_("How many more of the inner module stand by for the row's quantity."),
        ),
    ] = None
    standby: Annotated[
        Literal["hot", "cold"] | None,
        Choice(N_("Standby"), STANDBY, hint=N_("Hot, unless you choose cold.")),
    ] = None
    kind: Annotated[
        str,
        Caption(
            N_("Handbook kind"),
            hint=N_("The row's rate is predicted for this kind, unless it has a rate of its own."),
        ),
    ] = ""
    certainty: Annotated[
        Literal["sure", "likely", "guess"] | None,
        Choice(N_("Recognition"), CERTAINTIES, hint=N_("Empty if you chose the kind yourself.")),
    ] = None
    stresses: Annotated[
        str,
        Caption(
            N_("Handbook inputs"),
            hint=N_("Those that replace the handbook's defaults: pins = 48; package = nonhermetic"),
        ),
    ] = ""
    rise: Annotated[
        float | None,
        Number(N_("Rise above the ambient"), CELSIUS, least=0, most=1000, optional=True),
    ] = None
    power: Annotated[
        float | None, Number(N_("Dissipated power"), WATTS, least=0, most=1e6, optional=True)
    ] = None
    thermal_resistance: Annotated[
        float | None,
        Number(
            N_("Thermal resistance"),
            CELSIUS_PER_WATT,
            least=0,
            most=1e6,
            optional=True,
            hint=N_("From the junction or the hot spot to the module's ambient."),
        ),
    ] = None
    reference_temperature: Annotated[
        float | None,
        Number(
            N_("Rate stated at"),
            CELSIUS,
            least=-200,
            most=1000,
            optional=True,
            hint=N_("The part's own temperature that its typed rate holds at."),
        ),
    ] = None
    activation_energy: Annotated[
        float | None,
        Number(
            N_("Activation energy"),
            ELECTRONVOLTS,
            least=0,
            most=5,
            optional=True,
            hint=N_("Moves a typed rate with temperature. If empty, its handbook kind does."),
        ),
    ] = None
    description: Annotated[str, Caption(N_("Description"))] = ""
    value: Annotated[str, Caption(N_("Nominal value"))] = ""
    package: Annotated[str, Caption(N_("Package or footprint"))] = ""
    part_number: Annotated[str, Caption(N_("Maker's part number"))] = ""

    @classmethod
    def numbers(cls) -> dict[str, Number]:
        return NUMBERS

    @property
    def is_blank(self) -> bool:
        return not self.name and self == _BLANK

    @property
    def has_reserve(self) -> bool:
        return bool(self.reserve and self.quantity) and self.module is not None

    @property
    def gradual_share(self) -> float | None:
        return None if self.sudden_share is None else _rest_of(self.sudden_share)

    def with_value(self, name: str, value: Any) -> Self:
        if name == "gradual_share":
            name, value = "sudden_share", None if value is None else _rest_of(value)
        mended = ("sudden_share", "gradual_share") if name == "sudden_share" else (name,)
        return replace(self, unread=self._unread_but(*mended), **{name: value})

    def with_unread(self, name: str, text: str) -> Self:
        if name != "gradual_share":
            return Row.with_unread(self, name, text)
        # The gradual share has no field of its own, and must not wipe a good sudden share.
        return replace(self, unread=(*self._unread_but(name), (name, text)))

    def with_text(self, name: str, text: str, mark: str | None = None) -> Self:
        if name != "factors":
            return Row.with_text(self, name, text, mark)
        try:
            return self.with_value(name, parse_factors(text, mark))
        except InputError:
            return self.with_unread(name, text)

    def why_unread(self, name: str) -> str:
        text = dict(self.unread)[name]
        if name == "factors":
            try:
                parse_factors(text)
            except InputError as error:
                return str(error)
        if name == "module":
            return _("The study has no module named “{text}”.").format(text=text)
        if name == "gradual_share" and not _BLANK.with_text(name, text).unread:
            return _("The sudden and gradual shares do not add up to 100 %.")
        return Row.why_unread(self, name)


_BLANK = Part()
NUMBERS = {**numbers(Part), "gradual_share": GRADUAL_SHARE}
