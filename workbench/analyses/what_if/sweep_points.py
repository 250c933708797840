"""The points of a sweep, and their chart and table."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.section import Cell, Column, Method, Table, Value
from workbench.analyses.what_if import results
from workbench.analyses.what_if.goal_seek import grid
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError, Place
from workbench.common.field_specs import Number
from workbench.common.i18n import _
from workbench.common.measures import PLAIN, Measure
from workbench.common.notices import Notice, Severity
from workbench.study.editing.varied_inputs import ALL_MODULES, Input, input_at
from workbench.study.schema.study import Study
from workbench.study.schema.sweeps import ResultKey, Span

_NAMED_CAUSES = 3
_WIDE_RANGE = 30  # a curve against temperature that spans more is drawn on a logarithmic scale

# The results along one curve, with None for a gap.
Line = Sequence[Value | None]
Changes = Sequence[tuple[Place, Any]]


@dataclass(frozen=True)
class Varied:
    """An input with the values that it is given."""

    input: Input
    name: str
    values: list[Any]
    is_logarithmic: bool = False

    @classmethod
    def over(cls, study: Study, span: Span, count: int, place: Place) -> "Varied":
        """A choice takes all its options. `place` is the span's."""
        given = input_at(study, span.input)
        name = given.name(study)
        if not isinstance(given.field, Number):
            return cls(given, name, given.options)
        if given.value is None and span.input[0] == ALL_MODULES:
            raise InputError(_("No rate moves with temperature now. Choose another input."))
        if given.value is None:
            raise InputError(_("{input} is empty. Give it a value.").format(input=name), span.input)
        values = grid(span, given.field, given.value, count, place)
        return cls(given, name, values, span.logarithmic)

    @property
    def measure(self) -> Measure:
        return self.input.field.measure if isinstance(self.input.field, Number) else PLAIN

    def position(self, value: Any) -> float:
        return self.values.index(value) if self.input.options else float(value)

    def brief(self, value: Any) -> str:
        """An environment goes by its code."""
        return self.input.text(value).partition(":")[0]

    def through_present(self) -> "Varied":
        """With the nearest value moved to the present one, to put the working point on a curve."""
        present = self.input.value
        nearest = min(self.values, key=lambda value: abs(value - present))
        return replace(self, values=sorted({*self.values} - {nearest} | {present}))

    def axis(self) -> Axis:
        label = " › ".join(self.name.split(" › ")[-2:])
        if not self.input.options:
            return Axis(label, self.measure, self.is_logarithmic)
        texts = [self.input.text(each) for each in self.values]
        return Axis(label, categories=list(map(self.brief, self.values)), details=texts)


@dataclass(frozen=True)
class Points:
    """`causes` say why there is a gap, by the index of the input's value."""

    key: ResultKey
    across: Varied
    now: Value
    labels: list[str]
    found: list[Line]
    causes: dict[int, str]

    @classmethod
    def computed(
        cls, study: Study, key: ResultKey, across: Varied, now: Value, lines: dict[str, Changes]
    ) -> "Points":
        found: list[list[Value | None]] = [[] for _line in lines]
        causes: dict[int, str] = {}
        count = len(across.values)
        for line, changes in enumerate(lines.values()):
            for at, x in enumerate(across.values):
                checkpoint((line + at / count) / len(lines))
                result = results.result_or_cause(study, key, (across.input.place, x), *changes)
                found[line].append(None if isinstance(result, str) else result)
                if isinstance(result, str):
                    causes.setdefault(at, result)
        return cls(key, across, now, list(lines), list(found), causes)

    @property
    def total(self) -> int:
        return len(self.found) * len(self.across.values)

    @property
    def known(self) -> list[Value]:
        return [value for line in self.found for value in line if value]

    def error(self, value: Value | None) -> float:
        """That of an index in service, where it is large enough to show."""
        is_shown = value and results.is_in_service(self.key) and value.method is not Method.EXACT
        return (value.error or 0.0) if value and is_shown else 0.0

    def gap_notices(self, place: Place) -> list[Notice]:
        if not self.causes:
            return []
        text = _("Points that are invalid or give no result are left as gaps: {count} of {total}.")
        texts = [text.format(count=self.total - len(self.known), total=self.total)]
        brief, values = self.across.brief, self.across.values
        texts += gap_causes({brief(values[at]): self.causes[at] for at in sorted(self.causes)})
        return [Notice(Severity.NOTE if self.known else Severity.ERROR, " ".join(texts), place)]

    def chart(
        self, title: str, target: float | None = None, hits: Sequence[tuple[Any, float]] = ()
    ) -> Chart:
        across, now = self.across, self.now
        curves = [self._curve(look) for look in range(len(self.found))]
        present, number = across.input.value, results.number_of(now)
        is_within = present is not None and (
            bool(across.input.options) or across.values[0] <= present <= across.values[-1]
        )
        here = [(present, number)] if is_within and math.isfinite(number) else []
        bounds = [
            (at, value.number or 0.0)
            for line in self.found
            for at, value in zip(across.values, line, strict=True)
            if value and value.is_lower_bound
        ]
        marks = [(_("Working point"), here), (_("Target"), hits), (_("Lower bound"), bounds)]
        for look, (label, points) in enumerate(marks, len(self.found)):
            if points:
                xs, ys = np.array([(across.position(x), y) for x, y in points], dtype=float).T
                curves.append(Curve(label, xs, ys, look, "points"))
        guides = [Guide(_("Requirement"), "y", now.requirement.limit)] if now.requirement else []
        if target is not None and all(guide.value != target for guide in guides):
            guides.append(Guide(_("Target"), "y", target))
        is_wide = across.input.is_temperature and not now.is_probability and spans_decades(curves)
        y = Axis(now.label, now.measure, is_wide)
        return Chart("sweep", title, _("Sweep"), across.axis(), y, curves, guides)

    def _curve(self, look: int) -> Curve:
        line = self.found[look]
        x = np.array([self.across.position(each) for each in self.across.values], dtype=float)
        y = np.array([results.number_of(value) for value in line])
        curve = Curve(self.labels[look], x, y, look)
        if (error := np.array([self.error(value) for value in line])).any():
            most = 1 if any(value and value.is_probability for value in line) else np.inf
            curve = replace(curve, low=(y - error).clip(0), high=(y + error).clip(0, most))
        if not self.across.input.options:
            return curve
        # Nothing lies between two choices. A bar starts at zero, which hides a probability's nines.
        is_plain = len(self.found) == 1 and not self.now.is_probability
        return replace(curve, kind="bars" if is_plain else "points")

    def table(self, title: str) -> Table:
        across, now, labels = self.across, self.now, self.labels
        columns = [Column("input", _(across.input.field.label), across.measure)]
        if len(labels) > 1:
            labels = [f"{now.label} ({label})" for label in labels]
        given = across.input
        rows: list[list[Cell]] = [[given.text(x) if given.options else x] for x in across.values]
        for at, (label, line) in enumerate(zip(labels, self.found, strict=True)):
            key = f"result_{at}"
            columns.append(Column(key, label, now.measure))
            has_errors = any(map(self.error, line))
            if has_errors:
                columns.append(Column(f"{key}_error", "±", now.measure, True, now.is_probability))
            for row, value in zip(rows, line, strict=True):
                row.append(
                    (value.text if value.is_lower_bound else value.number) if value else None
                )
                row += [self.error(value) or None] * has_errors
        if self.causes and given.condition:
            columns.append(Column("cause", _("Why there is no result")))
            for at, row in enumerate(rows):
                row.append(self.causes.get(at))
        marked = [at for at, x in enumerate(across.values) if x == given.value]
        return Table("sweep", title, columns, rows, marked)


def gap_causes(causes: dict[str, str]) -> list[str]:
    """A sentence for each of the first causes, from the cause at each point."""
    points: defaultdict[str, list[str]] = defaultdict(list)
    for point, cause in causes.items():
        points[cause].append(point)
    return [
        _("No result at {where}. {problem}").format(
            where="; ".join(where) if len(where) <= 4 else f"{where[0]} … {where[-1]}",
            problem=cause,
        )
        for cause, where in list(points.items())[:_NAMED_CAUSES]
    ]


def spans_decades(curves: Sequence[Curve]) -> bool:
    heights = np.concatenate([curve.y for curve in curves])
    heights = heights[np.isfinite(heights)]
    return bool(heights.size and 0 < _WIDE_RANGE * heights.min() < heights.max())
