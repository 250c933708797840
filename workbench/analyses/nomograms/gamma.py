"""The gamma-percent life, and the spares for one such interval, against γ."""

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, Norm
from workbench.analyses.core.section import Section, explanation
from workbench.analyses.nomograms.allowance import other_limits
from workbench.analyses.nomograms.subject import Subject, including, own_label, working_point
from workbench.arrays.spares import interval_spares
from workbench.common.i18n import _
from workbench.common.measures import PERCENT, PIECES
from workbench.laws import Floats
from workbench.study.building.clocks import operating_law
from workbench.study.building.inventory import inventory

_GAMMAS = 1 - np.linspace(0.5**0.5, 0.001**0.5, 36) ** 2
_MOST_TYPES = 6


def section(subject: Subject) -> Section:
    gamma = subject.study.settings.gamma
    gammas = including(_GAMMAS, gamma)
    at = int(np.searchsorted(gammas, gamma))
    family = {own_label(): subject.tree, **other_limits(subject.tree)}
    curves = [
        Curve(name, gammas, tree.law().gamma_life(gammas), look)
        for look, (name, tree) in enumerate(family.items())
    ]
    lives = curves[0].y
    life = Chart(
        "life_by_gamma",
        _("Gamma-percent life by limit"),
        _("Life by γ"),
        Axis("γ", PERCENT),
        subject.life_axis(_("Gamma-percent life"), _("Gamma-percent life / channel MTTF")),
        [*curves, working_point(gamma, lives[at])],
    )
    statement = _(
        "The spares are the published estimate for one interval, unrounded: Z = N·Q + 1 at the "
        "array's gamma-percent life. Up to six types, the most used, are drawn."
    )
    lead = _("The life is drawn for the array's own failure limit and for others around it.")
    statements = [explanation(lead), explanation(statement), *subject.caveats(family.values())]
    return Section(charts=[life, _spares(subject, gammas, lives, at)], statements=statements)


def _spares(subject: Subject, gammas: Floats, lives: Floats, at: int) -> Chart:
    needs = [
        (
            each.unit.name,
            interval_spares(
                operating_law(subject.study, subject.array, each.unit), each.ageing_pieces, lives
            ),
        )
        for each in inventory(subject.study, subject.array)
    ]
    needs = sorted(needs, key=lambda need: -need[1][at])[:_MOST_TYPES]
    curves = [Curve(name, gammas, need, look) for look, (name, need) in enumerate(needs)]
    points = [working_point(gammas[at], curve.y[at], curve.look) for curve in curves]
    axis = Axis(
        _("Spares for one interval"),
        PIECES,
        logarithmic=bool(curves[0].y[at] > 10 * curves[-1].y[at]),
        norm=Norm(_("Spares per channel"), subject.tree.channels),
    )
    title, across = _("Spares against γ"), Axis("γ", PERCENT)
    return Chart("spares_by_gamma", title, _("Spares"), across, axis, [*curves, *points])
