"""The real window: the launch, stalls of the event loop, and memory.

`bench_window.py [welcome] [launch] [stalls] [memory]` runs those or all.
A stall is the longest gap between the ticks of a 1 ms timer.
"""

import gc
import os
import sys
import time
from dataclasses import replace
from pathlib import Path
from random import Random

from window_parts import MODULE, open_window, pause, run_parts, use_rows, wait, watch_curves


def longest_stall(window, *steps):
    from PySide6.QtCore import Qt, QTimer

    timer, ticks = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer), [time.perf_counter()]
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    for step in steps:
        step()
        pause(window, 0.2)
    timer.stop()
    return 1000 * max(ticks[at] - ticks[at - 1] for at in range(1, len(ticks)))


def stalls(folder):
    from bench_import import write

    from workbench.analyses.core.job import Pace
    from workbench.analyses.study_jobs import jobs

    window, book = open_window(folder), write(folder, 20_000)
    window.dialogs.file_to_open = lambda *_: book
    window.dialogs.refuse = sys.exit
    pause(window, 0.5)
    for ending in (".xlsx", ".docx", ".pdf"):
        path = folder / f"results{ending}"
        window.dialogs.file_to_write = lambda *_, path=path: path
        stall = longest_stall(window, lambda ending=ending: window.exports.export_report(ending))
        assert path.exists()
        yield f"stall: export of {ending}", stall, "ms", 50

    for example, page in (("array-6400", "comparison"), ("facility", "facilities")):
        window.document.history.setClean()  # or it asks whether to save
        window.files.open_example(example)
        planned = jobs(window.document.study)
        job = next(each for each in planned if each.pace is Pace.ON_REQUEST and page in each.page)
        window.workspace.go_to(job.page)
        pause(window, 0.5)
        stall = longest_stall(window, window.workspace.editor.run_bar.run.click)
        done = [each for each in window.runner.results if each.wanted.pace is Pace.ON_REQUEST]
        assert done
        assert not any(each.is_stale for each in done)
        yield f"stall: {job.title}", stall, "ms", 50

    stall = longest_stall(window, lambda: window.importer.from_file("units"))
    yield "stall: import of 20,000 rows, reading and preview", stall, "ms", 50
    stall = longest_stall(window, window.importer.preview.proceed.click)
    assert len(window.document.study.units[-1].parts) == 20_000
    yield "stall: import of 20,000 rows, showing and analysing", stall, "ms", 50


def files(folder):
    window, path = open_window(folder), folder / "long.apaa"
    window.dialogs.file_to_write = lambda *_: path
    window.dialogs.refuse = sys.exit
    use_rows(window, 20_000)
    pause(window, 0.5)
    yield "stall: saving 20,000 rows", longest_stall(window, window.files.save_as), "ms", 50
    assert not window.document.is_modified
    window.files.new()
    pause(window, 0.5)
    yield "stall: opening them", longest_stall(window, lambda: window.files.open(path)), "ms", 50
    assert len(window.document.study.units[0].parts) == 20_000


def resident_mb():
    """Only Linux tells it without another library."""
    pages = int(Path("/proc/self/statm").read_text("ascii").split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


def welcome(folder):
    window = open_window(folder, None)
    wait(window.windowHandle().isExposed)
    window.repaint()
    yield "launch to the welcome page", time.time() - float(os.environ["STARTED"]), "s", 2


def launch(folder):
    window = open_window(folder)
    wait(watch_curves(window))
    yield "launch to the curves of array-6400", time.time() - float(os.environ["STARTED"]), "s", 2
    pause(window, 0.5)
    if sys.platform == "linux":
        yield "resident memory after it", resident_mb(), "MB", 300


def edit_rate(window, step):
    parts = window.document.study.units[0].parts
    draw = Random(f"{step} {window.document.history.count()}")
    row = draw.randrange(len(parts))
    part = replace(parts[row], rate=draw.uniform(1e-9, 2e-8))
    window.document.set((*MODULE, "parts"), (*parts[:row], part, *parts[row + 1 :]), "Edit")


def memory(folder):
    if sys.platform != "linux":
        return
    window, sizes = open_window(folder), []
    use_rows(window, 200)
    # The first edits fill the caches, which are bounded.
    for count in (50, 1000):
        for step in range(count):
            edit_rate(window, step)
            wait(lambda: not window.runner.is_busy_live)
        pause(window, 0.1)
        gc.collect()
        sizes.append(resident_mb())
    blocks = sys.getallocatedblocks()
    window.document.history.clear()
    gc.collect()
    freed = (blocks - sys.getallocatedblocks()) / 1050
    yield "growth over 1,000 edits of 200 rows, with undo history", sizes[1] - sizes[0], "MB", 10
    yield "    objects that each undo step holds", freed, "", None


if __name__ == "__main__":
    sys.exit(run_parts("The window, on array-6400", welcome, launch, stalls, files, memory))
