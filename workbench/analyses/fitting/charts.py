"""The fitted laws against the data."""

from collections.abc import Sequence

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve
from workbench.analyses.fitting.figures import law_name
from workbench.common.i18n import _
from workbench.common.measures import Measure
from workbench.field_data.fitting import KINDS, LawFit
from workbench.field_data.fitting_likelihood import dn_tails
from workbench.field_data.fitting_sample import Sample, plotting_positions
from workbench.laws import Floats

_MOST_POINTS = 300


def fit_charts(
    sample: Sample, fits: Sequence[LawFit], chosen: LawFit, measure: Measure
) -> list[Chart]:
    times, shares = plotting_positions(sample)
    if not times.size:
        return []
    if times.size > _MOST_POINTS:
        # Evenly on the probability plot, where the early failures lie far apart.
        ranks = np.unique(np.geomspace(1, times.size, _MOST_POINTS).round().astype(int)) - 1
        times, shares = times[ranks], shares[ranks]
    hazards, last = -np.log1p(-shares), float(sample.times.max())
    if sample.first_age:
        hazards += _hazard(chosen, np.array([sample.first_age]))
    wide, even = np.geomspace(times[0] / 1.5, last * 1.2, 120), np.linspace(0, last * 1.2, 120)

    def curves(x: Floats, ys: list[Floats], data: Floats) -> list[Curve]:
        lines = [
            Curve(law_name(fit.kind), x, y, KINDS.index(fit.kind))
            for fit, y in zip(fits, ys, strict=True)
        ]
        return [*lines, Curve(_("Data"), times, data, len(KINDS), "points")]

    plot = Chart(
        "probability_plot",
        _("Probability plot, on which a Weibull law is a straight line"),
        _("Plot"),
        Axis(_("Operating time"), measure, logarithmic=True),
        Axis(
            _("Cumulative hazard, −ln P"),
            logarithmic=True,
            limits=(float(hazards[0]) / 4, float(hazards[-1]) * 3),
        ),
        curves(wide, [np.maximum(_hazard(fit, wide), 1e-30) for fit in fits], hazards),
    )
    survival = Chart(
        "fitted_survival",
        _("Probability of failure-free operation under the fitted laws"),
        _("PFO"),
        Axis(_("Operating time"), measure),
        Axis(_("PFO")),
        curves(even, [np.exp(-_hazard(fit, even)) for fit in fits], np.exp(-hazards)),
    )
    return [plot, survival]


def _hazard(fit: LawFit, times: Floats) -> Floats:
    """The cumulative hazard."""
    found = fit.parameters
    if fit.kind == "dn":
        return -dn_tails(times * found["cv"] ** 2 / found["mean"], found["cv"] ** -2)[1]
    with np.errstate(over="ignore"):
        return np.minimum((times / found.get("scale", found["mean"])) ** found.get("shape", 1), 1e9)
