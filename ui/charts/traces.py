"""The plot items that stand for one curve, and for a heat map."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter

from workbench.analyses.core.chart import Chart, Curve
from workbench.laws import Floats

from ..widgets import theme
from .axis import NumberAxis, to_screen

_LINE_STYLES = (
    Qt.PenStyle.SolidLine,
    Qt.PenStyle.DashLine,
    Qt.PenStyle.DashDotLine,
    Qt.PenStyle.DotLine,
    Qt.PenStyle.DashDotDotLine,
)
_SYMBOLS = "ostdp"
_BAR_WIDTH, _LINE_WIDTH = 0.7, 1.6
_MOST_SWEEPS = 10
_LEAST_SAMPLE = 6


class Trace:
    def __init__(self, curve: Curve) -> None:
        colour = theme.curve_colour(curve.look)
        if curve.is_pinned:
            colour = theme.faded(colour, 0.35)
        symbol = _SYMBOLS[curve.look % len(_SYMBOLS)]
        self.main: Any
        if curve.kind == "bars":
            brush = theme.faded(colour, 0.6)
            self.main = pg.BarGraphItem(
                x=[0], height=[0], width=_BAR_WIDTH, brush=brush, pen=colour
            )
        elif curve.kind == "line":
            pen = pg.mkPen(
                colour, width=_LINE_WIDTH, style=_LINE_STYLES[curve.look % len(_LINE_STYLES)]
            )
            self.main = pg.PlotCurveItem(pen=pen, antialias=True)
        else:
            is_dots = curve.kind == "dots"
            self.main = pg.ScatterPlotItem(
                symbol=symbol,
                size=3 if is_dots else 9,
                brush=colour,
                pen=None if is_dots else theme.text_colour(),
            )
        # The coordinates that must be in view.
        self.reach: dict[str, Floats] = {}
        self._spread: Any = None
        if curve.low is not None and curve.kind == "line":
            fill = theme.faded(colour, 0.15)
            self._spread = pg.PlotCurveItem(pen=None, brush=fill, fillLevel="enclosed")
        elif curve.low is not None:
            self._spread = pg.ErrorBarItem(x=np.zeros(0), y=np.zeros(0), pen=theme.text_colour())
        self.items = [item for item in (self.main, self._spread) if item is not None]

    def show(self, chart: Chart, curve: Curve) -> None:
        x, y = to_screen(chart.x, curve.x), to_screen(chart.y, curve.y)
        if curve.kind == "bars":
            gap = np.diff(np.unique(x)).min() if np.unique(x).size > 1 else 1.0
            known = np.isfinite(y)  # a gap must not look like a zero
            self.main.setOpts(x=x[known], height=y[known], width=_BAR_WIDTH * gap)
            self.reach = {"x": np.append(x - gap / 2, x + gap / 2), "y": np.append(y, 0)}
        elif curve.kind == "line":
            self._set_width(1.0 if _is_jagged(y) else _LINE_WIDTH)
            self.main.setData(x, y, connect="finite", antialias=True)
            self.reach = {"x": x, "y": y}
        else:
            known = np.isfinite(x + y)
            self.main.setData(x=x[known], y=y[known])
            self.reach = {"x": x, "y": y}
        if self._spread is None:
            return
        low, high = to_screen(chart.y, curve.low), to_screen(chart.y, curve.high)
        known = np.isfinite(x + low + high)
        x, low, high = x[known], low[known], high[known]
        self.reach["y"] = np.concatenate([self.reach["y"], low, high])
        if curve.kind == "line":
            self._spread.setData(np.append(x, x[::-1]), np.append(low, high[::-1]))
        else:
            self._spread.setData(x=x, y=low, top=high - low, bottom=np.zeros(x.size))

    def paint_sample(self, painter: QPainter, width: float) -> None:
        """Around the painter's origin."""
        style = self.main.opts
        if isinstance(self.main, pg.ScatterPlotItem):
            size = max(style["size"], _LEAST_SAMPLE)
            drawSymbol(painter, style["symbol"], size, style["pen"], style["brush"])
        elif isinstance(self.main, pg.BarGraphItem):
            painter.fillRect(QRectF(-width / 2, -5, width, 10), style["brush"])
        else:
            painter.setPen(style["pen"])
            painter.drawLine(QLineF(-width / 2, 0, width / 2, 0))

    def _set_width(self, width: float) -> None:
        pen = self.main.opts["pen"]
        if pen.widthF() != width:
            pen.setWidthF(width)
            self.main.setPen(pen)


def _is_jagged(y: Floats) -> bool:
    """A line that sweeps up and down many times is clearer thin, and far quicker to draw."""
    known = y[np.isfinite(y)]
    return bool(known.size and np.abs(np.diff(known)).sum() > _MOST_SWEEPS * np.ptp(known))


class HeatLayer:
    """A chart's heat map and its colour bar, made the first time that one is needed."""

    def __init__(self, plot: Any) -> None:
        self._plot = plot
        self._image: Any = None
        self._bar: Any = None

    def show(self, chart: Chart) -> None:
        heat = chart.heat_map
        if heat is None:
            self._remove()
            return
        if self._image is None:
            self._add()
        z = to_screen(heat.scale, heat.z)
        known = z[np.isfinite(z)]
        low, high = (known.min(), known.max()) if known.size else (0.0, 1.0)
        if heat.scale.limits:
            low, high = to_screen(heat.scale, heat.scale.limits)
        self._image.setImage(z, autoLevels=False)
        (left, width), (bottom, height) = (
            _span(to_screen(axis, centres))
            for axis, centres in ((chart.x, heat.x), (chart.y, heat.y))
        )
        self._image.setRect(QRectF(left, bottom, width, height))
        self._bar.axis.describe(heat.scale)
        self._bar.setLevels((low, high if high > low else low + 1))

    def _add(self) -> None:
        self._image = pg.ImageItem(axisOrder="row-major")
        self._image.setZValue(-10)
        self._plot.addItem(self._image)
        self._bar = pg.ColorBarItem(
            colorMap="viridis", interactive=False, width=12, colorMapMenu=False
        )
        self._bar.axis = NumberAxis("right")
        self._bar.setAxisItems({"right": self._bar.axis})
        self._bar.axis.unlinkFromView()
        self._bar.setImageItem(self._image)
        self._plot.layout.addItem(self._bar, 2, 5)

    def _remove(self) -> None:
        if self._image is not None:
            self._plot.removeItem(self._image)
            self._plot.layout.removeItem(self._bar)
            self._bar.scene().removeItem(self._bar)
            self._image = self._bar = None


def _span(centres: Floats) -> tuple[float, float]:
    """Where evenly spaced cells start, and how far they reach."""
    step = float(centres[1] - centres[0]) if centres.size > 1 else 1.0
    return float(centres[0]) - step / 2, step * centres.size
