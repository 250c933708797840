import os
import subprocess
import sys
from pathlib import Path

import pytest
from workbench.ui.files.dialogs import Answer
from workbench.ui.pages.study_pages import SUMMARY
from workbench.ui.shell.help import HelpWindow

from workbench.study.storage import study_file

FORMAT_1 = Path(__file__).parents[2] / "data" / "format-1.apaa"
QUANTITY = ("units", "unit-1", "parts", 0, "quantity")

EDIT_AND_WAIT = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from workbench.ui.shell.main_window import MainWindow
application = QApplication([])
window = MainWindow(Path(sys.argv[1]))
window.begin(Path(sys.argv[2]))
window.document.set(("units", "unit-1", "parts", 0, "quantity"), 77)
application.exec()
"""


def test_unsaved_work_comes_back_after_a_kill(thesis, launch, qtbot, tmp_path):
    path = tmp_path / "study.apaa"
    study_file.save(thesis.study, path)
    command = [sys.executable, "-c", EDIT_AND_WAIT, tmp_path / "home", path]
    with subprocess.Popen(command, env=os.environ) as other:
        try:
            qtbot.waitUntil(lambda: any(tmp_path.glob("home/recovery/*.apaa")), timeout=60_000)
            assert not launch().study.units, "a running window's copy must be left alone"
        finally:
            other.kill()
    restored = launch()
    assert restored.study.units[0].parts[0].quantity == 77
    assert restored.window.document.path == path
    assert restored.window.isWindowModified()
    assert study_file.load(path) == thesis.study


def test_closing_asks_and_then_leaves_no_copy(thesis, qtbot, tmp_path):
    thesis.fill(QUANTITY, "5")
    qtbot.waitUntil(lambda: any(tmp_path.glob("home/recovery/*.apaa")))
    thesis.save_answer = Answer.Cancel
    assert not thesis.window.close()
    thesis.save_answer = Answer.Discard
    assert thesis.window.close()
    assert not list(tmp_path.glob("home/recovery/*"))


def test_saving_takes_in_the_cell_being_typed(thesis, tmp_path):
    thesis.window.workspace.reveal(QUANTITY)
    thesis.type("12")
    thesis.next_file = tmp_path / "typed.apaa"
    thesis.press("Ctrl+S")
    assert study_file.load(thesis.next_file).units[0].parts[0].quantity == 12
    assert thesis.window.files.recent == [thesis.next_file]


@pytest.mark.parametrize(
    "damage",
    [lambda text: text[:200], lambda text: text.replace('"version": ', '"version": 9', 1)],
)
def test_a_damaged_or_newer_study_is_refused_and_untouched(thesis, tmp_path, damage):
    before, text = thesis.study, damage(study_file.dumps(thesis.study))
    thesis.next_file = tmp_path / "bad.apaa"
    thesis.next_file.write_text(text, "utf-8")
    thesis.press("Ctrl+O")
    assert "bad.apaa" in thesis.refusals[0]
    assert thesis.study is before
    assert thesis.next_file.read_text("utf-8") == text


def test_a_study_of_format_1_is_announced_and_its_file_outlives_every_save(thesis, tmp_path):
    old = FORMAT_1.read_bytes()
    path = thesis.next_file = tmp_path / "old.apaa"
    path.write_bytes(old)
    taken = tmp_path / "old (format 1).apaa"
    taken.write_bytes(b"another file")
    banner = thesis.window.banner
    thesis.press("Ctrl+O")
    assert banner.isVisible()
    assert "Check the plan" in banner.message.text()
    banner.offer.click()
    manual = thesis.window.findChild(HelpWindow)
    assert manual.contents.currentItem().text() == "Open a study of the earlier version"
    manual.close()
    for quantity in (5, 6, 7):
        thesis.window.document.set(QUANTITY, quantity)
        assert thesis.window.files.save()
    assert "old (format 1) (2).apaa" in banner.message.text()
    copies = {each.name: each.read_bytes() for each in tmp_path.glob("old (*")}
    assert copies == {taken.name: b"another file", "old (format 1) (2).apaa": old}
    thesis.window.files.open(path)
    assert banner.isHidden()
    assert thesis.study.units[0].parts[0].quantity == 7


def test_what_an_old_study_withholds_is_explained_and_not_filled_in(thesis):
    study = study_file.load(FORMAT_1)
    thesis.window.document.start(study)
    thesis.go_to(*SUMMARY)
    assert "Test-1. The MTBF is checked by simulation" in thesis.editor.gaps.text()
    thesis.go_to(*study.stations[0].place, "plan")
    charted = thesis.window.workspace._charted()
    assert {each.wanted.page[0] for each in charted} <= {"arrays", "stations"}


def test_a_failed_save_keeps_the_window_open(thesis, tmp_path):
    thesis.fill(QUANTITY, "5")
    thesis.next_file, thesis.save_answer = tmp_path / "gone" / "x.apaa", Answer.Save
    assert not thesis.window.close()
    assert "folder does not exist" in thesis.refusals[0]
