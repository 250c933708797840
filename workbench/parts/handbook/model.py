"""The shape of a stress model, and the record of what it used for one part."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from workbench.common.errors import InputError
from workbench.common.i18n import N_, _
from workbench.common.notices import Notice, Severity
from workbench.parts.handbook.inputs import LOAD, Input
from workbench.parts.handbook.stresses import PLACE
from workbench.parts.handbook.tables import BOLTZMANN, SECTIONS

Factors = dict[str, float]
Defaults = Mapping[str, Any]

ASK_THE_MAKER = N_(
    "Give the maker's figure: a rate in FIT, or an MTTF at a channel or junction temperature "
    "with its activation energy."
)


class Case:
    """One part under its stresses. It notes each input and table that a model reads."""

    def __init__(
        self,
        section: str,
        inputs: Mapping[str, Input],
        defaults: Defaults,
        column: int = 0,
        label: Callable[[], str] = str,
    ) -> None:
        self.section, self.inputs, self.defaults = section, inputs, defaults
        self.column, self.label = column, label
        self.given: dict[str, Any] = {}
        self.load: float | None = None
        self.power: float | None = None
        self.temperature = math.nan
        self.quality = 1.0
        self.may_assume = False
        self._at_limit: dict[str, float] = {}
        self.used: dict[str, tuple[Input, float | str, bool]] = {}
        self.statuses: set[str] = set()
        self.notices: list[Notice] = []
        self.doubts: list[Notice] = []

    def copy(self) -> "Case":
        twin = Case(self.section, self.inputs, self.defaults, self.column, self.label)
        twin.given, twin.quality, twin.may_assume = self.given, self.quality, self.may_assume
        twin._at_limit, twin.used = self._at_limit.copy(), self.used.copy()
        twin.statuses, twin.notices = self.statuses.copy(), self.notices.copy()
        twin.doubts = self.doubts.copy()
        return twin

    def __getitem__(self, key: str) -> Any:
        if key in self._at_limit:
            return self._at_limit[key]
        is_assumed = key not in self.given
        value = self.defaults.get(key) if is_assumed else self.given[key]
        if value is None:
            raise self.inputs[key].refusal(_("This input is needed too."))
        if key in self.inputs:
            self.used[key] = (self.inputs[key], value, is_assumed)
        return value

    def get(self, key: str) -> Any:
        """An input that has no default."""
        return self[key] if key in self.given else None

    def table(self, name: str, section: str = "") -> Any:
        table = SECTIONS[section or self.section]["tables"][name]
        self.statuses.add(table["status"])
        return table["v"]

    def note(self, entry: Input, value: float | str, is_assumed: bool) -> None:
        self.used[entry.key] = (entry, value, is_assumed)

    def warn(self, text: str, place: tuple[str, ...] = PLACE) -> None:
        """Of a rate that may be far too low."""
        self.doubts.append(Notice(Severity.WARNING, text, place))
        self.notices.append(self.doubts[-1])

    def stress(self, most: float = 1.0) -> float:
        """The load factor: the working voltage, current or power over the rated one."""
        load = float(self.defaults["s"]) if self.load is None else self.load
        self.note(LOAD, load, self.load is None)
        return self.at_most(LOAD, load, most, "load")

    def at_most(self, entry: Input, value: float, most: float, field: str) -> float:
        if entry is LOAD and value > 1:
            text = _("{value} is above 1: the part is overloaded, and no model holds for it.")
            raise entry.refusal(text.format(value=entry.text(value)), (field,))
        if not value <= most:
            text = _("{value} is above {most}, where the handbook's model ends.")
            text = text.format(value=entry.text(value), most=entry.text(most))
            raise entry.refusal(f"{text} {_(ASK_THE_MAKER)}", (field,))
        return value

    def at_least(self, entry: Input, value: float, least: float, field: str) -> float:
        """A stress milder than the tables hold gets no more credit than their first line."""
        if value >= least:
            return value
        text = _("{label}: the handbook's table begins at {least}, so that is used.")
        text = text.format(label=entry.label, least=entry.text(least))
        self.notices.append(Notice(Severity.NOTE, text, (field,)))
        return least

    def within(self, key: str, least: float, most: float) -> float:
        """An input whose range depends on the others."""
        return self.limited(self.inputs[key], self[key], least, most)

    def limited(self, entry: Input, value: float, least: float, most: float) -> float:
        if least <= value <= most:
            return value
        words = {"value": entry.text(value), "least": entry.text(least), "most": entry.text(most)}
        if not entry.limits_model or value <= 0:
            raise entry.refusal(_("{value} is not between {least} and {most}.").format(**words))
        problem = _("{value} is outside the handbook's model, which runs from {least} to {most}.")
        nearest = min(max(value, least), most)
        self.assume_nearest(
            str(entry.refusal(problem.format(**words))), f"{self.label()}; {entry.text(nearest)}"
        )
        self._at_limit[entry.key] = nearest
        self.note(entry, nearest, True)
        return nearest

    def assume_nearest(self, problem: str, nearest: str) -> None:
        """Refuses a part that has no model, unless the row allows the nearest one."""
        if self.may_assume:
            text = _(
                "The rate is only assumed from the nearest kind, “{kind}”, and may be far too low."
            )
            self.warn(f"{problem} {text.format(kind=nearest)} {_(ASK_THE_MAKER)}")
            return
        text = _(
            "The nearest kind is “{kind}”. To use it as a marked assumption, add to the "
            "handbook inputs: assume = nearest"
        )
        raise InputError(f"{problem} {_(ASK_THE_MAKER)} {text.format(kind=nearest)}", PLACE)


def only(*inputs: Input) -> Callable[[Defaults], Iterable[Input]]:
    """For a model whose inputs are the same for all its kinds."""
    return lambda _defaults: inputs


def product(factors: Factors) -> float:
    return math.prod(factors.values())


@dataclass(frozen=True, slots=True)
class Model:
    """π_T, π_Q and π_E are added to a model's own `factors`, and `combine` gives 10⁻⁶/h."""

    factors: Callable[[Case], Factors]
    inputs: Callable[[Defaults], Iterable[Input]] = only()
    pi_t: Callable[[Case, float], float] | None = None
    # The part's own temperatures that the model holds for, if it depends on them.
    span: tuple[float, float] | None = None
    # The rise above the ambient, where the row's inputs give it.
    rise: Callable[[Case], float | None] | None = None
    formula: str = ""
    combine: Callable[[Factors], float] = product


def arrhenius(slope: float, celsius: float, kelvin: float = 298) -> float:
    """The handbook counts from −273 °C."""
    return math.exp(-slope * (1 / (celsius + 273) - 1 / kelvin))


def by_energy(energy: float, celsius: float, kelvin: float = 298) -> float:
    return arrhenius(energy / BOLTZMANN, celsius, kelvin)


def base_by_type(case: Case) -> Factors:
    """For the sections that hold nothing but a base rate, or one for each type."""
    name = "base" if "base" in SECTIONS[case.section]["tables"] else "constants"
    base = case.table(name) if name == "base" else case.table(name)["base"]
    return {"λb": base[case["type"]] if isinstance(base, dict) else base}
