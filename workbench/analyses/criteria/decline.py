"""How the range and the side lobes are expected to worsen with time."""

import math

import numpy as np

from workbench.analyses.core import legends
from workbench.analyses.core.chart import Axis, Chart, Curve, Guide
from workbench.analyses.core.notation import number as n
from workbench.analyses.core.section import Formula, Method, Section, Value, explanation
from workbench.analyses.life.life_results import time_axis
from workbench.arrays.criteria import SideLobes, TransmitRange, TwoWayRange, initial_side_lobes
from workbench.arrays.tree import Tree
from workbench.common.i18n import N_, _
from workbench.common.measures import DECIBELS, HOURS, PERCENT
from workbench.common.notices import Notice, Severity
from workbench.common.numerals import format_number, format_quantity
from workbench.laws import Floats
from workbench.study.building.array_laws import side_lobes_of
from workbench.study.schema.arrays import Array

_PRESET_CHANNELS = {"preset-6400": 6400, "preset-8000": 8000}
# The thesis tabulates its cubic up to this rise, in decibels.
_LARGEST_PUBLISHED_RISE = 18


def side_lobe_level(array: Array, fraction: Floats) -> Floats:
    """In decibels. NaN where the cubic has stopped rising or would top the main lobe."""
    initial = initial_side_lobes(array.channels, array.criteria.phase_bits)
    level = initial + side_lobes_of(array.criteria).rise_at(fraction)
    return np.where(level < 0, level, np.nan)


def _times(tree: Tree, end: float, *kinds: type) -> Floats | None:
    """Up to `end`, and on to where the limits of these kinds are crossed."""
    lives = [each.threshold_life(tree) for each in tree.criteria if isinstance(each, kinds)]
    end = max([end, *(1.2 * life for life in lives if life and life < math.inf)])
    return np.linspace(0, end, 200) if 0 < end < math.inf else None


def range_part(tree: Tree, array: Array, end: float) -> Section:
    given, t = array.criteria, _times(tree, end, TransmitRange, TwoWayRange)
    if t is None:
        return Section()
    curves = [
        Curve(_("Transmit only"), t, TransmitRange.loss_at(tree, t)),
        Curve(_("Two-way, product"), t, TwoWayRange(0).loss_at(tree, t), look=1),
        Curve(_("Two-way, sum"), t, TwoWayRange(0, "additive").loss_at(tree, t), look=2),
    ]
    guides = [
        Guide(label, "y", getattr(given, field), (*array.place, "criteria", field))
        for label, field, is_on in (
            (_("Transmit limit"), "transmit_range_loss", given.by_transmit_range),
            (_("Two-way limit"), "two_way_range_loss", given.by_two_way_range),
        )
        if is_on
    ]
    title, axis = _("Expected loss of range"), Axis(_("Loss of range"), PERCENT)
    return Section(charts=[Chart("range", title, _("Range"), time_axis(), axis, curves, guides)])


def _quantisation(phase_bits: int) -> float:
    """The initial side-lobe power, times N₀."""
    return math.pi**2 / (3 * 4.0**phase_bits)


def side_lobe_part(tree: Tree, array: Array, end: float) -> Section:
    given, t = array.criteria, _times(tree, end, SideLobes)
    initial = initial_side_lobes(tree.channels, given.phase_bits)
    formula = Formula(
        r"L_0 = 20·lg(\frac{π}{2^b·\sqrt{3·N_0}})",
        rf"20·lg(\frac{{π}}{{2^{{{given.phase_bits}}}·\sqrt{{3·{tree.channels}}}}})",
        {"L_0": N_("the initial side-lobe level, dB")} | legends.PHASE_BITS | legends.CHANNELS,
    )
    label = _("Initial side-lobe level")
    value = Value("initial_side_lobes", label, initial, DECIBELS, formula, Method.APPROXIMATION)
    if t is None:
        return Section(values=[value])
    x = tree.path_law.failure(t)
    with np.errstate(all="ignore"):
        floor = initial + 10 * np.log10(1 + x / (1 - x) / _quantisation(given.phase_bits))
    name = _("Own coefficients") if given.coefficients == "own" else _("Published coefficients")
    level = side_lobe_level(array, x)
    curves = [
        Curve(name, t[level < 0], level[level < 0]),
        Curve(_("Textbook formula"), t[floor < 0], floor[floor < 0], look=1),
    ]
    guides = [Guide(_("Limit"), "y", initial + given.side_lobe_rise)] if given.by_side_lobes else []
    title, axis = _("Expected side-lobe level"), Axis(_("Side-lobe level"), DECIBELS)
    chart = Chart("side_lobes", title, _("Side lobes"), time_axis(), axis, curves, guides)
    gap = _against_floor(tree, array) if given.by_side_lobes else Section()
    return Section(
        values=[value, *gap.values], charts=[chart], statements=gap.statements, notices=gap.notices
    )


def _against_floor(tree: Tree, array: Array) -> Section:
    given, lobes = array.criteria, side_lobes_of(array.criteria)
    odds = (10 ** (lobes.rise / 10) - 1) * _quantisation(given.phase_bits)
    fraction, life = odds / (1 + odds), tree.path_law.gamma_life(1 / (1 + odds))
    formula = Formula(
        r"\frac{x}{1 − x} = (10^{Δ/10} − 1)·\frac{π^2}{3·4^b}",
        rf"(10^{{{n(lobes.rise)}/10}} − 1)·\frac{{π^2}}{{3·4^{{{given.phase_bits}}}}} = {n(odds)}",
        legends.SHARE_OUT | legends.SIDE_LOBE_RISE | legends.PHASE_BITS,
    )
    values = [
        Value(key, label, number, measure, how, Method.APPROXIMATION)
        for key, label, number, measure, how in (
            (
                "floor_fraction",
                _("Channels out by the textbook formula"),
                fraction,
                PERCENT,
                formula,
            ),
            (
                "floor_life",
                _("MTTF by the textbook formula"),
                life,
                HOURS,
                Formula(
                    "x(T) = x",
                    f"x({n(life)}) = {n(fraction)}",
                    legends.EXPECTED_SHARE_OUT | legends.THRESHOLD_LIFE | legends.SHARE_OUT,
                ),
            ),
        )
    ]
    own = lobes.threshold_life(tree)
    statements = [
        explanation(
            _(
                "By the chosen coefficients the side lobes rise by {rise} with {fraction} of the "
                "channels out, after {life}. The textbook formula for scattered failures gives "
                "{floor_fraction} and {floor_life}."
            ).format(
                rise=format_quantity(lobes.rise, DECIBELS),
                fraction=format_quantity(lobes.limit, PERCENT, 3),
                life=format_quantity(own, HOURS),
                floor_fraction=format_quantity(fraction, PERCENT, 3),
                floor_life=format_quantity(life, HOURS),
            )
        )
    ]
    if own and own < life < math.inf:
        text = _(
            "The textbook formula gives a life {ratio} times as long, so the coefficients are "
            "cautious. Simulate the aperture to see where yours lies."
        )
        statements.append(explanation(text.format(ratio=format_number(life / own, digits=2))))
    notices, at = [], (*array.place, "criteria", "coefficients")
    if lobes.limit > 1.1 * fraction:
        text = _(
            "The coefficients allow more failed channels than even the textbook formula does with "
            "{bits}-bit phase shifters, so the life they give is likely too long."
        )
        notices.append(Notice(Severity.WARNING, text.format(bits=given.phase_bits), at))
    published = _PRESET_CHANNELS.get(given.coefficients)
    if published and published != tree.channels:
        text = _("The coefficients were published for {published} channels, not {channels}.")
        text = text.format(published=published, channels=tree.channels)
        notices.append(Notice(Severity.WARNING, text, at))
    if published and lobes.rise > _LARGEST_PUBLISHED_RISE:
        text = _("The published table ends at a rise of {most} dB. Beyond it the cubic is a guess.")
        notices.append(Notice(Severity.WARNING, text.format(most=_LARGEST_PUBLISHED_RISE), at))
    return Section(values=values, statements=statements, notices=notices)
