"""Sweeps of any input against any result, and goal seek."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.section import (
    Cell,
    Column,
    Offer,
    Section,
    Table,
    Value,
    explanation,
    finding,
    invitation,
)
from workbench.analyses.what_if import results
from workbench.analyses.what_if.goal_seek import crossings, grid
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
    now = results.result_of(study, sweep.result)
    # A label must not name a time that is itself being varied.
    if _varies_its_time(sweep):
        now = replace(now, label=_("Hazard") if now.key == "hazard" else _("PFO"))
    lines = lines or [(now.label, [])]
    found = np.empty((len(lines), len(across.values)))
    for done, (line, at) in enumerate(np.ndindex(found.shape)):
        checkpoint(done / found.size)
        change = (across.place, across.values[at])
        found[line, at] = results.number_with(study, sweep.result, change, *lines[line][1])
    text = _("{input} is a setting of the calculation, not of the design. Choose another input.")
    notices = [
        Notice(Severity.WARNING, text.format(input=each.name), sweep.place)
        for each in (across, family)
        if each and each.number.is_run_setting
    ]
    known = found[np.isfinite(found)]
    if known.size < found.size:
        text = _("Points that are invalid or give no result are left as gaps: {count} of {total}.")
        text = text.format(count=found.size - known.size, total=found.size)
        notices.append(Notice(Severity.NOTE if known.size else Severity.ERROR, text, sweep.place))
    if not known.size:
        return Section(notices=notices)
    name = results.result_name(study, sweep.result, now)
    title = _("{result} against {input}").format(result=name, input=across.name)
    low, high = (format_quantity(end, now.measure, 6) for end in (known.min(), known.max()))
    text = _("Over this range, {result} runs from {low} to {high}.")
    if known.min() == known.max():
        text = _("Over this range, {result} stays at {low}.")
    statements = [finding(text.format(result=name, low=low, high=high))]
    hits: list[tuple[float, float]] = []
    if sweep.target is not None:
        answer, hits = _seek(study, sweep, sweep.target, across, now, None if family else found[0])
        statements.insert(0, finding(answer))
    if _GAMMA in (across.place, sweep.family.input) and sweep.result.value.startswith("gamma_life"):
        text = _("The γ of this life is part of its choice. The γ-life chart shows life against γ.")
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
        statements=[*statements, *results.method_statements(now)],
        charts=[replace(chart, subject=_subject(study, sweep), inputs=inputs)],
        tables=[_table(title, across, now, labels, found)],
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


def _varies_its_time(sweep: Sweep) -> bool:
    ends = (sweep.across.input[-2:], sweep.family.input[-2:])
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
    study: Study, sweep: Sweep, target: float, across: _Varied, now: Value, known: Floats | None
) -> tuple[str, list[tuple[float, float]]]:
    def result_at(x: float) -> float:
        return results.number_with(study, sweep.result, (across.place, x))

    def is_met(y: float) -> bool:
        return y >= target if sweep.aim == "least" else y <= target

    heights = map(result_at, across.values) if known is None else known.tolist()
    curve = [(x, y) for x, y in zip(across.values, heights, strict=True) if not math.isnan(y)]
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
    values = "; ".join(f"{across.text(x)} → {format_quantity(y, now.measure, 6)}" for x, y in shown)
    wanted = format_quantity(target, now.measure, 9)
    return text.format(target=wanted, input=across.name, values=values), hits


def _chart(
    sweep: Sweep,
    title: str,
    across: _Varied,
    now: Value,
    labels: Sequence[str],
    found: Floats,
    hits: Sequence[tuple[float, float]],
) -> Chart:
    x = np.array(across.values, dtype=float)
    curves = [Curve(label, x, found[look], look) for look, label in enumerate(labels)]
    is_shown = x[0] <= across.present <= x[-1] and math.isfinite(now.number or 0.0)
    here = [(across.present, now.number)] if is_shown and now.number is not None else []
    for look, (label, points) in enumerate([(_("Working point"), here), (_("Target"), hits)]):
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
        if key.value in ("survival", "hazard"):
            time = study.settings.mission_time
        elif key.value == "survival_at_required_time":
            time = value_at(results.item_of(study, key), ("requirements", "time"))
    steps = (step for step in sweep.across.input if isinstance(step, str))
    axes = " ".join([key.section, key.value, *steps])
    return f"{axes}; {key.model or ''}; {time or 0:.15g}"


def _table(title: str, across: _Varied, now: Value, labels: Sequence[str], found: Floats) -> Table:
    columns = [Column("input", _(across.number.label), across.number.measure)]
    if len(labels) > 1:
        labels = [f"{now.label} ({label})" for label in labels]
    columns += [Column(f"result_{at}", label, now.measure) for at, label in enumerate(labels)]
    rows: list[list[Cell]] = [
        [x, *(None if math.isnan(y) else y for y in heights)]
        for x, heights in zip(across.values, found.T.tolist(), strict=True)
    ]
    marked = [at for at, x in enumerate(across.values) if x == across.present]
    return Table("sweep", title, columns, rows, marked)
