"""Help → Verification: the published tables beside what the engine computes now."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QProgressBar, QVBoxLayout, QWidget

from workbench.analyses.core.section import Role, Section
from workbench.common.i18n import _

from ..results.table_view import TableView
from ..tasks.runner import Runner
from ..widgets import theme
from ..widgets.controls import button, finding_label, paragraph, row, stack

_POLL_MILLISECONDS = 100


class VerificationDialog(QDialog):
    def __init__(self, parent: QWidget, runner: Runner) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Verification"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1100, 640)
        self.sections: Sequence[Section] = ()
        self.cases, self.table = QListWidget(), TableView(fills=True)
        self.finding, self.details = finding_label(), paragraph()
        self.progress = QProgressBar()
        self._lay_out()
        self.finding.setText(_("Recomputing the published tables…"))
        self.cases.currentRowChanged.connect(self._show_case)
        # Imported only now, to keep the launch short.
        from workbench.analyses.verification import verification_sections

        self.task = runner.run(_("Verification"), verification_sections, self._fill, self._fail)
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._poll)
        self._timer.start(_POLL_MILLISECONDS)

    def _lay_out(self) -> None:
        self.cases.setWordWrap(True)
        self.cases.setSpacing(1)
        self.cases.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        page, both = QVBoxLayout(), QHBoxLayout()
        stack(page, self.finding, self.details)
        page.addWidget(self.table, 1)
        both.addWidget(self.cases, 3)
        both.addLayout(page, 7)
        stack(QVBoxLayout(self), both, row(self.progress, None, button(_("Close"), self.close)))

    def done(self, result: int) -> None:
        self.task.cancelled = True
        super().done(result)

    def _poll(self) -> None:
        self.progress.setValue(round(100 * (self.task.progress or 0)))
        if self.task.cancelled:  # by the main window's Cancel button
            self.close()

    def _stop_waiting(self) -> None:
        self._timer.stop()
        self.progress.hide()

    def _fill(self, sections: Sequence[Section]) -> None:
        self._stop_waiting()
        self.sections = sections
        for at, section in enumerate(sections):
            self.cases.addItem(section.title)
            if section.notices:
                self.cases.item(at).setIcon(theme.icon("error"))
        self.cases.setCurrentRow(0)

    def _fail(self, error: Exception) -> None:
        self._stop_waiting()
        text = _("The calculation failed unexpectedly: {error}")
        self.finding.setText(text.format(error=repr(error)))

    def _show_case(self, at: int) -> None:
        section = self.sections[at]
        self.finding.setText(section.headline or "")
        others = section.statements_in(Role.EXPLANATION)
        # The table marks every row that differs; one reference value shows by how much.
        self.details.setText("\n".join([*others, *(n.text for n in section.notices[:1])]))
        self.table.show_table(section.tables[0], is_stale=False)
        self.table.resizeRowsToContents()  # a long table would keep the heights of the last one
        self.table.scrollToTop()


def show_verification(parent: QWidget, runner: Runner) -> None:
    shown = (each for each in parent.findChildren(VerificationDialog) if each.isVisible())
    dialog = next(shown, None) or VerificationDialog(parent, runner)
    dialog.show()
    dialog.raise_()
    dialog.activateWindow()
