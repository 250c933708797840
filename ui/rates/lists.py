"""The lists that the library's dialogs share."""

from collections.abc import Mapping

from PySide6.QtWidgets import QPlainTextEdit, QTreeWidget

from workbench.common.i18n import _
from workbench.importing.library.library_file import Library

_MOST_PROBLEMS = 500


def flat_list(widths: Mapping[str, int]) -> QTreeWidget:
    view = QTreeWidget()
    view.setRootIsDecorated(False)
    view.setUniformRowHeights(True)
    view.setAlternatingRowColors(True)
    view.setHeaderLabels(list(widths))
    for at, (title, width) in enumerate(widths.items()):
        view.setColumnWidth(at, max(width, view.fontMetrics().horizontalAdvance(title) + 16))
    return view


class ProblemList(QPlainTextEdit):
    def __init__(self, library: Library) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self.setFixedHeight(self.fontMetrics().height() * 5)
        self.show_library(library)

    def show_library(self, library: Library) -> None:
        title = _("Problems in the library: {count}").format(count=len(library.problems))
        self.setPlainText("\n".join([title, *library.problems[:_MOST_PROBLEMS]]))

        if self.parent() or not library.problems:  # shown with no parent, it would be a window
            self.setVisible(bool(library.problems))
