import subprocess
import sys

import pytest

WINDOWED = """
import logging, sys
from pathlib import Path
sys.stdout = sys.stderr = None
home = Path(sys.argv[1])
"""
# Not through ctypes, which on Windows turns an access violation into an exception.
CRASH = """
import faulthandler
def culprit():
    faulthandler._sigsegv()
culprit()
"""
WINDOW = """
from workbench.ui.app import start
window = start(None, home)
(home / "said").write_text(window.banner.message.text(), "utf-8")
"""
LOG = """
from workbench.ui.shell import run_log
run_log._LONGEST = 2000
log = run_log.start_log(home)
"""
FILL = """
for number in range(300):
    logging.getLogger("workbench").info("рядок %d", number)
"""


def command(home, *steps):
    return [sys.executable, "-c", "".join([WINDOWED, *steps]), home]


def run(home, *steps):
    return subprocess.run(command(home, *steps), timeout=120, check=False).returncode


def logs(home):
    return {path: path.read_text("utf-8") for path in sorted(home.glob("logs/*.log"))}


def test_a_native_crash_leaves_a_trace_that_the_next_start_points_to(tmp_path):
    home = tmp_path / "Користувач"
    edit = "window.document.set(('title',), 'mine'); window.recovery.write_now()"
    assert run(home, WINDOW, edit, CRASH) != 0
    ((log, text),) = logs(home).items()
    assert "in culprit" in text
    assert run(home, WINDOW, "window.document.history.setClean(); window.close()") == 0
    said = (home / "said").read_text("utf-8")
    assert all(words in said for words in ("crashed", "restored", str(log)))
    assert run(home, LOG, "sys.exit(log.crash is not None)") == 0


def test_the_log_rotates_beside_another_window_and_still_takes_a_crash(tmp_path):
    wait = "print(file=sys.__stdout__, flush=True); sys.stdin.read(); logging.error('still here')"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command(tmp_path, LOG, wait), **pipes) as other:
        other.stdout.readline()
        (held,) = logs(tmp_path)
        for number in range(30):
            held.with_name(f"{held.stem}{number}.log").touch()
        assert run(tmp_path, LOG, FILL, CRASH) != 0
    found = logs(tmp_path)
    assert "still here" in found[held]
    assert len(found) <= 21
    first, _middle, last = (text for text in found.values() if "рядок" in text)
    assert "рядок 0\n" in first
    assert "рядок 299\n" in last
    assert "in culprit" in last


def test_a_crash_of_a_simulation_process_goes_to_the_same_log(tmp_path):
    simulate = """
import faulthandler
from workbench.simulation.workers import Workers
with Workers(2) as workers:
    workers.start(faulthandler._sigsegv)()
"""
    assert run(tmp_path, LOG, simulate) == 1
    (text,) = logs(tmp_path).values()
    assert "in _serve" in text


@pytest.mark.skipif(sys.platform == "win32", reason="Qt may put up a box and wait")
def test_the_reason_why_qt_cannot_start_is_logged(tmp_path):
    qt = "from PySide6.QtGui import QGuiApplication; QGuiApplication(['', '-platform', 'absent'])"
    assert run(tmp_path, LOG, qt) != 0
    (text,) = logs(tmp_path).values()
    assert " CRITICAL qt: This application failed to start" in text


def test_a_folder_that_takes_no_log_does_not_stop_the_program(tmp_path):
    (tmp_path / "logs").touch()
    assert run(tmp_path, LOG, "sys.exit(log is not None)") == 0
