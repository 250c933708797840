"""Draws one chart, with a crosshair and guides that can be dragged."""

import math
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QCoreApplication, QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QSizePolicy

from workbench.analyses.core.chart import Chart, Guide

from ..widgets import theme
from .axis import NumberAxis, from_screen, to_screen
from .legend import Legend
from .readout import read_at
from .traces import HeatLayer, Trace

_STALE_OPACITY = 0.35
_LEAST_HEIGHT, _LINES_BELOW, _MOST_NAME_LINES = 150, 6, 5
_DRAGGED_DIGITS = 3
_MARGIN, _AROUND_FLAT, _AROUND_CATEGORIES = 0.03, 0.15, 0.6


class _Plot(pg.PlotItem):  # type: ignore[misc]
    def updateButtons(self) -> None:
        """The way back from a zoom is shown for as long as it lasts, not only under the pointer."""
        self.autoBtn.setVisible(not self.buttonsHidden)


class ChartView(pg.PlotWidget):  # type: ignore[misc]
    read = Signal(str)
    guide_moved = Signal(object, float)

    def __init__(self) -> None:
        axes = {side: NumberAxis(side) for side in ("left", "bottom")}
        super().__init__(plotItem=_Plot(axisItems=axes, enableMenu=False))
        self._subject: object = None
        self._hidden: set[str] = set()
        self.chart: Chart | None = None
        self.traces: list[Trace] = []
        self._heat = HeatLayer(self.plotItem)
        self._is_zoomed = False
        self.guides: list[Any] = []
        self._structure: object = None
        self.setMinimumSize(240, _LEAST_HEIGHT)
        self.setAcceptDrops(False)  # they are the window's
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.plotItem.showGrid(x=True, y=True, alpha=0.15)
        for hidden in ("top", "right"):  # they would follow every new range, unseen
            self.plotItem.getAxis(hidden).unlinkFromView()
        self.plotItem.layout.setContentsMargins(2, 6, 14, 0)
        self.legend = Legend()
        self.legend.clicked.connect(self._toggle)
        self.plotItem.layout.addItem(self.legend, 4, 0, 1, 2)
        self._crosshair = [pg.InfiniteLine(angle=angle) for angle in (90, 0)]
        for line in self._crosshair:
            self.plotItem.addItem(line, ignoreBounds=True)
            line.hide()
        self.plotItem.getViewBox().sigRangeChangedManually.connect(self._note_zoom)
        self.plotItem.autoBtn.clicked.connect(self._fit)
        self.scene().sigMouseMoved.connect(self._follow)

    def show_chart(self, chart: Chart, is_stale: bool = False, source: str = "") -> None:
        """The zoom and the hidden curves last while the same chart of one `source` is shown."""
        if (source, chart.key) != self._subject:
            self._subject, self._hidden, self._is_zoomed = (source, chart.key), set(), False
        self.plotItem.setOpacity(_STALE_OPACITY if is_stale else 1.0)
        structure = (
            chart.key,
            [(axis.heading, axis.logarithmic, axis.in_full) for axis in (chart.x, chart.y)],
            (len(chart.x.categories), chart.y.categories),
            [(each.label, each.look, each.kind, each.low is None) for each in chart.curves],
            [(each.label, each.axis, each.place, each.until is None) for each in chart.guides],
            chart.heat_map and chart.heat_map.scale.heading,
            theme.is_dark(),
        )
        if chart is self.chart and structure == self._structure:
            return
        before, self.chart = self.chart, chart
        # Most edits only move the curves, which is much quicker than making new ones.
        if structure != self._structure:
            self._structure = structure
            self._rebuild(chart)
            self._make_room_for_names()
        elif before is not None and before.x.categories != chart.x.categories:
            self.plotItem.getAxis("bottom").describe(chart.x)  # the bars have changed places
        for trace, curve in zip(self.traces, chart.curves, strict=True):
            trace.show(chart, curve)
        self._heat.show(chart)
        self._place_guides()
        self._show_chosen()

    def settle(self) -> None:
        """Take in what the scene has put off, which would otherwise call for a second painting."""
        self.scene().prepareForPaint()
        for _round in range(2):  # the items' changes reach the view in two steps
            QCoreApplication.sendPostedEvents(self.scene(), QEvent.Type.MetaCall)

    def _make_room_for_names(self) -> None:
        """Each name at the left has its own lines, however tall that makes the chart."""
        axis = self.plotItem.getAxis("left")
        axis.lay_out()
        names = len(self.chart.y.in_full) if self.chart else 0
        height = (
            names * (min(axis.name_lines, _MOST_NAME_LINES) + 0.1) + _LINES_BELOW
        ) * self.fontMetrics().lineSpacing()
        self.setMinimumHeight(max(_LEAST_HEIGHT, round(height)))

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        # The base class resizes itself as it is made, and as it is closed.
        if vars(self).get("chart") and self.plotItem is not None:
            self._make_room_for_names()

    def _toggle(self, label: str) -> None:
        self._hidden ^= {label}
        self._show_chosen()

    def _chosen(self, chart: Chart) -> list[bool]:
        """A curve with no name, such as a tornado's bar, goes with the named one of its look."""
        looks = {curve.look for curve in chart.curves if curve.label in self._hidden}
        return [
            curve.label not in self._hidden if curve.label else curve.look not in looks
            for curve in chart.curves
        ]

    def _show_chosen(self) -> None:
        assert self.chart is not None
        for trace, is_chosen in zip(self.traces, self._chosen(self.chart), strict=True):
            for item in trace.items:
                item.setVisible(is_chosen)
        self.legend.update()
        if not self._is_zoomed:
            self._fit()

    def _fit(self) -> None:
        self._is_zoomed = False
        self.plotItem.hideButtons()
        if self.chart is None:
            return
        box, spans = self.plotItem.getViewBox(), {}
        for name in "xy":
            if (span := self._span(self.chart, name)) is None:
                box.enableAutoRange(axis=name)
            else:
                spans[f"{name}Range"] = span
        if spans:
            box.setRange(**spans, padding=0)

    def _span(self, chart: Chart, name: str) -> tuple[float, float] | None:
        """None leaves it to pyqtgraph, which is slow to find it."""
        axis = getattr(chart, name)
        if axis.categories and not axis.limits:
            return -_AROUND_CATEGORIES, len(axis.categories) - 1 + _AROUND_CATEGORIES
        ends = to_screen(axis, axis.limits or (np.nan, np.nan))
        shown = (trace.reach[name] for trace in self.traces if trace.main.isVisible())
        drawn = np.concatenate([[], *shown])
        drawn = drawn[np.isfinite(drawn)]
        if not np.isfinite(ends).all():
            if chart.heat_map is not None or not drawn.size:
                return None
            ends = drawn
        elif self._hidden and drawn.size and not axis.categories:
            ends[1] = np.clip(drawn.max(), *ends)  # the limit may have been set for a hidden curve
        low, high = float(ends.min()), float(ends.max())
        return _with_margins(low, high)

    def _note_zoom(self) -> None:
        self._is_zoomed = True
        self.plotItem.showButtons()

    def _rebuild(self, chart: Chart) -> None:
        for item in (*(item for trace in self.traces for item in trace.items), *self.guides):
            self.plotItem.removeItem(item)
        self.setBackground(theme.colour(QPalette.ColorRole.Base))
        for side, axis in (("bottom", chart.x), ("left", chart.y)):
            self.plotItem.getAxis(side).describe(axis)
        for line in self._crosshair:
            line.setPen(pg.mkPen(theme.text_colour(0.35)))
        self.plotItem.setAspectLocked(chart.is_square)
        self.traces = [Trace(curve) for curve in chart.curves]
        self.guides = [
            self._line_for(guide, sum(each.axis == guide.axis for each in chart.guides[:at]))
            for at, guide in enumerate(chart.guides)
        ]
        for item in (item for trace in self.traces for item in trace.items):
            self.plotItem.addItem(item)
        labels = (curve.label for curve in chart.curves)
        self.legend.show_entries([at for at in zip(labels, self.traces, strict=True) if at[0]])
        for line in self.guides:
            self.plotItem.addItem(line, ignoreBounds=True)
        self._is_zoomed = False

    def _line_for(self, guide: Guide, number: int) -> Any:
        """Each label stands at its own place along its line, since guides may coincide."""
        if guide.until is not None:
            strip = pg.LinearRegionItem(
                orientation="vertical" if guide.axis == "x" else "horizontal",
                movable=False,
                brush=theme.faded(theme.good_colour(), 0.15),
                pen=pg.mkPen(None),
            )
            pg.InfLineLabel(
                strip.lines[0],
                _literal(guide.label),
                position=0.95,
                color=theme.text_colour(),
                anchors=[(0, 0.5)] * 2,
            )
            return strip
        is_level = guide.axis == "y"
        line = pg.InfiniteLine(
            angle=0 if is_level else 90,
            movable=guide.place is not None,
            pen=pg.mkPen(theme.text_colour(0.55), style=Qt.PenStyle.DashLine),
            hoverPen=pg.mkPen(theme.text_colour(), width=2),
            label=_literal(guide.label),
            labelOpts={
                "position": 0.99 - 0.3 * (number % 3) if is_level else 0.12 + 0.12 * number,
                # A level line's label ends at its place, and so stays inside the plot.
                "anchors": [(1, 0), (1, 1)] if is_level else None,
                "color": theme.text_colour(),
                "fill": theme.faded(theme.colour(QPalette.ColorRole.Base), 0.7),
            },
        )
        if guide.place is not None:
            line.setCursor(
                Qt.CursorShape.SizeVerCursor if is_level else Qt.CursorShape.SizeHorCursor
            )
            line.sigPositionChangeFinished.connect(self._drop)
        return line

    def _place_guides(self) -> None:
        if self.chart is not None:
            for line, guide in zip(self.guides, self.chart.guides, strict=True):
                ends = [guide.value, guide.value if guide.until is None else guide.until]
                span = to_screen(getattr(self.chart, guide.axis), ends)
                line.setVisible(not np.isnan(span).any())
                if guide.until is None:
                    line.setValue(float(np.nan_to_num(span[0])))
                else:
                    line.setRegion(np.nan_to_num(span).tolist())

    def _drop(self, line: Any) -> None:
        if self.chart is None or line not in self.guides:
            return
        guide = self.chart.guides[self.guides.index(line)]
        value = from_screen(getattr(self.chart, guide.axis), line.value())
        # The line goes back, and moves again only if the study takes the value.
        self._place_guides()
        self.guide_moved.emit(guide.place, float(f"{value:.{_DRAGGED_DIGITS}g}"))

    def _follow(self, position: QPointF) -> None:
        box = self.plotItem.getViewBox()
        if self.chart is None or not box.sceneBoundingRect().contains(position):
            self._hide_crosshair()
            return
        point = box.mapSceneToView(position)
        for line in self._crosshair:
            line.setPos(point)
            line.show()
        x, y = from_screen(self.chart.x, point.x()), from_screen(self.chart.y, point.y())
        chosen = compress(self.chart.curves, self._chosen(self.chart))
        self.read.emit(read_at(replace(self.chart, curves=list(chosen)), x, y))

    def _hide_crosshair(self) -> None:
        for line in self._crosshair:
            line.hide()
        self.read.emit("")

    def leaveEvent(self, event: QEvent) -> None:
        self._hide_crosshair()
        super().leaveEvent(event)


def _with_margins(low: float, high: float) -> tuple[float, float]:
    """The ends go in steps, so that a small edit moves the curves and not the axes."""
    if high - low <= max(1e-12 * abs(low), 1e-300):
        room = _AROUND_FLAT * (abs(low) or 1)
        return low - room, high + room
    room = _MARGIN * (high - low)
    step = 2.0 ** math.floor(math.log2(room))
    return step * math.floor((low - room) / step), step * math.ceil((high + room) / step)


def _literal(label: str) -> str:
    """pyqtgraph formats a line's label with its position."""
    return label.replace("{", "{{").replace("}", "}}")
