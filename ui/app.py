"""Starts the application: `apaa-workbench [STUDY]`."""

import argparse
import gc
import multiprocessing
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QStandardPaths, QTimer
from PySide6.QtWidgets import QApplication

from workbench import __version__
from workbench.i18n import _
from workbench.memo import collector_paused

_COLLECT_MS = 1000
_COLLECTIONS_PER_FULL_ONE = 60


def collect_garbage_on_this_thread(application: QApplication) -> None:
    """Python may collect on any thread, and a widget destroyed on a worker's crashes Qt."""
    gc.disable()
    gc.freeze()

    def collect() -> None:
        gc.collect(2 if gc.get_count()[2] >= _COLLECTIONS_PER_FULL_ONE else 1)

    timer = QTimer(application, interval=_COLLECT_MS)
    timer.timeout.connect(collect)
    timer.start()


def main(arguments: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()  # in a bundle, simulation workers start this program again
    parser = argparse.ArgumentParser(prog="apaa-workbench", description=_("Opens the window."))
    parser.add_argument("study", nargs="?", type=Path, metavar="STUDY", help=_("a study to open"))
    parser.add_argument("--version", action="version", version=__version__)
    options = parser.parse_args(arguments)
    # Every simulation worker imports this file too, and has no use for the window's modules.
    with collector_paused():
        from .language import apply_language, preferences_in
        from .main_window import MainWindow
        from .mishaps import report_unexpected_errors
        from .theme_choice import apply_theme

        gc.freeze()
    application = QApplication(sys.argv[:1])
    application.setApplicationName("apaa-workbench")
    # Fusion is the one style that follows the dark theme on every Windows version.
    application.setStyle("Fusion")
    home = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)
    apply_language(preferences_in(Path(home)))
    apply_theme(preferences_in(Path(home)))
    report_unexpected_errors(Path(home))
    window = MainWindow(Path(home))
    collect_garbage_on_this_thread(application)
    window.show()
    window.begin(options.study)
    return application.exec()
