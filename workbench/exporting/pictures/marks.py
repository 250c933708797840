"""Draws the curves, guides and heat map of a chart."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm, Normalize

from workbench.analyses.core.chart import Chart, Curve, Guide, HeatMap
from workbench.exporting.pictures import palette
from workbench.exporting.pictures.axes import mark_numbers, placed
from workbench.exporting.pictures.text import drawable, wrapped
from workbench.laws import Floats

_DASHES: Any = (
    "solid",
    (0, (5, 2)),
    (0, (6, 1.5, 1, 1.5)),
    (0, (1, 1.3)),
    (0, (11, 2.5)),
    (0, (5, 1.3, 1, 1.3, 1, 1.3)),
    (0, (2.5, 2.5)),
    (0, (10, 1.5, 3, 1.5)),
)
_GUIDE_DASHES: Any = ((0, (2, 2)), (0, (8, 3)), (0, (8, 2, 2, 2)), "solid")
_MARKERS = "osD^vPX"
_HATCHES = ("", "////", "....", "xxxx", "\\\\\\\\")
_DOT_GREYS = ("0.72", "0.0", "0.4")
_SHORT_LABEL = 4
_MOST_VECTOR_DOTS = 3000

Entry = tuple[Any, str]  # what the legend shows, and its label


def draw_curves(axes: Axes, chart: Chart, monochrome: bool) -> list[Entry]:
    entries = []
    for curve in chart.curves:
        x, y = placed(curve.x, chart.x), placed(curve.y, chart.y)
        colour = "black" if monochrome else f"#{palette.colour_of(curve.look)}"
        if curve.kind == "bars":
            offset, width = _bar_slot(curve, chart)
            x = x + offset
            handle = _bars(axes, curve, x, y, width, "0.75" if monochrome else colour)
        elif curve.kind == "line":
            dash = _DASHES[curve.look % len(_DASHES)]
            marker = "o" if np.isfinite(x + y).sum() == 1 else ""
            (handle,) = axes.plot(x, y, color=colour, ls=dash, lw=1.4, marker=marker, ms=3)
            handle.set_alpha(0.3 if curve.is_pinned else None)
        else:
            handle = _markers(axes, curve, chart, colour, monochrome)
        if curve.low is not None and curve.high is not None:
            low, high = placed(curve.low, chart.y), placed(curve.high, chart.y)
            if chart.y.logarithmic:
                # An interval that reaches zero runs off the bottom, and must not vanish.
                low = np.where(curve.low <= 0, 0.0, low)
            _spread(axes, curve, x, low, high, colour)
        entries.append((handle, curve.label))
    return entries


def _bar_slot(curve: Curve, chart: Chart) -> tuple[float, float]:
    """The shift and width that set bars side by side, where several share a position."""
    bars = [each for each in chart.curves if each.kind == "bars"]
    positions = placed(np.concatenate([each.x for each in bars]), chart.x)
    positions = positions[np.isfinite(positions)]
    distinct = np.unique(positions)
    room = 0.75 * (float(np.diff(distinct).min()) if distinct.size > 1 else 1.0)
    if distinct.size == positions.size:
        return 0.0, room
    return room * ((bars.index(curve) + 0.5) / len(bars) - 0.5), room / len(bars)


def _bars(axes: Axes, curve: Curve, x: Floats, y: Floats, width: float, colour: str) -> Any:
    kept, hatch = np.isfinite(x + y), _HATCHES[curve.look % len(_HATCHES)]
    bars = axes.bar(x[kept], y[kept], width, color=colour, ec="black", lw=0.4, hatch=hatch)
    return bars if kept.any() else None


def _markers(axes: Axes, curve: Curve, chart: Chart, colour: str, monochrome: bool) -> Any:
    style: dict[str, Any] = {"ms": 6.5, "mec": "white", "mew": 0.6, "zorder": 4}
    if curve.kind == "dots":
        count = sum(each.x.size for each in chart.curves if each.kind == "dots")
        size = float(np.clip(170 / np.sqrt(max(count, 1)), 0.8, 3.5))
        style = {"ms": size, "mew": 0, "rasterized": count > _MOST_VECTOR_DOTS}
        looks = sorted({each.look for each in chart.curves if each.kind == "dots"})
        if monochrome and len(looks) > 1:
            # Shapes this small look alike, so the shade tells them apart.
            colour = _DOT_GREYS[looks.index(curve.look) % len(_DOT_GREYS)]
    elif chart.heat_map:
        style |= {"mfc": "white", "mec": "black", "mew": 1.1}  # seen on any shade
    x, y = placed(curve.x, chart.x), placed(curve.y, chart.y)
    marker = _MARKERS[curve.look % len(_MARKERS)]
    return axes.plot(x, y, ls="none", marker=marker, color=colour, **style)[0]


def _spread(axes: Axes, curve: Curve, x: Floats, low: Floats, high: Floats, colour: str) -> None:
    if curve.kind == "line":
        axes.fill_between(x, low, high, color=colour, alpha=0.16, lw=0)
        return
    colour = "black" if curve.kind == "bars" else colour
    ends = np.column_stack([low, high, np.full(x.size, np.nan)]).ravel()
    axes.plot(np.repeat(x, 3), ends, color=colour, lw=0.8, marker="_", ms=5, zorder=3)


def draw_guides(axes: Axes, chart: Chart) -> list[Entry]:
    """A short label, such as t₀, stands outside the frame. Longer ones go to the legend."""
    entries: list[Entry] = []
    for guide in chart.guides:
        is_across = guide.axis == "x"
        axis = chart.x if is_across else chart.y
        if guide.until is not None:
            entries.append((_strip(axes, guide, chart, len(entries)), guide.label))
            continue
        at = float(placed(guide.value, axis))
        if np.isnan(at) or (axis.limits and not axis.limits[0] <= guide.value <= axis.limits[1]):
            continue
        is_short = len(guide.label) <= _SHORT_LABEL
        dash = _GUIDE_DASHES[0 if is_short else (len(entries) + 1) % len(_GUIDE_DASHES)]
        rule = axes.axvline if is_across else axes.axhline
        line = rule(at, color=f"#{palette.GUIDE}", lw=0.8, ls=dash)
        if not is_short:
            entries.append((line, guide.label))
        elif is_across:
            _beside(axes, guide, (at, 1), axes.get_xaxis_transform(), (0, 3), ha="center")
        else:
            _beside(axes, guide, (1, at), axes.get_yaxis_transform(), (3, 0), va="center")
    return entries


def _beside(axes: Axes, guide: Guide, at: Any, frame: Any, shift: Any, **align: Any) -> None:
    axes.annotate(drawable(guide.label), at, shift, frame, "offset points", **align)


def _strip(axes: Axes, guide: Guide, chart: Chart, number: int) -> Any:
    is_across = guide.axis == "x"
    stored = np.array([guide.value, guide.until], dtype=float)
    if np.isnan(stored).any():
        return None
    view = axes.get_xlim() if is_across else axes.get_ylim()
    ends = placed(stored, chart.x if is_across else chart.y)
    # An end that the axis cannot show lies beyond one of its edges.
    start, stop = np.where(np.isnan(ends), np.where(stored > 0, view[1], view[0]), ends)
    shade = str(0.9 - 0.08 * (number % 3))
    span = axes.axvspan if is_across else axes.axhspan
    strip = span(start, stop, color=shade, alpha=0.7, lw=0, zorder=0.4)
    if np.isnan(ends).any():
        (axes.set_xlim if is_across else axes.set_ylim)(view)
    return strip


def draw_heat_map(axes: Axes, heat: HeatMap, chart: Chart, monochrome: bool) -> None:
    z = placed(heat.z, heat.scale)
    if np.isnan(z).all():
        return
    low, high = placed(heat.scale.limits or (np.nan, np.nan), heat.scale)
    low = np.nanmin(z) if np.isnan(low) else low
    high = np.nanmax(z) if np.isnan(high) else high
    shades = ["0.93", "0.2"] if monochrome else [f"#{colour}" for colour in palette.HEAT]
    mesh = axes.pcolormesh(
        _edges(placed(heat.x, chart.x)),
        _edges(placed(heat.y, chart.y)),
        z,
        cmap=LinearSegmentedColormap.from_list("heat", shades),
        norm=(LogNorm if heat.scale.logarithmic else Normalize)(low, high),
        rasterized=True,
    )
    bar = axes.figure.colorbar(mesh, ax=axes, pad=0.02, aspect=28)
    bar.set_label(wrapped(heat.scale.heading, 42))
    mark_numbers(bar.ax.yaxis, heat.scale)


def _edges(centres: Floats) -> Floats:
    step = centres[1] - centres[0] if centres.size > 1 else 1.0
    return np.append(centres - step / 2, centres[-1] + step / 2)
