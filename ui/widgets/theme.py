"""Colours and icons that follow the light or dark palette."""

from functools import cache
from importlib import resources

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from workbench.common.notices import Severity

# Each pair is for the light palette and for the dark one.
_CURVES = (
    ("#0b62b0", "#6cb6ff"),
    ("#c9500a", "#ffa057"),
    ("#12805c", "#56d4a0"),
    ("#a2439a", "#e79be0"),
    ("#7a6500", "#e3cd52"),
    ("#555555", "#c8c8c8"),
)
_SEVERITIES = {
    Severity.ERROR: ("#c62828", "#ff7b72"),
    Severity.WARNING: ("#a86400", "#e3b341"),
    Severity.NOTE: ("#0b62b0", "#6cb6ff"),
}
_ICON_PIXELS = 64


def colour(role: QPalette.ColorRole) -> QColor:
    return QApplication.palette().color(role)


@cache
def font(*, bold: bool = False, italic: bool = False, underline: bool = False) -> QFont:
    """The application's font in another style. It is shared, so leave it as it is."""
    styled = QFont()
    styled.setBold(bold)
    styled.setItalic(italic)
    styled.setUnderline(underline)
    return styled


def is_dark() -> bool:
    return colour(QPalette.ColorRole.Base).lightness() < 128


def curve_colour(look: int) -> QColor:
    return QColor(_CURVES[look % len(_CURVES)][is_dark()])


def severity_colour(severity: Severity) -> QColor:
    return QColor(_SEVERITIES[severity][is_dark()])


def good_colour() -> QColor:
    return curve_colour(2)


def scenario_colour() -> QColor:
    return QColor("#e3b341")


def varied_paper() -> QColor:
    """Behind a value that the scenario on show has changed."""
    return QColor("#5a4a1a" if is_dark() else "#fbeebc")


def faded(solid: QColor, opacity: float) -> QColor:
    result = QColor(solid)
    result.setAlphaF(opacity)
    return result


def text_colour(opacity: float = 1.0) -> QColor:
    return faded(colour(QPalette.ColorRole.Text), opacity)


def icon(name: str, tint: QColor | None = None) -> QIcon:
    return _icon(name, (tint or text_colour()).name())


def severity_icon(severity: Severity) -> QIcon:
    return icon(severity.value, severity_colour(severity))


@cache
def _icon(name: str, tint: str) -> QIcon:
    drawing = (resources.files("workbench.resources") / f"icons/{name}.svg").read_text("utf-8")
    pixmap = QPixmap(_ICON_PIXELS, _ICON_PIXELS)
    pixmap.fill(Qt.GlobalColor.transparent)
    painter = QPainter(pixmap)
    QSvgRenderer(drawing.replace("currentColor", tint).encode()).render(painter)
    painter.end()
    made = QIcon(pixmap)
    # Qt's own greying leaves a light icon on a dark window looking enabled.
    faint = QPixmap(pixmap.size())
    faint.fill(Qt.GlobalColor.transparent)
    painter = QPainter(faint)
    painter.setOpacity(0.35)
    painter.drawPixmap(0, 0, pixmap)
    painter.end()
    made.addPixmap(faint, QIcon.Mode.Disabled)
    return made
