"""How closely the real window follows the keyboard and the mouse.

`bench_keys.py [rows] [long_list] [ambient] [verdict] [slider] [clicks]` runs those or all.

A number is typed into its cell or box, and the clock starts at the press of Enter. It stops when
the charts on show, or the verdict and the key results, are painted from the edited study. No number
is typed twice, so that nothing is served from a cache.
"""

import statistics
import sys
import time
from dataclasses import replace
from random import Random

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from window_parts import (
    ARRAY,
    FRAMES,
    MODULE,
    open_window,
    run_parts,
    use_rows,
    wait,
    watch_curves,
)

CRITERIA, PLAN = (*ARRAY, "criteria"), (*ARRAY, "plan")
AMBIENT = (*MODULE, "conditions", "ambient")
_LEFT = Qt.MouseButton.LeftButton
_DRAW = Random(1)


def rest(window):
    """The check by simulation takes seconds and no user waits for it, so it is left to run."""
    wait(lambda: all(task.is_long for task in window.runner.tasks))
    end = time.perf_counter() + 0.05
    wait(lambda: time.perf_counter() > end)


def open_watched(folder):
    """The window; when its curves were painted; and when its verdict and key results were."""
    from workbench.ui.results.current_verdict import judged, verdict_words
    from workbench.ui.results.key_results import KeyResults
    from workbench.ui.results.verdict_bar import VerdictBar

    painted = {}

    def watch(kind, is_fresh):
        paint = kind.paintEvent

        def paint_and_note(widget, event):
            paint(widget, event)
            study = widget.window().document.study
            if is_fresh(widget) and painted.get(kind, (None,))[0] is not study:
                painted[kind] = study, time.perf_counter()

        kind.paintEvent = paint_and_note

    def has_fresh_lines(table):
        """Of all that the verdict rests on. A search for the best period takes longer."""
        results = judged(table.window().runner.results)
        shown = {line.label for line in table.values.lines if line.is_stale}
        return not any(each.are_figures_stale or each.wanted.title in shown for each in results)

    def numbers_at():
        times = [at for study, at in painted.values() if study is window.document.study]
        return max(times) if len(times) == 2 else None

    watch(VerdictBar, lambda bar: bar.words != verdict_words(None)[0])
    watch(KeyResults, has_fresh_lines)
    window = open_window(folder)
    curves_at = watch_curves(window)  # Qt keeps the first `paintEvent` that it finds
    window.activateWindow()
    rest(window)
    return window, curves_at, numbers_at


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


def typing(place, text):
    """Gives a function that puts the cursor at `place()` and types `text()` over what is there."""

    def type_in(window):
        window.workspace.reveal(place(window) if callable(place) else place)
        QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_F2)
        QApplication.focusWidget().selectAll()
        QTest.keyClicks(QApplication.focusWidget(), text())

    return type_in


def some_rate(window):
    return (*MODULE, "parts", _DRAW.randrange(len(window.document.study.units[0].parts)), "rate")


def type_rate():
    return typing(some_rate, lambda: f"{_DRAW.uniform(0.001, 0.02):.6f}")


def type_allowed():
    counts = iter(range(600, 640))
    return typing((*CRITERIA, "allowed_channels"), lambda: str(next(counts)))


def timed_keys(window, painted_at, type_in, count):
    """Gives the times to the paint, and the processor's over all threads, in milliseconds."""
    times, used = [], []
    for _ in range(count):
        type_in(window)
        rest(window)
        before, start, spent = window.document.study, time.perf_counter(), time.process_time()
        QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
        assert window.document.study is not before
        wait(painted_at)
        times.append(1000 * (painted_at() - start))
        used.append(1000 * (time.process_time() - spent))
        wait(lambda: not window.runner.is_busy_live)
    return times, used


def key_figures(name, timed, median, slowest=None):
    times, used = timed
    yield f"{name}: median", statistics.median(times), "ms", median
    if len(times) >= 20:
        yield "    95th percentile", statistics.quantiles(times, n=20)[-1], "ms", slowest
    yield "    processor time, median", statistics.median(used), "ms", None


def _edits_of_rows(folder, length, count, *targets):
    window, curves_at, _numbers_at = open_watched(folder)
    use_rows(window, length)
    for name, type_in in (("a rate", type_rate()), ("the failures allowed", type_allowed())):
        timed = timed_keys(window, curves_at, type_in, count)
        yield from key_figures(f"key to curves, {length} rows, {name}", timed, *targets)


def rows(folder):
    return _edits_of_rows(folder, 200, 40, 25, 100)


def long_list(folder):
    return _edits_of_rows(folder, 5000, 7, 250)


def ambient(folder):
    window, curves_at, _numbers_at = open_watched(folder)
    use_predicted_rows(window, 200)
    type_in = typing(AMBIENT, lambda: f"{_DRAW.uniform(20, 60):.3f}")
    timed = timed_keys(window, curves_at, type_in, 20)
    yield from key_figures("key to curves, 200 predicted rows, the ambient", timed, 50, 100)


def verdict(folder):
    """The example as it is shipped. Its plan rests on spares, which a simulation checks: the
    figures and the misses come first, and "met" only after that check.
    """
    window, _curves_at, numbers_at = open_watched(folder)
    for name, type_in in (
        ("the failures allowed", type_allowed()),
        ("the period", typing((*PLAN, "period"), lambda: f"{_DRAW.uniform(2800, 3000):.1f}")),
        ("a rate", typing((*MODULE, "parts", 0, "rate"), lambda: f"{_DRAW.uniform(0.1, 0.2):.5f}")),
    ):
        timed = timed_keys(window, numbers_at, type_in, 15)
        yield from key_figures(f"key to verdict and key results, {name}", timed, 60)
    start = time.perf_counter()
    wait(lambda: window.workspace.verdict.verdict is not None)
    yield "    the check by simulation that follows", time.perf_counter() - start, "s", None


def dragged(window, curves_at, seconds=2.0):
    """Frames a second that show new curves, while the handle moves at a mouse's 125 reports."""
    from workbench.ui.shell.input_slider import InputSlider

    slider = window.findChild(InputSlider).slider
    middle, reach = slider.rect().center(), slider.width() // 2 - 10
    start = time.perf_counter()

    def move():
        share = (time.perf_counter() - start) / seconds
        # From the left end, since the right one may need a simulation.
        QTest.mouseMove(slider, middle + QPoint(round(reach * (1.5 * min(share, 1) - 1)), 0))

    QTest.mousePress(slider, _LEFT, pos=middle)
    assert slider.isSliderDown()
    timer = QTimer(interval=8, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(move)
    timer.start()
    wait(lambda: time.perf_counter() > start + seconds)
    timer.stop()
    elapsed = time.perf_counter() - start
    QTest.mouseRelease(slider, _LEFT)
    return sum(start < at < start + elapsed for at in curves_at.times) / elapsed


def slider(folder):
    window, curves_at, _numbers_at = open_watched(folder)
    for name, place in (
        ("a rate", (*MODULE, "parts", 0, "rate")),
        ("the failures allowed", (*CRITERIA, "allowed_channels")),
    ):
        window.workspace.reveal(place)
        rest(window)
        yield f"frames in a slider's drag, {name}", dragged(window, curves_at), FRAMES, 30
        window.document.history.undo()
        rest(window)


def clicks(folder):
    window = open_window(folder)
    painted_at = watch_curves(window)
    window.document.set(("note", "contents", "side_lobes"), True)
    window.workspace.go_to((*ARRAY, "aperture"))
    rest(window)
    picture, times = window.workspace.editor.picture, []
    for unit in Random(1).sample(range(100), 30):
        start = time.perf_counter()
        QTest.mouseClick(picture, _LEFT, pos=picture.centre_of(unit).toPoint())
        wait(painted_at)
        times.append(1000 * (painted_at() - start))
        rest(window)
    yield "a click on a subarray redraws the pattern: median", statistics.median(times), "ms", 100


if __name__ == "__main__":
    parts = rows, long_list, ambient, verdict, slider, clicks
    sys.exit(run_parts("From the keyboard to the screen, on array-6400", *parts))
