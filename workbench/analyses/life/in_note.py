"""What the design note says of the life of an array or a station from new."""

from collections.abc import Iterable
from itertools import zip_longest

import numpy as np

from workbench.analyses.core.chart import Chart, round_step
from workbench.analyses.core.narration import (
    NEW_PARAGRAPH,
    Narration,
    Said,
    Shown,
    Symbols,
    Worked,
    chart_of,
    known_values,
    signed,
)
from workbench.analyses.core.section import Cell, Column, Role, Section, Table
from workbench.analyses.life.life_results import gamma_key
from workbench.common.i18n import _
from workbench.common.measures import HOURS, PERCENT
from workbench.common.numerals import format_exact, format_quantity
from workbench.common.places import value_at
from workbench.laws import Floats
from workbench.study.schema.study import Study

_MOST_CURVE_STEPS = 20
_CURVE_ENDS_AT = 0.001
_POINTS_IN_A_ROW = 4


def tell_life(study: Study, section: Section) -> Narration:
    system, values = value_at(study, section.origin.item), known_values(section)
    asked, settings = system.requirements, study.settings
    times = {"survival": settings.mission_time, "survival_at_required_time": asked.time}
    for key, time in times.items():
        if key in values:
            text = _("From new and with no service, the PFO of “{name}” over {time}")
            subject = text.format(name=system.name, time=format_quantity(time, HOURS, 9))
            yield Worked(values[key], subject)
    gammas = [settings.gamma, *([] if asked.gamma_life is None else [asked.gamma])]
    lives = {gamma: values[gamma_key(gamma)] for gamma in gammas if gamma_key(gamma) in values}
    if lives:
        text = _("The gamma-percent life is found from the equation {equation}.")
        yield Said(text, equation=Symbols("P(T_γ) = γ"))
    for gamma, life in lives.items():
        text = _("For γ = {gamma} % it is {life}.")
        yield Said(text, gamma=format_exact(gamma, PERCENT), life=life)
    if mean := values.get("mean_life"):
        text = _("The MTTF, which is the area under the PFO curve, is {life}.")
        lead, chart = Said(text, life=mean), chart_of(section, "survival")
        # A member's curve adds little to its station's, unless something is required of it.
        is_judged = any(value.requirement for value in section.values)
        is_drawn = is_judged or study.plan_owner(system).id == system.id
        yield Shown(lead, chart) if chart and is_drawn else lead
        if chart and chart.curves and mean.requirement:
            yield _points(chart, system.name)
    yield from signed(section, Role.FINDING, Role.ASSUMPTION)
    yield NEW_PARAGRAPH


def _points(chart: Chart, name: str) -> Shown:
    """A checker can sum the mean life from them by trapezoids."""
    curve = chart.curves[0]
    last = min(int(np.sum(curve.y > _CURVE_ENDS_AT)), len(curve.y) - 1)
    kept = list(_round_points(curve.x, last))
    points = [(float(curve.x[at]), float(curve.y[at])) for at in kept]
    height = -(-len(points) // _POINTS_IN_A_ROW)
    parts = [points[at : at + height] for at in range(0, len(points), height)]
    rows: list[list[Cell]] = [
        [cell for point in row for cell in point or (None, None)] for row in zip_longest(*parts)
    ]
    columns = [
        column
        for at in range(len(parts))
        for column in (Column(f"time_{at}", "t", HOURS), Column(f"pfo_{at}", "P(t)"))
    ]
    title = _("{name}: PFO against operating time").format(name=name)
    text = _("As a check, the trapezoid rule over points of this curve gives {life}.")
    area = float(np.trapezoid(curve.y[kept], curve.x[kept]))
    return Shown(
        text.format(life=format_quantity(area, HOURS)), Table("curve", title, columns, rows)
    )


def _round_points(times: Floats, last: int) -> Iterable[int]:
    """Those at multiples of a round step, until the first at or beyond `last`."""
    if not last:
        return [0]
    steps = times / round_step(times[last] / _MOST_CURVE_STEPS)
    points = np.flatnonzero(np.abs(steps - steps.round()) < 1e-9).tolist()
    beyond = next((at for at in points if at >= last), last)
    return [*(at for at in points if at < last), beyond]
