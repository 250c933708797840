import errno
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from workbench.ui.files.conflict import Conflict, Remedy
from workbench.ui.files.dialogs import Answer, Dialogs

from workbench.common.file_versions import backup_of
from workbench.study.schema.study import Study
from workbench.study.storage import study_file


@pytest.fixture
def path(tmp_path):
    (tmp_path / "відділ").mkdir()
    study_file.save(Study(title="first"), path := tmp_path / "відділ" / "РЛС.apaa")
    return path


@pytest.fixture
def mine(launch, path):
    """A window with an unsaved edit, on a file that a second window has saved since."""
    mine, other = launch(path), launch(path)
    mine.window.document.set(("title",), "mine")
    other.window.document.set(("title",), "theirs")
    assert other.window.files.save()
    return mine


def titles(path):
    return sorted(study_file.load(each).title for each in path.parent.glob("*.apaa"))


def come_back(app, launch):
    launch()
    with app.qtbot.waitActive(app.window):
        app.window.activateWindow()
    app.settle()
    return app.window.disk_watch


@pytest.mark.parametrize("way", ["save", "save_as", "close"])
def test_no_way_of_saving_overwrites_unasked(mine, path, way):
    mine.next_file, mine.save_answer = path.parent / ".." / "відділ" / path.name, Answer.Save
    assert not (mine.window.close() if way == "close" else getattr(mine.window.files, way)())
    assert len(mine.conflicts) == 1
    assert (titles(path), mine.study.title) == (["theirs"], "mine")
    assert mine.window.isWindowModified()


def test_the_overwritten_version_outlasts_later_saves(mine, path):
    mine.remedy = Remedy.OVERWRITE
    assert mine.window.files.save()
    assert "kept as “РЛС 2" in mine.window.banner.message.text()
    for title in ("later", "last"):
        mine.window.document.set(("title",), title)
        assert mine.window.files.save()
    assert (titles(path), len(mine.conflicts)) == (["last", "theirs"], 1)


def test_a_copy_keeps_both_and_lets_the_window_close(mine, path):
    mine.remedy, mine.save_answer = Remedy.COPY, Answer.Save
    mine.next_file = path.with_stem("copy")
    assert mine.window.close()
    assert (titles(path), study_file.load(path).title) == (["mine", "theirs"], "theirs")


def test_a_reload_can_be_undone_and_then_a_save_asks_again(mine, path):
    mine.remedy, mine.save_answer = Remedy.RELOAD, Answer.Save
    assert not mine.window.close()
    assert (mine.study.title, mine.window.isWindowModified()) == ("theirs", False)
    assert "Ctrl+Z" in mine.window.banner.message.text()
    mine.remedy = None
    mine.window.document.history.undo()
    assert not mine.window.files.save()
    assert (mine.study.title, titles(path)) == ("mine", ["theirs"])
    mine.window.document.history.redo()
    assert mine.window.files.save()


def test_coming_back_shows_a_banner_once_for_each_change(mine, path, launch):
    watch = come_back(mine, launch)
    assert watch.isVisible()
    assert not mine.conflicts
    watch.hide()
    assert not come_back(mine, launch).isVisible()
    study_file.save(Study(title="third"), path)
    assert come_back(mine, launch).isVisible()
    watch.remedies[Remedy.RELOAD].click()
    assert mine.study.title == "third"
    assert not come_back(mine, launch).isVisible()


def test_a_renamed_file_is_noticed_and_can_be_saved_again(launch, path):
    app = launch(path)
    path.rename(path.with_stem("renamed"))
    watch = come_back(app, launch)
    assert "deleted, renamed" in watch.message.text()
    assert not watch.remedies[Remedy.RELOAD].isVisible()
    app.save_answer = Answer.Cancel
    assert not app.window.close()
    watch.remedies[Remedy.OVERWRITE].click()
    assert (titles(path), watch.isVisible()) == (["first", "first"], False)


def test_a_damaged_file_is_not_reloaded(mine, path):
    path.write_text("{", "utf-8")
    mine.remedy = Remedy.RELOAD
    assert not mine.window.files.save()
    assert (len(mine.refusals), mine.study.title, path.read_text("utf-8")) == (1, "mine", "{")


@pytest.mark.parametrize(
    ("is_changed", "has_fingerprint", "said"),
    [(False, True, ""), (True, True, "has been changed"), (True, False, "may have been changed")],
)
def test_restored_work_knows_its_version(launch, path, is_changed, has_fingerprint, said):
    first = launch(path).window
    first.document.set(("title",), "mine")
    assert first.recovery.write_now()
    # The released version's copies have no fingerprint.
    for suffix in (".apaa", ".origin", ".fingerprint")[: 2 + has_fingerprint]:
        (file,) = (first.home / "recovery").glob(f"*{suffix}")
        file.with_stem("dead").write_bytes(file.read_bytes())
    if is_changed:
        study_file.save(Study(title="theirs"), path)
    app = launch()
    app.settle()
    assert app.window.disk_watch.isVisible() == is_changed
    assert said in app.window.disk_watch.message.text()
    assert app.window.files.save() != is_changed
    assert titles(path) == ["theirs" if is_changed else "mine"]


def test_the_previous_version_opens_without_a_file(launch, path):
    app = launch(path)
    app.window.commands.open_previous.trigger()
    assert "no previous version" in app.refusals[0]
    app.window.document.set(("title",), "second")
    app.press("Ctrl+S")
    app.window.commands.open_previous.trigger()
    assert (app.study.title, app.window.document.path) == ("first", None)


def test_a_failed_backup_is_told_also_on_closing(launch, path):
    app = launch(path)
    backup_of(path).mkdir()
    app.window.document.set(("title",), "second")
    app.press("Ctrl+S")
    assert "could not be kept" in app.window.banner.message.text()
    app.window.document.set(("title",), "third")
    app.save_answer = Answer.Save
    assert app.window.close()
    assert "could not be kept" in app.refusals[0]
    assert titles(path) == ["third"]


def test_a_recovery_copy_gets_past_a_scanner(app, tmp_path, monkeypatch):
    scanned = set()

    def held_once(source, target, move=Path.replace):
        if source not in scanned:
            scanned.add(source)
            raise PermissionError(errno.EACCES, "Access is denied")
        return move(source, target)

    monkeypatch.setattr(Path, "replace", held_once)
    app.window.document.set(("title",), "mine")
    assert app.window.recovery.write_now()
    (copy,) = tmp_path.glob("home/recovery/*.apaa")
    assert study_file.load(copy) == Study(title="mine")


@pytest.mark.parametrize(
    ("label", "remedy"),
    [("Reload", Remedy.RELOAD), ("Overwrite", Remedy.OVERWRITE), ("Cancel", None)],
)
def test_the_question_gives_the_pressed_button(app, path, label, remedy):
    def press():
        buttons = QApplication.activeModalWidget().buttons()
        next(each for each in buttons if label in each.text()).click()

    QTimer.singleShot(0, press)
    dialogs = Dialogs(app.window, app.window.preferences)
    assert dialogs.ask_about(Conflict(path, "a", "b")) is remedy
