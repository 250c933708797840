"""Draws one chart, with a crosshair and guides that can be dragged."""

import html
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QPalette

from workbench.analyses.chart import Axis, Chart, Curve, Guide
from workbench.laws import Floats

from .. import theme
from .axis import NumberAxis
from .readout import read_at

_LINE_STYLES = (
    Qt.PenStyle.SolidLine,
    Qt.PenStyle.DashLine,
    Qt.PenStyle.DashDotLine,
    Qt.PenStyle.DotLine,
    Qt.PenStyle.DashDotDotLine,
)
_SYMBOLS = "ostdp"
_STALE_OPACITY = 0.35
_DRAGGED_DIGITS = 3


def to_screen(axis: Axis, stored: Any) -> Floats:
    """Stored numbers as plot coordinates; what cannot be drawn becomes NaN."""
    shown = np.asarray(stored, dtype=float) / 10.0**axis.measure.power
    if axis.logarithmic:
        shown = np.log10(np.where(shown > 0, shown, np.nan))
    return np.where(np.isfinite(shown), shown, np.nan)


def from_screen(axis: Axis, position: float) -> float:
    return float((10.0**position if axis.logarithmic else position) * 10.0**axis.measure.power)


class ChartView(pg.PlotWidget):  # type: ignore[misc]
    read = Signal(str)
    guide_moved = Signal(object, float)

    def __init__(self) -> None:
        super().__init__(
            axisItems={side: NumberAxis(side) for side in ("left", "bottom")}, enableMenu=False
        )
        self.chart: Chart | None = None
        self.curves: list[Any] = []
        self.guides: list[Any] = []
        self._outline: object = None
        self.setMinimumSize(240, 150)
        self.plotItem.showGrid(x=True, y=True, alpha=0.15)
        self.plotItem.layout.setContentsMargins(2, 6, 14, 0)
        self._legend = pg.LegendItem(verSpacing=-6, horSpacing=6)
        self._legend.layout.setContentsMargins(0, 0, 0, 0)
        self.plotItem.layout.addItem(self._legend, 4, 1, Qt.AlignmentFlag.AlignHCenter)
        self._crosshair = [pg.InfiniteLine(angle=angle) for angle in (90, 0)]
        for line in self._crosshair:
            self.plotItem.addItem(line, ignoreBounds=True)
            line.hide()
        self.scene().sigMouseMoved.connect(self._follow)

    def show_chart(self, chart: Chart, is_stale: bool = False) -> None:
        self.plotItem.setOpacity(_STALE_OPACITY if is_stale else 1.0)
        outline = (
            chart.key,
            chart.x,
            chart.y,
            [(curve.label, curve.look, curve.kind) for curve in chart.curves],
            [(guide.label, guide.axis, guide.place) for guide in chart.guides],
            theme.is_dark(),
        )
        if chart is self.chart and outline == self._outline:
            return
        self.chart = chart
        # Most edits only move the curves, which is much quicker than making new ones.
        if outline != self._outline:
            self._outline = outline
            self._rebuild(chart)
        for item, curve in zip(self.curves, chart.curves, strict=True):
            x, y = to_screen(chart.x, curve.x), to_screen(chart.y, curve.y)
            if curve.kind == "bars":
                item.setOpts(x=x, height=y)
            else:
                item.setData(x, y, connect="finite")
        self._place_guides()

    def _rebuild(self, chart: Chart) -> None:
        for item in (*self.curves, *self.guides):
            self.plotItem.removeItem(item)
        ink = theme.text_colour()
        self.setBackground(theme.colour(QPalette.ColorRole.Base))
        for side, axis in (("bottom", chart.x), ("left", chart.y)):
            drawn = self.plotItem.getAxis(side)
            drawn.setPen(theme.text_colour(0.6))
            drawn.setTextPen(ink)
            drawn.setLabel(html.escape(axis.heading), color=ink.name())
            drawn.logMode = axis.logarithmic
            drawn.setTicks([list(enumerate(axis.categories))] if axis.categories else None)
        for line in self._crosshair:
            line.setPen(pg.mkPen(theme.text_colour(0.35)))
        self.curves = [_item_for(curve) for curve in chart.curves]
        self.guides = [self._line_for(guide) for guide in chart.guides]
        self._legend.clear()
        self._legend.setLabelTextColor(ink)
        longest = max((len(curve.label) for curve in chart.curves), default=1)
        self._legend.setColumnCount(max(1, 48 // (longest + 6)))
        for item, curve in zip(self.curves, chart.curves, strict=True):
            self.plotItem.addItem(item)
            if curve.label:
                self._legend.addItem(item, html.escape(curve.label))
        for line in self.guides:
            self.plotItem.addItem(line, ignoreBounds=True)
        self.plotItem.enableAutoRange()

    def _line_for(self, guide: Guide) -> Any:
        line = pg.InfiniteLine(
            angle=90 if guide.axis == "x" else 0,
            movable=guide.place is not None,
            pen=pg.mkPen(theme.text_colour(0.55), style=Qt.PenStyle.DashLine),
            hoverPen=pg.mkPen(theme.text_colour(), width=2),
            label=guide.label.replace("{", "{{").replace("}", "}}"),
            labelOpts={
                "position": 0.9 if guide.axis == "y" else 0.12,
                "color": theme.text_colour(),
            },
        )
        if guide.place is not None:
            is_upright = guide.axis == "x"
            line.setCursor(
                Qt.CursorShape.SizeHorCursor if is_upright else Qt.CursorShape.SizeVerCursor
            )
            line.sigPositionChangeFinished.connect(self._drop)
        return line

    def _place_guides(self) -> None:
        if self.chart is not None:
            for line, guide in zip(self.guides, self.chart.guides, strict=True):
                position = float(to_screen(getattr(self.chart, guide.axis), guide.value))
                line.setVisible(not np.isnan(position))
                line.setValue(np.nan_to_num(position))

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
        self.read.emit(read_at(self.chart, from_screen(self.chart.x, point.x())))

    def _hide_crosshair(self) -> None:
        for line in self._crosshair:
            line.hide()
        self.read.emit("")

    def leaveEvent(self, event: QEvent) -> None:
        self._hide_crosshair()
        super().leaveEvent(event)


def _item_for(curve: Curve) -> Any:
    colour = theme.curve_colour(curve.look)
    if curve.kind == "bars":
        return pg.BarGraphItem(
            x=[0], height=[0], width=0.7, brush=theme.faded(colour, 0.6), pen=colour
        )
    if curve.kind == "points":
        symbol = _SYMBOLS[curve.look % len(_SYMBOLS)]
        return pg.PlotDataItem(
            pen=None, symbol=symbol, symbolBrush=colour, symbolPen=theme.text_colour()
        )
    pen = pg.mkPen(colour, width=1.6, style=_LINE_STYLES[curve.look % len(_LINE_STYLES)])
    return pg.PlotDataItem(pen=pen, antialias=True)
