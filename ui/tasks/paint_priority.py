"""Threads share one interpreter, so workers stand still while the window has work of its own."""

import sys
import threading
import time

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QTimer

# A pause between two pieces of work, in which the window takes keys and clicks.
_BREATH_MS = 4
_LONGEST_WAIT_SECONDS = 0.25
_SETTLING_MS = 80
_LONG_TURN_SECONDS = 0.015  # one tick of time.monotonic on Windows, so perf_counter measures it
# The window's thread waits this long for a worker each time that Qt calls into Python, which is
# hundreds of times in one repaint. Python's own 5 ms would freeze the window.
_SWITCH_SECONDS = 1e-4
_PAINTING = frozenset({QEvent.Type.UpdateRequest, QEvent.Type.Paint})


class PaintPriority(QObject):
    """Install it as the event filter of a window, and that window's painting comes first."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._is_window_idle, self._are_curves_in = threading.Event(), threading.Event()
        self.let_all_go()
        self._claimed = 0.0
        self._idle = QTimer(self, singleShot=True, interval=0)
        self._settled = QTimer(self, singleShot=True, interval=_SETTLING_MS)
        for timer in (self._idle, self._settled):
            timer.timeout.connect(self._resume)
        sys.setswitchinterval(_SWITCH_SECONDS)

    def claim(self) -> None:
        """Workers wait at their next checkpoint until the window has nothing left to do."""
        self._is_window_idle.clear()
        if not self._idle.isActive():
            self._claimed = time.perf_counter()
            self._idle.start()

    def claim_to_settle(self) -> None:
        """A dialog or a page that comes or goes keeps the window busy for several turns."""
        self.claim()
        self._settled.start()

    def _resume(self) -> None:
        if not self._settled.isActive():
            self._is_window_idle.set()

    def give(self) -> None:
        """Called by a worker that is about to hand the window something to paint."""
        self._is_window_idle.clear()

    def hold_background(self, is_held: bool) -> None:
        """Long work waits while the curves on show are being worked out."""
        if is_held:
            self._are_curves_in.clear()
        else:
            self._are_curves_in.set()

    def let_all_go(self) -> None:
        self._is_window_idle.set()
        self._are_curves_in.set()

    def wait(self, is_background: bool) -> None:
        """Called by workers. The wait is bounded, as the window may be waiting for them."""
        for turn in (self._are_curves_in, self._is_window_idle)[not is_background :]:
            if not turn.is_set() and not turn.wait(_LONGEST_WAIT_SECONDS):
                turn.set()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind not in _PAINTING:
            return False
        is_late = self._idle.isActive() and time.perf_counter() - self._claimed > _LONG_TURN_SECONDS
        if kind == QEvent.Type.UpdateRequest and is_late:
            # After a long piece of work, keys and clicks are let in before the painting.
            QTimer.singleShot(_BREATH_MS, watched, lambda: self._repaint(watched))
            return True
        self.claim()
        return False

    def _repaint(self, window: QObject) -> None:
        self._idle.stop()
        QCoreApplication.sendEvent(window, QEvent(QEvent.Type.UpdateRequest))
