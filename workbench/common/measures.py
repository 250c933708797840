"""Units of measure. The program holds hours, rates per hour and plain fractions."""

from dataclasses import dataclass
from decimal import Decimal

from workbench.common.i18n import N_, _


@dataclass(frozen=True, slots=True)
class Measure:
    """How a stored number is shown: stored = shown × 10^power."""

    symbol: str = ""
    power: int = 0
    stored_symbol: str | None = None

    @property
    def label(self) -> str:
        return _(self.symbol)

    @property
    def base(self) -> str:
        """The untranslated unit of the stored number."""
        return self.symbol if self.stored_symbol is None else self.stored_symbol

    def shown(self, stored: float) -> float:
        # Shifting the decimal digits keeps 0.138 from coming back as 0.13799999999999998.
        if not self.power:
            return stored
        return float(Decimal(repr(float(stored))).scaleb(-self.power))

    def stored(self, shown: Decimal | float) -> float:
        exact = shown if isinstance(shown, Decimal) else Decimal(repr(float(shown)))
        return float(exact.scaleb(self.power))

    def heading(self, label: str) -> str:
        """A column or axis title with its unit."""
        return f"{label}, {self.label}" if self.symbol else label


PLAIN = Measure()
HOURS = Measure(N_("h"))
THOUSAND_HOURS = Measure(N_("thousand h"), 3, "h")
PER_HOUR = Measure(N_("1/h"))
PER_MILLION_HOURS = Measure(N_("10⁻⁶/h"), -6, "1/h")
PERCENT = Measure("%", -2, "")
PIECES = Measure(N_("pcs"))
DECIBELS = Measure(N_("dB"))
CELSIUS = Measure("°C")
WATTS = Measure(N_("W"))
CELSIUS_PER_WATT = Measure(N_("°C/W"))
ELECTRONVOLTS = Measure(N_("eV"))
