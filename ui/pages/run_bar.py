"""The Run button of a page with a long simulation."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from workbench.analyses.core.job import Pace
from workbench.common.errors import Place
from workbench.common.i18n import _

from ..files.document import Document
from ..files.study_files import finish_typing
from ..tasks.runner import Result, Runner
from ..widgets.controls import button, row


class RunBar(QWidget):
    """Running also turns on the tick at `switch`, which puts the simulation into the reports."""

    def __init__(
        self, document: Document, runner: Runner, page: Place, switch: Place, *more: QWidget
    ) -> None:
        super().__init__()
        self._document, self._runner, self._page, self._switch = document, runner, page, switch
        self.run = button(_("Run the simulation"), self._start, "run")
        self.run.setShortcut("F5")
        self.run.setToolTip("F5")
        self.stop = button(_("Cancel"), runner.cancel_long_tasks)
        layout = row(self.run, self.stop, *more, None)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)

    def _start(self) -> None:
        finish_typing()
        self._document.set(self._switch, True)
        self._runner.start_requested(self._page)

    def show_results(self, results: Sequence[Result]) -> None:
        mine = [result for result in results if result.wanted.pace is Pace.ON_REQUEST]
        self.run.setEnabled(any(result.is_stale and result.task is None for result in mine))
        self.stop.setEnabled(any(result.task is not None for result in mine))
