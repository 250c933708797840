"""What happens on an unexpected error: the work is kept, a log is written, and the user is told."""

import logging
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from workbench.common.i18n import _
from workbench.common.notices import Severity

from ..widgets.controls import open_outside
from .main_window import MainWindow
from .run_log import RunLog


def report_unexpected_errors(log: RunLog | None) -> None:
    sys.excepthook = partial(report, log)


def report(
    log: RunLog | None, kind: type[BaseException], error: BaseException, trace: TracebackType | None
) -> None:
    logging.getLogger(__name__).error("Unexpected error", exc_info=(kind, error, trace))
    application = QApplication.instance()
    if application is not None:
        # The error may come from a worker thread, or from the middle of a repaint.
        QTimer.singleShot(0, application, partial(_tell, log.path if log else None, repr(error)))


def tell_of_crash(window: MainWindow, log: Path) -> None:
    banner = window.banner
    if banner.isHidden() or banner.offer.isHidden():
        restored = "" if banner.isHidden() else banner.message.text()
        _point_to(log, window, Severity.WARNING, _("The program crashed last time."), restored)
    else:  # the offer to restore the work must stay
        sentences = banner.message.text(), _("The program crashed last time."), _details_in(log)
        banner.message.setText(" ".join(sentences))


def _tell(log: Path | None, error: str) -> None:
    for window in QApplication.topLevelWidgets():
        if isinstance(window, MainWindow) and window.isVisible():
            is_safe = False
            with suppress(Exception):  # a second error here would come back without end
                is_safe = window.recovery.write_now()
            _point_to(
                log,
                window,
                Severity.ERROR,
                _("An unexpected error occurred: {error}.").format(error=error),
                _("Your work is kept.") if is_safe else _("Save your work now."),
            )


def _point_to(log: Path | None, window: MainWindow, severity: Severity, *sentences: str) -> None:
    text = " ".join(filter(None, [*sentences, _details_in(log) if log else ""]))
    window.banner.say(
        text, severity, _("Open the log"), partial(open_outside, log) if log else None
    )


def _details_in(log: Path) -> str:
    return _("The details are in “{file}”.").format(file=log)
