"""A message above the editor that does not interrupt the work."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton

from workbench.common.i18n import _
from workbench.common.notices import Severity

from . import theme
from .controls import button, paragraph


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self._icon, self.message = QLabel(), paragraph()
        self._on_offer: Callable[[], object] = self.hide
        self._is_passing = False
        self.offer = button("", self._accept)
        layout = self._row = QHBoxLayout(self)
        layout.setContentsMargins(8, 4, 6, 4)
        layout.addWidget(self._icon)
        layout.addWidget(self.message, 1)
        layout.addWidget(self.offer)
        layout.addWidget(button(_("Dismiss"), self.hide))
        self.hide()

    def add_button(self, added: QPushButton) -> None:
        self._row.insertWidget(self._row.indexOf(self.offer), added)

    def say(
        self,
        text: str,
        severity: Severity = Severity.NOTE,
        offer: str = "",
        on_offer: Callable[[], object] | None = None,
    ) -> None:
        red, green, blue = theme.severity_colour(severity).getRgb()[:3]  # type: ignore[index]
        self.setStyleSheet(f"Banner {{ background: rgba({red}, {green}, {blue}, 40); }}")
        self._icon.setPixmap(theme.severity_icon(severity).pixmap(18))
        self.message.setText(text)
        self.offer.setText(offer)
        self.offer.setVisible(on_offer is not None)
        self._on_offer = on_offer or self.hide
        self._is_passing = False
        self.show()

    def caution(self, text: str) -> None:
        """A warning about the user's last step, which the next one makes untrue."""
        self.say(text, Severity.WARNING)
        self._is_passing = True

    def drop_caution(self) -> None:
        if self._is_passing:
            self.hide()

    def _accept(self) -> None:
        self.hide()
        self._on_offer()
