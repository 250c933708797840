"""What the benchmarks of the real window share.

A part is a generator of figures: a label, a value, its unit and its target. Each runs in a process
of its own, on the present display, or on Xvfb where Linux has none.
"""

import json
import os
import statistics
import subprocess
import sys
import time
import timeit
from contextlib import contextmanager
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from measure import Report, compile_sources

MODULE, ARRAY = ("units", "unit-1"), ("arrays", "array-1")
EXAMPLE = Path(__file__).parents[2] / "resources" / "examples" / "array-6400.apaa"
# Every other target is a ceiling.
FRAMES = "/s"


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
            painted_at.times.append(now)

    def painted_at():
        """It is asked every few milliseconds, and must take no time from the work it waits for."""
        return finished["at"] if finished.get("study") is window.document.study else None

    ChartView.paintEvent = paint_and_note
    painted_at.times = []  # one for each study that was shown
    return painted_at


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


def run_parts(title, *parts):
    """Those that the command line names, or all. Gives the exit status."""
    known, (script, *names) = {part.__name__: part for part in parts}, sys.argv
    if names[:1] == ["--part"]:
        for figure in known[names[1]](Path(names[2])):
            print(json.dumps(figure), flush=True)
        os._exit(0)  # closing the window would ask whether to save
    compile_sources()
    report = Report(title)
    with display() as shown:
        settings = {**os.environ, **shown}
        settings.pop("QT_QPA_PLATFORM", None)
        for name in names or known:
            report.figure("the machine's pace: a million Python additions", pace(), "ms")
            with TemporaryDirectory() as folder:
                command = [sys.executable, script, "--part", name, folder]
                settings["STARTED"] = str(time.time())
                lines = subprocess.check_output(command, env=settings, text=True, timeout=600)
            for label, value, unit, target in map(json.loads, lines.splitlines()):
                bound = "at_least" if unit == FRAMES else "at_most"
                report.figure(label, value, unit, **{bound: target})
    return report.finish()
