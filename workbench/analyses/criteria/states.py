"""The state matrix, as a table and as heat maps."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from workbench.analyses.core.chart import Axis, Chart, Curve, HeatMap
from workbench.analyses.core.section import (
    Cell,
    Column,
    Offer,
    Section,
    Table,
    explanation,
    finding,
)
from workbench.analyses.criteria.decline import side_lobe_level
from workbench.analyses.criteria.subarray_approximation import pair_columns
from workbench.arrays.criteria import (
    DigitalSubarrays,
    LevelLimits,
    PeakLevel,
    TransmitRange,
    TwoWayRange,
)
from workbench.arrays.rules import whole_channels
from workbench.arrays.states import StateMatrix, most_rows, state_matrix, too_large_text
from workbench.arrays.tree import Tree
from workbench.common.errors import InputError, Place
from workbench.common.i18n import _
from workbench.common.measures import DECIBELS, HOURS, PERCENT, PIECES
from workbench.laws import Floats
from workbench.study.building.array_laws import array_tree
from workbench.study.schema.arrays import Array
from workbench.study.schema.study import Study


def states_section(study: Study, array: Array) -> Section:
    tree = array_tree(study, array, None)
    if len(tree.levels) < 2 or tree.levels[0].count < 2:
        text = _(
            "A state matrix needs two or more subarrays on the top level, with channels below."
        )
        return Section(statements=[finding(text)])
    if not most_rows(tree.layout):
        return Section(statements=[finding(too_large_text(tree.layout))])
    own = _own_pair(tree)
    matrix = state_matrix(tree, own or (0, 0))
    life, fraction = matrix.life, tree.path_law.failure(matrix.life)
    two_way = TwoWayRange(0, array.criteria.two_way_form)
    figures = {
        Column("threshold_life", _("MTTF by threshold"), HOURS): life,
        Column("fraction", _("Channels out x"), PERCENT): fraction,
        Column("transmit_loss", _("Loss of range, transmit only"), PERCENT): TransmitRange.loss_at(
            tree, life
        ),
        Column("two_way_loss", _("Loss of range, two-way"), PERCENT): two_way.loss_at(tree, life),
        Column("side_lobes", _("Side-lobe level"), DECIBELS): side_lobe_level(array, fraction),
    }
    statements = [
        explanation(
            _(
                "In a subarray m_G channels may fail, and in the array m_S subarrays. Each pair "
                "has its MTTF by threshold, and the state that the array is expected to be in by "
                "then."
            )
        )
    ]
    if len(tree.levels) > 2:
        statements.append(
            explanation(
                _(
                    "A subarray is a unit of the top level, and m_G counts all the channels under "
                    "it."
                )
            )
        )
    if own:
        text = _("The study's own pair is m_G = {m_g}, m_S = {m_s}.")
        if tree.governing in tree.count_criteria:
            text = _(
                "The subarray approximation of the study's criterion is m_G = {m_g}, m_S = {m_s}."
            )
        statements.append(finding(text.format(m_g=own[0], m_s=own[1])))
    if matrix.is_thinned:
        text = _("The whole matrix is too large: m_G goes in steps of {m_g}, and m_S of {m_s}.")
        statements.append(
            explanation(text.format(m_g=matrix.in_subarray.step, m_s=matrix.subarrays.step))
        )
    if np.isnan(side_lobe_level(array, fraction)).any():
        statements.append(
            explanation(
                _(
                    "The side-lobe level is blank where its cubic stops rising or tops the main "
                    "lobe."
                )
            )
        )
    return Section(
        statements=statements,
        tables=[_table(array, matrix, figures, fraction, own)],
        charts=[_heat_map(matrix, column, z, own) for column, z in figures.items()],
    )


def _own_pair(tree: Tree) -> tuple[int, int] | None:
    """(m_G, m_S) of the governing criterion, or of its approximation."""
    match governing := tree.governing:
        case DigitalSubarrays():
            return governing.allowed_in_subarray, governing.allowed_subarrays
        case PeakLevel():
            return None
        case LevelLimits():
            top, *below = tree.levels
            return (below[0].allowed, top.allowed) if len(below) == 1 else None
    try:
        pair = tree.approximation_pair()
    except InputError:  # The criteria page says why.
        pair = replace(tree, wanted_m_g=None).approximation_pair() if tree.pairs else None
    return None if pair is None else (pair.in_subarray, pair.subarrays)


def _typing(array: Array) -> Callable[[int, int], Offer]:
    """Into the levels where there are two; else into the limits of digital subarrays."""
    given, at, levels = array.criteria, (*array.place, "criteria"), (*array.place, "levels")
    if len(array.levels) == 2 and (given.by_levels or not given.by_subarrays):
        label = _("Type m_G = {m_g}, m_S = {m_s} into the levels, as a criterion")
        places = (*levels, 1, "allowed"), (*levels, 0, "allowed"), (*at, "by_levels")
        return lambda m_g, m_s: _offer(label, places, m_g, m_s)
    label = _("Type m_G = {m_g}, m_S = {m_s} into the criterion of digital subarrays")
    fields = ("allowed_in_subarray", "allowed_subarrays", "by_subarrays")
    return lambda m_g, m_s: _offer(label, [(*at, field) for field in fields], m_g, m_s)


def _offer(label: str, places: Sequence[Place], m_g: int, m_s: int) -> Offer:
    return Offer(label.format(m_g=m_g, m_s=m_s), list(zip(places, (m_g, m_s, True), strict=True)))


def _table(
    array: Array,
    matrix: StateMatrix,
    figures: dict[Column, Floats],
    fraction: Floats,
    own: tuple[int, int] | None,
) -> Table:
    pairs = [(m_g, m_s) for m_g in matrix.in_subarray for m_s in matrix.subarrays]
    columns = [*pair_columns(), *figures]
    columns.insert(4, Column("channels", _("Channels out ΔN"), PIECES))
    cells: list[list[Cell]] = [
        [None if math.isnan(x) else x for x in z.ravel().tolist()] for z in figures.values()
    ]
    channels = array.channels
    cells.insert(2, [whole_channels(x, channels) for x in fraction.ravel().tolist()])
    rows = [(*pair, *row) for pair, *row in zip(pairs, *cells, strict=True)]
    offer = _typing(array)
    offers = {row: offer(*pair) for row, pair in enumerate(pairs)}
    marked = [row for row, pair in enumerate(pairs) if pair == own]
    return Table("states", _("State matrix"), columns, rows, marked, offers)


def _heat_map(matrix: StateMatrix, column: Column, z: Floats, own: tuple[int, int] | None) -> Chart:
    x, y = np.array(matrix.subarrays, dtype=float), np.array(matrix.in_subarray, dtype=float)
    points = []
    if own:
        m_g, m_s = np.array(own, dtype=float)[:, None]
        points.append(Curve(_("Working point"), m_s, m_g, kind="points"))
    scale = Axis(column.label, column.measure, logarithmic=column.measure is HOURS)
    tabs = {
        "threshold_life": _("Life"),
        "fraction": _("Channels"),
        "transmit_loss": _("Transmit"),
        "two_way_loss": _("Two-way"),
        "side_lobes": _("Side lobes"),
    }
    return Chart(
        column.key,
        column.label,
        tabs[column.key],
        Axis(_("Subarrays that may fail, m_S")),
        Axis(_("Channels that may fail in a subarray, m_G")),
        points,
        heat_map=HeatMap(x, y, np.where(np.isfinite(z), z, np.nan), scale),
    )
