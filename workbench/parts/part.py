"""One row of a parts list, and the three models that a list is computed under."""

from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Annotated, Any

from workbench.errors import InputError
from workbench.fields import Caption, Link, Number, numbers
from workbench.i18n import N_
from workbench.measures import PER_MILLION_HOURS, PERCENT, PIECES, THOUSAND_HOURS

DEFAULT_GAMMA = 0.95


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


@dataclass(frozen=True, slots=True)
class Part:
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
    # Text that could not be read, by field. It stays in its cell, and is saved, until it is mended.
    unread: tuple[tuple[str, str], ...] = ()

    @property
    def is_blank(self) -> bool:
        return self == _BLANK

    @property
    def gradual_share(self) -> float | None:
        return None if self.sudden_share is None else round(1 - self.sudden_share, 15)

    def with_value(self, field: str, value: Any) -> "Part":
        """The row with one field set, and whatever was unread there forgotten."""
        mended = {field}
        if field in ("sudden_share", "gradual_share"):
            mended = {"sudden_share", "gradual_share"}
        if field == "gradual_share":
            field, value = "sudden_share", None if value is None else round(1 - value, 15)
        unread = tuple(entry for entry in self.unread if entry[0] not in mended)
        return replace(self, unread=unread, **{field: value})

    def with_unread(self, field: str, text: str) -> "Part":
        """The row with text that is no valid value kept in one of its cells."""
        others = tuple(entry for entry in self.unread if entry[0] != field)
        # The gradual share has no field of its own, and must not wipe a good sudden share.
        cleared: dict[str, Any] = {} if field == "gradual_share" else {field: None}
        return replace(self, unread=(*others, (field, text)), **cleared)

    def with_text(self, field: str, text: str, mark: str | None = None) -> "Part":
        """The row after the user has typed `text`, in the column's unit, into a number's cell."""
        try:
            return self.with_value(field, NUMBERS[field].parse(text, mark))
        except InputError:
            return self.with_unread(field, text)


_BLANK = Part()
NUMBERS = {**numbers(Part), "gradual_share": GRADUAL_SHARE}
