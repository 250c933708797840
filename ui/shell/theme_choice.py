"""The light or dark theme: the system's, unless the user has chosen one."""

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from ..widgets import theme

_SCHEMES = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
_SURFACES = {"light": ("#efefef", "#ffffff"), "dark": ("#323438", "#222428")}


def apply_theme(preferences: QSettings) -> None:
    name = str(preferences.value("theme", ""))
    QApplication.setPalette(QPalette())
    QApplication.styleHints().setColorScheme(_SCHEMES.get(name, Qt.ColorScheme.Unknown))
    # A desktop with no theme service ignores the request, so the palette is then set by hand.
    if name in _SCHEMES and theme.is_dark() != (name == "dark"):
        window, base = map(QColor, _SURFACES[name])
        palette = QPalette(window, window)
        palette.setColor(QPalette.ColorRole.Base, base)
        palette.setColor(QPalette.ColorRole.Highlight, QColor("#2f74b5"))
        palette.setColor(QPalette.ColorRole.HighlightedText, QColor("white"))
        grey = QColor("#8a8a8a")
        palette.setColor(QPalette.ColorRole.PlaceholderText, grey)
        for role in (
            QPalette.ColorRole.Text,
            QPalette.ColorRole.WindowText,
            QPalette.ColorRole.ButtonText,
        ):
            palette.setColor(QPalette.ColorGroup.Disabled, role, grey)
        QApplication.setPalette(palette)
        if name == "dark":
            # A tick box's outline is the window's colour darkened, and could not be seen.
            palette.setColor(QPalette.ColorRole.Window, QColor("#b0b0b0"))
            QApplication.setPalette(palette, "QCheckBox")  # type: ignore[arg-type]
