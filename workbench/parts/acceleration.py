"""Failure rates from accelerated tests and from capacitors' stress, with the working shown."""

import math
from dataclasses import dataclass
from typing import Annotated

from workbench.common.errors import InputError
from workbench.common.field_specs import Number, pieces
from workbench.common.i18n import N_, _
from workbench.common.measures import (
    CELSIUS,
    ELECTRONVOLTS,
    HOURS,
    PER_MILLION_HOURS,
    PERCENT,
    PLAIN,
    Measure,
)
from workbench.common.numerals import format_exact, format_number, format_quantity

BOLTZMANN = 8.617e-5  # eV/K
ZERO_CELSIUS = 273.15
FIT = Measure("FIT", -9, "1/h")
_VOLTS, _WATTS = Measure(N_("V")), Measure(N_("W"))


def _celsius(label: str) -> Number:
    return Number(label, CELSIUS, least=-273, most=1000)


def _volts(label: str, optional: bool = False) -> Number:
    return Number(label, _VOLTS, above=0, most=1e6, optional=optional)


def _optional(label: str, measure: Measure) -> Number:
    return Number(label, measure, least=0, most=1e6, optional=True)


@dataclass(frozen=True, slots=True)
class WorkedStep:
    label: str
    symbols: str
    with_numbers: str
    value: float
    measure: Measure = PLAIN

    @property
    def working(self) -> str:
        return f"{self.with_numbers} = {format_quantity(self.value, self.measure)}"


@dataclass(frozen=True, slots=True)
class RateEstimate:
    """The last step gives the rate."""

    method: str
    steps: tuple[WorkedStep, ...]
    caution: str = ""
    # The rate at the maker's temperature, with that and Ea, for a row that is to move it itself.
    stated: tuple[float, float, float] | None = None

    @property
    def rate(self) -> float:
        return self.steps[-1].value

    @property
    def source(self) -> str:
        working = "; ".join(
            f"{step.symbols.split(' = ')[0]} = {step.working}" for step in self.steps
        )
        return _("{method}: {working}").format(method=self.method, working=working)


class Calculation:
    def estimate(self) -> RateEstimate:
        """An InputError's place, if it has one, is the field to correct."""
        try:
            estimate = self._estimate()
        except (OverflowError, ZeroDivisionError):
            estimate = None
        if estimate is None or not 0 < estimate.rate <= 1:
            raise InputError(_("These figures give no credible rate. Check their units."))
        return estimate

    def _estimate(self) -> RateEstimate:
        raise NotImplementedError

    def _all_or_none(self, *names: str) -> bool:
        empty = [name for name in names if getattr(self, name) is None]
        if 0 < len(empty) < len(names):
            raise InputError(
                _("Fill this in too, or clear the fields that go with it."), (empty[0],)
            )
        return not empty


def _put(template: str, *numbers: float) -> str:
    texts = (format_exact(number).replace("-", "−") for number in numbers)
    return template.format(*(f"({text})" if text[0] == "−" else text for text in texts))


def chi_squared(confidence: float, degrees: int) -> float:
    from scipy.special import gammaincinv

    return 2 * float(gammaincinv(degrees / 2, confidence))


def arrhenius_exponent(energy: float, start: float, end: float) -> float:
    """The logarithm of the factor by which a rate grows from `start` to `end`, both in °C."""
    return energy / BOLTZMANN * (1 / (start + ZERO_CELSIUS) - 1 / (end + ZERO_CELSIUS))


def _thermal(energy: float, use: float, test: float) -> WorkedStep:
    factor = math.exp(arrhenius_exponent(energy, use, test))
    use, test = use + ZERO_CELSIUS, test + ZERO_CELSIUS
    return WorkedStep(
        _("Thermal factor"),
        "AT = exp(Ea/k·(1/T − 1/T′))",
        _put("exp({}/({}·10⁻⁵)·(1/{} − 1/{}))", energy, BOLTZMANN * 1e5, use, test),
        factor,
    )


@dataclass(frozen=True, kw_only=True)
class MakersFigure(Calculation):
    fit: Annotated[float | None, Number(N_("Failure rate"), FIT, above=0, most=1, optional=True)]
    mttf: Annotated[float | None, Number(N_("Or the MTTF"), HOURS, least=1, optional=True)]
    stated_at: Annotated[
        float | None,
        Number(N_("At the channel temperature"), CELSIUS, least=-200, most=1000, optional=True),
    ]
    energy: Annotated[
        float | None, Number(N_("Activation energy"), ELECTRONVOLTS, least=0, most=5, optional=True)
    ]
    use_temperature: Annotated[
        float | None,
        Number(N_("Channel temperature in use"), CELSIUS, least=-200, most=1000, optional=True),
    ]

    def _estimate(self) -> RateEstimate:
        method, label = _("The maker's figure"), _("Failure rate")
        if self.mttf is not None and self.fit is not None:
            raise InputError(_("Give the rate or the MTTF, not both."), ("mttf",))
        if self.mttf is not None:
            given = WorkedStep(
                label, "λ′ = 1/MTTF", _put("1/{}", self.mttf), 1 / self.mttf, PER_MILLION_HOURS
            )
        elif self.fit is not None:
            given = WorkedStep(
                label, "λ′", format_quantity(self.fit, FIT, 12), self.fit, PER_MILLION_HOURS
            )
        else:
            raise InputError(_("Fill in the figures to see the rate."))
        if self.mttf is None and self.stated_at is None and self.energy is None:
            return RateEstimate(method, (given,), _("This rate will not follow the temperature."))
        # An MTTF means nothing without the temperature that it was found at.
        if self.stated_at is None or self.energy is None or self.use_temperature is None:
            raise InputError(_("Give both temperatures and the activation energy."))
        thermal = _thermal(self.energy, self.use_temperature, self.stated_at)
        moved = WorkedStep(
            _("Failure rate in use"),
            "λ = λ′/AT",
            f"{format_quantity(given.value, PER_MILLION_HOURS)} / {format_number(thermal.value)}",
            given.value / thermal.value,
            PER_MILLION_HOURS,
        )
        stated = given.value, self.stated_at, self.energy
        return RateEstimate(method, (given, thermal, moved), stated=stated)


@dataclass(frozen=True, kw_only=True)
class _LifeTest(Calculation):
    devices: Annotated[int, pieces(N_("Pieces tested"), least=1, most=10**9)]
    hours: Annotated[float, Number(N_("Test time of each"), HOURS, above=0, most=1e9)]
    failures: Annotated[int, pieces(N_("Failures"))]
    confidence: Annotated[float, Number(N_("Confidence"), PERCENT, least=0.5, below=1)]
    energy: Annotated[float, Number(N_("Activation energy"), ELECTRONVOLTS, least=0, most=5)]
    test_temperature: Annotated[float, _celsius(N_("Ambient temperature in the test"))]
    use_temperature: Annotated[float, _celsius(N_("Ambient temperature in use"))]

    def _bound(
        self, method: str, heating: list[WorkedStep], factors: list[WorkedStep]
    ) -> RateEstimate:
        if self.failures > self.devices:
            raise InputError(_("There are more failures than pieces tested."), ("failures",))
        factor, degrees = math.prod(step.value for step in factors), 2 * self.failures + 2
        quantile = chi_squared(self.confidence, degrees)
        product = "·".join(format_number(step.value) for step in factors)
        symbols = "·".join(step.symbols.split()[0] for step in factors)
        steps = [*heating, *factors]
        if factors[1:]:
            steps.append(WorkedStep(_("Acceleration factor"), f"AF = {symbols}", product, factor))
            symbols = "AF"
        steps += [
            WorkedStep(
                _("Quantile for r failures at the confidence P"),
                "χ² = χ²(P; 2r + 2)",
                _put("χ²({}; 2·{} + 2)", self.confidence, self.failures),
                quantile,
            ),
            WorkedStep(
                _("Upper bound on the rate"),
                f"λ = χ²/(2·{symbols}·N·t)",
                f"{format_number(quantile)}/(2·{format_number(factor)}·"
                + _put("{}·{})", self.devices, self.hours),
                quantile / (2 * factor * self.devices * self.hours),
                PER_MILLION_HOURS,
            ),
        ]
        caution = _("The test is milder than use. Check that the two are not swapped.")
        is_milder = any(step.value < 1 for step in factors)
        return RateEstimate(method, tuple(steps), caution if is_milder else "")


@dataclass(frozen=True, kw_only=True)
class AcceleratedTest(_LifeTest):
    test_power: Annotated[float | None, _optional(N_("Power in the test"), _WATTS)] = None
    use_power: Annotated[float | None, _optional(N_("Power in use"), _WATTS)] = None
    resistance: Annotated[
        float | None, _optional(N_("Junction-to-ambient resistance"), Measure(N_("°C/W")))
    ] = None
    test_voltage: Annotated[float | None, _volts(N_("Voltage in the test"), True)] = None
    use_voltage: Annotated[float | None, _volts(N_("Voltage in use"), True)] = None
    voltage_constant: Annotated[
        float | None, _optional(N_("Voltage constant Z"), Measure(N_("1/V")))
    ] = None

    def _estimate(self) -> RateEstimate:
        heating = []
        use, test = self.use_temperature, self.test_temperature
        if self._all_or_none("test_power", "use_power", "resistance"):
            heating = [
                self._junction(_("Junction in use"), "T = Ta + W·θ", use, self.use_power),
                self._junction(_("Junction in the test"), "T′ = Ta′ + W′·θ", test, self.test_power),
            ]
            use, test = (step.value for step in heating)
        factors = [_thermal(self.energy, use, test)]
        if self._all_or_none("test_voltage", "use_voltage", "voltage_constant"):
            z, high, low = self.voltage_constant or 0, self.test_voltage or 0, self.use_voltage or 0
            working = _put("exp({}·({} − {}))", z, high, low)
            value = math.exp(z * (high - low))
            factors.append(WorkedStep(_("Voltage factor"), "AV = exp(Z·(V′ − V))", working, value))
        return self._bound(_("Accelerated test"), heating, factors)

    def _junction(
        self, label: str, symbols: str, ambient: float, power: float | None
    ) -> WorkedStep:
        watts, resistance = power or 0, self.resistance or 0
        working = _put("{} + {}·{}", ambient, watts, resistance)
        return WorkedStep(label, symbols, working, ambient + watts * resistance, CELSIUS)


@dataclass(frozen=True, kw_only=True)
class CeramicCapacitor(_LifeTest):
    test_voltage: Annotated[float, _volts(N_("Voltage in the test"))]
    use_voltage: Annotated[float, _volts(N_("Voltage in use"))]
    exponent: Annotated[float, Number(N_("Voltage exponent n"), least=0, most=50)]

    def _estimate(self) -> RateEstimate:
        voltage = WorkedStep(
            _("Voltage factor"),
            "AV = (V′/V)ⁿ",
            _put("({}/{})^{}", self.test_voltage, self.use_voltage, self.exponent),
            (self.test_voltage / self.use_voltage) ** self.exponent,
        )
        thermal = _thermal(self.energy, self.use_temperature, self.test_temperature)
        return self._bound(_("Ceramic capacitor test"), [], [thermal, voltage])


@dataclass(frozen=True, kw_only=True)
class TantalumCapacitor(Calculation):
    rated_rate: Annotated[
        float,
        Number(N_("Rate at the rated stress"), Measure(N_("%/1000 h"), -5, "1/h"), above=0, most=1),
    ]
    rated_voltage: Annotated[float, _volts(N_("Rated voltage"))]
    use_voltage: Annotated[float, _volts(N_("Voltage in use"))]
    rated_temperature: Annotated[float, _celsius(N_("Rated temperature"))]
    use_temperature: Annotated[float, _celsius(N_("Temperature in use"))]

    def _estimate(self) -> RateEstimate:
        volts = self.use_voltage, self.rated_voltage
        degrees = self.use_temperature, self.rated_temperature
        step = WorkedStep(
            _("Failure rate"),
            "λ = λ₀·(V/V₀)³·2^((T − T₀)/10)",
            format_quantity(self.rated_rate, PER_MILLION_HOURS, 12)
            + _put(" · ({}/{})³·2^(({} − {})/10)", *volts, *degrees),
            self.rated_rate * (volts[0] / volts[1]) ** 3 * 2 ** ((degrees[0] - degrees[1]) / 10),
            PER_MILLION_HOURS,
        )
        is_over = volts[0] > volts[1] or degrees[0] > degrees[1]
        caution = _("The capacitor is used beyond its rated voltage or temperature.")
        return RateEstimate(_("Tantalum capacitor"), (step,), caution if is_over else "")
