"""What an empty study shows: the ways to begin."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCommandLinkButton, QGridLayout, QVBoxLayout, QWidget

from workbench.common.i18n import _
from workbench.study.storage.examples import EXAMPLES

from ..widgets import theme
from ..widgets.controls import heading, paragraph

_MOST_RECENT = 3
_COLUMN_WIDTH = 420


class Welcome(QWidget):
    example_chosen = Signal(str)
    file_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._begin, self._recent, examples = QVBoxLayout(), QVBoxLayout(), QVBoxLayout()
        self._recent_links: list[QWidget] = []
        self._begin.addWidget(heading(_("Begin"), 1.2))
        examples.addWidget(heading(_("Examples"), 1.2))
        for name, example in EXAMPLES.items():
            choose = partial(self.example_chosen.emit, name)
            examples.addWidget(
                _link(_(example.title), _(example.description), example.icon, choose)
            )
        examples.addLayout(self._recent)
        grid = QGridLayout(self)
        grid.setHorizontalSpacing(30)
        grid.addWidget(heading(_("APAA Workbench"), 2), 1, 1, 1, 2)
        purpose = paragraph(_("Reliability and maintenance of active phased-array antennas."))
        grid.addWidget(purpose, 2, 1, 1, 2)
        grid.setRowMinimumHeight(3, 20)
        grid.addLayout(self._begin, 4, 1, Qt.AlignmentFlag.AlignTop)
        grid.addLayout(examples, 4, 2, Qt.AlignmentFlag.AlignTop)
        for line, stretch in ((0, 1), (5, 2)):
            grid.setRowStretch(line, stretch)
        for column in (0, 3):
            grid.setColumnStretch(column, 1)

    def offer(self, command: QAction, description: str) -> None:
        title = command.text().replace("&", "")
        self._begin.addWidget(
            _link(title, description, command.property("icon_name"), command.trigger)
        )

    def show_recent(self, paths: Sequence[Path]) -> None:
        for link in self._recent_links:
            link.hide()
            link.deleteLater()
        self._recent_links = [heading(_("Recent studies"), 1.2)] if paths else []
        for path in paths[:_MOST_RECENT]:
            choose = partial(self.file_chosen.emit, path)
            self._recent_links.append(_link(path.name, str(path.parent), "open", choose))
        for link in self._recent_links:
            self._recent.addWidget(link)


def _link(title: str, description: str, icon: str, on_click: Callable[[], object]) -> QWidget:
    link = QCommandLinkButton(title.replace("&", "&&"), description)
    link.setProperty("icon_name", icon)
    link.setIcon(theme.icon(icon))
    link.setIconSize(QSize(22, 22))
    link.setFixedSize(_COLUMN_WIDTH, link.heightForWidth(_COLUMN_WIDTH))
    link.clicked.connect(lambda: on_click())
    return link
