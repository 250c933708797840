"""The simulated rise of the side lobes, beside the textbook floor and the published cubic."""

import numpy as np

from workbench.analyses.core import legends
from workbench.analyses.core.chart import Axis, Chart, Curve
from workbench.analyses.core.section import (
    Formula,
    Method,
    Offer,
    Section,
    Statement,
    Value,
    assumption,
    explanation,
    finding,
)
from workbench.arrays.aperture.layout import ElementGrid
from workbench.arrays.aperture.simulation import SCAN_DEGREES, Simulation
from workbench.arrays.criteria import SideLobes, initial_side_lobes
from workbench.common.errors import Place
from workbench.common.i18n import _
from workbench.common.measures import DECIBELS, PERCENT
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, format_quantity

_COMPARED_RISE = 3.0  # dB
_TOLERATED_MISFIT = 0.5  # dB
_CUBIC = Formula(
    r"Δ = 20·\text{lg}(1 + S_1 x − S_2 x^2 + S_3 x^3)",
    legend=legends.SIDE_LOBE_RISE | legends.SIDE_LOBE_CUBIC | legends.SHARE_OUT,
)
_COEFFICIENTS = {"s1": "S₁", "s2": "S₂", "s3": "S₃"}


def rise_section(
    layout: ElementGrid, found: Simulation, bits: int, trials: int, array: Place
) -> Section:
    shares = found.shares[-1] * np.linspace(0, 1, 121) ** 2
    floor = 10 * np.log10(1 + layout.failure_floor(shares) / 10 ** (found.initial_level / 10))
    s1, s2, s3 = found.coefficients.tolist()
    own, preset = SideLobes(_COMPARED_RISE, (s1, s2, s3)), SideLobes(_COMPARED_RISE)
    low, high = found.rises - found.rise_errors, found.rises + found.rise_errors
    curves = [
        Curve(_("Simulated"), found.shares, found.rises, 0, "points", low, high),
        Curve(_("Fitted cubic"), shares, own.rise_at(shares), 0),
        Curve(_("Textbook formula"), shares, floor, 2),
        Curve(_("Published coefficients"), shares, preset.rise_at(shares), 1),
    ]
    chart = Chart(
        "side_lobe_rise",
        _("Rise of the RMS side-lobe level"),
        _("Rise"),
        Axis(_("Failed elements"), PERCENT),
        Axis(_("Rise"), DECIBELS),
        curves,
    )
    changes = {"coefficients": "own", "s1": s1, "s2": s2, "s3": s3}
    offer = Offer(
        _("Use these coefficients in the side-lobe criterion"),
        [((*array, "criteria", name), value) for name, value in changes.items()],
    )
    return Section(
        values=_values(layout, found, bits),
        charts=[chart],
        notices=_notices(found, array),
        statements=[*_method(found, trials), *_gap(*curves[1:])],
        offers=[offer],
    )


def _values(layout: ElementGrid, found: Simulation, bits: int) -> list[Value]:
    rows = zip(_COEFFICIENTS.items(), found.coefficients, found.coefficient_errors, strict=True)
    return [
        *(
            Value(key, label, float(s), formula=_CUBIC, method=Method.SIMULATED, error=float(error))
            for (key, label), s, error in rows
        ),
        Value(
            "initial_level",
            _("Initial RMS side-lobe level"),
            found.initial_level,
            DECIBELS,
            method=Method.SIMULATED,
            error=found.initial_error,
        ),
        Value(
            "published_initial_level",
            _("Initial level from quantisation alone"),
            initial_side_lobes(layout.count, bits),
            DECIBELS,
            Formula(
                r"20·\text{lg}\frac{π}{2^b \sqrt{3 N_0}}",
                legend=legends.PHASE_BITS | legends.CHANNELS,
            ),
            Method.APPROXIMATION,
        ),
    ]


def _method(found: Simulation, trials: int) -> list[Statement]:
    return [
        explanation(
            _(
                "Trials per point: {trials}. Each steers the beam at random within {angle}° of "
                "broadside and fails single elements at random; the loss of whole subarrays raises "
                "the near side lobes more."
            ).format(trials=trials, angle=SCAN_DEGREES)
        ),
        assumption(
            _(
                "The cubic holds up to {share} of failed elements, a rise of {rise}, and there "
                "stays within {misfit} of the simulated points. Do not use it for a larger rise."
            ).format(
                share=format_quantity(found.shares[-1], PERCENT, 3),
                rise=format_quantity(found.rises[-1], DECIBELS, 3),
                misfit=format_quantity(found.misfit, DECIBELS, 2),
            )
        ),
    ]


def _gap(*curves: Curve) -> list[Statement]:
    """Compares the fit, the floor and the preset at a rise that all three reach."""
    rise = min(_COMPARED_RISE, *(float(curve.y[-1]) for curve in curves))
    own, floor, preset = (float(np.interp(rise, curve.y, curve.x)) for curve in curves)
    shares = _(
        "The side lobes rise by {rise} when {own} of the elements have failed. The textbook "
        "formula gives {floor}, and the published coefficients {preset}."
    ).format(
        rise=format_quantity(rise, DECIBELS, 2),
        own=format_quantity(own, PERCENT, 2),
        floor=format_quantity(floor, PERCENT, 2),
        preset=format_quantity(preset, PERCENT, 2),
    )
    if own >= preset:
        verdict = _(
            "The published coefficients are cautious: this aperture tolerates {ratio} times as "
            "many failures."
        )
    else:
        verdict = _(
            "The published coefficients are not safe for this aperture, which tolerates only "
            "{ratio} times as many failures."
        )
    return [finding(shares), finding(verdict.format(ratio=format_number(own / preset, digits=2)))]


def _notices(found: Simulation, array: Place) -> list[Notice]:
    if found.misfit <= _TOLERATED_MISFIT:
        return []
    text = _(
        "A cubic fits this aperture's side lobes poorly. Read the allowed share of failures from "
        "the simulated points, and use the channel-count criterion."
    )
    return [Notice(Severity.WARNING, text, (*array, "aperture"))]
