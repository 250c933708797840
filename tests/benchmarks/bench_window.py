"""The real window: edits, stalls of the event loop, the launch, and memory.

`bench_window.py [welcome] [launch] [edits] [ambient] [clicks] [stalls] [memory]` runs those or all.
It uses the present display, or starts Xvfb where Linux has none. Every part has its own process.

An edit is timed from its commit until the charts on show are painted from the edited study.
A stall is the longest gap between the ticks of a 1 ms timer.
"""

import gc
import json
import os
import statistics
import subprocess
import sys
import time
import timeit
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from measure import Report, compile_sources

MODULE, ARRAY = ("units", "unit-1"), ("arrays", "array-1")
EXAMPLE = Path(__file__).parents[2] / "resources" / "examples" / "array-6400.apaa"


def open_window(folder, study=EXAMPLE):
    """As the command does, and then on to the module: the first page has no charts."""
    from workbench.ui.app import start

    window = start(study, folder / "home")
    sys.excepthook = lambda *error: (sys.__excepthook__(*error), os._exit(1))
    window.showNormal()
    window.resize(1366, 730)
    if study:
        window.workspace.go_to(MODULE)
    return window


def wait(is_done):
    from PySide6.QtCore import QEventLoop, QTimer

    loop, timer = QEventLoop(), QTimer(interval=5)
    timer.timeout.connect(lambda: is_done() and loop.quit())
    timer.start()
    loop.exec()
    timer.stop()
    timer.timeout.disconnect()


def pause(window, seconds):
    from PySide6.QtCore import QTimer

    ended = []
    QTimer.singleShot(round(1000 * seconds), window, lambda: ended.append(True))
    wait(lambda: ended and window.workspace.is_settled)


def watch_curves(window):
    """Gives a function: when the charts on show were painted from present sections, or None."""
    from workbench.ui.charts.panel import charts_of
    from workbench.ui.charts.view import ChartView

    views, painted = [pane.view for pane in window.workspace.charts.panes], {}
    paint, finished = ChartView.paintEvent, {}

    def paint_and_note(view, event):
        paint(view, event)
        now, study = time.perf_counter(), window.document.study
        painted[view] = view.chart
        fresh = [each.chart for each in charts_of(window.runner.results) if not each.is_stale]
        if finished.get("study") is not study and all(painted.get(each) in fresh for each in views):
            finished.update(study=study, at=now)

    ChartView.paintEvent = paint_and_note
    # It is asked every few milliseconds, and must take no time from the work that it waits for.
    return lambda: finished["at"] if finished.get("study") is window.document.study else None


def use_rows(window, count):
    """Distinct rows, each with a Weibull and a DN law."""
    from workbench.parts.part import Part

    draw = Random(count).uniform
    parts = tuple(
        Part(
            name=f"Part {at}",
            quantity=1 + at % 4,
            rate=draw(1e-9, 2e-8),
            sudden_share=round(draw(0.2, 0.8), 2),
            min_time=draw(2e4, 5e4),
            gamma_life=draw(1e5, 3e5),
            cv=draw(0.3, 1.1),
        )
        for at in range(count)
    )
    window.document.set((*MODULE, "parts"), parts, "Rows")


def edit_rate(window, step):
    parts = window.document.study.units[0].parts
    draw = Random(f"{step} {window.document.history.count()}")
    row = draw.randrange(len(parts))
    part = replace(parts[row], rate=draw.uniform(1e-9, 2e-8))
    window.document.set((*MODULE, "parts"), (*parts[:row], part, *parts[row + 1 :]), "Edit")


def edit_allowed(window, step):
    window.document.set((*ARRAY, "criteria", "allowed_channels"), 600 + step)


def use_predicted_rows(window, count):
    """No two are alike, so none is served by another's prediction."""
    from workbench.parts.conditions import Conditions
    from workbench.parts.handbook.kinds import KINDS
    from workbench.parts.part import Part
    from workbench.parts.rates import row_rate

    conditions = Conditions(works_in="GF", ambient=40.0)
    kinds = [key for key, kind in KINDS.items() if kind.has_count and kind.has_stress]
    kinds = [key for key in kinds if row_rate(Part(quantity=1, kind=key), conditions).mean]
    parts = tuple(
        Part(f"Part {at}", 1 + at % 4, kind=kinds[at % len(kinds)], rise=5 + at / 10)
        for at in range(count)
    )
    # The list holds motors and lamps too. The life factor brings it to a module's usual rate.
    rate = sum(part.quantity * row_rate(part, conditions).mean for part in parts)
    unit = replace(window.document.study.units[0], parts=parts, conditions=conditions)
    unit = replace(unit, life_factor=rate / 5e-6)
    window.document.set(MODULE, unit, "Rows")


def edit_ambient(window, _step):
    """Each temperature is new, so that nothing is served from a cache."""
    ambient = Random(window.document.history.count()).uniform(20, 60)
    window.document.set((*MODULE, "conditions", "ambient"), ambient, "Edit")


def timed_edits(window, painted_at, name, page, edit, is_short=True):
    window.workspace.go_to(page)
    pause(window, 0.3)
    curves, whole = [], []
    for step in range(60 if is_short else 15):
        start = time.perf_counter()
        edit(window, step)
        wait(painted_at)
        curves.append(1000 * (painted_at() - start))
        wait(lambda: not window.runner.is_busy_live)
        whole.append(1000 * (time.perf_counter() - start))
        # The assessment in service may simulate for seconds, and no user waits for it.
        window.runner.cancel_long_tasks()
        pause(window, 0.03)
    yield f"{name}: median", statistics.median(curves), "ms", 50 if is_short else 250
    if is_short:
        yield "    95th percentile", statistics.quantiles(curves, n=20)[-1], "ms", 100
    yield "    median until every live result is in", statistics.median(whole), "ms", None


def edits(folder):
    window = open_window(folder)
    painted_at = watch_curves(window)
    for rows in (200, 5000):
        use_rows(window, rows)
        for name, page, edit in (
            ("module's page, a rate", MODULE, edit_rate),
            ("array's page, the failures allowed", ARRAY, edit_allowed),
            ("array's page, a rate", ARRAY, edit_rate),
        ):
            name = f"{rows} rows, {name}"
            yield from timed_edits(window, painted_at, name, page, edit, rows == 200)


def ambient(folder):
    window = open_window(folder)
    painted_at = watch_curves(window)
    use_predicted_rows(window, 200)
    name = "200 predicted rows, module's page, the ambient"
    yield from timed_edits(window, painted_at, name, MODULE, edit_ambient)


def clicks(folder):
    from PySide6.QtCore import Qt
    from PySide6.QtTest import QTest

    window = open_window(folder)
    painted_at = watch_curves(window)
    window.document.set(("note", "contents", "side_lobes"), True)
    window.workspace.go_to((*ARRAY, "aperture"))
    pause(window, 0.3)
    picture, times = window.workspace.editor.picture, []
    for unit in Random(1).sample(range(100), 30):
        start = time.perf_counter()
        QTest.mouseClick(picture, Qt.MouseButton.LeftButton, pos=picture.centre_of(unit).toPoint())
        wait(painted_at)
        times.append(1000 * (painted_at() - start))
        pause(window, 0.03)
    yield "a click on a subarray redraws the pattern: median", statistics.median(times), "ms", 100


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


PARTS = {part.__name__: part for part in (welcome, launch, edits, ambient, clicks, stalls, memory)}


@contextmanager
def display():
    if sys.platform != "linux" or os.environ.get("DISPLAY"):
        yield {}
        return
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield {"DISPLAY": f":{server.stdout.readline().strip()}"}
        finally:
            server.terminate()


def pace():
    """A shared machine may run at half its speed for minutes, and every figure follows."""
    return 1000 * statistics.median(timeit.repeat("sum(n + 1 for n in range(10**6))", number=1))


def main(names):
    if names[:1] == ["--part"]:
        for figure in PARTS[names[1]](Path(names[2])):
            print(json.dumps(figure), flush=True)
        os._exit(0)  # closing the window would ask whether to save
    compile_sources()
    report = Report("The window, on array-6400")
    with display() as shown:
        settings = {**os.environ, **shown}
        settings.pop("QT_QPA_PLATFORM", None)
        for name in names or PARTS:
            report.figure("the machine's pace: a million Python additions", pace(), "ms")
            with TemporaryDirectory() as folder:
                command = [sys.executable, __file__, "--part", name, folder]
                settings["STARTED"] = str(time.time())
                lines = subprocess.check_output(command, env=settings, text=True, timeout=600)
            for label, value, unit, target in map(json.loads, lines.splitlines()):
                report.figure(label, value, unit, at_most=target)
    return report.finish()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
