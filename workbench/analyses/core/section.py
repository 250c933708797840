"""A section: the plain data that an analysis gives and that every output renders.

Numbers are in hours, per hour and fractions; a `Measure` says how to show them. Texts are already
translated. Keys are stable and never translated.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Self

from workbench.analyses.core.chart import Chart, Diagram
from workbench.analyses.core.notation import with_one_stop
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.measures import PLAIN, Measure
from workbench.common.notices import Notice
from workbench.parts.part import Model

# Ten times the error that a mean life may have, and far below any digit that is shown.
_TIE = 1e-7


class Method(StrEnum):
    EXACT = "exact"
    FORMULA = "formula"  # with a bias that is stated
    APPROXIMATION = "approximation"
    SIMULATED = "simulated"

    @property
    def label(self) -> str:
        return {
            Method.EXACT: _("exact"),
            Method.FORMULA: _("by formula"),
            Method.APPROXIMATION: _("published approximation"),
            Method.SIMULATED: _("simulated"),
        }[self]


class Role(StrEnum):
    FINDING = "finding"  # what the analysis found, or why it has no result
    ASSUMPTION = "assumption"  # what the results rest on, or a limit on trusting them
    EXPLANATION = "explanation"  # how the results were got, or how to read them
    INVITATION = "invitation"  # what to type or press next


class Statement(str):
    """Whole sentences with a role. `signed` is what a signed document says for them, if at all."""

    role: Role
    signed: str
    models: tuple[str, ...] | None = None  # as of a `Notice`

    def __new__(cls, text: str, role: Role = Role.FINDING, signed: str | None = None) -> Self:
        self = super().__new__(cls, with_one_stop(text))
        self.role = role
        self.signed = with_one_stop(text if signed is None else signed)
        return self

    def only_under(self, *models: str) -> Self:
        self.models = models
        return self


def finding(text: str) -> Statement:
    return Statement(text, Role.FINDING)


def assumption(text: str, *, is_study_wide: bool = False) -> Statement:
    """A signed document lists the assumptions of the whole study once, not under each result."""
    return Statement(text, Role.ASSUMPTION, "" if is_study_wide else text)


def explanation(text: str) -> Statement:
    return Statement(text, Role.EXPLANATION)


def invitation(text: str, fact: str = "") -> Statement:
    """A signed document asks nothing of its reader, and says `fact` instead."""
    return Statement(text, Role.INVITATION, fact)


# Each symbol of a formula with its meaning, which is marked with `N_` so that it can be a constant.
Legend = dict[str, str]


@dataclass(frozen=True, slots=True)
class Formula:
    """Both forms and the legend's symbols are in `workbench.analyses.core.notation`."""

    symbols: str
    with_numbers: str = ""
    legend: Legend = field(default_factory=dict, hash=False)

    @property
    def meanings(self) -> list[tuple[str, str]]:
        return [(symbol, _(meaning)) for symbol, meaning in self.legend.items()]


@dataclass(frozen=True, slots=True)
class Requirement:
    """A floor, unless `is_ceiling`. A probability's margin is a share of its allowed shortfall."""

    limit: float
    is_ceiling: bool = False
    is_probability: bool = False

    @property
    def scale(self) -> float:
        return 1 - self.limit if self.is_probability else self.limit

    def excess(self, number: float) -> float:
        """How far `number` is on the good side. Rounding noise must not decide an exact tie."""
        excess = self.limit - number if self.is_ceiling else number - self.limit
        return 0.0 if abs(excess) <= _TIE * self.scale else excess


@dataclass(frozen=True, slots=True)
class Offer:
    """A change to the study that the window makes in one click, as one undo step."""

    label: str
    changes: Sequence[tuple[Place, Any]]
    verb: str = ""  # for its link in a table, if "Apply" would mislead


@dataclass(frozen=True, slots=True)
class Cause:
    """What limits the lives from new, or else the `indices` in service. `place` is its input."""

    text: str
    place: Place
    indices: tuple[str, ...] = ()
    explains: str = ""  # the requirements that fall short by it, once a summary has chosen it

    @property
    def is_from_new(self) -> bool:
        return not self.indices


@dataclass(frozen=True, slots=True)
class OwnRates:
    """The summed rate of a unit's own rows, and the parts of it that are predicted.

    `guessed` and `likely` are those of the predicted rows whose kinds were recognised as such.
    """

    total: float
    predicted: float = 0.0
    guessed: float = 0.0
    likely: float = 0.0


@dataclass(frozen=True, slots=True)
class Value:
    """One result. Values with the same key and different models stand side by side.

    A result in words, such as a verdict, has `text` and no number. `error` is the half-width of a
    simulated number's 95 % interval, which for a probability stops at 0 and 1.
    """

    key: str
    label: str
    number: float | None
    measure: Measure = PLAIN
    formula: Formula | None = None
    method: Method = Method.EXACT
    model: Model | None = None
    text: str = ""
    error: float | None = None
    requirement: Requirement | None = None
    is_probability: bool = False
    is_lower_bound: bool = False
    is_disputed: bool = False  # another method gives another number
    is_provisional: bool = False  # the study has assumed figures that are not yet confirmed
    is_comparison: bool = False  # a published approximation of what another value answers
    is_detail: bool = False  # a short list of results does without it

    @property
    def is_known(self) -> bool:
        return self.number is not None and not math.isnan(self.number)

    @property
    def is_in_doubt(self) -> bool:
        """Whether the truth may lie on the other side of the requirement."""
        if self.requirement is None or self.number is None:
            return False
        excess = self.requirement.excess(self.number)
        is_within_error = abs(excess) < (self.error or 0)
        return self.is_disputed or is_within_error or (self.is_lower_bound and excess < 0)

    @property
    def is_confirmed(self) -> bool:
        return self.is_known and self.is_met is True and not self.is_in_doubt

    @property
    def is_missed(self) -> bool:
        return self.is_known and self.is_met is False and not self.is_in_doubt

    @property
    def interval(self) -> tuple[float, float] | None:
        if self.number is None or self.error is None:
            return None
        low, high = self.number - self.error, self.number + self.error
        return (max(low, 0.0), min(high, 1.0)) if self.is_probability else (low, high)

    @property
    def is_met(self) -> bool | None:
        if self.requirement is None or self.number is None:
            return None
        return self.requirement.excess(self.number) >= 0

    @property
    def margin(self) -> float | None:
        """The share by which the requirement is beaten; negative when it is missed."""
        if self.requirement is None or self.number is None:
            return None
        return self.requirement.excess(self.number) / self.requirement.scale


@dataclass(frozen=True, slots=True)
class Column:
    key: str
    label: str
    measure: Measure = PLAIN
    # The half-width of the 95 % interval of the column before, printed in that column's cells.
    is_error: bool = False
    is_probability: bool = False  # of an error column: the interval stops at 0 and 1
    model: Model | None = None

    @property
    def heading(self) -> str:
        return self.measure.heading(self.label)


Cell = float | int | str | None


@dataclass(frozen=True, slots=True)
class Table:
    key: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    # The rows to draw the eye to, such as the best one or the one in use.
    marked: Collection[int] = ()
    offers: Mapping[int, Offer] = field(default_factory=dict)
    is_wordy: bool = False  # its cells are too long for a line each

    def column(self, key: str) -> list[Cell]:
        """Raises ValueError if there is no such column."""
        at = [column.key for column in self.columns].index(key)
        return [row[at] for row in self.rows]


@dataclass(frozen=True, slots=True)
class SectionOrigin:
    """The kind of analysis that made a section, its item, and the two parts of its title."""

    kind: str = ""
    item: Place = ()
    name: str = ""
    topic: str = ""


@dataclass(frozen=True, slots=True)
class Section:
    """The job that makes a section gives it its key, title and origin."""

    key: str = ""
    title: str = ""
    values: Sequence[Value] = ()
    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()
    notices: Sequence[Notice] = ()
    statements: Sequence[Statement] = ()
    diagram: Diagram | None = None
    offers: Sequence[Offer] = ()
    causes: Sequence[Cause] = ()
    # Those of its tables' offers that meet what is unmet, the most modest first.
    remedies: Sequence[Offer] = ()
    # The finding asks for something to be done now.
    is_urgent: bool = False
    is_disputed: bool = False  # a formula and a simulation disagree
    awaits_check: bool = False  # an interim section, whose figures a simulation is yet to bear out
    own_rates: OwnRates | None = None
    # Those of its notices that say that a rate may be far too low. They withhold a "met".
    doubts: Sequence[Notice] = ()
    origin: SectionOrigin = SectionOrigin()

    def statements_in(self, *roles: Role) -> list[Statement]:
        return [each for each in self.statements if each.role in roles]

    @property
    def headline(self) -> Statement | None:
        """The first finding or, while there is none, what the user is asked for."""
        found = self.statements_in(Role.FINDING) or self.statements_in(Role.INVITATION)
        return found[0] if found else None

    def value(self, key: str, model: Model | None = None) -> Value:
        for value in self.values:
            if value.key == key and value.model == model:
                return value
        raise KeyError((key, model))

    def table(self, key: str) -> Table | None:
        return next((table for table in self.tables if table.key == key), None)
