"""An axis that writes its numbers as the rest of the program does."""

from collections.abc import Sequence

import pyqtgraph as pg

from workbench.numerals import format_number


class NumberAxis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=1, maxTextLevel=0)
        self.setTickDensity(1.6 if side == "left" else 1.0)

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        if self.logMode:
            is_wide = self.range[1] - self.range[0] > 1
            return [
                "" if is_wide and abs(value - round(value)) > 1e-9 else format_number(10.0**value)
                for value in values
            ]
        # Rounding noise must not turn the tick at zero into 1·10⁻¹⁷.
        return [format_number(round(value / spacing) * spacing, digits=9) for value in values]
