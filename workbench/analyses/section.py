"""A section: the plain data that an analysis gives and that every output renders.

Numbers are in hours, per hour and fractions; a `Measure` says how to show them. Texts are already
translated. Keys are stable and never translated.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

from workbench.errors import Place
from workbench.i18n import _
from workbench.laws import Floats
from workbench.measures import PLAIN, Measure
from workbench.notices import Notice
from workbench.parts.part import Model


class Method(StrEnum):
    EXACT = "exact"
    APPROXIMATION = "approximation"
    SIMULATED = "simulated"

    @property
    def label(self) -> str:
        return {
            Method.EXACT: _("exact"),
            Method.APPROXIMATION: _("published approximation"),
            Method.SIMULATED: _("simulated"),
        }[self]


@dataclass(frozen=True, slots=True)
class Formula:
    """Both forms are in the notation of `workbench.analyses.notation`."""

    symbols: str
    with_numbers: str = ""


@dataclass(frozen=True, slots=True)
class Value:
    """One result. Values with the same key and different models stand side by side."""

    key: str
    label: str
    number: float | None
    measure: Measure = PLAIN
    formula: Formula | None = None
    method: Method = Method.EXACT
    model: Model | None = None


@dataclass(frozen=True, slots=True)
class Column:
    key: str
    label: str
    measure: Measure = PLAIN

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

    def column(self, key: str) -> list[Cell]:
        """Raises ValueError if there is no such column."""
        at = [column.key for column in self.columns].index(key)
        return [row[at] for row in self.rows]


@dataclass(frozen=True, slots=True)
class Axis:
    label: str
    measure: Measure = PLAIN
    logarithmic: bool = False
    # The names of the positions 0, 1, 2…, when the axis has names instead of numbers.
    categories: Sequence[str] = ()
    # What each of those positions is, at more length, for the read-out.
    details: Sequence[str] = ()

    @property
    def heading(self) -> str:
        return self.measure.heading(self.label)


@dataclass(frozen=True, slots=True, eq=False)
class Curve:
    """`look` picks the colour and the line style; a model keeps its look on every chart."""

    label: str
    x: Floats
    y: Floats
    look: int = 0
    kind: Literal["line", "bars", "points"] = "line"


@dataclass(frozen=True, slots=True)
class Guide:
    """A line across the chart where `axis` has `value`. Dragging it edits the input at `place`."""

    label: str
    axis: Literal["x", "y"]
    value: float
    place: Place | None = None


@dataclass(frozen=True, slots=True)
class Chart:
    key: str
    title: str
    tab: str  # a short name, for choosing among the charts
    x: Axis
    y: Axis
    curves: Sequence[Curve]
    guides: Sequence[Guide] = ()


@dataclass(frozen=True, slots=True)
class Section:
    """The job that makes a section gives it its key and title."""

    key: str = ""
    title: str = ""
    values: Sequence[Value] = ()
    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()
    notices: Sequence[Notice] = ()

    def value(self, key: str, model: Model | None = None) -> Value:
        for value in self.values:
            if value.key == key and value.model == model:
                return value
        raise KeyError((key, model))

    def table(self, key: str) -> Table | None:
        return next((table for table in self.tables if table.key == key), None)
