"""The pictures of a section, as plain data in stored units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from workbench.common.errors import Place
from workbench.common.measures import PLAIN, Measure
from workbench.laws import Floats
from workbench.parts.part import Model

Limits = tuple[float, float] | None


@dataclass(frozen=True, slots=True)
class Norm:
    """What an axis is divided by when it is shown normalised, and its label then."""

    label: str
    divisor: float


@dataclass(frozen=True, slots=True)
class Axis:
    label: str
    measure: Measure = PLAIN
    logarithmic: bool = False
    # The names of the positions 0, 1, 2…, when the axis has names instead of numbers.
    categories: Sequence[str] = ()
    # What each of those positions is, at more length, for the read-out.
    details: Sequence[str] = ()
    norm: Norm | None = None
    # The range to show, where the curves run far beyond what is of interest.
    limits: Limits = None
    # What it stands for, where the study decides that; in no language.
    subject: str = ""
    # The names uncut, for an output that can wrap them.
    in_full: Sequence[str] = ()

    @property
    def heading(self) -> str:
        return self.measure.heading(self.label)

    @property
    def divisor(self) -> float:
        return self.norm.divisor if self.norm else 1.0

    def normalised(self) -> "Axis":
        if self.norm is None:
            return self
        limits = self.limits and (self.limits[0] / self.divisor, self.limits[1] / self.divisor)
        return replace(self, label=self.norm.label, measure=PLAIN, norm=None, limits=limits)


@dataclass(frozen=True, slots=True, eq=False)
class Curve:
    """`look` picks the colour and the line style; a model keeps its look on every chart.

    "dots" are many small points, and "points" a few marked ones. With `low` and `high`, a line
    has a band around it, and points and bars have error bars. An empty label keeps a curve out
    of the legend.
    """

    label: str
    x: Floats
    y: Floats
    look: int = 0
    kind: Literal["line", "bars", "points", "dots"] = "line"
    low: Floats | None = None
    high: Floats | None = None
    is_pinned: bool = False  # pinned earlier, and drawn pale
    model: Model | None = None

    def as_probability(self) -> "Curve":
        """With its band or error bars stopped at 0 and 1."""
        low, high = (None if end is None else end.clip(0, 1) for end in (self.low, self.high))
        return replace(self, low=low, high=high)


@dataclass(frozen=True, slots=True)
class Guide:
    """A line across the chart where `axis` has `value`. Dragging it edits the input at `place`.

    With `until`, it is a shaded strip from `value` to there.
    """

    label: str
    axis: Literal["x", "y"]
    value: float
    place: Place | None = None
    until: float | None = None


@dataclass(frozen=True, slots=True, eq=False)
class HeatMap:
    """`z[row, column]` is the cell at `y[row]`, `x[column]`, both evenly spaced. NaN is blank."""

    x: Floats
    y: Floats
    z: Floats
    scale: Axis


@dataclass(frozen=True, slots=True)
class Chart:
    key: str
    title: str
    tab: str  # a short name, for choosing among the charts
    x: Axis
    y: Axis
    curves: Sequence[Curve]
    guides: Sequence[Guide] = ()
    heat_map: HeatMap | None = None
    is_square: bool = False  # both axes on one scale, as in a picture
    subject: str = ""  # what the axes stand for, where the user chooses that; in no language
    inputs: tuple[Place, Place] = ((), ())  # a sweep's: along the axis, and from curve to curve
    limits_alone: tuple[Limits, Limits] = (None, None)  # of x and y, for the design model alone

    @property
    def can_be_normalised(self) -> bool:
        return self.x.norm is not None or self.y.norm is not None

    def normalised(self) -> "Chart":
        """The same chart on its normalised axes, where a guide can no longer be dragged."""
        across, up = self.x.divisor, self.y.divisor

        def scaled(guide: Guide) -> Guide:
            axis = self.x if guide.axis == "x" else self.y
            if axis.norm is None:
                return guide
            until = None if guide.until is None else guide.until / axis.divisor
            return replace(guide, value=guide.value / axis.divisor, until=until, place=None)

        curves = [
            replace(
                curve,
                x=curve.x / across,
                y=curve.y / up,
                low=None if curve.low is None else curve.low / up,
                high=None if curve.high is None else curve.high / up,
            )
            for curve in self.curves
        ]
        guides = [scaled(guide) for guide in self.guides]
        x, y = self.x.normalised(), self.y.normalised()
        return replace(self, x=x, y=y, curves=curves, guides=guides)


@dataclass(frozen=True, slots=True)
class Box:
    """A block, or a frame around a group with its caption at the top. A click goes to `place`."""

    x: float
    y: float
    width: float
    height: float
    lines: Sequence[str]
    place: Place = ()
    kind: Literal["block", "critical", "frame"] = "block"


@dataclass(frozen=True, slots=True)
class Diagram:
    """A block diagram, already laid out. Lengths are in text-line heights, and y runs down."""

    title: str
    width: float
    height: float
    boxes: Sequence[Box]
    wires: Sequence[Sequence[tuple[float, float]]]


def round_step(least: float, leads: Sequence[float] = (1, 2, 5)) -> float:
    """The smallest step from `least` up that is one of `leads` times a power of ten."""
    decade = 10.0 ** math.floor(math.log10(least))
    return next((lead * decade for lead in leads if lead * decade >= least), 10 * decade)
