import pytest
import qt_libraries
import start


@pytest.fixture
def steps(tmp_path, monkeypatch):
    """What start.py does to a project in `tmp_path`, with pip and venv replaced by a record."""
    done = []
    (tmp_path / "pyproject.toml").write_text("one")
    environment = tmp_path / ".venv"

    def make(command):
        environment.mkdir(exist_ok=True)
        done.append(command[2])
        return 0

    monkeypatch.setattr(start, "ROOT", tmp_path)
    monkeypatch.setattr(start, "ENVIRONMENT", environment)
    monkeypatch.setattr(start, "STAMP", environment / "stamp")
    monkeypatch.setattr(start, "BENCHMARKS", tmp_path)
    monkeypatch.setattr(start.subprocess, "call", make)
    monkeypatch.setattr(start, "can_import", lambda module: environment.exists())
    monkeypatch.setattr(start, "python", lambda *arguments, **_: done.append(arguments[-1]))
    monkeypatch.setattr(start, "provide_qt_libraries", lambda window: None)
    return done


def test_it_installs_again_only_for_a_new_extra_or_a_changed_project(steps, tmp_path):
    for extras in ((), (), ("test",), (), ("test",)):
        start.prepare(*extras)
    (tmp_path / "pyproject.toml").write_text("two")
    start.prepare()
    assert steps == ["venv", ".", ".[test]", ".[test]"]


def test_a_first_install_that_failed_starts_afresh(steps, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match="install failed"):
        patch.setattr(start, "python", lambda *_: 1)
        start.prepare()
    start.prepare()
    assert steps == ["venv", "venv", "."]


def test_a_working_environment_made_by_hand_is_kept(steps):
    start.ENVIRONMENT.mkdir()
    start.prepare()
    assert steps == ["."]


def test_a_missed_benchmark_fails_and_an_unknown_one_is_refused(steps, tmp_path, monkeypatch):
    for name in ("fast", "slow"):
        (tmp_path / f"bench_{name}.py").touch()
    monkeypatch.setattr(start, "python", lambda path, *_, **__: path.endswith("slow.py"))
    codes = [start.main(["bench", *names]) for names in (["fast"], ["slow"], [], ["other"])]
    assert codes == [0, 1, 1, 2]


def test_a_misspelt_command_installs_nothing(steps):
    assert start.main(["tset"]) == 2
    assert steps == []


@pytest.fixture
def debian_without_egl(monkeypatch):
    missing = ["libEGL.so.1"]
    monkeypatch.setattr(qt_libraries.sys, "platform", "linux")
    monkeypatch.setattr(qt_libraries, "find_missing", lambda window: list(missing))
    monkeypatch.setattr(qt_libraries.shutil, "which", lambda name: name == "apt-get")
    return missing


def test_without_rights_the_line_that_installs_qt_libraries_is_shown(
    debian_without_egl, monkeypatch
):
    monkeypatch.setattr(qt_libraries, "privilege_prefix", lambda: None)
    with pytest.raises(SystemExit, match=r"\nsudo apt-get update.* && sudo apt-get .* libegl1$"):
        qt_libraries.provide_qt_libraries(window=False)


def test_with_rights_qt_libraries_are_installed(debian_without_egl, monkeypatch):
    def run(command):
        if command[:2] == ["sudo", "-n"] and command[-1] == "libegl1":
            debian_without_egl.clear()

    monkeypatch.setattr(qt_libraries, "privilege_prefix", lambda: ["sudo", "-n"])
    monkeypatch.setattr(qt_libraries.subprocess, "call", run)
    qt_libraries.provide_qt_libraries(window=False)
    assert debian_without_egl == []
