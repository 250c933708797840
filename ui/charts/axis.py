"""An axis that writes its numbers as the rest of the program does."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics

from workbench.analyses.core.chart import Axis
from workbench.analyses.core.notation import sentence_as_html
from workbench.common.numerals import format_number
from workbench.laws import Floats

from ..widgets import theme

_LETTERS_ACROSS, _LETTERS_UP = 42, 28
_LABEL_GAP = 8  # pixels


def to_screen(axis: Axis, stored: Any) -> Floats:
    """Stored numbers as plot coordinates; what cannot be drawn becomes NaN."""
    shown = np.asarray(stored, dtype=float) / 10.0**axis.measure.power
    if axis.logarithmic:
        shown = np.log10(np.where(shown > 0, shown, np.nan))
    return np.where(np.isfinite(shown), shown, np.nan)


def from_screen(axis: Axis, position: float) -> float:
    shown = 10.0 ** min(position, 300) if axis.logarithmic else position
    return float(shown * 10.0**axis.measure.power)


class NumberAxis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self, side: str) -> None:
        super().__init__(side)
        self._categories: Sequence[str] = ()
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=1, maxTextLevel=0)
        self.setTickDensity(1.6 if side == "left" else 1.0)

    def describe(self, axis: Axis) -> None:
        ink = theme.text_colour()
        self.setPen(theme.text_colour(0.6))
        self.setTextPen(ink)
        letters = _LETTERS_ACROSS if self.orientation == "bottom" else _LETTERS_UP
        lines = "<br>".join(map(sentence_as_html, textwrap.wrap(axis.heading, letters)))
        self.setLabel(f"<center>{lines}</center>", color=ink.name())
        self.label.setTextWidth(-1)
        self.label.setTextWidth(self.label.document().idealWidth())  # or it is not centred
        self.logMode = axis.logarithmic
        self._categories = axis.categories
        self._name_ticks()

    def _name_ticks(self) -> None:
        """Names across the foot that are too long for their room take two lines, or are cut."""
        names = list(self._categories)
        metrics, room = QFontMetrics(self.font()), int(self.width() / (len(names) + 0.2)) - 2
        for at, name in enumerate(names if self.orientation == "bottom" else ()):
            if metrics.horizontalAdvance(name) > room and not name.isdigit():
                lines = name.split(maxsplit=1)
                cut = (metrics.elidedText(x, Qt.TextElideMode.ElideRight, room) for x in lines)
                names[at] = "\n".join(cut)
        self.setTicks([list(enumerate(names))] if names else None)

    def resizeEvent(self, event: Any = None) -> None:
        super().resizeEvent(event)
        if vars(self).get("_categories"):  # the base class resizes itself as it is made
            self._name_ticks()
        if (scene := self.scene()) is not None:
            scene.update()  # the label may reach past the axis, and would be left behind there

    def logTickValues(
        self, low: float, high: float, size: float, usual: Any
    ) -> list[tuple[float | None, list[float]]]:
        """Whole decades; over a short range 2 and 5 too; over a very short one, round numbers."""
        low, high = max(low, -300), min(high, 300)
        if high - low < 0.7:
            spacing = self.tickSpacing(10**low, 10**high, size)[0][0]
            steps = np.arange(np.ceil(10**low / spacing), 10**high / spacing)
            return [(None, np.log10(steps * spacing).tolist())]
        decades = np.arange(np.floor(low), high + 1, np.ceil((high - low) / 6))
        between = np.log10([1, 2, 5] if high - low < 2.2 else [1])
        return [(None, (decades[:, None] + between).ravel().tolist())]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        if self.logMode:
            return [format_number(10.0**value) for value in values]
        # Rounding noise must not turn the tick at zero into 1·10⁻¹⁷.
        steps = [round(value / spacing) for value in values]
        texts = [format_number(step * spacing, digits=9) for step in steps]
        if self.orientation != "bottom" or not texts:
            return texts
        # Long numbers would run together, so only every so many are written.
        room = self.width() * spacing / abs(self.range[1] - self.range[0])
        widest = max(map(QFontMetrics(self.font()).horizontalAdvance, texts))
        every = max(1, math.ceil((widest + _LABEL_GAP) / max(room, 1)))
        return ["" if step % every else text for step, text in zip(steps, texts, strict=True)]
