"""The gains from redundancy, G_T and G_Q, against how many units may fail."""

import math

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve
from workbench.analyses.core.section import Section, explanation
from workbench.analyses.nomograms.allowance import Allowance
from workbench.analyses.nomograms.subject import Subject, finite, working_point
from workbench.arrays.criteria import ByUnits
from workbench.arrays.estimates import Gain
from workbench.common.cancellation import checkpoint
from workbench.common.i18n import _
from workbench.laws import Floats

# G_Q soon runs to hundreds of decades, which would hide the part that is of use.
_USUAL_TOP, _HIGHEST_TOP = 1e9, 1e100


def section(subject: Subject) -> Section:
    allowance, t0 = Allowance.of(subject.tree), subject.study.settings.mission_time
    counts = allowance.sweep(16)
    own = counts == allowance.allowed
    # A range or side-lobe limit is met a little before the next channel is due to fail.
    early = float(allowance.at_threshold(subject.tree) - allowance.allowed)
    in_life: dict[str, Floats] = {}
    in_failure: dict[str, Floats] = {}
    for name, tree in subject.trees().items():
        unit, pairs = allowance.unit(tree), []
        lives = allowance.threshold_lives(tree, np.asarray(counts + early))
        for allowed, life in zip(counts.tolist(), lives.tolist(), strict=True):
            checkpoint()
            gain, law = Gain(unit, allowance.total - allowed), allowance.alone(tree, allowed).law()
            pairs.append((gain.in_life(life), gain.in_failure(law, t0) or math.nan))
        in_life[name], in_failure[name] = np.array(pairs).T

    def curves(gains: dict[str, Floats]) -> list[Curve]:
        rows = enumerate(gains.items())
        lines = [finite(name, counts.astype(float), row, look) for look, (name, row) in rows]
        point = float(next(iter(gains.values()))[own][0])
        marks = [working_point(allowance.allowed, point)] if point < _HIGHEST_TOP else []
        return [*lines, *marks]

    life_curves, failure_curves = curves(in_life), curves(in_failure)
    charts = [
        Chart(
            "gain_in_life",
            _("Gain in MTTF"),
            _("Gain in life"),
            allowance.axis(),
            Axis(_("Gain in the MTTF by threshold")),
            life_curves,
        ),
        Chart(
            "gain_in_failure",
            _("Gain in the probability of failure"),
            _("Gain in Q"),
            allowance.axis(),
            _failure_axis(failure_curves),
            failure_curves,
        ),
    ]
    statements = [explanation(_baseline(subject, allowance))]
    if failure_curves[-1].kind != "points":
        statements.append(
            explanation(_("The study's own gain in the probability of failure is off the scale."))
        )
    return Section(charts=[c for c in charts if c.curves[0].x.size], statements=statements)


def _failure_axis(curves: list[Curve]) -> Axis:
    gains = np.concatenate([[1.0], *(curve.y for curve in curves)])
    top = max([_USUAL_TOP, *(100 * curve.y[0] for curve in curves if curve.kind == "points")])
    limits = (float(gains.min()) / 2, float(min(top, 2 * gains.max())))
    return Axis(_("Times less likely to fail by t₀"), logarithmic=True, limits=limits)


def _baseline(subject: Subject, allowance: Allowance) -> str:
    if isinstance(allowance.criterion, ByUnits) or len(subject.tree.levels) == 1:
        return _("The gains are against N − m of the same units, none of which may fail.")
    return _(
        "The gains are against N − m channels, none of which may fail, each with its own copy of "
        "the units above it. The published method defines them only for one redundant group, so "
        "take these as a guide."
    )
