"""Sweeps of any input against any result, and goal seek."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.section import (
    Cell,
    Column,
    Method,
    Offer,
    Section,
    Table,
    Value,
    assumption,
    explanation,
    finding,
    invitation,
)
from workbench.analyses.what_if import results
from workbench.analyses.what_if.goal_seek import crossings, grid
from workbench.analyses.what_if.served import LABELS_WITHOUT_TIME
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError, Place
from workbench.common.field_specs import Number
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_quantity
from workbench.common.places import value_at
from workbench.laws import Floats
from workbench.study.editing.inputs import input_name
from workbench.study.schema.study import Study
from workbench.study.schema.sweeps import Span, Sweep

_GAMMA = ("settings", "gamma")

# The results along one curve, with None for a gap.
_Line = Sequence[Value | None]


@dataclass(frozen=True)
class _Varied:
    place: Place
    name: str
    number: Number
    present: float
    values: list[float]

    def text(self, value: float) -> str:
        return format_quantity(value, self.number.measure, digits=6)

    def through_present(self) -> "_Varied":
        """With the nearest value moved to the present one, to put the working point on a curve."""
        nearest = min(self.values, key=lambda value: abs(value - self.present))
        return replace(self, values=sorted({*self.values} - {nearest} | {self.present}))


def sweep_section(study: Study, sweep: Sweep) -> Section:
    if not sweep.across.input:
        return Section(statements=[invitation(_("Choose the input to vary."))])
    across = _varied(study, sweep.across, sweep.points, (*sweep.place, "across"))
    lines: list[tuple[str, list[tuple[Place, float]]]] = []
    family = None
    if sweep.family.input:
        if sweep.family.input == across.place:
            raise InputError(_("The family of curves needs a different input."))
        family = _varied(study, sweep.family, sweep.curves, (*sweep.place, "family"))
        if sweep.family.start is None and sweep.family.stop is None:
            family = family.through_present()
        lines = [(family.text(each), [(family.place, each)]) for each in family.values]
    sweep = replace(sweep, result=results.settled(study, sweep.result))
    now = results.result_of(study, sweep.result)
    # A label must not name a time that is itself being varied.
    if _varies_its_time(sweep):
        label = _("Hazard") if now.key == "hazard" else _("PFO")
        is_served = results.is_in_service(sweep.result)
        now = replace(now, label=_(LABELS_WITHOUT_TIME[now.key]) if is_served else label)
    lines = lines or [(now.label, [])]
    found: list[list[Value | None]] = [[] for _line in lines]
    total = len(lines) * len(across.values)
    for done, (line, at) in enumerate(np.ndindex(len(lines), len(across.values))):
        checkpoint(done / total)
        change = (across.place, across.values[at])
        found[line].append(results.result_with(study, sweep.result, change, *lines[line][1]))
    text = _("{input} is a setting of the calculation, not of the design. Choose another input.")
    notices = [
        Notice(Severity.WARNING, text.format(input=each.name), sweep.place)
        for each in (across, family)
        if each and each.number.is_run_setting
    ]
    known = [value for line in found for value in line if value]
    if len(known) < total:
        text = _("Points that are invalid or give no result are left as gaps: {count} of {total}.")
        text = text.format(count=total - len(known), total=total)
        notices.append(Notice(Severity.NOTE if known else Severity.ERROR, text, sweep.place))
    if not known:
        return Section(notices=notices)
    name = results.result_name(study, sweep.result, now)
    title = _("{result} against {input}").format(result=name, input=across.name)
    statements = [finding(_range_text(name, known))]
    hits: list[tuple[float, float]] = []
    if sweep.target is not None:
        answer, hits = _seek(study, sweep, sweep.target, across, now, None if family else found[0])
        statements.insert(0, finding(answer))
    if _GAMMA in (across.place, sweep.family.input) and sweep.result.value.startswith("gamma_life"):
        text = _("The γ of this life is part of its choice. The γ-life chart shows life against γ.")
        statements.append(explanation(text))
    if bounds := sum(value.is_lower_bound for value in known):
        text = _(
            "Points with too few failures to count are lower bounds, and are drawn apart from the "
            "curve: {count} of {total}."
        )
        statements.append(assumption(text.format(count=bounds, total=total)))
    if sweep.target is not None and any(_error(sweep, value) for value in known):
        text = _("The target counts as met only where the result passes it by more than its error.")
        statements.append(explanation(text))
    caption = title
    if family:
        statements.append(
            explanation(_("Each curve is for one value of {input}.").format(input=family.name))
        )
        caption = _("{chart}, by {input}").format(chart=title, input=family.name.split(" › ")[-1])
        if sweep.target is not None:
            text = _("This is with {input} at its present {value}.")
            present = text.format(input=family.name, value=family.text(family.present))
            statements[0] = finding(f"{statements[0]} {present}")
    labels = [label for label, _changes in lines]
    chart = _chart(sweep, caption, across, now, labels, found, hits)
    inputs = (across.place, sweep.family.input)
    return Section(
        statements=[*statements, *results.method_statements(sweep.result, now, *known)],
        charts=[replace(chart, subject=_subject(study, sweep), inputs=inputs)],
        tables=[_table(sweep, title, across, now, labels, found)],
        notices=notices,
        offers=[
            Offer(
                _("Set {input} to {value}").format(input=across.name, value=across.text(x)),
                [(across.place, x)],
            )
            for x, _y in hits
            if x != across.present
        ],
    )


def _text(value: Value) -> str:
    is_rough = value.error and value.method is not Method.EXACT and not value.is_probability
    return value.text or format_quantity(value.number, value.measure, 4 if is_rough else 6)


def _range_text(name: str, known: Sequence[Value]) -> str:
    low, high = (end(known, key=lambda value: value.number or 0.0) for end in (min, max))
    text = _("Over this range, {result} runs from {low} to {high}.")
    if low.number == high.number:
        text = _("Over this range, {result} stays at {low}.")
    return text.format(result=name, low=_text(low), high=_text(high))


def _error(sweep: Sweep, value: Value | None) -> float:
    """That of an index in service, where it is large enough to show."""
    is_shown = value and results.is_in_service(sweep.result) and value.method is not Method.EXACT
    return (value.error or 0.0) if value and is_shown else 0.0


def _varies_its_time(sweep: Sweep) -> bool:
    ends = (sweep.across.input[-2:], sweep.family.input[-2:])
    if results.is_in_service(sweep.result):
        missions = {("requirements", "mission"), ("settings", "mission_time")}
        return sweep.result.value in LABELS_WITHOUT_TIME and not missions.isdisjoint(ends)
    if sweep.result.value == "survival_at_required_time":
        return ("requirements", "time") in ends
    return sweep.result.value in ("survival", "hazard") and ("settings", "mission_time") in ends


def _varied(study: Study, span: Span, count: int, place: Place) -> _Varied:
    number = results.number_at(study, span.input)
    name, present = input_name(study, span.input), value_at(study, span.input)
    if present is None:
        raise InputError(_("{input} is empty. Give it a value.").format(input=name), span.input)
    return _Varied(span.input, name, number, present, grid(span, number, present, count, place))


def _seek(
    study: Study, sweep: Sweep, target: float, across: _Varied, now: Value, known: _Line | None
) -> tuple[str, list[tuple[float, float]]]:
    tried = {} if known is None else dict(zip(across.values, known, strict=True))

    def result_at(x: float) -> float:
        """At the worse end of its error, as the verdict takes it."""
        if x not in tried:
            tried[x] = results.result_with(study, sweep.result, (across.place, x))
        if (value := tried[x]) is None or value.number is None:
            return math.nan
        error = (value.error or 0.0) if results.is_in_service(sweep.result) else 0.0
        if sweep.aim == "least":
            return value.number - error
        return math.inf if value.is_lower_bound else value.number + error

    def is_met(y: float) -> bool:
        return y >= target if sweep.aim == "least" else y <= target

    curve = [(x, y) for x in across.values if not math.isnan(y := result_at(x))]
    hits = crossings(result_at, curve, is_met, across.number.whole)
    shown = hits
    if hits:
        text = _("The target of {target} is just met when {input} is {values}.")
    elif not curve:
        return _("The target cannot be sought: no point of the range gives a result."), []
    elif is_met(curve[0][1]):
        text = _("The target of {target} is met at every valid point of this range.")
    else:
        text = _("The target of {target} is out of reach in this range. The nearest is {values}.")
        shown = [min(curve, key=lambda point: abs(point[1] - target))]
    reached = [(x, value) for x, _y in shown if (value := tried[x])]
    values = "; ".join(f"{across.text(x)} → {_text(value)}" for x, value in reached)
    wanted = format_quantity(target, now.measure, 9)
    said = text.format(target=wanted, input=across.name, values=values)
    return said, [(x, value.number or 0.0) for x, value in reached if hits]


def _curve(sweep: Sweep, label: str, x: Floats, line: _Line, look: int) -> Curve:
    y = np.array([results.number_of(value) for value in line])
    error = np.array([_error(sweep, value) for value in line])
    if not error.any():
        return Curve(label, x, y, look)
    most = 1 if any(value and value.is_probability for value in line) else np.inf
    return Curve(label, x, y, look, low=(y - error).clip(0), high=(y + error).clip(0, most))


def _chart(
    sweep: Sweep,
    title: str,
    across: _Varied,
    now: Value,
    labels: Sequence[str],
    found: Sequence[_Line],
    hits: Sequence[tuple[float, float]],
) -> Chart:
    x = np.array(across.values, dtype=float)
    curves = [_curve(sweep, label, x, found[look], look) for look, label in enumerate(labels)]
    is_shown = x[0] <= across.present <= x[-1] and math.isfinite(results.number_of(now))
    here = [(across.present, results.number_of(now))] if is_shown else []
    bounds = [
        (at, value.number or 0.0)
        for line in found
        for at, value in zip(across.values, line, strict=True)
        if value and value.is_lower_bound
    ]
    marks = [(_("Working point"), here), (_("Target"), hits), (_("Lower bound"), bounds)]
    for look, (label, points) in enumerate(marks):
        if points:
            xs, ys = np.array(points, dtype=float).T
            curves.append(Curve(label, xs, ys, len(labels) + look, "points"))
    guides = [Guide(_("Requirement"), "y", now.requirement.limit)] if now.requirement else []
    if sweep.target is not None and all(guide.value != sweep.target for guide in guides):
        guides.append(Guide(_("Target"), "y", sweep.target))
    label = " › ".join(across.name.split(" › ")[-2:])
    axis = Axis(label, across.number.measure, sweep.across.logarithmic)
    y = Axis(now.label, now.measure)
    return Chart("sweep", title, _("Sweep"), axis, y, curves, guides)


def _subject(study: Study, sweep: Sweep) -> str:
    """What is drawn against what. Rows can move, so the chart's `inputs` tell them apart."""
    key, time = sweep.result, None
    if not _varies_its_time(sweep):
        if results.is_in_service(key) and key.value in LABELS_WITHOUT_TIME:
            own = value_at(results.item_of(study, key), ("requirements", "mission"))
            time = own or study.settings.mission_time
        elif key.value in ("survival", "hazard"):
            time = study.settings.mission_time
        elif key.value == "survival_at_required_time":
            time = value_at(results.item_of(study, key), ("requirements", "time"))
    steps = (step for step in sweep.across.input if isinstance(step, str))
    axes = " ".join([key.section, key.value, *steps])
    return f"{axes}; {key.model or ''}; {time or 0:.15g}"


def _table(
    sweep: Sweep,
    title: str,
    across: _Varied,
    now: Value,
    labels: Sequence[str],
    found: Sequence[_Line],
) -> Table:
    columns = [Column("input", _(across.number.label), across.number.measure)]
    if len(labels) > 1:
        labels = [f"{now.label} ({label})" for label in labels]
    rows: list[list[Cell]] = [[x] for x in across.values]
    for at, (label, line) in enumerate(zip(labels, found, strict=True)):
        columns.append(Column(f"result_{at}", label, now.measure))
        has_errors = any(_error(sweep, value) for value in line)
        if has_errors:
            columns.append(Column(f"result_{at}_error", "±", now.measure, True, now.is_probability))
        for row, value in zip(rows, line, strict=True):
            row.append((value.text if value.is_lower_bound else value.number) if value else None)
            row += [_error(sweep, value) or None] * has_errors
    marked = [at for at, x in enumerate(across.values) if x == across.present]
    return Table("sweep", title, columns, rows, marked)
