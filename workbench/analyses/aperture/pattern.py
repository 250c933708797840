"""The side lobes of the user's own aperture."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from workbench.analyses.aperture.side_lobe_rise import rise_section
from workbench.analyses.core.chart import Axis, Chart, Curve, HeatMap
from workbench.analyses.core.section import Method, Section, Value, explanation
from workbench.arrays.aperture.layout import ElementGrid
from workbench.arrays.aperture.pattern import Pattern, drive, shows_grating_lobes
from workbench.arrays.aperture.simulation import SCAN, SCAN_DEGREES, simulate
from workbench.common.errors import Place
from workbench.common.i18n import N_, _
from workbench.common.measures import DECIBELS, PIECES, Measure
from workbench.common.notices import Notice, Severity
from workbench.laws import Floats
from workbench.study.building.array_laws import geometry_of
from workbench.study.schema.criteria import Aperture

_WAVELENGTHS = Measure(N_("wavelengths"))
# Off the grid's axes, or every quantisation lobe would stand in the cut.
_TILT, _TURN = 20, 30
_BEAM = (
    float(np.sin(np.radians(_TILT)) * np.cos(np.radians(_TURN))),
    float(np.sin(np.radians(_TILT)) * np.sin(np.radians(_TURN))),
)
_MAP_CELLS = 81
_SHOWN_BELOW_RMS = 20  # dB


def layout_of(aperture: Aperture, channels: int) -> ElementGrid:
    return geometry_of(aperture).grid(channels)


def simulation_section(aperture: Aperture, channels: int, bits: int, array: Place) -> Section:
    layout = layout_of(aperture, channels)
    found = simulate(layout, bits=bits, trials=aperture.trials, seed=aperture.seed)
    section = rise_section(layout, found, bits, aperture.trials, array)
    if not shows_grating_lobes(layout, SCAN):
        return section
    text = _(
        "At this element spacing, grating lobes appear within {angle}° of scan. "
        "They are left out of the side-lobe level."
    ).format(angle=SCAN_DEGREES)
    notice = Notice(Severity.WARNING, text, (*array, "aperture", "spacing"))
    return replace(section, notices=[*section.notices, notice])


def elements_chart(key: str, title: str, layout: ElementGrid, is_out: NDArray[np.bool_]) -> Chart:
    curves = [
        Curve(_("Working"), layout.x[~is_out], layout.y[~is_out], 0, "dots"),
        Curve(_("Failed"), layout.x[is_out], layout.y[is_out], 1, "dots"),
    ]
    axes = Axis("x", _WAVELENGTHS), Axis("y", _WAVELENGTHS)
    shown = [curve for curve in curves if curve.x.size]
    return Chart(key, title, _("Aperture"), *axes, shown, is_square=True)


def picture_section(aperture: Aperture, channels: int, bits: int) -> Section:
    layout = layout_of(aperture, channels)
    pattern = Pattern(layout)
    count = round(aperture.shown_failures * channels)
    is_out = np.random.default_rng(aperture.seed).permutation(channels) < count
    healthy = drive(layout, _BEAM, bits)
    damaged = np.where(is_out, 0, healthy)
    weights = pattern.side_lobe_weights(_BEAM)
    before, after = (10 * np.log10(pattern.level(each, weights)) for each in (healthy, damaged))
    bottom = 10 * float(np.floor((before - _SHOWN_BELOW_RMS) / 10))

    def decibels(power: Floats) -> Floats:
        return np.asarray(10 * np.log10(np.maximum(power, 10 ** (bottom / 10))))

    u, healthy_cut = pattern.cut(healthy, _BEAM)
    cuts = [
        Curve(_("All working"), u, decibels(healthy_cut), 0),
        Curve(_("With failures"), u, decibels(pattern.cut(damaged, _BEAM)[1]), 1),
    ]
    cells, peaks = pattern.peaks(damaged, _BEAM, _MAP_CELLS)
    level, across = Axis(_("Level"), DECIBELS, limits=(bottom, 0)), Axis("u = sin θ cos φ")
    charts = [
        elements_chart("aperture", _("Aperture with failed elements"), layout, is_out),
        Chart("pattern_cut", _("Pattern through the beam"), _("Cut"), across, level, cuts),
        Chart(
            "pattern_map",
            _("Pattern with failures: the peak in each cell"),
            _("Pattern"),
            across,
            Axis("v = sin θ sin φ"),
            [],
            heat_map=HeatMap(cells, cells, decibels(peaks), replace(level, limits=None)),
            is_square=True,
        ),
    ]
    levels = [
        ("healthy_level", _("RMS side lobes, all working"), before),
        ("damaged_level", _("RMS side lobes with these failures"), after),
    ]
    values = [Value("failed_elements", _("Failed elements"), count, PIECES)] + [
        Value(key, label, float(number), DECIBELS, method=Method.SIMULATED)
        for key, label, number in levels
    ]
    statement = _(
        "One random draw of failures among {count} elements, with the beam steered to "
        "θ = {tilt}°, φ = {turn}°."
    ).format(count=channels, tilt=_TILT, turn=_TURN)
    return Section(values=values, charts=charts, statements=[explanation(statement)])
