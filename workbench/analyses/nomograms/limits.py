"""Mean life against what may be lost: units, range and side-lobe level.

A mean by threshold is the time at which the expected loss reaches its limit, so each curve is the
loss against time with its axes exchanged. That also puts the working point on every chart: at the
loss expected at the study's mean life, whichever criterion governs.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve
from workbench.analyses.core.section import Section, explanation
from workbench.analyses.nomograms.allowance import Allowance
from workbench.analyses.nomograms.subject import (
    Subject,
    finite,
    including,
    own_label,
    working_point,
)
from workbench.arrays.criteria import TransmitRange, TwoWayRange
from workbench.arrays.layout import Path
from workbench.arrays.tree import Tree
from workbench.common.cancellation import checkpoint
from workbench.common.errors import InputError
from workbench.common.i18n import _
from workbench.common.measures import DECIBELS, PERCENT
from workbench.laws import Floats
from workbench.study.building.array_laws import side_lobes_of

_STEPS = np.linspace(0, 1, 81)
_LEAST_RANGE_LOSS, _LEAST_FAILED_SHARE = 0.2, 0.15
_BEYOND_POINT = 1.3

Loss = Callable[[Tree, Floats], Floats]


def redundancy_section(subject: Subject) -> Section:
    tree, life = subject.tree, subject.threshold_life
    allowance = Allowance.of(tree)
    if life is None:
        counts = allowance.sweep(8)
        lives = np.array([subject.mean_of(allowance.alone(tree, int(m))) for m in counts])
        curves = [
            Curve(own_label(), counts.astype(float), lives),
            working_point(allowance.allowed, lives[-1]),
        ]
    else:
        curves = _against_allowed(subject, allowance, life)
    chart = Chart(
        "life_by_redundancy",
        _("MTTF against m/N"),
        "m/N",
        allowance.axis(),
        subject.mean_axis(by_integral=life is None),
        curves,
    )
    statement = _("N = {total}. Only the governing criterion is applied: {criterion}.").format(
        total=allowance.total, criterion=allowance.criterion.label
    )
    return Section(charts=[chart], statements=[explanation(statement)])


def _against_allowed(subject: Subject, allowance: Allowance, life: float) -> list[Curve]:
    counts = allowance.sweep(40).astype(float)
    own = allowance.at_threshold(subject.tree)
    if own >= 0:
        counts = including(counts, own)
    curves = []
    for look, (name, tree) in enumerate(subject.trees().items()):
        curves.append(finite(name, counts, allowance.threshold_lives(tree, counts), look))
    return [*curves, working_point(own, life)] if own >= 0 else curves


def range_section(subject: Subject) -> Section:
    trees, form = subject.trees(), subject.array.criteria.two_way_form
    axis, charts = Axis(_("Allowed loss of range"), PERCENT), []
    kinds: list[tuple[TransmitRange | TwoWayRange, str, str]] = [
        (TransmitRange(0), _("MTTF against transmit range loss"), _("Transmit range")),
        (TwoWayRange(0, form), _("MTTF against two-way range loss"), _("Two-way range")),
    ]
    for kind, title, tab in kinds if subject.tree.units(Path.TRANSMIT) else kinds[1:]:
        widest = replace(kind, loss=_reach(subject, kind.loss_at, _LEAST_RANGE_LOSS))
        curves = _against_loss(subject, trees, kind.loss_at, widest.threshold_life)
        charts.append(Chart(f"life_by_{kind.key}", title, tab, axis, subject.mean_axis(), curves))
    return Section(charts=charts, statements=[explanation(_about_point(subject))])


def side_lobe_section(subject: Subject) -> Section:
    lobes = side_lobes_of(subject.array.criteria)
    if not lobes.rises_until:
        raise InputError(
            _("The side-lobe cubic does not rise as channels fail. Check S₁, S₂ and S₃."),
            (*subject.array.place, "criteria", "s1"),
        )
    reach = _reach(subject, lambda tree, t: tree.path_law.failure(t), _LEAST_FAILED_SHARE)
    curves = _against_loss(
        subject,
        subject.trees(),
        lambda tree, t: lobes.rise_at(tree.path_law.failure(t)),
        lambda tree: tree.path_law.gamma_life(1 - min(reach, lobes.rises_until)),
    )
    chart = Chart(
        "life_by_side_lobes",
        _("MTTF against side-lobe rise"),
        _("Side lobes"),
        Axis(_("Allowed rise"), DECIBELS),
        subject.mean_axis(),
        curves,
    )
    statement = _about_point(subject)
    if subject.threshold_life is not None and curves[-1].kind != "points":
        statement = _("The working point lies beyond the range in which the side-lobe cubic rises.")
    return Section(charts=[chart], statements=[explanation(statement)])


def _own_loss(subject: Subject, loss: Loss) -> float:
    life = subject.threshold_life
    return np.nan if life is None else float(loss(subject.tree, np.array([life]))[0])


def _reach(subject: Subject, loss: Loss, least: float) -> float:
    """How far a loss between 0 and 1 is drawn."""
    own = float(np.nan_to_num(_own_loss(subject, loss)))
    return max(least, min(_BEYOND_POINT * own, (1 + own) / 2, 0.999))


def _against_loss(
    subject: Subject, trees: dict[str, Tree], loss: Loss, end: Callable[[Tree], float | None]
) -> list[Curve]:
    life, curves = subject.threshold_life, []
    for look, (name, tree) in enumerate(trees.items()):
        checkpoint()
        last = end(tree)
        if last is None or np.isinf(last):
            continue
        times = last * _STEPS if look or life is None else including(last * _STEPS, life)
        curves.append(finite(name, loss(tree, times), times, look))
    own = _own_loss(subject, loss)
    return curves if life is None or np.isnan(own) else [*curves, working_point(own, life)]


def _about_point(subject: Subject) -> str:
    if subject.threshold_life is None:
        return _("There is no working point, as this array has no MTTF by threshold.")
    return _(
        "Each curve applies this limit alone. The point is the study's MTTF by threshold, at the "
        "loss expected by then."
    )
