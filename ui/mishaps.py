"""What happens on an unexpected error: the work is kept, a log is written, and the user is told."""

import platform
import sys
import traceback
from contextlib import suppress
from datetime import datetime
from functools import partial
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from workbench import __version__
from workbench.i18n import _
from workbench.notices import Severity

from .main_window import MainWindow

_LONGEST_LOG = 1_000_000  # bytes; an error in painting may repeat without end


def report_unexpected_errors(home: Path) -> None:
    sys.excepthook = partial(report, home / "errors.log")


def report(
    log: Path, kind: type[BaseException], error: BaseException, trace: TracebackType | None
) -> None:
    details = "".join(traceback.format_exception(kind, error, trace))
    if sys.stderr is not None:  # a windowed program on Windows has none
        sys.stderr.write(details)
    is_logged = _append(log, details)
    application = QApplication.instance()
    if application is not None:
        # The error may come from a worker thread, or from the middle of a repaint.
        QTimer.singleShot(0, application, partial(_tell, log if is_logged else None, repr(error)))


def _append(log: Path, details: str) -> bool:
    heading = (
        f"{datetime.now():%Y-%m-%d %H:%M:%S}  APAA Workbench {__version__}  {platform.platform()}"
    )
    with suppress(OSError):
        log.parent.mkdir(parents=True, exist_ok=True)
        if log.exists() and log.stat().st_size > _LONGEST_LOG:
            log.replace(log.with_suffix(".old.log"))
        with log.open("a", encoding="utf-8", errors="backslashreplace") as file:
            file.write(f"{heading}\n{details}\n")
        return True
    return False


def _tell(log: Path | None, error: str) -> None:
    for window in QApplication.topLevelWidgets():
        if isinstance(window, MainWindow) and window.isVisible():
            is_safe = False
            with suppress(Exception):  # a second error here would come back without end
                is_safe = window.recovery.write_now()
            sentences = [
                _("An unexpected error occurred: {error}.").format(error=error),
                _("Your work is kept.") if is_safe else _("Save your work now."),
                _("The details are in “{file}”.").format(file=log) if log else "",
            ]
            window.banner.say(" ".join(sentences), Severity.ERROR)
