"""An axis that writes its numbers as the rest of the program does."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QFontMetrics

from workbench.analyses.core.chart import Axis
from workbench.analyses.core.notation import sentence_as_html
from workbench.common.numerals import format_number
from workbench.laws import Floats

from ..widgets import theme
from ..widgets.cells import widest_word, wrapped

_SHARE_FOR_NAMES = 0.55  # of the width, for those at the left
_LABEL_GAP, _LEAST_LENGTH = 8, 150  # pixels
_LONGEST_CODE = 3
_KEY = "{}\N{NO-BREAK SPACE}–\N{NO-BREAK SPACE}{}"
_GAP_HTML = '<div style="font-size: {}px">&nbsp;</div>'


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
        self._axis = Axis("")
        self._laid_out: tuple[str, list[str]] | None = None
        self.name_lines = 0
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=1, maxTextLevel=0)
        self.setTickDensity(1.6 if side == "left" else 1.0)

    def describe(self, axis: Axis) -> None:
        self.setPen(theme.text_colour(0.6))
        self.setTextPen(theme.text_colour())
        self._axis, self._laid_out = axis, None
        self.logMode = axis.logarithmic
        self.lay_out()

    @property
    def names(self) -> Sequence[str]:
        return self._axis.in_full or self._axis.categories

    def lay_out(self) -> None:
        """Wrap the label and the names. Names that cannot fit get numbers, and a key below."""
        metrics, view = QFontMetrics(self.font()), self.getViewWidget()
        is_across, names = self.orientation == "bottom", list(self.names)
        heading, length = self._axis.heading, self.width() if is_across else self.height()
        if is_across:
            room = length / (len(names) + 0.2) - 2
            words = [name for name in names if not name.isdigit()]
            # One word among numbers, such as "rest", can take its neighbours' room.
            widest = max(widest_word(name, metrics) for name in words) if len(words) > 1 else 0
            # Short codes fit on two lines, by turns.
            is_staggered = room < widest <= 2 * room and max(map(len, names)) <= _LONGEST_CODE
            if widest > room and not is_staggered:
                key = "; ".join(_KEY.format(*each) for each in enumerate(names, 1))
                heading = f"{heading}. {key}" if heading else key
                names = [str(at + 1) for at in range(len(names))]
        else:
            room, is_staggered = _SHARE_FOR_NAMES * (view.width() if view else 0), False
        if is_staggered:
            names = [f"\n{name}" if at % 2 else f"{name}\n" for at, name in enumerate(names)]
        else:
            names = [wrapped(name, metrics, room) for name in names]
        heading = wrapped(heading, metrics, max(length, _LEAST_LENGTH))
        if (heading, names) == self._laid_out:
            return
        self._laid_out = heading, names
        self.name_lines = max((name.count("\n") + 1 for name in names), default=0)
        lines = "<br>".join(map(sentence_as_html, heading.split("\n")))
        # pyqtgraph leaves a label four fifths of its height, which is too little for two lines.
        gap = _GAP_HTML.format(4 * heading.count("\n")) if "\n" in heading else ""
        text = f"<center>{lines}</center>"
        self.setLabel(gap + text if is_across else text + gap, color=theme.text_colour().name())
        self.label.setTextWidth(-1)
        self.label.setTextWidth(self.label.document().idealWidth())  # or it is not centred
        self.setTicks([list(enumerate(names))] if names else None)
        super().resizeEvent(None)  # which places the label

    def resizeEvent(self, event: Any = None) -> None:
        super().resizeEvent(event)
        if vars(self).get("_laid_out"):  # the base class resizes itself as it is made
            self.lay_out()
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
