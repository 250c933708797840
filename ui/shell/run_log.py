"""The log of a run of the window. It also takes the trace of a native crash.

Windows will not rename a file that a process has open. So each run has files of its own, a full
file is followed by a new one, and the oldest are deleted.
"""

import faulthandler
import logging
import os
import platform
import sys
from contextlib import suppress
from datetime import UTC, datetime
from logging.handlers import RotatingFileHandler
from pathlib import Path

from PySide6.QtCore import QMessageLogContext, QtMsgType, qInstallMessageHandler, qVersion

from workbench import __version__
from workbench.simulation.workers import CRASH_LOG_VARIABLE

from ..files.locks import is_in_use, lock_of

_LONGEST = 1_000_000  # bytes; an error in painting may repeat without end
_MOST_FILES = 20
_MOST_OF_A_RUN = 3
_CRASH_MARKS = (b"Fatal Python error", b"Windows fatal exception", b" CRITICAL ")
_QT_LEVELS = {
    QtMsgType.QtWarningMsg: logging.WARNING,
    QtMsgType.QtCriticalMsg: logging.ERROR,
    QtMsgType.QtFatalMsg: logging.CRITICAL,
}


def log_folder(home: Path) -> Path:
    return home / "logs"


class RunLog(RotatingFileHandler):
    """`crash` is the log of an earlier run that crashed, which no run has reported yet."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self._folder, self._run = folder, f"{datetime.now(UTC):%Y%m%dT%H%M%SZ}-{os.getpid()}"
        self._paths: list[Path] = []
        super().__init__(
            self._next_path(),
            maxBytes=_LONGEST,
            encoding="utf-8",
            errors="backslashreplace",
            delay=True,
        )
        self.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(name)s: %(message)s"))
        self.crash = _unreported_crash(folder)
        self._in_use = lock_of(self.path)
        self._begin(self.path)

    @property
    def path(self) -> Path:
        return Path(self.baseFilename)

    def _next_path(self) -> Path:
        return self._folder / f"{self._run}-{len(self._paths) + 1:03}.log"

    def _begin(self, path: Path) -> None:
        stream = path.open("a", encoding=self.encoding, errors=self.errors)
        lock = lock_of(path)
        lock.tryLock(0)
        stream.write(
            f"APAA Workbench {__version__}, Python {platform.python_version()}, "
            f"Qt {qVersion()}, {platform.platform()}\n"
        )
        stream.flush()
        faulthandler.enable(stream)  # its default is stderr, which a windowed program lacks
        os.environ[CRASH_LOG_VARIABLE] = str(path)
        if self.stream is not None:
            self.stream.close()
        self._in_use.unlock()
        self.stream, self.baseFilename, self._in_use = stream, str(path), lock
        self._paths.append(path)
        self._prune()

    def doRollover(self) -> None:
        with suppress(OSError):  # the full file goes on serving
            self._begin(self._next_path())

    def _prune(self) -> None:
        # The first file of a run stays: it has the first error, which the rest often repeat.
        for path in self._paths[1 : 1 - _MOST_OF_A_RUN][-1:]:
            _delete(path)
        for path in sorted(self._folder.glob("*.log"))[:-_MOST_FILES]:
            if path != self.crash and not is_in_use(path):
                _delete(path)

    def close(self) -> None:
        """`logging` calls this as the program ends. A lock that outlives it marks a sudden end."""
        if self.stream is not None:
            logging.getLogger().removeHandler(self)
            qInstallMessageHandler(None)
            faulthandler.disable()
            os.environ.pop(CRASH_LOG_VARIABLE, None)
            self._in_use.unlock()
        super().close()


def start_log(home: Path) -> RunLog | None:
    """None if the folder cannot be written to, which must not stop the program."""
    root = logging.getLogger()
    if sys.stderr is not None:
        console = logging.StreamHandler()
        console.setLevel(logging.WARNING)
        root.addHandler(console)
    try:
        log = RunLog(log_folder(home))
    except OSError as error:
        root.warning("No log can be kept: %s", error)
        return None
    root.addHandler(log)
    logging.getLogger("workbench").setLevel(logging.INFO)
    logging.captureWarnings(True)
    # On Windows a fatal error of Qt ends the process in a way that faulthandler does not see.
    qInstallMessageHandler(_log_qt_message)
    return log


def _log_qt_message(kind: QtMsgType, _context: QMessageLogContext, text: str) -> None:
    logging.getLogger("qt").log(_QT_LEVELS.get(kind, logging.INFO), "%s", text)


def _unreported_crash(folder: Path) -> Path | None:
    # A mark alone will not do: on Windows faulthandler also writes out exceptions that are handled.
    crash = None
    for lock in sorted(folder.glob("*.lock")):
        log = lock.with_suffix(".log")
        with suppress(OSError):
            if not is_in_use(log):
                content = log.read_bytes()
                crash = log if any(mark in content for mark in _CRASH_MARKS) else crash
    return crash


def _delete(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
