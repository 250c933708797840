"""Starts the application: `apaa-workbench [STUDY]`."""

import argparse
import gc
import multiprocessing
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from workbench import __version__
from workbench.common.i18n import _

if TYPE_CHECKING:
    from .shell.main_window import MainWindow

# Once PySide is loaded it reads the source of every module that is imported, so these come first.
_BEFORE_QT = ("workbench.exporting.report", "workbench.importing")
_FOR_A_STUDY = ("pydantic.type_adapter",)


def start(study: Path | None, home: Path | None = None) -> "MainWindow":
    """Make the application and show its window. `home` replaces the user's own data folder."""
    gc.disable()
    # Every simulation worker imports this file too, and has no use for the window's modules.
    for name in _BEFORE_QT + (_FOR_A_STUDY if study else ()):
        import_module(name)
    from PySide6.QtCore import QStandardPaths
    from PySide6.QtWidgets import QApplication

    from .shell.crash_report import report_unexpected_errors, tell_of_crash
    from .shell.language import apply_language, preferences_in
    from .shell.main_window import MainWindow
    from .shell.run_log import start_log
    from .shell.theme_choice import apply_theme
    from .tasks.gui_thread_gc import collect_garbage_on_this_thread

    QApplication.setApplicationName("apaa-workbench")
    own = QStandardPaths.StandardLocation.AppLocalDataLocation
    home = home or Path(QStandardPaths.writableLocation(own))
    log = start_log(home)  # first, so that it shows why Qt could not start
    report_unexpected_errors(log)
    application = QApplication(sys.argv[:1])
    # Fusion is the one style that follows the dark theme on every Windows version.
    application.setStyle("Fusion")
    apply_language(preferences_in(home))
    apply_theme(preferences_in(home))
    window = MainWindow(home)
    collect_garbage_on_this_thread(application)
    window.show()
    window.begin(study)
    if log is not None and log.crash is not None:
        tell_of_crash(window, log.crash)
    return window


def main(arguments: Sequence[str] | None = None) -> int:
    multiprocessing.freeze_support()  # in a bundle, simulation workers start this program again
    parser = argparse.ArgumentParser(prog="apaa-workbench", description=_("Opens the window."))
    parser.add_argument("study", nargs="?", type=Path, metavar="STUDY", help=_("a study to open"))
    parser.add_argument("--version", action="version", version=__version__)
    _window = start(parser.parse_args(arguments).study)  # nothing else owns it
    from PySide6.QtWidgets import QApplication

    return QApplication.exec()
