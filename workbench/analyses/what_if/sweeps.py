"""Sweeps of any input against any result, and goal seek."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from workbench.analyses.core.section import (
    Method,
    Offer,
    Section,
    Statement,
    Value,
    assumption,
    explanation,
    finding,
    invitation,
)
from workbench.analyses.what_if import results
from workbench.analyses.what_if.goal_seek import crossings
from workbench.analyses.what_if.served import LABELS_WITHOUT_TIME
from workbench.analyses.what_if.sweep_points import Changes, Line, Points, Varied
from workbench.analyses.what_if.unmoved import condition_statements
from workbench.common.errors import InputError
from workbench.common.field_specs import Number
from workbench.common.i18n import _
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_quantity
from workbench.common.places import value_at
from workbench.study.editing.conditions_in_force import ENVIRONMENT
from workbench.study.editing.varied_inputs import ALL_MODULES, changes_for, is_predicted_rate
from workbench.study.schema.study import Study
from workbench.study.schema.sweeps import ResultKey, Sweep

_GAMMA = ("settings", "gamma")


def sweep_section(study: Study, sweep: Sweep) -> Section:
    if not sweep.across.input:
        return Section(statements=[invitation(_("Choose the input to vary."))])
    across = Varied.over(study, sweep.across, sweep.points, (*sweep.place, "across"))
    family = _family(study, sweep, across)
    sweep = replace(sweep, result=results.settled(study, sweep.result))
    now = results.result_of(study, sweep.result)
    # A label must not name a time that is itself being varied.
    if _varies_its_time(sweep):
        label = _("Hazard") if now.key == "hazard" else _("PFO")
        is_served = results.is_in_service(sweep.result)
        now = replace(now, label=_(LABELS_WITHOUT_TIME[now.key]) if is_served else label)
    lines: dict[str, Changes] = {now.label: ()}
    if family:
        lines = {family.input.text(x): [(family.input.place, x)] for x in family.values}
    points = Points.computed(study, sweep.result, across, now, lines)
    varied, known = [across, *filter(None, [family])], points.known
    text = _("{input} is a setting of the calculation, not of the design. Choose another input.")
    notices = [
        Notice(Severity.WARNING, text.format(input=each.name), sweep.place)
        for each in varied
        if isinstance(each.input.field, Number) and each.input.field.is_run_setting
    ]
    notices += points.gap_notices(sweep.place)
    if not known:
        return Section(notices=notices)
    name = results.result_name(study, sweep.result, now)
    caption = title = _("{result} against {input}").format(result=name, input=across.name)
    statements = [finding(_range_text(name, known))]
    hits: list[tuple[Any, float]] = []
    if sweep.target is not None:
        line = None if family else points.found[0]
        answer, hits = _seek(study, sweep, sweep.target, across, now, line)
        if family and family.input.value is not None:
            text = _("This is with {input} at its present {value}.")
            present = family.input.text(family.input.value)
            answer = f"{finding(answer)} {text.format(input=family.name, value=present)}"
        statements.insert(0, finding(answer))
    for each in varied:
        statements += condition_statements(study, each.input)
    statements += _remarks(sweep, points)
    if family:
        text = _("Each curve is for one value of {input}.")
        statements.append(explanation(text.format(input=family.name)))
        caption = _("{chart}, by {input}").format(chart=title, input=family.name.split(" › ")[-1])
    chart, given = points.chart(caption, sweep.target, hits), across.input
    inputs = (given.place, sweep.family.input)
    # Neither where a system works nor what the handbook predicts is the designer's to set.
    is_offered = given.condition != ENVIRONMENT and not is_predicted_rate(study, given.place)
    return Section(
        statements=[*statements, *results.method_statements(sweep.result, now, *known)],
        charts=[replace(chart, subject=_subject(study, sweep), inputs=inputs)],
        tables=[points.table(title)],
        notices=notices,
        offers=[
            Offer(
                _("Set {input} to {value}").format(input=across.name, value=given.text(x)),
                changes_for(study, given.place, x),
            )
            for x, _y in hits
            if x != given.value and is_offered
        ],
    )


def _family(study: Study, sweep: Sweep, across: Varied) -> Varied | None:
    if not sweep.family.input:
        return None
    family = Varied.over(study, sweep.family, sweep.curves, (*sweep.place, "family"))
    first, second = across.input, family.input
    is_joint = ALL_MODULES in (first.place[0], second.place[0])
    if first.place == second.place or (is_joint and first.condition == second.condition):
        raise InputError(_("The family of curves needs a different input."))
    if second.options:
        # The choices that stand nearest to the present one in the list.
        at = second.options.index(second.value) if second.value else 0
        start = max(0, min(at - sweep.curves // 2, len(family.values) - sweep.curves))
        return replace(family, values=family.values[start : start + sweep.curves])
    is_automatic = sweep.family.start is None and sweep.family.stop is None
    return family.through_present() if is_automatic else family


def _remarks(sweep: Sweep, points: Points) -> list[Statement]:
    remarks, inputs = [], (sweep.across.input, sweep.family.input)
    if _GAMMA in inputs and sweep.result.value.startswith("gamma_life"):
        text = _("The γ of this life is part of its choice. The γ-life chart shows life against γ.")
        remarks.append(explanation(text))
    if bounds := sum(value.is_lower_bound for value in points.known):
        text = _(
            "Points with too few failures to count are lower bounds, and are drawn apart from the "
            "curve: {count} of {total}."
        )
        remarks.append(assumption(text.format(count=bounds, total=points.total)))
    if sweep.target is not None and any(map(points.error, points.known)):
        text = _("The target counts as met only where the result passes it by more than its error.")
        remarks.append(explanation(text))
    return remarks


def text_of(value: Value, digits: int = 6) -> str:
    is_rough = value.error and value.method is not Method.EXACT and not value.is_probability
    return value.text or format_quantity(value.number, value.measure, 4 if is_rough else digits)


def _range_text(name: str, known: Sequence[Value]) -> str:
    low, high = (end(known, key=lambda value: value.number or 0.0) for end in (min, max))
    text = _("Over this range, {result} runs from {low} to {high}.")
    if low.number == high.number:
        text = _("Over this range, {result} stays at {low}.")
    return text.format(result=name, low=text_of(low), high=text_of(high))


def _varies_its_time(sweep: Sweep) -> bool:
    ends = (sweep.across.input[-2:], sweep.family.input[-2:])
    if results.is_in_service(sweep.result):
        missions = {("requirements", "mission"), ("settings", "mission_time")}
        return sweep.result.value in LABELS_WITHOUT_TIME and not missions.isdisjoint(ends)
    if sweep.result.value == "survival_at_required_time":
        return ("requirements", "time") in ends
    return sweep.result.value in ("survival", "hazard") and ("settings", "mission_time") in ends


def worse_end(key: ResultKey, value: Value | None, aim: str) -> float:
    """At the worse end of its error, as the verdict takes it. NaN for no result."""
    if value is None or value.number is None:
        return math.nan
    error = (value.error or 0.0) if results.is_in_service(key) else 0.0
    if aim == "least":
        return value.number - error
    return math.inf if value.is_lower_bound else value.number + error


def _seek(
    study: Study, sweep: Sweep, target: float, across: Varied, now: Value, known: Line | None
) -> tuple[str, list[tuple[Any, float]]]:
    tried = {} if known is None else dict(zip(across.values, known, strict=True))
    given = across.input

    def result_at(x: Any) -> float:
        if x not in tried:
            tried[x] = results.result_with(study, sweep.result, (given.place, x))
        return worse_end(sweep.result, tried[x], sweep.aim)

    def is_met(y: float) -> bool:
        return y >= target if sweep.aim == "least" else y <= target

    curve = [(x, y) for x in across.values if not math.isnan(y := result_at(x))]
    if given.options:
        hits = [(x, y) for x, y in curve if is_met(y)]
    else:
        hits = crossings(result_at, curve, is_met, given.is_whole)
    shown = hits
    if hits and given.options:
        text = _("The target of {target} is met when {input} is {values}.")
    elif hits:
        text = _("The target of {target} is just met when {input} is {values}.")
    elif not curve:
        return _("The target cannot be sought: no point of the range gives a result."), []
    elif is_met(curve[0][1]):
        text = _("The target of {target} is met at every valid point of this range.")
    else:
        text = _("The target of {target} is out of reach in this range. The nearest is {values}.")
        shown = [min(curve, key=lambda point: abs(point[1] - target))]
    reached = [(x, value) for x, _y in shown if (value := tried[x])]
    values = "; ".join(f"{across.brief(x)} → {text_of(value)}" for x, value in reached)
    wanted = format_quantity(target, now.measure, 9)
    said = text.format(target=wanted, input=across.name, values=values)
    return said, [(x, value.number or 0.0) for x, value in reached if hits]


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
