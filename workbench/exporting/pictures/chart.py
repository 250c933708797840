"""Lays a chart out as a matplotlib figure, with its legend below the axes."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from workbench.analyses.core.chart import Chart
from workbench.exporting.pictures import palette
from workbench.exporting.pictures.axes import mark_names, mark_numbers, set_range
from workbench.exporting.pictures.marks import Entry, draw_curves, draw_guides, draw_heat_map
from workbench.exporting.pictures.text import (
    FONT_SIZE,
    PAGE_WIDTH,
    POINTS_AN_INCH,
    width_of,
    wrapped,
)

_HEIGHT, _SQUARE_HEIGHT = 3.5, 4.8  # inches, without the title and the legend
_LINE = 1.5 * FONT_SIZE
_HANDLE, _COLUMN_GAP = 3.4, 1.6  # in font sizes


def chart_figure(chart: Chart, with_title: bool, monochrome: bool) -> Figure:
    figure = Figure((PAGE_WIDTH, _HEIGHT), layout="constrained")
    axes = figure.add_subplot(axisbelow=True)
    # Lines run from edge to edge, but a marker at the edge would be cut in half.
    axes.set_xmargin(0 if all(curve.kind == "line" for curve in chart.curves) else 0.03)
    axes.set_ymargin(0.04)
    if chart.heat_map:
        draw_heat_map(axes, chart.heat_map, chart, monochrome)
    entries = draw_curves(axes, chart, monochrome)
    _set_scales(axes, chart)
    entries += draw_guides(axes, chart)
    extra = _dress(axes, chart) + _legend(figure, entries)
    if with_title and chart.title:
        title = wrapped(chart.title, 64)
        figure.suptitle(title, fontsize=FONT_SIZE + 1, fontweight="bold")
        extra += _LINE * (title.count("\n") + 1.3)
    figure.set_figheight((_SQUARE_HEIGHT if chart.is_square else _HEIGHT) + extra / POINTS_AN_INCH)
    return figure


def _set_scales(axes: Axes, chart: Chart) -> None:
    for axis, drawn, set_scale, set_limits in (
        (chart.x, axes.xaxis, axes.set_xscale, axes.set_xlim),
        (chart.y, axes.yaxis, axes.set_yscale, axes.set_ylim),
    ):
        if axis.logarithmic:
            if not drawn.get_data_interval()[1] > 0:
                set_limits(1, 10)  # there is nothing to show, and matplotlib would refuse
            set_scale("log")


def _dress(axes: Axes, chart: Chart) -> float:
    """Returns the height in points that the names of categories add."""
    extra = 0.0
    for side, axis, drawn, room in (("x", chart.x, axes.xaxis, 72), ("y", chart.y, axes.yaxis, 42)):
        set_range(axes, side, axis)
        drawn.set_label_text(wrapped(axis.heading, room))
        if axis.categories:
            extra += mark_names(drawn, axis)
            continue
        sources = [*chart.curves, *([chart.heat_map] if chart.heat_map else [])]
        numbers = np.concatenate([[], *(getattr(source, side) for source in sources)])
        is_whole = not axis.measure.power and bool(np.all(numbers == np.round(numbers)))
        mark_numbers(drawn, axis, is_whole=is_whole and np.unique(numbers).size > 2)
        if not chart.heat_map and not chart.is_square:
            drawn.grid(True, color=f"#{palette.GRID}", lw=0.5)
    if chart.is_square:
        axes.set_aspect("equal")
    return extra


def _legend(figure: Figure, entries: Sequence[Entry]) -> float:
    """Returns its height in points."""
    kept = [(handle, wrapped(text, 70)) for handle, text in entries if text and handle is not None]
    if not kept:
        return 0.0
    handles, labels = zip(*kept, strict=True)
    widths = [width_of(label) + (_HANDLE + 0.8 + _COLUMN_GAP) * FONT_SIZE for label in labels]
    columns = next(
        count
        for count in range(len(kept), 0, -1)
        if count == 1
        or sum(map(max, np.array_split(widths, count))) <= 0.97 * PAGE_WIDTH * POINTS_AN_INCH
    )
    rows = math.ceil(len(kept) / columns)
    legend = figure.legend(
        handles,
        ["-"] * len(kept),  # matplotlib 3.9 drops a label that starts with an underscore
        loc="outside lower center",
        ncols=columns,
        frameon=False,
        fontsize=FONT_SIZE,
        handlelength=_HANDLE,
        columnspacing=_COLUMN_GAP,
    )
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)
    for sample in legend.legend_handles:
        if isinstance(sample, Line2D):
            sample.set_markersize(max(sample.get_markersize(), 4.5))
    return _LINE * (rows + sum(label.count("\n") for label in labels) + 0.5)
