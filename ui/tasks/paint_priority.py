"""Threads share one interpreter, so workers pause while the window has work of its own."""

import ctypes
import sys
import threading

from PySide6.QtCore import QEvent, QObject, QTimer

# Between the steps of building a page or its charts, the window paints and takes input.
STEP_MS = 30
_PAUSE_TIMEOUT_SECONDS = 0.25
# The window's thread may wait this long for a worker each time that Qt calls into Python, which is
# hundreds of times in one repaint. On Windows, Python rounds it down to whole milliseconds.
_SWITCH_INTERVAL_MS = 1
_PAINTING = frozenset({QEvent.Type.UpdateRequest, QEvent.Type.Paint})


def _shorten_switch_interval() -> None:
    sys.setswitchinterval(_SWITCH_INTERVAL_MS / 1000)
    if sys.platform == "win32":
        # Otherwise a wait lasts until the system timer's next tick, up to 15.6 ms.
        ctypes.windll.winmm.timeBeginPeriod(_SWITCH_INTERVAL_MS)


class PaintPriority(QObject):
    """Install it as the event filter of a window, and that window's painting comes first."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._window_idle, self._long_work_allowed = threading.Event(), threading.Event()
        self.resume_all()
        self._idle_timer = QTimer(self, singleShot=True, interval=0)
        self._idle_timer.timeout.connect(self._window_idle.set)
        _shorten_switch_interval()

    def pause_workers(self, at_least_ms: int = 0) -> None:
        """They wait at their next checkpoint until the window's event loop is idle."""
        self._window_idle.clear()
        if at_least_ms > self._idle_timer.remainingTime():  # which is -1 while it is stopped
            self._idle_timer.start(at_least_ms)

    def pause_workers_for_step(self) -> None:
        """The pause outlasts the gap before the next step, in which the event loop is idle."""
        self.pause_workers(2 * STEP_MS)

    def pause_long_work(self) -> None:
        self._long_work_allowed.clear()

    def resume_long_work(self) -> None:
        self._long_work_allowed.set()

    def resume_all(self) -> None:
        self._window_idle.set()
        self._long_work_allowed.set()

    def wait_while_paused(self, is_long: bool) -> None:
        """Called by workers. The wait is bounded, as the window may be waiting for them."""
        if is_long:
            _wait_for(self._long_work_allowed)
        _wait_for(self._window_idle)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _PAINTING:
            self.pause_workers()
        return False


def _wait_for(event: threading.Event) -> None:
    # `is_set` takes no lock, and this runs at every checkpoint.
    if not event.is_set() and not event.wait(_PAUSE_TIMEOUT_SECONDS):
        event.set()
