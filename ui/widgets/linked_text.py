"""Rich text whose links lead to places in the study."""

import html

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLabel

from workbench.analyses.core.notation import sentence_as_html
from workbench.common.errors import Place
from workbench.common.i18n import _

from . import theme


def coloured(markup: str, ink: QColor) -> str:
    return f'<span style="color: {ink.name(QColor.NameFormat.HexArgb)}">{markup}</span>'


class LinkedText(QLabel):
    """Make the links with `link`, and then give the whole text to `show_markup`."""

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.links: list[tuple[str, Place]] = []
        self._made: list[tuple[str, Place]] = []
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setWordWrap(True)
        self.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
        self.linkActivated.connect(lambda number: self.chosen.emit(self.links[int(number)][1]))

    def link(self, text: str, place: Place) -> str:
        self._made.append((text, place))
        style = f"color: {theme.curve_colour(0).name()}; text-decoration: none"
        return f'<a href="{len(self._made) - 1}" style="{style}">{html.escape(text)}</a>'

    def sentence(self, text: str, place: Place) -> str:
        """In the ordinary colour, with a short link after it."""
        link = self.link(_("Show"), place)
        self._made[-1] = text, place
        return f"{sentence_as_html(text)} {link}"

    def show_markup(self, markup: str) -> None:
        self.links, self._made = self._made, []
        self.setText(markup)
        self.setVisible(bool(markup))
