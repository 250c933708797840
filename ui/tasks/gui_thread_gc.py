"""Python may collect garbage on any thread, and a widget destroyed on a worker's crashes Qt."""

import gc

from PySide6.QtCore import QObject, QTimer

# Small and frequent collections never hold the window up.
_TICK_MS = 50
_FEW_OBJECTS = 2000
_TICKS_PER_FULL_COLLECTION = 1200


def collect_garbage_on_this_thread(owner: QObject) -> None:
    gc.disable()
    gc.freeze()
    ticks = 0

    def collect() -> None:
        nonlocal ticks
        ticks += 1
        if gc.get_count()[0] > _FEW_OBJECTS:
            gc.collect(1)
        elif ticks >= _TICKS_PER_FULL_COLLECTION:
            ticks = 0
            gc.collect()

    timer = QTimer(owner, interval=_TICK_MS)
    timer.timeout.connect(collect)
    timer.start()
