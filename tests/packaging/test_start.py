import re
import tomllib
from importlib import metadata

import pytest
import qt_libraries
import start
from packaging.specifiers import SpecifierSet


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


@pytest.mark.parametrize("minor", [10, 15])
def test_a_python_out_of_range_is_refused_before_any_install(steps, monkeypatch, minor):
    with monkeypatch.context() as patch, pytest.raises(SystemExit) as refusal:
        patch.setattr(start.sys, "version_info", (3, minor, 0))
        start.main(["test"])
    assert f"needs Python 3.11 to 3.14, and this is 3.{minor}." in str(refusal.value)
    assert steps == []


def test_the_range_of_pythons_is_the_same_everywhere_and_ends_where_qt_does():
    def minors(specifier):
        return [minor for minor in range(40) if f"3.{minor}.1" in SpecifierSet(specifier)]

    oldest, newest = start.OLDEST_PYTHON[1], start.NEWEST_PYTHON[1]
    project = tomllib.loads((start.ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert minors(project["requires-python"]) == list(range(oldest, newest + 1))
    assert minors(metadata.metadata("PySide6-Essentials")["Requires-Python"])[-1] == newest
    stated = {
        (page.name, words)
        for page in (start.ROOT / "README.md", *(start.ROOT / "docs").rglob("*.md"))
        for words in re.findall(
            r"Python\s+(3\.\d+\s+(?:to|or)\s+\w[\w.]*\w)", page.read_text("utf-8")
        )
    }
    assert stated == {(name, f"3.{oldest} to 3.{newest}") for name in ("README.md", "building.md")}
