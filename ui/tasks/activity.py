"""The status bar's progress and cancel, for work that takes long enough to notice."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from workbench.common.i18n import _

from ..widgets.controls import button, paragraph, row
from .runner import Runner

_POLL_MS = 150
_STEPS = 100


class Activity(QWidget):
    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self._runner = runner
        self.title = paragraph()
        self.title.setWordWrap(False)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setMaximumSize(160, 14)
        self.cancel = button(_("Cancel"), runner.cancel_long_tasks)
        self.cancel.setFixedHeight(self.fontMetrics().height() + 4)
        layout = row(None, self.title, self.bar, self.cancel)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._show_progress)
        runner.activity_changed.connect(self._follow)

    def _follow(self) -> None:
        if not self._runner.tasks:
            self._timer.stop()
            self.hide()
        elif not self._timer.isActive():
            self._timer.start()

    def _show_progress(self) -> None:
        running = [task for task in self._runner.tasks if not task.cancelled]
        self.setVisible(bool(running))
        if running:
            task = max(running, key=lambda each: each.is_long)
            self.title.setText(task.title)
            self.bar.setRange(0, 0 if task.progress is None else _STEPS)
            self.bar.setValue(round((task.progress or 0) * _STEPS))
            self.cancel.setVisible(task.is_long)
